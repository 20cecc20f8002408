import { IntersectionType, PartialType, PickType } from '@nestjs/mapped-types';
import { instanceToPlain } from 'class-transformer';
import { IsInt, validateSync } from 'class-validator';
import { designTypeOf, factsOf, recordFact } from './facts.js';

class Note {
  @recordFact('term', 'https://schema.org/text') text!: string;
  @IsInt() @recordFact('revision', true) revision!: number;
}
class Memo extends Note {
  @recordFact('term', 'https://schema.org/abstract') declare text: string;
}

describe('facts about a property', () => {
  it('survive mapped types, with the type of the property', () => {
    class Mapped extends IntersectionType(PartialType(PickType(Note, ['text'] as const)), class {}) {}
    expect([...factsOf(Mapped, 'term')]).toEqual([['text', 'https://schema.org/text']]);
    expect(factsOf(Mapped, 'revision').size).toBe(0);
    expect(designTypeOf(Mapped, 'text')).toBe(String);
  });

  it('are overridden by a subclass, also through a mapped type', () => {
    expect(factsOf(Memo, 'term').get('text')).toBe('https://schema.org/abstract');
    expect(factsOf(PartialType(Memo), 'term').get('text')).toBe('https://schema.org/abstract');
  });

  it('neither whitelist the property nor change its value', () => {
    const note = Object.assign(new Note(), { text: 'hi', revision: 1 });
    expect(instanceToPlain(note)).toEqual({ text: 'hi', revision: 1 });
    const errors = validateSync(note, { whitelist: true, forbidNonWhitelisted: true });
    expect(errors.map(({ property }) => property)).toEqual(['text']);
  });
});
