import { AsyncLocalStorage } from 'node:async_hooks';
import { setTimeout as pause } from 'node:timers/promises';
import { Controller, Get, Injectable, Param, Post, Req, UseGuards, type ExecutionContext } from '@nestjs/common';
import { Transform } from 'class-transformer';
import { IsInt, IsString } from 'class-validator';
import { Action, batched, Hal, HalService, Related } from 'nestjs-halyard';
import '../support/nest-for-commonjs.js';
import { platforms, start, type Platform, type Setup } from '../support/start.js';

const { ClsModule, ClsServiceManager } = await import('nestjs-cls');

interface Store {
  get(name: string): any;
  set(name: string, value: unknown): unknown;
  setup: Setup;
}

function mapStore(): Store {
  const storage = new AsyncLocalStorage<Map<string, unknown>>();
  const enter = (_request: unknown, _response: unknown, next: () => void) => storage.run(new Map(), next);
  return {
    get: (name) => storage.getStore()!.get(name),
    set: (name, value) => storage.getStore()!.set(name, value),
    setup: { providers: [{ provide: AsyncLocalStorage, useValue: storage }], prepare: (app) => app.use(enter) },
  };
}

const clsStore = (): Store => ({
  get: (name) => ClsServiceManager.getClsService<any>().get(name),
  set: (name, value) => ClsServiceManager.getClsService<any>().set(name, value),
  setup: { imports: [ClsModule.forRoot({ global: true, middleware: { mount: true } })] },
});

/** The caller teaches the odd courses, and studies the even ones. */
async function school(platform: Platform, store: Store) {
  const counts = { roles: 0, tenants: 0 };
  const roleIn = batched((ids: number[]) => {
    counts.roles++;
    return new Map(ids.map((id) => [id, id % 2 ? 'teacher' : 'student']));
  });
  const teaches = () => store.get('role') === 'teacher';

  class Course {
    @IsInt() id!: number;
    @IsString() answers!: string;
    @IsString() tenant!: string;
    @IsString() @Transform(({ value }) => (teaches() ? value : 'hidden')) marks!: string;
  }
  class Lesson {
    @IsInt() id!: number;
    @IsInt() courseId!: number;
    @IsString() role!: string;
  }
  class Entry {
    @IsInt() id!: number;
    @IsInt() @Related('course', () => Course, { embeddable: true }) courseId!: number;
    @IsInt() @Related('lesson', () => Lesson, { embeddable: true }) lessonId!: number;
  }
  @Injectable()
  class Tenant {
    async canActivate() {
      counts.tenants++;
      await pause(1);
      store.set('tenant', 'north');
      return true;
    }
  }
  @Injectable()
  class Member {
    async canActivate(context: ExecutionContext) {
      const request = context.switchToHttp().getRequest();
      store.set('role', await roleIn(request, Number(request.params.id)));
      return true;
    }
  }
  @Hal(Course)
  @Controller('courses')
  class Courses {
    @Get(':id') @UseGuards(Member, Tenant) async findOne(@Param('id') id: string) {
      await pause(1);
      return { id: Number(id), answers: teaches() ? 'SECRET' : 'hidden', marks: 'SECRET', tenant: store.get('tenant') };
    }
    @Post(':id/grade') @Action({ allow: async () => (await pause(1), teaches()) }) grade() {}
  }
  @Hal(Lesson, { parent: true })
  @Controller('courses/:courseId/lessons')
  class Lessons {
    @Get(':id') async findOne(@Param('courseId') courseId: string, @Param('id') id: string) {
      await pause(1);
      return { id: Number(id), courseId: Number(courseId), role: store.get('role') };
    }
  }
  @Hal(Entry)
  @Controller('entries')
  class Entries {
    @Get() findAll() {
      return Array.from({ length: 60 }, (_, id) => ({ id, courseId: id % 30, lessonId: id }));
    }
    @Get(':id') findOne() {}
  }
  @Controller('cards')
  class Cards {
    constructor(private readonly hal: HalService) {}
    @Get() async findAll(@Req() request: object) {
      const render = (id: number) => this.hal.render(Course, { id, answers: '', marks: 'SECRET', tenant: '' }, request);
      return Promise.all([1, 2, 3, 4].map(render));
    }
  }
  const controllers = [Courses, Lessons, Entries, Cards];
  const linkGuards = [Member, { guard: Tenant, once: true }];
  return { counts, ...(await start(platform, { ...store.setup, controllers, hal: { linkGuards } })) };
}

const cases = [...platforms, 'express with an idle interceptor' as const].flatMap((platform) => [
  [platform, 'nestjs-cls', clsStore] as const,
  [platform, 'an AsyncLocalStorage', mapStore] as const,
]);

describe.each(cases)('on %s, guards that write to %s', (platform, _name, storeOf) => {
  it.each(['course', 'lesson'])('embed each %s as its own GET gives it', async (rel) => {
    const api = await school(platform, storeOf());
    const entries = (await api.get(`/entries?embed=${rel}`)).json._embedded.item;
    expect(api.counts.roles).toBe(1);
    expect(entries).toHaveLength(60);

    for (const entry of entries) expect(entry._embedded[rel]).toEqual((await api.get(entry._links[rel].href)).json);
  });

  it('render each document by its own findings', async () => {
    const { json } = await (await school(platform, storeOf())).get('/cards');
    expect(json.map(({ marks }: any) => marks)).toEqual(['SECRET', 'hidden', 'SECRET', 'hidden']);
  });
});
