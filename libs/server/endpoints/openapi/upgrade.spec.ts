import { upgraded } from './upgrade.js';

describe('an OpenAPI 3.0 schema in 3.1', () => {
  it.each(['note', 'default', 'example', 'properties'])('keeps a property named %s nullable', (name) => {
    expect(upgraded({ properties: { [name]: { type: 'string', nullable: true } } })).toEqual({
      properties: { [name]: { type: ['string', 'null'] } },
    });
  });

  it('leaves examples and defaults alone, at any depth', () => {
    const table = { columns: [{ type: 'text', nullable: true }] };
    const schema = { type: 'object', example: table, default: table, examples: { first: { value: table } } };
    expect(upgraded(schema)).toEqual(schema);
  });
});
