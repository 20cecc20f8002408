import type { CallToolResult, McpServer, StandardSchemaWithJSON } from '@modelcontextprotocol/server';
import { unboundedViolationsOf } from '../client/internal.js';
import type { JsonSchema } from '../wire/index.js';
import { Agent, refusalOf, type Access } from './agent.js';
import { asText } from './cut.js';
import type { Sdk } from './sdk.js';
import { TOOLS, type Tool } from './tools.js';

/** The client's validator names the argument that is wrong, which the SDK's does not. */
function inputOf({ properties, required }: Tool): StandardSchemaWithJSON {
  const schema = (): JsonSchema => ({ type: 'object', properties, required, additionalProperties: false });
  function validate(value: unknown): { value: unknown } | { issues: { message: string }[] } {
    // The schema is ours, and looks no deeper than the arguments.
    const issues = unboundedViolationsOf(schema(), value, (json) => json).map(({ detail }) => ({ message: detail }));
    return issues.length > 0 ? { issues } : { value };
  }
  return { '~standard': { version: 1, vendor: 'halyard', validate, jsonSchema: { input: schema, output: schema } } };
}

async function outcomeOf(work: () => Promise<Record<string, unknown>>): Promise<CallToolResult> {
  try {
    return { content: [{ type: 'text', text: asText(await work()) }] };
  } catch (error) {
    return { content: [{ type: 'text', text: asText(refusalOf(error).result) }], isError: true };
  }
}

export interface ServerOptions {
  name: string;
  version: string;
  readOnly?: boolean;
}

/** The three tools, for one caller of one API. */
export function createServer(sdk: Sdk, access: Access, { name, version, readOnly }: ServerOptions): McpServer {
  const server = new sdk.McpServer({ name, version }, { capabilities: { tools: { listChanged: false } } });
  const agent = new Agent(access);
  for (const tool of readOnly ? (['read', 'describe'] as const) : (['read', 'describe', 'act'] as const)) {
    const { annotations } = TOOLS[tool];
    const description = TOOLS[tool].description + (readOnly ? ' You may only look: no action can be taken here.' : '');
    server.registerTool(tool, { description, annotations, inputSchema: inputOf(TOOLS[tool]) }, (input, { mcpReq }) =>
      outcomeOf(() => agent[tool](input as never, mcpReq.signal)),
    );
  }
  return server;
}
