import { Expose } from 'class-transformer';
import { IsString } from 'class-validator';
import { DIALECT } from '../wire/index.js';
import { schemaOf } from './schema-of.js';

class User {
  @IsString() name!: string;
  @IsString() @Expose({ groups: ['admin'] }) email!: string;
}

describe('schemaOf', () => {
  it('describes input under a strict pipe, unless told otherwise', () => {
    expect(schemaOf(User, { direction: 'input' })).toMatchObject({ $schema: DIALECT, additionalProperties: false });
    expect(schemaOf(User, { direction: 'input', validation: {} }).additionalProperties).toBeUndefined();
  });

  it('describes output as a document', () => {
    const schema = schemaOf(User, { direction: 'output', serialization: { groups: ['admin'] } });
    expect(schema).toMatchObject({ $schema: DIALECT, title: 'User', required: ['name', 'email'] });
    expect(Object.keys(schema.properties!)).toEqual(['$schema', 'name', 'email', '_links', '_embedded']);
  });

  it("gives a schema that is the caller's to change", () => {
    schemaOf(User, { direction: 'output' }).properties!._links.type = 'null';
    expect(schemaOf(User, { direction: 'output' }).properties!._links.type).toBe('object');
  });

  it.each<[any, any, string]>([
    [undefined, { direction: 'input' }, 'import cycle'],
    [() => User, { direction: 'input' }, 'must be a class'],
    [User, undefined, "{ direction: 'input' }"],
    [User, { direction: 'out' }, "not { direction: 'out' }"],
    [User, { direction: 'input', whitelist: true }, 'no option "whitelist"'],
    [User, { direction: 'input', validation: false }, 'validation must be an object'],
    [User, { direction: 'output', validation: {} }, "only to direction 'input'"],
  ])('refuses %p with %j', (dto, options, message) => {
    expect(() => schemaOf(dto, options)).toThrow(message);
  });
});
