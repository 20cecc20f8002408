// One source, frozen from one build and started from another.
import * as common from '@nestjs/common';
import * as transformer from 'class-transformer';
import * as validator from 'class-validator';
import * as halyard from 'nestjs-halyard';
import { freezeVersion } from '../../libs/schema/versions/index.js';
import { BUILDS, byEsbuild, byTerser, load, plain } from '../support/builds.js';
import { scratchFolder } from '../support/command.js';
import { start } from '../support/start.js';

const SOURCE = `
  import { Body, Controller, Get, Post, StreamableFile } from '@nestjs/common';
  import { Transform } from 'class-transformer';
  import { IsEmail, IsInt, IsOptional, MaxLength, ValidateIf } from 'class-validator';
  import { Hal, SchemaName } from 'nestjs-halyard';

  class NewMember {
    @Transform(({ value }) => value?.trim().toLowerCase()) @IsOptional() @IsEmail() email?: string;
    @ValidateIf((member) => '' !== member.motto) @MaxLength(40) motto!: string;
  }
  class Member {
    @IsInt() id!: number;
    @ValidateIf((member) => member.age !== undefined) @IsInt() age?: number;
  }
  @Hal(Member) @Controller('members')
  class Members {
    @Get(':id') one() { return { id: 1 }; }
    @Post() join(@Body() body: NewMember) { return { id: 1 }; }
    @Get(':id/card') async card() {
      if (await Promise.resolve(this)) return new StreamableFile(Buffer.from('card'));
      return new StreamableFile(Buffer.from('none'));
    }
  }
  export const controllers = [Members];`;

/** As a build that wraps functions would have it. */
const WRAPPED = SOURCE.replace(/@(Transform|ValidateIf)\((.*?)\) @/g, '@$1(($2).bind(null)) @');

const MODULES = {
  '@nestjs/common': common,
  'class-transformer': transformer,
  'class-validator': validator,
  'nestjs-halyard': halyard,
};

const run = (built: string, frozenSchemas?: string, more = {}) =>
  start('express', {
    controllers: load(built, MODULES).controllers,
    hal: { frozenSchemas, formats: ['json-api'] },
    ...more,
  });

async function frozenFrom(built: string): Promise<string> {
  const folder = scratchFolder();
  freezeVersion((await (await run(built)).get('/schemas/1.0.0/_snapshot.json')).json, folder);
  return folder;
}

let frozen: string;
beforeAll(async () => void (frozen = await frozenFrom(plain(SOURCE))));

describe('a frozen application', () => {
  it.each(Object.keys(BUILDS).filter((build) => !build.includes('ES5')))('starts in silence from %s', async (build) => {
    expect((await run(BUILDS[build](SOURCE), frozen)).logs.warn).toEqual([]);
  });

  it.each([
    ['hides', SOURCE, WRAPPED],
    ['shows', WRAPPED, SOURCE],
  ])('starts from a build that %s its functions, unless a rule has changed', async (_, before, after) => {
    const folder = await frozenFrom(plain(before));
    const { logs } = await run(plain(after), folder);
    expect(logs.warn).toEqual([expect.stringMatching(/could read more, or less.*\[frozen-drift\]/s)]);

    await expect(run(plain(after.replace('(40)', '(20)')), folder)).rejects.toThrow(/maxLength was 40, and is now 20/);
  });

  it('streams from a build that renames StreamableFile, and sends nothing else there', async () => {
    const renamed = `${SOURCE.replaceAll('new StreamableFile', 'new r')} const r = StreamableFile;`;
    await expect(run(plain(renamed))).rejects.toThrow(/cannot tell what GET/);

    const { logs, get } = await run(plain(renamed), frozen);
    expect(logs.warn).toEqual([expect.stringMatching(/^Members.card: .*Only a stream goes out.*@Returns/)]);
    expect((await get('/members/1/card')).text).toBe('card');

    const leaking = await run(plain(renamed.replace('r = StreamableFile', 'r = class { secret = 1 }')), frozen);
    expect((await leaking.get('/members/1/card')).status).toBe(500);
  });
});

describe('class names', () => {
  const warningsOf = async (built: string) => (await run(built)).logs.warn;
  const renamed = (names: Record<string, string>) =>
    plain(SOURCE.replace(/\b(NewMember|Members?)\b/g, (name) => names[name] ?? name));

  describe.each([
    ['esbuild', byEsbuild({})],
    ['terser', byTerser({})],
  ])('that %s has minified', (_, minified) => {
    it('give one warning', async () => {
      expect(await warningsOf(minified(plain(SOURCE)))).toEqual([
        expect.stringMatching(/^class \w+, class \w+: the name looks minified.*keepNames.*\[minified-names\]$/),
      ]);
    });

    it('give none where @SchemaName names the schemas', async () => {
      const named = SOURCE.replace(/class (NewMember|Member) /g, "@SchemaName('$1') $&");
      expect(await warningsOf(minified(plain(named)))).toEqual([]);
    });

    it('are told of when they contradict a frozen version', async () => {
      const warnings: string[] = [];
      const logger = { log() {}, error() {}, warn: (message: string) => void warnings.push(message) };
      await expect(run(minified(plain(SOURCE)), frozen, { nest: { logger } })).rejects.toThrow(/is frozen/);
      expect(warnings).toEqual([expect.stringContaining('[minified-names]')]);
    });
  });

  it.each([{ Member: 'X' }, { Member: 'Ad', NewMember: 'PR', Members: 'Ads' }])('may be short: %j', async (names) => {
    expect(await warningsOf(renamed(names))).toEqual([]);
  });
});
