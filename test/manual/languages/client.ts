import { createClient, type Client } from 'nestjs-halyard/client';

export function germanClient(url: string): Client {
  // #region client
  const client = createClient(url, {
    headers: { 'accept-language': 'de' },
    translate: (text, { language, rule, args }) =>
      language === 'de' && rule === 'minLength' ? `Mindestens ${args?.[0]} Zeichen.` : undefined,
  });
  // #endregion
  return client;
}
