import type { Class } from '../../../schema/index.js';
import { declaredOnClass } from '../../api/declarations.js';
import type { NestRoute } from '../../nest/read/routes.js';

function wordsOf(name: string): string[] {
  const spaced = name.replace(/([\p{Ll}\d])(\p{Lu})/gu, '$1 $2').replace(/(\p{Lu})(\p{Lu}\p{Ll})/gu, '$1 $2');
  return spaced.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
}

export const snakeCase = (name: string): string => wordsOf(name).join('_');
export const kebabCase = (name: string): string => wordsOf(name).join('-');

export const schemaNameOf = (dto: Class): string =>
  declaredOnClass(dto, 'schemaName') ?? kebabCase(dto.name.replace(/(?<=.)(Dto|DTO)$/, ''));

export const controllerNameOf = (controller: Class): string =>
  kebabCase(controller.name.replace(/(?<=.)Controller/, ''));

export const handlerNameOf = ({ controller, version, handlerName }: NestRoute): string =>
  kebabCase([controllerNameOf(controller), version ? `v${version}` : '', handlerName].join('-'));
