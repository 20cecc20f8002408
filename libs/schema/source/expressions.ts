import type { AnyNode, BinaryExpression, CallExpression, MemberExpression } from 'acorn';
import { areEqual, isMissing, isTruthy, memberOf, resultOf, typeOf, Unreadable } from './stand-ins.js';

/** A function's own variables. A block has a copy of the map, and shares the variables that it does not declare. */
export type Scope = Map<string, { value: unknown }>;

/** What is left of `a?.b.c` once `a` is missing. */
const CUT_SHORT = Symbol('cut short');

export function keyOf(key: AnyNode, computed: boolean): string {
  if (!computed && key.type === 'Identifier') return key.name;
  if (key.type === 'Literal' && typeof key.value === 'string') return key.value;
  throw new Unreadable();
}

/** Coverage counts with `cov_1x().s[2]++` and `cov_1x().b[0][1]++`, and a minifier renames the function. */
function isCounter(node: AnyNode): boolean {
  if (node.type !== 'MemberExpression') return false;
  const { object, property } = node;
  if (property.type === 'Literal') return typeof property.value === 'number' && isCounter(object);
  const isCoverage = object.type === 'CallExpression' && object.callee.type === 'Identifier';
  return isCoverage && object.arguments.length === 0 && ['b', 'f', 's'].includes(keyOf(property, node.computed));
}

function compared({ operator, left, right }: BinaryExpression, scope: Scope): boolean {
  const [one, other] = [valueOf(left, scope), valueOf(right, scope)];
  if (['==', '===', '!=', '!=='].includes(operator))
    return areEqual(one, other, operator.length === 3) === operator.startsWith('=');
  // Minifiers write `typeof value < 'u'` for `typeof value !== 'undefined'`.
  if (typeof one === 'string' && typeof other === 'string') {
    if (operator === '<') return one < other;
    if (operator === '>') return one > other;
  }
  throw new Unreadable();
}

function memberIn(object: unknown, { optional, property, computed }: MemberExpression): unknown {
  if (object === CUT_SHORT || (optional && isMissing(object))) return CUT_SHORT;
  return memberOf(object, keyOf(property, computed));
}

function called({ callee, arguments: written, optional }: CallExpression, scope: Scope): unknown {
  const given = (): unknown[] => written.map((argument) => valueOf(argument, scope));
  if (callee.type === 'Identifier' && callee.name === 'Boolean' && !scope.has('Boolean')) return isTruthy(given()[0]);
  if (callee.type !== 'MemberExpression') throw new Unreadable();
  const receiver = valueOf(callee.object, scope);
  const method = memberIn(receiver, callee);
  return method === CUT_SHORT || (optional && isMissing(method)) ? CUT_SHORT : resultOf(method, receiver, given());
}

function variableOf(node: AnyNode, scope: Scope): { value: unknown } {
  const variable = node.type === 'Identifier' && scope.get(node.name);
  if (!variable) throw new Unreadable();
  return variable;
}

/** Follows an expression on stand-ins. Whatever reaches outside the function is `Unreadable`. */
export function valueOf(node: AnyNode, scope: Scope): unknown {
  switch (node.type) {
    case 'Literal':
      if (node.regex || node.bigint) break;
      return node.value;
    case 'TemplateLiteral':
      if (node.expressions.length > 0) break;
      return node.quasis[0].value.cooked;
    case 'Identifier':
      return node.name === 'undefined' ? undefined : variableOf(node, scope).value;
    case 'AssignmentExpression':
      if (node.operator !== '=') break;
      return (variableOf(node.left, scope).value = valueOf(node.right, scope));
    case 'UpdateExpression':
      if (!isCounter(node.argument)) break;
      return Symbol('a count');
    case 'SequenceExpression':
      return node.expressions.map((each) => valueOf(each, scope)).at(-1);
    case 'UnaryExpression': {
      const value = valueOf(node.argument, scope);
      if (node.operator === '!') return !isTruthy(value);
      if (node.operator === 'typeof') return typeOf(value);
      if (node.operator === 'void') return undefined;
      break;
    }
    case 'BinaryExpression':
      return compared(node, scope);
    case 'LogicalExpression': {
      const left = valueOf(node.left, scope);
      const goesOn = node.operator === '??' ? isMissing(left) : isTruthy(left) === (node.operator === '&&');
      return goesOn ? valueOf(node.right, scope) : left;
    }
    case 'ConditionalExpression':
      return valueOf(isTruthy(valueOf(node.test, scope)) ? node.consequent : node.alternate, scope);
    case 'ChainExpression': {
      const value = valueOf(node.expression, scope);
      return value === CUT_SHORT ? undefined : value;
    }
    case 'MemberExpression':
      return memberIn(valueOf(node.object, scope), node);
    case 'CallExpression':
      return called(node, scope);
  }
  throw new Unreadable();
}
