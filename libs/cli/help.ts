import type { Command } from './commands/command.js';
import { COMMON_FLAGS } from './commands/flags.js';

export const usageOf = (name: string, { operands }: Command): string => ['halyard', name, ...operands].join(' ');

function table(rows: [string, string][]): string[] {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`);
}

export const overview = (commands: Map<string, Command>): string[] => [
  'Usage:',
  ...table([...commands].map(([name, command]) => [usageOf(name, command), command.summary])),
  '',
  'Each takes --header, --timeout, --json and --help.',
  'Exit status: 0 if all is well, 1 if the API is at fault, 2 if the command could not do its work.',
];

export const helpFor = (name: string, command: Command): string[] => [
  `Usage: ${usageOf(name, command)} [options]`,
  '',
  command.summary,
  ...command.details,
  '',
  'Options:',
  ...table(
    Object.entries({ ...command.flags, ...COMMON_FLAGS }).map(([flag, { short, value, help }]) => [
      `${short ? `-${short},` : '   '} --${flag} ${value ?? ''}`,
      help,
    ]),
  ),
];
