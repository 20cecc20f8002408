import { readFileSync } from 'node:fs';
import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';

const { bin } = JSON.parse(readFileSync('package.json', 'utf8'));

export type Way = 'HTTP' | 'HTTP in the protocol before' | 'stdio';
export type Agent = Awaited<ReturnType<typeof agentOf>>;

const open: Client[] = [];
afterEach(() => Promise.all(open.splice(0).map((client) => client.close())));

/** The SDK's own client. `root` is the API's, with no slash at its end. */
export async function agentOf(
  root: string,
  headers: Record<string, string> = {},
  way: Way = 'HTTP',
  flags: string[] = [],
) {
  const mode = way === 'HTTP in the protocol before' ? 'legacy' : 'auto';
  const client = new Client({ name: 'tests', version: '1.0.0' }, { versionNegotiation: { mode } });
  const asFlags = Object.entries(headers).flatMap(([name, value]) => ['-H', `${name}: ${value}`]);
  await client.connect(
    way === 'stdio'
      ? new StdioClientTransport({ command: bin.halyard, args: ['mcp', root, ...asFlags, ...flags] })
      : new StreamableHTTPClientTransport(new URL(`${root}/mcp`), { requestInit: { headers } }),
  );
  open.push(client);

  const tool =
    (name: string) =>
    async (input: Record<string, unknown> = {}) => {
      const { content, isError = false } = await client.callTool({ name, arguments: input });
      const { text } = content[0] as { text: string };
      return { ...(text.startsWith('{') ? JSON.parse(text) : {}), isError, text };
    };
  return { client, read: tool('read'), describe: tool('describe'), act: tool('act') };
}

export const rowsOf = ({ items }: any): any[] =>
  items.rows.map((row: unknown[]) =>
    Object.fromEntries(items.columns.map((name: string, at: number) => [name, row[at]])),
  );
