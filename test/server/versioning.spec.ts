import {
  Body,
  Controller,
  Delete,
  Get,
  Post,
  Version,
  VERSION_NEUTRAL,
  VersioningType,
  type Type,
} from '@nestjs/common';
import { IsInt } from 'class-validator';
import { Hal, Related } from 'nestjs-halyard';
import { problemsOf } from '../support/findings.js';
import { entriesOf, hrefsOf } from '../support/hrefs.js';
import { platforms, start, type Setup } from '../support/start.js';

class Team {
  @IsInt() id!: number;
}
class User {
  @IsInt() id!: number;
  @IsInt() @Related('team', () => Team) teamId!: number;
}

function serving(dto: Type, path: string, version: string | string[] | typeof VERSION_NEUTRAL) {
  @Hal(dto)
  @Controller({ path, version })
  class VersionedController {
    @Get() findAll() {
      return [];
    }
    @Get(':id') findOne() {
      return { id: 1, teamId: 7 };
    }
  }
  return VersionedController;
}

const byUri = (...controllers: Type[]): Setup => ({
  controllers,
  prepare: (app) => app.enableVersioning({ type: VersioningType.URI }),
});

describe.each(platforms)('URI versions on %s', (platform) => {
  it('have a root each, and links that stay in the version', async () => {
    const { get } = await start(
      platform,
      byUri(serving(User, 'users', ['1', '2']), serving(Team, 'teams', '1'), serving(Team, 'squads', '2')),
    );
    expect(entriesOf((await get('/v1')).json)).toEqual({ users: '/v1/users', teams: '/v1/teams' });
    expect(entriesOf((await get('/v2')).json)).toEqual({ users: '/v2/users', squads: '/v2/squads' });
    expect(hrefsOf((await get('/v1/users/1')).json)).toEqual({ self: '/v1/users/1', team: '/v1/teams/7' });
    expect(hrefsOf((await get('/v2/users/1')).json)).toEqual({ self: '/v2/users/1', team: '/v2/squads/7' });
  });

  it('link to the nearest version where their own lacks the resource', async () => {
    const teams = ['1', '2', '10'].map((version) => serving(Team, 'teams', version));
    const { get } = await start(
      platform,
      byUri(serving(User, 'users', '3'), serving(User, 'users', VERSION_NEUTRAL), ...teams),
    );
    expect(hrefsOf((await get('/v3/users/1')).json).team).toBe('/v2/teams/7');
    expect(hrefsOf((await get('/users/1')).json).team).toBe('/v10/teams/7');
  });

  it('show a neutral controller in each version that has none of its own at that path', async () => {
    const { get } = await start(
      platform,
      byUri(serving(User, 'users', ['1', '2']), serving(Team, 'teams', VERSION_NEUTRAL), serving(Team, 'teams', '2')),
    );
    expect(entriesOf((await get('/')).json)).toEqual({ teams: '/teams' });
    expect(entriesOf((await get('/v1')).json)).toEqual({ users: '/v1/users', teams: '/teams' });
    expect(entriesOf((await get('/v2')).json)).toEqual({ users: '/v2/users', teams: '/v2/teams' });
    expect(hrefsOf((await get('/v2/users/1')).json).team).toBe('/v2/teams/7');
  });

  it('may differ from handler to handler', async () => {
    @Hal(Team)
    @Controller({ path: 'teams', version: '1' })
    class TeamsController {
      @Get() findAll() {
        return [{ id: 7 }];
      }
      @Get() @Version('2') findAllV2() {
        return [{ id: 7 }];
      }
      @Get(':id') findOne() {}
      @Delete(':id') @Version(VERSION_NEUTRAL) remove() {}
    }
    const { get } = await start(platform, byUri(TeamsController));
    expect(entriesOf((await get('/v2')).json)).toEqual({ teams: '/v2/teams' });
    for (const url of ['/v1/teams', '/v2/teams'])
      expect(hrefsOf((await get(url)).json._embedded.item[0])).toEqual({
        self: '/v1/teams/7',
        remove: 'DELETE /teams/7',
      });
  });

  it('follow a default version, a prefix of their own and a global one', async () => {
    @Hal(Team)
    @Controller('teams')
    class TeamsController {
      @Get() findAll() {
        return [];
      }
    }
    const { get } = await start(platform, {
      controllers: [TeamsController],
      prepare: (app) =>
        app.setGlobalPrefix('api').enableVersioning({ type: VersioningType.URI, prefix: 'rev', defaultVersion: '4' }),
    });
    const { json } = await get('/api/rev4');
    expect(entriesOf(json)).toEqual({ teams: '/api/rev4/teams' });
    expect((await get(json._links.teams.describedby)).status).toBe(200);
  });

  it("keep apart the bodies of two versions' namesake controllers", async () => {
    const controllers = ['1', '2'].map((version) => {
      @Hal()
      @Controller({ version })
      class AuthController {
        @Post('login') login(@Body(`code${version}`) _code: string) {}
      }
      return AuthController;
    });
    const { get } = await start(platform, byUri(...controllers));
    const { json } = await get((await get('/v2')).json._links.login.body.$ref);
    expect(Object.keys(json.properties)).toEqual(['code2']);
  });
});

describe.each([
  ['header', { type: VersioningType.HEADER, header: 'X-Version' }],
  ['media type', { type: VersioningType.MEDIA_TYPE, key: 'v=' }],
] as const)('versioning by %s', (_name, versioning) => {
  const prepare: Setup['prepare'] = (app) => app.enableVersioning(versioning);

  it('stops start-up, since an href would miss its route', async () => {
    expect(await problemsOf({ controllers: [serving(Team, 'teams', '1')], prepare })).toMatch(
      /VersionedController: .*unsupported[^]*VERSION_NEUTRAL/,
    );
  });

  it.each(platforms)('leaves neutral controllers working on %s', async (platform) => {
    const { get } = await start(platform, { controllers: [serving(Team, 'teams', VERSION_NEUTRAL)], prepare });
    const { teams } = (await get('/')).json._links;
    expect([(await get(teams.href)).status, (await get(teams.describedby)).status]).toEqual([200, 200]);
  });
});
