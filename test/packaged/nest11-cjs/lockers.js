// Prints one locker, as its own server sends it. Webpack gives it the ES modules of class-transformer.
require('reflect-metadata');
const { Controller, Get, Module } = require('@nestjs/common');
const { NestFactory } = require('@nestjs/core');
const { Exclude, Transform, Type } = require('class-transformer');
const { IsInt, IsString, ValidateNested } = require('class-validator');
const { Hal, HalModule } = require('nestjs-halyard');

class Spot {}
IsInt()(Spot.prototype, 'row');

class Locker {}
const decorators = {
  id: [IsInt()],
  code: [IsString(), Exclude({ toPlainOnly: true })],
  owner: [IsString(), Transform(() => '****', { toPlainOnly: true })],
  spot: [ValidateNested(), Type(() => Spot)],
};
for (const [property, all] of Object.entries(decorators)) Reflect.decorate(all, Locker.prototype, property);

class Lockers {
  findOne() {
    return Object.assign(new Locker(), { id: 1, code: '4711', owner: 'ann', spot: { row: 2, alarm: 'off' } });
  }
}
Get(':id')(Lockers.prototype, 'findOne', Object.getOwnPropertyDescriptor(Lockers.prototype, 'findOne'));
Reflect.decorate([Hal(Locker), Controller('lockers')], Lockers);

class App {}
Module({ imports: [HalModule.forRoot()], controllers: [Lockers] })(App);

NestFactory.create(App, { logger: ['error'] }).then(async (app) => {
  await app.listen(0, '127.0.0.1');
  console.log(await (await fetch(`${await app.getUrl()}/lockers/1`)).text());
  await app.close();
});
