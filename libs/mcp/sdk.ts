import type * as Server from '@modelcontextprotocol/server';
import type * as Stdio from '@modelcontextprotocol/server/stdio';

export type Sdk = typeof Server;

export const INSTALL_SDK = 'Run: npm install @modelcontextprotocol/server';

function undefinedIfMissing(error: unknown): undefined {
  if (/MODULE_NOT_FOUND$/.test((error as { code?: string }).code ?? '')) return undefined;
  throw error;
}

/** Undefined where the optional peer is not installed. A bundler lets an import fail only inside `try`. */
export async function loadSdk(): Promise<Sdk | undefined> {
  try {
    return await import('@modelcontextprotocol/server');
  } catch (error) {
    return undefinedIfMissing(error);
  }
}

export async function loadStdio(): Promise<typeof Stdio | undefined> {
  try {
    return await import('@modelcontextprotocol/server/stdio');
  } catch (error) {
    return undefinedIfMissing(error);
  }
}
