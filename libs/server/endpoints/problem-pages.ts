import { PROBLEM_TYPES } from '../exchange/problem.js';
import { Reply } from '../nest/read/http.js';

const page = (title: string, what: string, where: string): string => `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>${title}</title>
<h1>${title}</h1>
<p>The request was refused and nothing was changed, because its ${what} broke one or more rules.</p>
<p>Each entry of <code>errors</code> names one: ${where}, <code>rule</code> is the rule's name, and <code>detail</code> says it in words.</p>
<p>The link that led to the request holds the schema of its ${what}. Check against that, and send the request again.</p>
</html>
`;

const { body, query } = PROBLEM_TYPES;
const PAGES = new Map<string, string>([
  [body.name, page(body.title, 'body', '<code>pointer</code> is the place in the body, as a JSON Pointer')],
  [query.name, page(query.title, 'query', '<code>parameter</code> is the query parameter')],
]);

/** The page for people that a problem's `type` leads to. */
export function problemPage(name: string): Reply | undefined {
  const html = PAGES.get(name);
  const headers = {
    'content-type': 'text/html; charset=utf-8',
    'cache-control': 'public, max-age=3600',
    'content-security-policy': "default-src 'none'",
  };
  return html === undefined ? undefined : new Reply(200, headers, Buffer.from(html));
}
