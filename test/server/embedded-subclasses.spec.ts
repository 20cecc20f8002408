import { Type } from 'class-transformer';
import { IsInt, IsString } from 'class-validator';
import { Embedded, Related } from 'nestjs-halyard';
import { linesWith, serving } from '../support/serving.js';
import { platforms, start } from '../support/start.js';

class Cargo {
  @IsInt() id!: number;
  @IsString() kind!: string;
}
class Crate extends Cargo {
  @IsInt() kilos!: number;
}
class Tank extends Cargo {
  @IsInt() litres!: number;
}
class Unserved {}
class Pallet extends Cargo {
  @IsInt() @Related('maker', () => Unserved) makerId!: number;
}
const subTypes = (...classes: any[]) => ({
  discriminator: { property: 'kind', subTypes: classes.map((value) => ({ name: value.name.toLowerCase(), value })) },
});
const cargo = [
  Object.assign(new Crate(), { id: 1, kind: 'crate', kilos: 5, note: 'SECRET' }),
  { id: 2, kind: 'tank', litres: 9, kilos: 'SECRET' },
  { id: 3, kind: 'other', litres: 'SECRET' },
];

describe.each(platforms)('subclasses under @Embedded on %s', (platform) => {
  function serve(type: PropertyDecorator, ...others: any[]) {
    class Hold {
      @IsInt() id!: number;
      @Embedded(() => [Cargo]) @type cargo!: Cargo[];
    }
    const controllers = [serving(Cargo, 'cargo'), serving(Hold, 'holds', () => ({ id: 1, cargo })), ...others];
    return start(platform, { controllers, hal: { formats: ['json-api', 'json-ld'] } });
  }

  it('keep their properties by a discriminator, in each format and in the schema', async () => {
    const api = await serve(Type(() => Cargo, subTypes(Crate, Tank)));
    const { json, text } = await api.get('/holds/1');
    expect(json._embedded.cargo).toMatchObject([
      { kilos: 5, _links: { self: { href: '/cargo/1' } } },
      { litres: 9 },
      { id: 3 },
    ]);
    expect(text).not.toContain('SECRET');
    expect((await api.get(json.$schema)).text).toMatch(/kilos.*litres/);
    const { included } = (await api.get('/holds/1', { accept: 'application/vnd.api+json' })).json;
    expect(included[0]).toMatchObject({ type: 'cargo', id: '1', attributes: { kilos: 5 } });
    expect((await api.get('/contexts/1.0.0/cargo.jsonld')).json['@context']).toHaveProperty('litres');
    expect(linesWith(api.logs.warn, 'Hold.cargo')).toEqual([]);
  });

  it('are left out where the controller that serves the subclass refuses', async () => {
    const api = await serve(
      Type(() => Cargo, subTypes(Crate, Tank)),
      serving(Tank, 'tanks', undefined, { allow: () => false }),
    );
    expect((await api.get('/holds/1')).json._embedded.cargo.map(({ id }: Cargo) => id)).toEqual([1, 3]);
  });

  it('lose them without one, which is logged once', async () => {
    const api = await serve(Type(() => Cargo));
    for (let turn = 0; turn < 2; turn++) expect((await api.get('/holds/1')).text).not.toContain('kilos');
    expect(linesWith(api.logs.warn, 'Hold.cargo')).toEqual([
      expect.stringContaining('a Crate goes out as a Cargo, without kilos'),
    ]);
  });

  it('stop no start-up where one cannot go out', async () => {
    const api = await serve(Type(() => Cargo, subTypes(Pallet)));
    expect(linesWith(api.logs.warn, 'Hold.cargo: a Pallet goes out as a Cargo')).toHaveLength(1);
  });
});
