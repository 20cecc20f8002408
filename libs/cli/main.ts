#!/usr/bin/env node
import { parseArgs } from 'node:util';
import { check } from './commands/check.js';
import { diff } from './commands/diff.js';
import { COMMON_FLAGS, httpOptionsOf } from './commands/flags.js';
import { freeze } from './commands/freeze.js';
import { mcp } from './commands/mcp.js';
import { types } from './commands/types.js';
import { helpFor, overview, usageOf } from './help.js';
import { printable } from './terminal.js';

const COMMANDS = new Map(Object.entries({ check, freeze, diff, types, mcp }));
const EXIT = { fine: 0, failed: 1, unable: 2 };

function print(lines: string[], status: number, stream: NodeJS.WriteStream = process.stdout): void {
  // Not process.exit, which would cut short what a pipe has yet to take.
  process.exitCode = status;
  stream.write(lines.map((line) => `${printable(line)}\n`).join(''));
}

async function main([name, ...args]: string[]): Promise<void> {
  if (name === undefined) return print(overview(COMMANDS), EXIT.unable, process.stderr);
  if (['help', '--help', '-h'].includes(name)) {
    return COMMANDS.has(args[0]) ? main([args[0], '--help']) : print(overview(COMMANDS), EXIT.fine);
  }
  const command = COMMANDS.get(name);
  if (!command) throw new Error(`Start with a command: ${[...COMMANDS.keys()].join(', ')}. See halyard --help.`);

  const options = { ...command.flags, ...COMMON_FLAGS };
  const { values, positionals, tokens } = parseArgs({ args, options, strict: false, tokens: true });
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const see = `See halyard ${name} --help.`;
    if (!Object.hasOwn(options, token.name)) throw new Error(`There is no option ${token.rawName}. ${see}`);
    const takesValue = options[token.name].type === 'string';
    if (takesValue === (token.value === undefined)) {
      throw new Error(`${token.rawName} takes ${takesValue ? 'a' : 'no'} value. ${see}`);
    }
  }
  if (values.help) return print(helpFor(name, command), EXIT.fine);
  if (positionals.length !== command.operands.length || positionals.includes('')) {
    throw new Error(`Usage: ${usageOf(name, command)} [options]. See halyard ${name} --help.`);
  }

  const { failed, lines, result } = await command.run(positionals, httpOptionsOf(values), values);
  print(values.json ? JSON.stringify(result, null, 2).split('\n') : lines, failed ? EXIT.failed : EXIT.fine);
}

// A reader that has had enough, such as `head`, changes nothing about the verdict.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') process.exitCode = EXIT.unable;
  });
}

main(process.argv.slice(2)).catch((error: Error) => print([`halyard: ${error.message}`], EXIT.unable, process.stderr));
