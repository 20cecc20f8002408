/** A form's bytes and their content type, as a browser would send them. */
export async function multipart(...parts: [string, string | File][]): Promise<[Buffer, Record<string, string>]> {
  const form = new FormData();
  for (const [name, value] of parts) form.append(name, value);
  const encoded = new Response(form);
  return [Buffer.from(await encoded.arrayBuffer()), { 'content-type': encoded.headers.get('content-type')! }];
}
