const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|\{\s*\}|\[\s*\]|[{}[\],:]|[^\s"{}[\],:]+/g;

/** Indents JSON without parsing it, so that a number beyond 2^53 shows as it was sent. */
export function indent(json: string): string {
  let depth = 0;
  const line = (change: number): string => `\n${'  '.repeat((depth = Math.max(0, depth + change)))}`;
  return (json.match(TOKEN) ?? [])
    .map((token) => {
      if (token === '{' || token === '[') return token + line(1);
      if (token === '}' || token === ']') return line(-1) + token;
      return token === ',' ? token + line(0) : token === ':' ? ': ' : token;
    })
    .join('');
}
