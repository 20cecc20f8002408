import { IntersectionType, PartialType, PickType } from '@nestjs/mapped-types';
import { ApiProperty } from '@nestjs/swagger';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { Allow, IsArray, IsInt, IsObject, IsOptional, IsString, ValidateNested } from 'class-validator';
import { JSONSchema as Original } from 'class-validator-jsonschema';
import { JSONSchema } from '../annotations.js';
import { recordFact } from '../facts.js';
import { shapeFindings, shapeOf } from './index.js';

const namesOf = (...args: Parameters<typeof shapeOf>) => shapeOf(...args).fields.map(({ name }) => name);

class Tag {
  @IsString() label!: string;
}

describe('shapeOf', () => {
  class Parent {
    @Expose() exposed!: string;
    @IsInt() ruled!: number;
    undecorated!: string;
  }
  class Child extends Parent {
    @ApiProperty() documented!: string;
    @Original({ title: 'a' }) original!: string;
    @JSONSchema({ title: 'b' }) ours!: string;
    @recordFact('revision', true) fact!: number;
    @IsString() @Exclude() excluded!: string;
    @ApiProperty({ writeOnly: true }) password!: string;
    @Type(() => Tag) typed!: Tag;
  }

  it('has what any counted decorator declares, in the order of declaration', () => {
    expect(namesOf(Child)).toEqual(['exposed', 'ruled', 'documented', 'original', 'ours', 'fact', 'typed']);
    expect(shapeOf(Child).hidden).toEqual(['excluded', 'password']);
  });

  it('reads mapped types, and classes that cannot be constructed', () => {
    class Mapped extends IntersectionType(PartialType(PickType(Child, ['ruled', 'fact', 'excluded'] as const)), Tag) {
      @Expose() own!: string;
      constructor(values: { own: string }) {
        super();
        this.own = values.own;
      }
    }
    expect(namesOf(Mapped)).toEqual(['ruled', 'label', 'fact', 'own']);
  });

  it("reads what swagger's plugin wrote", () => {
    class Generated {
      static _OPENAPI_METADATA_FACTORY() {
        return { id: { required: true, type: () => Number }, tags: { required: true, type: () => [Tag] } };
      }
    }
    const [id, tags] = shapeOf(Generated).fields;
    expect([id.many, tags.many, tags.content().shape?.dto]).toEqual([false, true, Tag]);
  });

  it('gives the same object for equal options', () => {
    expect(shapeOf(Child, { version: 1, groups: ['a'] })).toBe(shapeOf(Child, { groups: ['a'], version: 1 }));
    expect(shapeOf(Child, { groups: undefined })).toBe(shapeOf(Child));
    expect(shapeOf(Child, { groups: ['a'] })).not.toBe(shapeOf(Child, { groups: ['b'] }));
  });

  it('marks embedded fields and lists', () => {
    class Post {
      @recordFact('embedded', { target: () => Tag }) main!: Tag;
      @recordFact('embedded', { target: () => [Tag] }) others!: Tag[] | null;
      @IsString({ each: true }) words!: string[] | null;
      @Allow() set!: Set<string>;
    }
    expect(shapeOf(Post).fields.map(({ embedded, many }) => [embedded, many])).toEqual([
      [true, false],
      [true, true],
      [false, true],
      [false, true],
    ]);
  });

  it('knows when serialising twice would be wrong', () => {
    class Renamed {
      @Expose({ name: 'b' }) a!: string;
    }
    class Outer {
      @Type(() => Outer) next?: Outer;
      @Type(() => Renamed) inner!: Renamed;
    }
    class Trimmed {
      @Transform(({ value }) => value.trim(), { toClassOnly: true }) a!: string;
    }
    expect([Outer, Child, Trimmed].map((dto) => shapeOf(dto).rewrites)).toEqual([true, false, false]);
  });
});

describe('shapeFindings', () => {
  class Entity {
    password!: string;
  }

  it('names each mistake with its member and a fix, in nested classes too', () => {
    class Inner {
      @IsString() a!: string;
      @Expose({ name: 'a' }) b!: string;
      @Allow() _links: unknown;
      forgotten!: string;
    }
    class Outer {
      @Type(() => Inner) inner!: Inner;
      @Allow() _links: unknown;
      @Allow() owner!: Entity;
      @IsArray() lines!: object[];
      @ValidateNested() address!: Tag | null;
      @ApiProperty() get total(): number {
        return 1;
      }
    }
    expect(shapeFindings(shapeOf(Outer))).toEqual({
      problems: [
        expect.stringMatching(/^Outer\._links: .*Rename/),
        expect.stringMatching(/^Outer\.owner: .*Entity declares no properties.*@Expose/),
        expect.stringMatching(/^Inner\.b: it goes out as "a", and so does a\. Rename/),
      ],
      warnings: [
        { code: 'undecorated-property', where: 'Inner.forgotten', text: expect.stringContaining('not sent') },
        { code: 'unexposed-getter', where: 'Outer.total', text: expect.stringContaining('@Expose') },
        { code: 'untyped-object', where: 'Outer.lines', text: expect.stringContaining('@Type') },
        { code: 'untyped-object', where: 'Outer.address', text: expect.stringContaining('@Type') },
      ],
    });
  });

  it('stops at a nested class that only excludes', () => {
    class User {
      @Exclude() password!: string;
    }
    class Post {
      @Type(() => User) author!: User;
    }
    expect(shapeFindings(shapeOf(Post)).problems).toEqual([expect.stringMatching(/^Post\.author: .*go out as \{\}/)]);
  });

  it('is quiet about what is meant', () => {
    class Decimal {
      toJSON() {}
    }
    class Fine {
      @IsString({ each: true }) words!: string[];
      @ApiProperty({ type: [String] }) documented!: string[];
      @IsOptional() @IsObject() settings?: Record<string, unknown>;
      @Type(() => Object) free!: object[];
      @Transform(({ value }) => value.name) role!: Entity;
      @Allow() price!: Decimal;
      @Allow() bytes!: Buffer;
      @Exclude() secret!: Entity;
    }
    expect(shapeFindings(shapeOf(Fine))).toEqual({ problems: [], warnings: [] });
  });
});
