import { Exclude, Expose, Type } from 'class-transformer';
import * as v from 'class-validator';
import { classWith, STRICT, type Declaration } from '../../../test/support/pipe-oracle.js';
import { inputWarnings, type ValidationOptions } from './index.js';

class Part {
  @v.IsInt() size!: number;
}
const implicit = { ...STRICT, transformOptions: { enableImplicitConversion: true } };

it.each<[string, Declaration, ValidationOptions?]>([
  ['@Allow()', { decorators: [] }],
  ["pipe's groups", { decorators: [v.IsInt({ groups: ['add'] })] }, { ...STRICT, groups: ['edit'] }],
  ['@Type(() => TheClass)', { decorators: [v.ValidateNested()], type: Part }],
  ['@ValidateNested()', { decorators: [v.IsObject(), Type(() => Part)] }],
  ['@Type(() => Date)', { decorators: [v.IsDate()], type: Date }],
  ['use @IsDate', { decorators: [v.IsDateString()], type: Date }, implicit],
  ['@Type(() => Object)', { decorators: [v.IsArray(), v.IsObject({ each: true })], type: Array }, implicit],
  ['@Type(() => TheValueType)', { decorators: [v.IsString({ each: true })], type: Map }],
  ['{ each: true }', { decorators: [v.IsString()], type: Array }],
  ['no value passes (@IsString, @Min)', { decorators: [v.IsString(), v.Min(1)] }],
  ['toPlainOnly', { decorators: [Exclude(), v.IsString()] }],
  ['exposeDefaultValues', { decorators: [Expose(), v.IsInt()], initial: () => 1 }],
])('names the member and the fix: %s', (fix, field, validation = STRICT) => {
  const warnings = inputWarnings(classWith({ field }), validation);
  expect(warnings).toEqual([expect.objectContaining({ where: 'Made.field' })]);
  expect(warnings[0].text).toContain(fix);
});

it('looks into nested classes once, and says nothing of sound ones', () => {
  class Tree {
    @v.ValidateNested({ each: true }) @Type(() => Tree) branches!: Tree[];
    @v.ValidateNested() @Type(() => Part) part!: Part;
    @v.IsDate() planted!: Date;
  }
  const forest = classWith({ tree: { decorators: [v.ValidateNested(), Type(() => Tree)] } });
  expect(inputWarnings(forest, STRICT)).toEqual([
    expect.objectContaining({ code: 'always-refused', where: 'Tree.planted' }),
  ]);
  expect(inputWarnings(forest, implicit)).toEqual([]);
});
