import {
  BadRequestException,
  Body,
  Catch,
  Controller,
  ParseIntPipe,
  Post,
  Query,
  ValidationPipe,
} from '@nestjs/common';
import { type } from 'arktype';
import { Expose, Type } from 'class-transformer';
import {
  IsEnum,
  IsIn,
  IsInt,
  IsNotEmpty,
  IsNotIn,
  IsOptional,
  IsString,
  Length,
  Matches,
  Min,
  ValidateNested,
} from 'class-validator';
import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { Action, Hal, JSONSchema, SchemaType } from 'nestjs-halyard';
import * as v from 'valibot';
import { z } from 'zod';
import { platforms, start } from '../support/start.js';

enum Wood {
  Oak = 'oak',
  Ash = 'ash',
}
class Leg {
  @Expose({ name: 'height_cm' }) @IsInt() @Min(10) height!: number;
}
class Stool {
  @IsString() @Length(2, 9) @Matches(/^\w+$/) name!: string;
  @IsEnum(Wood) @IsNotEmpty({ message: 'Choose a wood' }) wood!: Wood;
  @ValidateNested({ each: true }) @Type(() => Leg) legs!: Leg[];
  @JSONSchema(() => ({ type: 'string' })) @IsOptional() @IsNotIn(['root', 'hush'], { message: 'Taken' }) maker?: string;
  @IsOptional() @IsIn(Array.from({ length: 300 }, (_, n) => `c${n}`), { message: 'Unknown' }) colour?: string;
}
class ByZod extends SchemaType(
  z
    .object({ name: z.string().min(3), seat: z.object({ wood: z.enum(['oak']) }), note: z.string().optional() })
    .refine(({ name, note }) => name !== 'odd' || note, { path: ['note'], error: 'Say why' }),
) {}
class ByValibot extends SchemaType(toStandardJsonSchema(v.object({ name: v.pipe(v.string(), v.minLength(3)) }))) {}
class ByArkType extends SchemaType(type({ name: 'string >= 3' })) {}

@Hal()
@Controller('stools')
class Stools {
  @Post() create(@Body() _stool: Stool) {}
  @Post('zod') zod(@Body() _stool: ByZod) {}
  @Post('valibot') valibot(@Body() _stool: ByValibot) {}
  @Post('arktype') arktype(@Body() _stool: ByArkType) {}
  @Post('narrowed')
  @Action({ narrow: () => ({ required: ['maker'], properties: { name: { maxLength: 3 } } }) })
  narrowed(@Body() _stool: Stool) {}
  @Post('count') count(@Query('legs', ParseIntPipe) _legs: number) {}
}

const good = { name: 'Milk', wood: 'oak', legs: [] };
const required = (pointer, detail = `${pointer.split('/').at(-1)} is required`) => ({
  pointer,
  rule: 'required',
  detail,
});

describe.each(platforms)('violations on %s', (platform) => {
  async function open(pipe?, filter?) {
    const prepare = (app) =>
      app.useGlobalPipes(...(pipe ? [new ValidationPipe(pipe)] : [])).useGlobalFilters(...(filter ? [filter] : []));
    const api = await start(platform, { controllers: [Stools], prepare });
    const refuse = async (body, path = '') => (await api.call('POST', `/stools${path}`, body)).json;
    return { ...api, refuse, errors: async (body, path?) => (await refuse(body, path)).errors };
  }

  it.each([undefined, {}, { validationError: { value: false } }, { stopAtFirstError: true }])(
    'say once that a member is missing, under the pipe %j',
    async (pipe) => {
      const { errors } = await open(pipe);
      expect(await errors({ legs: [{}] })).toEqual([
        required('#/name'),
        required('#/wood', 'Choose a wood'),
        required('#/legs/0/height_cm'),
      ]);
      const many = await errors({ ...good, legs: Array(3000).fill({}) });
      expect(many).toHaveLength(100);
    },
  );

  it('put a wrong type first, and give the arguments that the schema tells', async () => {
    const { errors } = await open({});
    const found = await errors({ name: 5, wood: 'elm', legs: [{ height_cm: 1 }], maker: 'root', colour: 'x' });
    expect(found.map(({ rule, args }) => [rule, args])).toEqual([
      ['isString', undefined],
      ['matches', undefined],
      ['isLength', [2, 9]],
      ['isEnum', [['oak', 'ash']]],
      ['min', [10]],
      ['isNotIn', undefined],
      ['isIn', undefined],
    ]);
  });

  it('come alike from Standard Schemas and parse pipes', async () => {
    const { errors, call } = await open();
    expect(await errors({ seat: {} }, '/zod')).toEqual([required('#/name'), required('#/seat/wood')]);
    expect(await errors({ name: 'odd', seat: { wood: 'oak' } }, '/zod')).toEqual([
      { pointer: '#/note', rule: 'custom', detail: 'Say why' },
    ]);
    expect((await errors({ name: 'a', seat: { wood: 'elm' } }, '/zod')).map(({ args }) => args)).toEqual([
      [3, { origin: 'string', inclusive: true }],
      [['oak']],
    ]);
    for (const [path, rule] of [
      ['/valibot', 'min_length'],
      ['/arktype', 'minLength'],
    ]) {
      expect(await errors({}, path)).toEqual([required('#/name')]);
      expect(await errors({ name: 'a' }, path)).toMatchObject([{ rule, args: [3] }]);
    }
    expect((await call('POST', '/stools/count')).json.errors).toEqual([
      { parameter: 'legs', rule: 'required', detail: 'legs is required' },
    ]);
  });

  it('come alike from a narrowing', async () => {
    expect(await (await open()).errors(good, '/narrowed')).toEqual([
      required('#/maker'),
      { pointer: '#/name', rule: 'maxLength', args: [3], detail: 'name must have at most 3 characters' },
    ]);
  });

  it('tell no more than the pipe would', async () => {
    const body = { wood: 'elm', legs: [] };
    expect(await (await open({ disableErrorMessages: true })).errors(body)).toBeUndefined();
    expect(await (await open({ exceptionFactory: () => new BadRequestException('No') })).errors(body)).toEqual([
      required('#/name', 'is not valid'),
      { pointer: '#/wood', rule: 'isEnum', detail: 'is not valid' },
    ]);
  });

  it.each([undefined, {}])("leave the validator's messages to a filter, under the pipe %j", async (pipe) => {
    @Catch()
    class Own {
      catch(exception, host) {
        host.switchToHttp().getResponse().status(400).send(exception.getResponse());
      }
    }
    const { message } = await (await open(pipe, new Own())).refuse({ ...good, name: undefined });
    expect(message).toEqual([
      expect.stringMatching(/must match/),
      expect.stringMatching(/longer/),
      'name must be a string',
    ]);
  });
});
