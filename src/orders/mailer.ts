import { Injectable, Logger } from '@nestjs/common';

/** The shop sends no mail: this logs what it would send. */
@Injectable()
export class Mailer {
  private readonly logger = new Logger(Mailer.name);

  send(to: string, text: string): void {
    this.logger.log(`To ${JSON.stringify(to)}: ${text}`);
  }
}
