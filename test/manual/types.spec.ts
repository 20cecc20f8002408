import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { finish } from '../support/command.js';
import { pageAt, read } from '../support/manual.js';
import { openShop } from '../support/shop.js';
import { compile, typedProject } from '../support/typed-project.js';

const shows = pageAt('docs/types.md');

it('compiles and runs against the shop, and refuses a misspelt member', async () => {
  const shop = await openShop('express');
  const folder = await typedProject(shop.origin);
  const source = read('test/manual/types/refunds.ts');
  writeFileSync(join(folder, 'refunds.ts'), source);
  writeFileSync(join(folder, 'misspelt.ts'), source.replace('amountCents:', 'amountCent:'));

  const errors = await compile(folder);
  expect(errors).toEqual([expect.stringMatching(/^misspelt.*Did you mean to write 'amountCents'/)]);
  shows('misspelt', shop, errors[0].replace(/^.*?error TS\d+: /, '').replace('. Did', '.\nDid'));

  const paid = async () => (await shop.get('/orders?status=paid', shop.staff)).json._embedded.item;
  const refundable = async () => (await paid()).filter((order) => order._links.refund);
  expect(await refundable()).not.toEqual([]);
  const program = `
    const [file, url, token] = process.argv.slice(1);
    const { refundAll, trackingUrlOf } = await import(file);
    const { createClient } = await import('nestjs-halyard/client');
    await refundAll(url, token);
    console.log(trackingUrlOf(createClient(url).from({ url, document: { _links: { tracking: { href: '/parcel' } } } })));`;
  const given = [pathToFileURL(resolve(folder, 'refunds.js')).href, shop.origin, shop.tokens.staff];
  const { stdout, stderr } = await finish(spawn(process.execPath, ['--input-type=module', '-e', program, ...given]));
  expect([stderr, stdout]).toEqual(['', expect.stringContaining(`${shop.origin}/parcel`)]);
  expect(await refundable()).toEqual([]);
}, 180_000);
