import { start, type Setup } from './start.js';

/** The message with which start-up fails. */
export async function problemsOf(setup: Setup): Promise<string> {
  const outcome = await start('express', setup).catch((error: Error) => error);
  if (outcome instanceof Error) return outcome.message;
  throw new Error('The application started.');
}

export const warningsOf = async (setup: Setup): Promise<string[]> => (await start('express', setup)).logs.warn;
