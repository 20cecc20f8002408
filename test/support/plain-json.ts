// Ordinary JSON with no links in it: only a `Link` header says where its schema and its next page are.
import { routes } from './plain-server.js';

const json = (body, link?) => ({ headers: { 'content-type': 'application/json', ...(link && { link }) }, body });
const describedBy = (name) => `</schemas/${name}>; rel="describedby"; type="application/schema+json"`;

export const weather = routes({
  '/': json(
    { station: 'Fastnet', knots: 31 },
    `${describedBy('reading')}, </history>; title="Past, by day"; rel=archives`,
  ),
  '/broken': json({ station: 'Malin', knots: 'calm' }, describedBy('reading')),
  '/history': ({ url }) =>
    url.search
      ? json([{ station: 'Fastnet', knots: 9 }])
      : json([{ station: 'Fastnet', knots: 22 }], '<?page=2>; rel="next"'),
  '/schemas/reading': json({
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'Reading',
    properties: { station: { type: 'string' }, knots: { $ref: 'units#/definitions/speed' } },
  }),
  '/schemas/units': json({
    definitions: {
      speed: { title: 'Wind speed', allOf: [{ $ref: '#/definitions/amount' }] },
      amount: { type: 'number' },
    },
  }),
});
