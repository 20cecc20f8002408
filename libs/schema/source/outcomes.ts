// A build rewrites a function's text, and keeps its meaning. So the text is not matched, but followed on stand-ins.
import type { AnyNode, Function as FunctionNode, Pattern } from 'acorn';
import { keyOf, valueOf, type Scope } from './expressions.js';
import { isTruthy, memberOf, typeOf, Unreadable, WouldThrow } from './stand-ins.js';
import { syntaxOf } from './syntax.js';

/** The outcome of a call that throws. */
export const THROWS = Symbol('throws');

function declare(pattern: Pattern | AnyNode, value: unknown, scope: Scope): void {
  if (pattern.type === 'Identifier') return void scope.set(pattern.name, { value });
  if (pattern.type !== 'ObjectPattern') throw new Unreadable();
  for (const part of pattern.properties) {
    if (part.type !== 'Property') throw new Unreadable();
    declare(part.value, memberOf(value, keyOf(part.key, part.computed)), scope);
  }
}

/** Gives what the statement returns, if it does. `outermost` is where a `var` lives. */
function follow(node: AnyNode, scope: Scope, outermost: Scope): { value: unknown } | undefined {
  switch (node.type) {
    case 'ReturnStatement':
      return { value: node.argument ? valueOf(node.argument, scope) : undefined };
    case 'ExpressionStatement':
      return void valueOf(node.expression, scope);
    case 'EmptyStatement':
      return undefined;
    case 'IfStatement': {
      const branch = isTruthy(valueOf(node.test, scope)) ? node.consequent : node.alternate;
      return branch ? follow(branch, scope, outermost) : undefined;
    }
    case 'VariableDeclaration':
      for (const { id, init } of node.declarations) {
        const declared: Scope = new Map();
        declare(id, init ? valueOf(init, scope) : undefined, declared);
        for (const [name, variable] of declared) {
          const known = node.kind === 'var' ? outermost.get(name) : undefined;
          if (known && init) known.value = variable.value;
          scope.set(name, known ?? variable);
          if (node.kind === 'var') outermost.set(name, known ?? variable);
        }
      }
      return undefined;
    case 'BlockStatement': {
      const inner: Scope = new Map(scope);
      for (const statement of node.body) {
        const returned = follow(statement, inner, outermost);
        if (returned) return returned;
        for (const [name, variable] of outermost) if (!inner.has(name)) inner.set(name, variable);
      }
      return undefined;
    }
  }
  throw new Unreadable();
}

function outcomeOf({ params, body }: FunctionNode, given: unknown[]): unknown {
  const scope: Scope = new Map();
  try {
    params.forEach((parameter, index) => declare(parameter, given[index], scope));
    const outcome = body.type === 'BlockStatement' ? follow(body, scope, scope)?.value : valueOf(body, scope);
    // Throws for a value that is not known.
    typeOf(outcome);
    return outcome;
  } catch (error) {
    if (error instanceof WouldThrow) return THROWS;
    throw error;
  }
}

/** What a function gives for each list of stand-ins, without calling it. Undefined where its text does not tell. */
export function outcomesOf(fn: unknown, calls: unknown[][]): unknown[] | undefined {
  const syntax = syntaxOf(fn);
  if (!syntax || syntax.async || syntax.generator) return undefined;
  try {
    return calls.map((given) => outcomeOf(syntax, given));
  } catch (error) {
    if (error instanceof Unreadable) return undefined;
    throw error;
  }
}
