import { translationsFrom } from './translations.js';

/** A response for the host to send with status 200. Header names are in lower case. */
export interface ExplorerFile {
  headers: Record<string, string>;
  body: string;
}

export interface ExplorerOptions {
  /** The root-relative path below which the host serves `explorerAsset(name)`. */
  assetsPath: string;
  /** The root-relative path of the API's root document. */
  root: string;
  /** Further media types that the server offers. */
  formats?: string[];
  /** Gives the forms' own texts in the reader's language. A violation comes with its rule. */
  translate?: (text: string, violation?: { rule: string; args?: unknown[] }) => string | undefined;
}

// Pictures are fetched with the caller's credentials and shown from blobs.
const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "connect-src 'self'",
  "img-src 'self' blob: data:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

const ICON = `data:image/svg+xml,${encodeURIComponent(
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="#0e7490"><path d="M13 1v16h9zM11 5v12H3zM2 19h20l-3 4H5z"/></svg>',
)}`;

const escape = (text: string): string => text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

/** The page to send to a browser at any URL of the API. It holds no data: it fetches the URL at which it is shown. */
export async function explorerPage({
  assetsPath,
  root,
  formats = [],
  translate,
}: ExplorerOptions): Promise<ExplorerFile> {
  for (const [option, path] of Object.entries({ assetsPath, root })) {
    // Browsers read "/\host", and "//host" with tabs or line breaks in it, as another origin.
    if (!/^\/(?![\t\n\r]*[/\\])/.test(path)) {
      throw new TypeError(`The explorer's ${option} must be a path that starts with one "/", not "${path}".`);
    }
  }
  const { script, stylesheet } = await import('./bundle.js');
  const translations = translate ? ` data-translations="${escape(JSON.stringify(translationsFrom(translate)))}"` : '';
  const folder = escape(assetsPath.replace(/\/$/, ''));
  return {
    headers: {
      'content-type': 'text/html; charset=utf-8',
      'content-security-policy': POLICY,
      'x-content-type-options': 'nosniff',
      // A browser keeps one entry for a URL, and the page shares its URL with the document.
      'cache-control': 'no-store',
      vary: translate ? 'Accept, Accept-Language' : 'Accept',
    },
    body: `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<meta name="robots" content="noindex">
<title>API explorer</title>
<link rel="icon" href="${ICON}">
<link rel="stylesheet" href="${folder}/${stylesheet.name}">
<script defer src="${folder}/${script.name}"></script>
</head>
<body>
<div id="explorer" data-root="${escape(root)}" data-formats="${escape(JSON.stringify(formats))}"${translations}></div>
<noscript>The explorer needs JavaScript. For the document itself, ask this URL for application/hal+json.</noscript>
</body>
</html>
`,
  };
}

/** A script or stylesheet of the page. Its name holds a hash of its content, so it can be cached for good. */
export async function explorerAsset(name: string): Promise<ExplorerFile | undefined> {
  const { script, stylesheet } = await import('./bundle.js');
  const asset = [script, stylesheet].find((each) => each.name === name);
  return (
    asset && {
      headers: {
        'content-type': `${asset.type}; charset=utf-8`,
        'cache-control': 'public, max-age=31536000, immutable',
        'x-content-type-options': 'nosniff',
      },
      body: asset.body,
    }
  );
}
