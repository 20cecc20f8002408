import { Transform } from 'class-transformer';
import { IsString, MaxLength, ValidateBy, ValidateIf } from 'class-validator';
import { inputSchema } from '../../input/index.js';
import { schemaChanges } from './schema-changes.js';

function schemaWith(...decorators: PropertyDecorator[]) {
  class Form {}
  for (const decorate of [IsString(), ...decorators]) decorate(Form.prototype, 'code');
  return inputSchema(Form, { validations: [{ whitelist: true }] });
}

const custom = () => ValidateBy({ name: 'isVoucher', validator: { validate: (value) => value === 'FREE' } });
const conditional = () => ValidateIf((form) => form.other === 1);
const trimmed = () => Transform(({ value }) => (typeof value === 'string' ? value.trim() : value));

const changes = (before, after) =>
  schemaChanges('form', schemaWith(...before), schemaWith(...after), 'input').map(({ effect, message }) => [
    effect,
    message,
  ]);

it.each([
  [/code: the server now checks .*isVoucher/, [], [custom()]],
  [/code: maxLength went from 9 to 5/, [conditional(), MaxLength(9)], [conditional(), MaxLength(5)]],
])('sees a rule that the schema does not enforce: %s', (message, loose, tight) => {
  expect(changes(loose, tight)).toEqual([['unjudged', expect.stringMatching(message)]]);
  expect(changes(tight, loose).map(([effect]) => effect)).toEqual(['compatible']);
});

it('sees a new rule behind a transform', () => {
  const [loose, tight] = [[trimmed()], [trimmed(), MaxLength(5)]];
  expect(changes(loose, tight)).toContainEqual(['unjudged', expect.stringMatching(/now checks @MaxLength/)]);
  expect(changes(tight, loose).filter(([effect]) => effect !== 'compatible')).toEqual([]);
});

it('takes a new condition for a loosening, unless its rules tighten too', () => {
  const effects = (max) => changes([MaxLength(9)], [conditional(), MaxLength(max)]).map(([effect]) => effect);
  expect(effects(9)).not.toContain('unjudged');
  expect(effects(5)).toContain('unjudged');
});
