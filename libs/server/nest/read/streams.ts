import type { AnyNode } from 'acorn';
import { syntaxOf } from '../../../schema/index.js';
import type { NestRoute } from './routes.js';

const isNode = (value: unknown): value is AnyNode => typeof (value as AnyNode | undefined)?.type === 'string';

/** What the `return`s of a body give, without those of the functions inside it. */
function returnedIn(node: AnyNode): (AnyNode | null | undefined)[] {
  if (node.type === 'ReturnStatement') return [node.argument];
  return node.type.includes('Function') ? [] : Object.values(node).flat().filter(isNode).flatMap(returnedIn);
}

function returnsFiles(body: AnyNode): boolean {
  const returned = returnedIn(body);
  return returned.length > 0 && returned.every(isFile);
}

function isFile(node: AnyNode | null | undefined): boolean {
  switch (node?.type) {
    case 'NewExpression': {
      const named = node.callee.type === 'MemberExpression' ? node.callee.property : node.callee;
      return named.type === 'Identifier' && named.name.endsWith('StreamableFile');
    }
    case 'SequenceExpression':
      return isFile(node.expressions.at(-1));
    case 'ConditionalExpression':
      return isFile(node.consequent) && isFile(node.alternate);
    case 'CallExpression': {
      // For an old target, an `async` body becomes a generator that a helper runs.
      const last = node.arguments.at(-1);
      if (last?.type === 'FunctionExpression' && last.generator) return returnsFiles(last.body);
      if (node.callee.type === 'CallExpression') return isFile(node.callee);
      // As in `new StreamableFile(…).setErrorHandler(…)`.
      return node.callee.type === 'MemberExpression' && isFile(node.callee.object);
    }
  }
  return false;
}

/** TypeScript records no more than `Promise` for an asynchronous handler, so this reads what its `return`s say. */
export function returnsOnlyStreams({ handler }: NestRoute): boolean {
  const syntax = syntaxOf(handler);
  return syntax !== undefined && ((syntax.async && syntax.generator) || returnsFiles(syntax.body));
}
