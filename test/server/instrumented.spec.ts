import { Body, Controller, Get, Post, Scope, ValidationPipe } from '@nestjs/common';
import { APP_PIPE } from '@nestjs/core';
import { IsInt } from 'class-validator';
import { Action, Hal } from 'nestjs-halyard';
import { refusal } from '../support/callers.js';
import { platforms, start } from '../support/start.js';

class Safe {
  @IsInt() id!: number;
}

function copyOf(method: (...args: unknown[]) => unknown, instance: object) {
  const copy = method.bind(instance);
  for (const key of Reflect.getMetadataKeys(method))
    Reflect.defineMetadata(key, Reflect.getMetadata(key, method), copy);
  return copy;
}

/** As tracing libraries do: each method is a bound copy, made when it is first read. */
function instanceDecorator(instance: any) {
  if (!['Safes', 'ValidationPipe'].includes(instance?.constructor?.name)) return instance;
  const copies = new Map();
  return new Proxy(instance, {
    get(target, name) {
      const value = target[name];
      if (typeof value !== 'function' || name === 'constructor') return value;
      if (!copies.has(value)) copies.set(value, copyOf(value, target));
      return copies.get(value);
    },
  });
}

function safes(scope = Scope.DEFAULT) {
  const opened: number[] = [];
  @Hal(Safe)
  @Controller({ path: 'safes', scope })
  class Safes {
    @Get(':id') one() {
      return { id: 1 };
    }
    @Post(':id/open') @Action({ allow: ({ request }) => request.query.key === 'right' }) open(@Body() { id }: Safe) {
      opened.push(id);
    }
  }
  return { Safes, opened };
}

describe.each(platforms)('an instrumented application on %s', (platform) => {
  it.each([Scope.DEFAULT, Scope.REQUEST])(
    'keeps its policies and pointers behind proxies, in scope %d',
    async (scope) => {
      const { Safes, opened } = safes(scope);
      const { call } = await start(platform, {
        controllers: [Safes],
        providers: [{ provide: APP_PIPE, useClass: ValidationPipe }],
        nest: { instrument: { instanceDecorator } },
      });
      const open = async (key: string, id: unknown) => refusal(await call('POST', `/safes/1/open?key=${key}`, { id }));

      expect([await open('wrong', 1), await open('right', 'x'), await open('right', 2)]).toEqual([
        '403',
        '400 #/id',
        '204',
      ]);
      expect(opened).toEqual([2]);
    },
  );

  it('keeps its policies where a handler was replaced on the instance', async () => {
    const { Safes, opened } = safes();
    const { call } = await start(platform, {
      controllers: [Safes],
      prepare(app) {
        const instance = app.get(Safes);
        instance.open = copyOf(instance.open as any, instance);
      },
    });

    expect([(await call('POST', '/safes/1/open', { id: 1 })).status, opened]).toEqual([403, []]);
  });

  it('refuses to run a handler that was replaced later by one without its metadata', async () => {
    const { Safes, opened } = safes();
    const { call, logs } = await start(platform, {
      controllers: [Safes],
      prepare(app) {
        // Each read gives a new, bare function.
        const instance = app.get(Safes);
        Object.defineProperty(instance, 'open', { get: () => Safes.prototype.open.bind(instance) });
      },
    });

    expect([(await call('POST', '/safes/1/open', { id: 1 })).status, opened]).toEqual([500, []]);
    expect(logs.error).toEqual([expect.stringMatching(/Safes.open: its handler was replaced/)]);
  });
});
