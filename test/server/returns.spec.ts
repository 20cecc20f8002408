import { Readable } from 'node:stream';
import { Controller, Delete, Get, HttpCode, Param, Post, Redirect, Res, StreamableFile } from '@nestjs/common';
import { IsInt, IsString } from 'class-validator';
import { Action, Embedded, Hal, Returns, Self } from 'nestjs-halyard';
import { map } from 'rxjs';
import { problemsOf } from '../support/findings.js';
import { relsOf } from '../support/schemas.js';
import { serving } from '../support/serving.js';
import { platforms, start, surroundings } from '../support/start.js';

class Note {
  @IsInt() id!: number;
  @IsString() text!: string;
  @Embedded(() => Note) answers?: Note;
}
class Token {
  @IsString() token!: string;
}
class Job {
  @IsInt() id!: number;
}

const first = { id: 1, text: 'First' };
const second = { id: 2, text: 'Second', answers: first };
const inEnvelope = { intercept: (_context, next) => next.handle().pipe(map((data) => ({ data }))) };

describe.each(surroundings)("@Returns('nothing') on %s", (platform) => {
  let given: unknown;
  @Hal(Note)
  @Controller('notes')
  class Notes {
    @Get(':id') findOne() {
      return first;
    }
    @Post(':id/touch') @Returns('nothing') touch() {
      return given;
    }
    @Get(':id/ping') @Returns('nothing') ping() {
      return given;
    }
    @Delete(':id') @Returns('nothing') remove() {
      return given;
    }
    @Post(':id/queue') @HttpCode(202) @Returns('nothing') queue() {
      return given;
    }
  }

  it.each([
    ['as it is', {}],
    [
      'in an envelope',
      { hal: { unwrap: ({ data }) => data }, prepare: (app) => app.useGlobalInterceptors(inEnvelope) },
    ],
  ])('sends no content and logs nothing, for any result %s', async (_, setup) => {
    const api = await start(platform, { controllers: [Notes], ...setup });
    for (given of [undefined, null, 0, 'done', { affected: 1 }, first, [first]]) {
      const answers = [
        await api.call('POST', '/notes/1/touch'),
        await api.get('/notes/1/ping'),
        await api.call('DELETE', '/notes/1'),
        await api.call('POST', '/notes/1/queue'),
      ];
      expect([given, answers.map(({ status, text }) => status + text)]).toEqual([given, ['204', '204', '204', '202']]);
    }
    expect([api.logs.warn, api.logs.error]).toEqual([[], []]);
  });

  it('says so in OpenAPI and OPTIONS', async () => {
    const api = await start(platform, { controllers: [Notes] });
    const { paths } = (await api.get('/openapi.json')).json;
    for (const [name, method] of [
      ['touch', 'post'],
      ['ping', 'get'],
    ]) {
      const successes = Object.entries(paths[`/notes/{id}/${name}`][method].responses).filter(([code]) => code < '4');
      expect(successes).toEqual([['204', { description: 'No Content' }]]);
      expect((await api.call('OPTIONS', `/notes/1/${name}`)).json[method].responses).toEqual(
        Object.fromEntries(successes),
      );
    }
  });

  it('closes a file that it does not send', async () => {
    const api = await start(platform, { controllers: [Notes] });
    const stream = Readable.from(['text']);
    given = new StreamableFile(stream);
    expect([(await api.call('POST', '/notes/1/touch')).status, stream.destroyed]).toEqual([204, true]);
  });

  it('leaves a plain client what it got', async () => {
    const api = await start(platform, { controllers: [Notes], hal: { plainJson: 'untouched' } });
    given = { affected: 1 };
    expect(await api.call('POST', '/notes/1/touch')).toMatchObject({ status: 201, json: given });
    expect((await api.call('POST', '/notes/1/touch', undefined, { accept: 'application/hal+json' })).status).toBe(204);
  });
});

describe.each(surroundings)("a handler's own unwrap on %s", (platform) => {
  const both = { ofModule: { id: 1, text: 'Module' }, ofController: { id: 1, text: 'Controller' }, own: first };
  @Hal(Note, { unwrap: ({ ofController }) => ofController })
  @Controller('notes')
  class Notes {
    @Get() @Returns([Note], { unwrap: ({ rows }) => rows }) findAll() {
      return { rows: [first] };
    }
    @Get(':id')
    @Self({ allow: ({ resource }) => resource.text === 'First' })
    @Returns(Note, { unwrap: ({ own }) => own })
    findOne() {
      return both;
    }
    @Post(':id/copy') @Action({ when: ({ resource }) => resource.text === 'First' }) copy() {
      return both;
    }
    @Post(':id/save') @Returns(Note, { unwrap: ({ saved }) => saved }) save() {
      return { saved: { id: 1 } };
    }
  }

  it("replaces the controller's and the module's, also where self is loaded", async () => {
    const api = await start(platform, { controllers: [Notes], hal: { unwrap: ({ ofModule }) => ofModule } });
    expect((await api.get('/notes')).json._embedded.item[0].text).toBe('First');
    expect((await api.get('/notes/1')).json.text).toBe('First');
    expect((await api.call('POST', '/notes/1/copy')).json.text).toBe('Controller');
    expect((await api.call('POST', '/notes/1/save')).json.text).toBe('First');
  });
});

