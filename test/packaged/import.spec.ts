import { execFileSync } from 'node:child_process';

const FORMATS = {
  ESM: "await import('./dist/esm/server/index.js')",
  CommonJS: "createRequire(process.cwd() + '/')('./dist/cjs/server/index.js')",
};

/** The packages that each step loads, in a new process that has already imported Nest and the required peers. */
function loadedBy(...steps: string[]): string[][] {
  const script = `
    import 'reflect-metadata';
    import { Body, Controller, Get, Module, Post } from '@nestjs/common';
    import { NestFactory } from '@nestjs/core';
    import 'class-transformer';
    import { IsInt, Matches } from 'class-validator';
    import { Session } from 'node:inspector';
    import { createRequire } from 'node:module';

    const packages = new Set();
    const session = new Session();
    session.connect();
    session.on('Debugger.scriptParsed', ({ params: { url } }) => {
      const [, name] = /.*\\/(?:node_modules|dist(?=\\/on-demand\\/(?!index))\\/on-demand)\\/((?:@[^/]+\\/)?[^/]+)/.exec(url) ?? [];
      if (name && !name.startsWith('@nestjs/')) packages.add(name);
    });
    session.post('Debugger.enable');
    const earlier = new Set(packages);
    const report = () => {
      const added = [...packages].filter((name) => !earlier.has(name));
      for (const name of added) earlier.add(name);
      console.log(JSON.stringify(added.sort()));
    };
    ${steps.map((step) => `${step}; report();`).join('\n')}`;
  const output = execFileSync(process.execPath, ['--input-type=module'], { input: script, encoding: 'utf8' });
  return output
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}

const START = `
  class Boat {}
  IsInt()(Boat.prototype, 'id');
  class Boats {
    findOne() { return { id: 1 }; }
    create(body) { return body; }
  }
  const method = (name) => [Boats.prototype, name, Object.getOwnPropertyDescriptor(Boats.prototype, name)];
  Get(':id')(...method('findOne'));
  Reflect.defineMetadata('design:paramtypes', [Boat], Boats.prototype, 'create');
  Body()(Boats.prototype, 'create', 0);
  Post()(...method('create'));
  halyard.Action({ contentType: ['application/json', 'application/xml'] })(...method('create'));
  Controller('boats')(Boats);
  halyard.Hal(Boat)(Boats);
  class App {}
  Module({ imports: [halyard.HalModule.forRoot()], controllers: [Boats] })(App);
  const app = await NestFactory.create(App, { logger: ['error'] });
  await app.listen(0, '127.0.0.1');
  const url = (await app.getUrl()) + '/boats';
  const post = async (type, body) => {
    const response = await fetch(url, { method: 'POST', headers: { 'content-type': type }, body });
    if (response.status !== 201) throw new Error(await response.text());
  };
  await post('application/json', '{"id":1}')`;

describe.each(Object.entries(FORMATS))('the package as %s', (_format, load) => {
  let loaded: string[][];

  beforeAll(() => {
    loaded = loadedBy(
      `const halyard = ${load}`,
      "await import('@nestjs/platform-express')",
      START,
      "await post('application/xml', '<boat><id>1</id></boat>'); await app.close()",
      "class Named {}; Matches(/^a/)(Named.prototype, 'name'); halyard.schemaOf(Named, { direction: 'input' })",
    );
  });

  it('loads only a few small packages when it is imported', () => {
    const small = ['class-validator-jsonschema', 'content-type', 'negotiator', 'path-to-regexp'];
    expect(loaded[0].filter((name) => !small.includes(name))).toEqual([]);
    expect(loaded[0]).toContain('negotiator');
  });

  it('loads no more to start an application and take a JSON body', () => {
    expect(loaded[2]).toEqual([]);
  });

  it('loads a package when it is first needed', () => {
    expect(loaded.slice(3)).toEqual([['@rgrove/parse-xml'], ['regexpp.cjs']]);
  });
});
