// The tutorial's application, which is copied into ./manual, on the installed package.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { createRequire } from 'node:module';
import { promisify } from 'node:util';
import { NestFactory } from '@nestjs/core';
import { HalModule } from 'nestjs-halyard';
import { createClient } from 'nestjs-halyard/client';
import { checkApi } from 'nestjs-halyard/testing';
import { AppModule } from './manual/app.module.js';
import { borrowEverything } from './manual/borrow.js';

const app = await NestFactory.create(AppModule, { logger: ['error', 'warn'] });
await app.listen(0, '127.0.0.1');
const url = await app.getUrl();

const books = await (await createClient(url).root()).follow('books');
const book = (await books.submit('create', { title: 'Sailing Alone', year: 1900 }))!;
await borrowEverything(url);
assert.equal((await book.follow('self')).data.onLoan, true);

assert.deepEqual((await checkApi(app)).findings, []);
await promisify(execFile)('node_modules/.bin/halyard', ['check', url]);

const page = await (await fetch(url, { headers: { accept: 'text/html' } })).text();
assert.equal((await fetch(new URL(/<script[^>]* src="([^"]+)"/.exec(page)![1], url))).status, 200);
assert.equal(createRequire(import.meta.url)('nestjs-halyard').HalModule, HalModule, 'require and import give one copy');
await app.close();