describe.each(surroundings)("a handler's own links on %s", (platform) => {
  @Hal(Note, { links: () => ({ help: '/help' }) })
  @Controller('notes')
  class Notes {
    @Get()
    @Returns([Note], { links: async ({ resource }) => ({ rank: `/ranks/${resource.id}` }) })
    findAll() {
      return [second, first];
    }
    @Get(':id') findOne() {
      return second;
    }
    @Delete(':id') @Returns(Note, { links: () => ({ bin: '/bin' }) }) remove() {
      return first;
    }
    @Post(':id/clash') @Returns(Note, { links: () => ({ help: '/other' }) }) clash() {
      return first;
    }
  }
  @Hal()
  @Controller()
  class Login {
    @Post('login')
    @Returns(Token, { links: ({ href }) => ({ me: href(Notes, 'findOne', { id: 1 }), next: '/welcome' }) })
    login() {
      return { token: 'a' };
    }
    @Post('refresh') @Returns(Token) refresh() {
      return { token: 'b' };
    }
  }
  const open = () => start(platform, { controllers: [Notes, Login], hal: { formats: ['json-api', 'hal-forms'] } });

  it('go on each item, and neither on what it embeds nor on other routes', async () => {
    const api = await open();
    const { item } = (await api.get('/notes')).json._embedded;
    expect(item.map(({ _links }) => [_links.rank.href, _links.help.href])).toEqual([
      ['/ranks/2', '/help'],
      ['/ranks/1', '/help'],
    ]);
    expect(relsOf(item[0]._embedded.answers)).toEqual(['clash', 'help', 'remove', 'self']);
    expect(relsOf((await api.get('/notes/2')).json)).toEqual(['answers', 'clash', 'help', 'remove', 'self']);
    expect(relsOf((await api.call('DELETE', '/notes/1')).json)).toEqual(['bin', 'self']);
  });

  it('go on a class that no controller serves, in each format and in OpenAPI', async () => {
    const api = await open();
    const login = async (accept) => (await api.call('POST', '/login', undefined, { accept })).json;
    const links = { me: { href: '/notes/1' }, next: { href: '/welcome' } };
    expect((await login('application/hal+json'))._links).toEqual(links);
    expect((await login('application/prs.hal-forms+json'))._links).toEqual(links);
    expect((await login('application/vnd.api+json')).meta.links).toEqual(links);
    expect((await api.call('POST', '/refresh')).json._links).toEqual({});
    const { token } = (await api.get('/openapi.json')).json.components.schemas;
    expect(token.properties._links).toHaveProperty('additionalProperties');
  });

  it("may not take a rel of the controller's", async () => {
    const api = await open();
    expect((await api.call('POST', '/notes/1/clash')).status).toBe(500);
    expect(api.logs.error.join()).toContain('the links function of Notes.clash gives the rel "help"');
  });
});

describe.each(platforms)('a 202 on %s', (platform) => {
  @Hal(Note)
  @Controller('notes')
  class Notes {
    @Get(':id') findOne(@Param('id') id: string) {
      return { ...first, id: Number(id) };
    }
    @Post(':id/print') @HttpCode(202) @Returns(Job) print() {
      return { id: 7 };
    }
    @Delete(':id') @HttpCode(202) @Returns(Job) remove() {
      return { id: 8 };
    }
    @Post(':id/send') @Returns(Job) send(@Res({ passthrough: true }) response) {
      response.status(202);
      return { id: 9 };
    }
    @Post(':id/sign') @HttpCode(202) @Returns(Token) sign() {
      return { token: 'a' };
    }
  }

  it("has the result's self as its Location, where there is one, and OpenAPI says so", async () => {
    const api = await start(platform, { controllers: [Notes, serving(Job, 'jobs')] });
    const answers = [
      await api.call('POST', '/notes/1/print'),
      await api.call('DELETE', '/notes/1'),
      await api.call('POST', '/notes/1/send'),
      await api.call('POST', '/notes/1/sign'),
    ];
    expect(answers.map(({ status, headers }) => [status, headers.location])).toEqual([
      [202, '/jobs/7'],
      [202, '/jobs/8'],
      [202, '/jobs/9'],
      [202, undefined],
    ]);
    const { paths } = (await api.get('/openapi.json')).json;
    const headersOf = (name) => Object.keys(paths[`/notes/{id}/${name}`].post.responses[202].headers);
    expect([headersOf('print'), headersOf('sign')]).toEqual([['ETag', 'Location'], ['ETag']]);
  });
});

it('stops start-up on a @Returns that cannot hold', async () => {
  @Hal(Note)
  @Controller('notes')
  class Notes {
    @Get(':id') @Returns('nothing') findOne() {}
    @Post(':id/away') @Redirect('/') @Returns('nothing') away() {}
    @Post(':id/touch') @Returns('nothing', { links: () => ({}) }) touch() {}
    @Get(':id/text') @Returns('raw', { unwrap: (result) => result }) text() {}
  }
  const problems = await problemsOf({ controllers: [Notes] });
  expect(problems).toContain('Notes.findOne: it is self, so it returns a Note.');
  expect(problems).toContain("Notes.away: it has @Returns('nothing'), but its answer is raw.");
  expect(problems).toContain('Notes.touch: @Returns has links, but the route sends no document.');
  expect(problems).toContain('Notes.text: @Returns has unwrap, but the route sends no document.');
});
