import { OutOfReach, type Reply } from '../http.js';
import { isRefusal, type Site } from '../site.js';

export type Answer = Reply | { failure: Error };

export const settled = (reply: Promise<Reply>): Promise<Answer> => reply.catch((failure: Error) => ({ failure }));

export const isSuccess = (answer: Answer): answer is Reply & { ok: true } => 'ok' in answer && answer.ok;

/** What went wrong, to follow "The URL ...", and whether the API is to blame. */
export function troubleWith(answer: Answer, { hasCredentials }: Site): { why: string; isFault: boolean } {
  if ('failure' in answer) return { why: answer.failure.message, isFault: !(answer.failure instanceof OutOfReach) };
  const { status } = answer;
  if (isRefusal(status) && !hasCredentials) return { why: `answers ${status} without credentials`, isFault: false };
  if (status === 429) return { why: 'answers 429, too many requests', isFault: false };
  return { why: `answers ${status}`, isFault: true };
}
