import type { Class } from '../../../schema/index.js';
import { declaredOnClass } from '../../api/declarations.js';
import type { Draft } from '../draft.js';

/** `Ad` and `Tag` are words, or could be. `e`, `$t` and `kNe` are not. */
const isWord = (name: string): boolean => /^\p{Lu}[\p{L}\d]+$/u.test(name);

const isShort = ({ name }: Class): boolean => /^[\w$]{1,2}$/.test(name) || (/^[\w$]{3}$/.test(name) && !isWord(name));

/** One short name may be meant. A minifier leaves several, and spares no controller. */
export function warnOfMinifiedNames({ schemas, resources, findings }: Draft): void {
  const short = schemas.namingClasses.filter(isShort);
  const controllers = resources.map(({ controller }) => controller).filter(isShort);
  const all = [...new Set([...short, ...controllers])];
  const isMinified = controllers.length > 0 ? all.length > 1 : all.filter(({ name }) => !isWord(name)).length > 1;
  if (!isMinified) return;
  for (const { name } of short.filter((type) => declaredOnClass(type, 'schemaName') === undefined)) {
    findings.warn(
      'minified-names',
      `class ${name}`,
      'the name looks minified. It names a public schema, whose URL may change with each build.',
      "Keep class names in the build (esbuild's keepNames, terser's and SWC's keep_classnames), or add @SchemaName('…').",
    );
  }
}
