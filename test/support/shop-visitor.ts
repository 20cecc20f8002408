// A client that knows the root URL and the wire format, and nothing of the shop or of Halyard's own client.
import { errorsOf, resolve } from './schemas.js';
import type { Answer, Api } from './start.js';

export const PNG = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==',
  'base64',
);

export const fileOf = (bytes: Buffer | string = PNG, type = 'image/png') => new File([bytes], 'picture', { type });

export const itemsOf = (page: any): any[] => page._embedded.item;

export const actionsOf = (document: any): string[] =>
  Object.keys(document._links)
    .filter((rel) => document._links[rel].method)
    .sort();

/** Gives a whole number from `min` to `max`. */
export type Dice = (min: number, max: number) => number;

export const pick = <T>(dice: Dice, items: readonly T[]): T => items[dice(0, items.length - 1)];

async function encode(body: any, type: string | undefined): Promise<[unknown, Record<string, string>]> {
  if (!type || body === undefined) return [body, {}];
  const form = type === 'multipart/form-data' ? new FormData() : new URLSearchParams();
  for (const [name, value] of Object.entries<any>(body)) form.append(name, value);
  const encoded = new Response(form);
  return [Buffer.from(await encoded.arrayBuffer()), { 'content-type': encoded.headers.get('content-type') }];
}

function succeeded({ status, json, text }: Answer): any {
  if (status >= 300) throw new Error(`The shop answered ${status}: ${text}`);
  return json;
}

export function visit(shop: Api, headers: Record<string, string> = {}) {
  const get = async (url: string) => succeeded(await shop.get(url, headers));

  function linkOf(document: any, rel: string) {
    if (!document._links[rel]) throw new Error(`No "${rel}" among: ${Object.keys(document._links).join(', ')}`);
    return document._links[rel];
  }

  /** Follows rels in turn, from a document or, when the first is a rel, from the root. */
  async function follow(...steps: any[]) {
    let document = typeof steps[0] === 'object' ? steps.shift() : await get('/');
    for (const rel of steps) document = await get(linkOf(document, rel).href);
    return document;
  }

  function search(collection: any, variables: Record<string, any>) {
    const [, path, names] = /^(.*)\{\?(.*)\}$/.exec(linkOf(collection, 'search').href);
    expect(names.split(',')).toEqual(expect.arrayContaining(Object.keys(variables)));
    return get(`${path}?${new URLSearchParams(variables)}`);
  }

  /** Sends any body as the link says, and gives the answer. */
  async function attempt(link: any, body?: unknown, extra: Record<string, string> = {}) {
    const [bytes, ofBody] = await encode(body, link.content_type);
    return shop.call(link.method, link.href, bytes, { ...headers, ...ofBody, ...extra });
  }

  /** Checks the body against the link's schema with Ajv, sends it, and expects success. */
  async function submit(document: any, rel: string, body?: any) {
    const link = linkOf(document, rel);
    if (link.body) {
      const described = JSON.parse(JSON.stringify(body, (_, value) => (value instanceof File ? value.name : value)));
      expect(errorsOf(await resolve(shop, link.body), described)).toEqual([]);
    }
    return succeeded(await attempt(link, body));
  }

  /** A body made from nothing but the link's schema and `ui`. */
  async function fill(link: any, dice: Dice): Promise<any> {
    async function valueOf(schema: any, path: string[]): Promise<any> {
      const choices = link.ui?.[path.join('.')]?.options;
      if (choices?.href) return pick(dice, itemsOf(await get(choices.href)))[choices.value];
      if (schema.enum) return pick(dice, schema.enum);
      if (schema.format === 'binary') return fileOf();
      switch (pick(dice, [schema.type].flat())) {
        case 'null':
          return null;
        case 'boolean':
          return dice(0, 1) === 1;
        case 'integer':
          return pick(dice, [schema.minimum, schema.maximum, dice(schema.minimum, schema.maximum)]);
        case 'string':
          return schema.examples?.[0] ?? pick(dice, ['x', `O'Brien & "Søn" <b> 100% 🫖`, 'é'.repeat(schema.maxLength)]);
        case 'array': {
          const items = [];
          for (let left = schema.minItems + dice(0, 2); left > 0; left--) items.push(await valueOf(schema.items, path));
          return items;
        }
      }
      const members = {};
      for (const [name, member] of Object.entries(schema.properties)) {
        if (schema.required?.includes(name) || dice(0, 1)) members[name] = await valueOf(member, [...path, name]);
      }
      return members;
    }
    return link.body && valueOf(await resolve(shop, link.body), []);
  }

  return { get, follow, search, attempt, submit, fill };
}

export type Visitor = ReturnType<typeof visit>;

/** The same seed gives the same throws. */
export function seededDice(seed: number): Dice {
  let state = seed;
  return (min, max) => {
    state = (state * 48_271) % 2_147_483_647;
    return min + (state % (max - min + 1));
  };
}

/** Orders the product of that name, to the suggested address. */
export async function order(customer: Visitor, name: string, quantity = 1) {
  const [product] = itemsOf(await customer.search(await customer.follow('products'), { q: name }));
  const orders = await customer.follow('orders');
  return customer.submit(orders, 'create', {
    ...orders._links.create.payload,
    lines: [{ productId: product.id, quantity }],
  });
}
