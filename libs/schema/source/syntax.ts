import type { Expression, Function as FunctionNode, Property } from 'acorn';
import { acorn } from '../../on-demand/index.cjs';

function parsed(text: string): Expression | undefined {
  const { parseExpressionAt } = acorn();
  try {
    // A method may use what only its class declares.
    return parseExpressionAt(text, 0, {
      ecmaVersion: 'latest',
      allowImportExportEverywhere: true,
      checkPrivateFields: false,
    });
  } catch {
    return undefined;
  }
}

/** The syntax of a function as it was built. Undefined for a bound or a native one, which has no text. */
export function syntaxOf(fn: unknown): FunctionNode | undefined {
  if (typeof fn !== 'function') return undefined;
  const text = Function.prototype.toString.call(fn);
  const alone = parsed(`(${text})`);
  if (alone?.type === 'ArrowFunctionExpression' || alone?.type === 'FunctionExpression') return alone;
  // The text of a method is no expression by itself.
  const holder = parsed(`({${text}})`);
  const method = holder?.type === 'ObjectExpression' ? (holder.properties[0] as Property).value : undefined;
  return method?.type === 'FunctionExpression' ? method : undefined;
}
