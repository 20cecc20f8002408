/** A short function's parameters and body as it was written, less comments and the counters of test coverage. */
export function sourceOf(fn: unknown): { parameters: string; body: string } | undefined {
  const text = Function.prototype.toString.call(fn);
  if (text.length > 1000) return undefined;
  const source = text
    .replace(/('[^']*'|"[^"]*")|\/\*[\s\S]*?\*\/|\/\/.*/g, '$1')
    .replace(/cov_\w+\(\)\.[bfs](?:\[\d+\])+\+\+[;,]/g, '')
    .replace(/\s+/g, ' ');
  const match = /^(?:function ?[\w$]* ?)?(?:\(([^()]*)\)|([\w$]+)) ?(?:=> ?)?(.+)$/.exec(source);
  if (!match) return undefined;
  const body = /^\{ *return (.+?);? *\}$/.exec(match[3])?.[1] ?? match[3];
  return { parameters: (match[1] ?? match[2]).trim(), body };
}
