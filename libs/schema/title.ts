import type { Class } from './class.js';

/** `NewOrderDto` is "New order". */
export function titleOf(dto: Class): string {
  const words = dto.name.replace(/(?<=.)(Dto|DTO)$/, '').match(/\p{Lu}+(?!\p{Ll})\d*|\p{Lu}?[\p{Ll}\p{Lo}\d]+/gu) ?? [
    'Object',
  ];
  const sentence = words.map((word) => (/^\p{Lu}{2}/u.test(word) ? word : word.toLowerCase())).join(' ');
  return sentence[0].toUpperCase() + sentence.slice(1);
}
