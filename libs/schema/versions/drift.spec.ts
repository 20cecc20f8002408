import { driftFrom } from './drift.js';

const RULE = 'The server also checks the rule polite.';

function notes(generation: number | undefined, change: (parts: any) => unknown = () => {}): any {
  const text = { type: 'string', description: `What to remember.\n\n${RULE}` };
  const tag = { type: 'string', examples: ['home'] };
  const note = {
    title: 'Note',
    properties: { text, title: { type: 'string' }, tags: { anyOf: [{ items: { $ref: '#/$defs/tag' } }] } },
    default: { title: 'Untitled' },
    $defs: { tag },
  };
  const snapshot = {
    format: 1,
    generation,
    version: '1.0.0',
    schemas: { note: { direction: 'input', schema: note } },
    rels: { root: { create: { method: 'POST', body: 'note' } } },
    contexts: { note: { '@context': { title: 'https://schema.org/name' } } },
  };
  change({ ...snapshot, note, text, tag });
  return snapshot;
}

/** The cause where the running generator is the one that froze, a later one, and an earlier one. */
const causesOf = (change) => [2, 3, 1].map((running) => driftFrom(notes(2), notes(running, change))?.cause);

it('finds none in a generation alone', () => expect(causesOf(() => {})).toEqual([undefined, undefined, undefined]));

it.each([
  ['a title', ({ note }) => (note.title = 'Memo')],
  ['a lost title', ({ note }) => delete note.title],
  ['a new description, deep inside', ({ note }) => (note.properties.tags.anyOf[0].items.description = 'A tag.')],
  ['an example', ({ tag }) => tag.examples.push('work')],
  ["the author's words before a rule", ({ text }) => (text.description = `Anything.\n\n${RULE}`)],
  ["the author's words, gone from before a rule", ({ text }) => (text.description = RULE)],
  ['words that only sound like a rule', ({ tag }) => (tag.description = 'Checked after payment.')],
])('takes %s for wording', (_, change) => expect(causesOf(change)).toEqual(['wording', 'wording', 'wording']));

it.each([
  ['a keyword', ({ text }) => (text.maxLength = 80)],
  ['another rule in a description', ({ text }) => (text.description = text.description.replace('polite', 'brief'))],
  ['a rule lost from a description', ({ text }) => (text.description = 'What to remember.')],
  ['a rule in a new description', ({ tag }) => (tag.description = 'Checked after a change (@Transform).')],
  ['a property called title', ({ note }) => delete note.properties.title],
  ['a title in a default', ({ note }) => (note.default.title = 'New')],
  ['a term called title', ({ contexts }) => delete contexts.note['@context'].title],
  ['a new schema', ({ schemas }) => (schemas.memo = schemas.note)],
])('judges %s by the generation', (_, change) => expect(causesOf(change)).toEqual(['change', 'upgrade', 'downgrade']));

it.each([
  ['a new rel', ({ rels }) => (rels.root.list = { method: 'GET' })],
  ['another method', ({ rels }) => (rels.root.create.method = 'PUT')],
])('excuses %s in no generation', (_, change) => expect(causesOf(change)).toEqual(['change', 'change', 'change']));

it('counts a snapshot with no generation as of the first', () => {
  const causes = [1, 2].map(
    (running) =>
      driftFrom(
        notes(undefined),
        notes(running, ({ tag }) => delete tag.type),
      ).cause,
  );
  expect(causes).toEqual(['change', 'upgrade']);
});

it('lists only what stops start-up, where something does', () => {
  const change = ({ note, text, rels }) => {
    note.title = 'Memo';
    text.maxLength = 80;
    rels.root.list = { method: 'GET' };
  };
  const [keyword, rel] = ['schema note: #/properties/text/maxLength was added: 80', 'rel list of root was added'];
  expect(driftFrom(notes(1), notes(1, change)).lines).toEqual([keyword, rel]);
  expect(driftFrom(notes(1), notes(2, change)).lines).toEqual([rel]);
});
