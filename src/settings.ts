/** What the environment says. Injected by this class. */
export class Settings {
  readonly host: string;
  readonly port: number;
  /** Without it the data lives in memory. */
  readonly databaseUrl: string | undefined;
  /** How long to wait for a connection to PostgreSQL, and for each answer. */
  readonly databaseTimeoutMs: number;
  /** The shop's public address, for links in mails. */
  readonly baseUrl: string | undefined;
  readonly production: boolean;
  readonly refundDays: number;

  constructor(env: NodeJS.ProcessEnv) {
    this.host = env.HOST || '127.0.0.1';
    this.port = wholeNumber('PORT', env.PORT || '3000', 65_535);
    this.databaseUrl = env.DATABASE_URL || undefined;
    this.databaseTimeoutMs = wholeNumber('DATABASE_TIMEOUT_MS', env.DATABASE_TIMEOUT_MS || '5000', 3_600_000, 1);
    this.baseUrl = env.BASE_URL || undefined;
    this.production = env.NODE_ENV === 'production';
    this.refundDays = wholeNumber('REFUND_DAYS', env.REFUND_DAYS || '90', 36_500);
    if (this.databaseUrl && !/^postgres(ql)?:\/\//.test(this.databaseUrl)) {
      throw new Error('DATABASE_URL must start with postgres://.');
    }
  }
}

function wholeNumber(name: string, text: string, max: number, min: number = 0): number {
  if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
  throw new Error(`${name} must be a whole number from ${min} to ${max}, not ${JSON.stringify(text)}.`);
}
