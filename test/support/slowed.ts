import type { Handler } from './plain-server.js';

/** Lets a test keep a server's answers back. `hold` takes a pattern for `'METHOD /path?query'`. */
export function slowed(answer: Handler) {
  const holds = [];
  const handle: Handler = async (request) => {
    const line = `${request.method} ${request.url.pathname}${request.url.search}`;
    for (const { pattern, arrive, released } of holds) {
      if (!pattern.test(line)) continue;
      arrive();
      await released;
    }
    return answer(request);
  };

  function hold(pattern: RegExp) {
    let arrive: () => void, release: () => void;
    const arrived = new Promise<void>((resolve) => (arrive = resolve));
    holds.push({ pattern, arrive, released: new Promise<void>((resolve) => (release = resolve)) });
    return { arrived, release };
  }
  return { handle, hold };
}
