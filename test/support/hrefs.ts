/** A document's links in short: by rel, the href, after the method where there is one. */
export function hrefsOf(document: any): Record<string, string | string[]> {
  const short = ({ method, href }: any) => (method ? `${method} ${href}` : href);
  const links = Object.entries<any>(document._links);
  return Object.fromEntries(links.map(([rel, link]) => [rel, Array.isArray(link) ? link.map(short) : short(link)]));
}

/** The same, less the links that every root has. */
export function entriesOf(root: any): Record<string, string | string[]> {
  const isOwn = (href: unknown) => /\/(schemas\/|openapi\.json$)/.test(String(href));
  return Object.fromEntries(Object.entries(hrefsOf(root)).filter(([rel, href]) => rel !== 'self' && !isOwn(href)));
}
