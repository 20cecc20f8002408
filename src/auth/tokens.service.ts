import { createHash, randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import type { Repository } from 'typeorm';
import type { Customer } from '../customers/customer.entity.js';
import { Settings } from '../settings.js';
import { Token } from './token.entity.js';
import type { User } from './user.js';

export const DEMO_TOKENS = { staff: 'demo-staff', customer: 'demo-customer' };

/** A token is 256 random bits, which nobody can guess, so a fast hash with no salt is enough. */
export const hashOf = (token: string): string => createHash('sha256').update(token).digest('hex');

@Injectable()
export class Tokens {
  constructor(
    @InjectRepository(Token) private readonly tokens: Repository<Token>,
    private readonly settings: Settings,
  ) {}

  async identify(token: string): Promise<User | undefined> {
    // A database that was once seeded still holds them.
    if (this.settings.production && Object.values(DEMO_TOKENS).includes(token)) return undefined;
    const [found] = await this.tokens.find({ where: { hash: hashOf(token) }, relations: { customer: true } });
    if (found?.role === 'staff') return { role: 'staff' };
    return found?.customer ? { role: 'customer', customer: found.customer } : undefined;
  }

  /** By role. None work in production, or on a database that was never seeded. */
  async workingDemoTokens(): Promise<[string, string][]> {
    const all = Object.entries(DEMO_TOKENS);
    const users = await Promise.all(all.map(([, token]) => this.identify(token)));
    return all.filter((_, index) => users[index]);
  }

  issueToCustomer(customer: Customer): Promise<string> {
    return this.issue({ holder: `customer:${customer.id}`, role: 'customer', customer });
  }

  issueToStaff(name: string): Promise<string> {
    return this.issue({ holder: `staff:${name}`, role: 'staff', customer: null });
  }

  async revokeFromStaff(name: string): Promise<boolean> {
    const { affected } = await this.tokens.delete({ holder: `staff:${name}` });
    return affected === 1;
  }

  private async issue(owner: Omit<Token, 'hash'>): Promise<string> {
    const token = randomBytes(32).toString('base64url');
    await this.tokens.upsert({ ...owner, hash: hashOf(token) }, ['holder']);
    return token;
  }
}
