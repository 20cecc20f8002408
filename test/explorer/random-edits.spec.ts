import fc from 'fast-check';
import { button, describeInBrowser, open, visit } from '../support/browser.js';
import { MERGE_PATCH, servedThing } from '../support/forms.js';
import { randomResource, withoutOutputOnly } from '../support/random-forms.js';

const SCALE = Number(process.env.PROPERTY_SCALE ?? 1);
const ACTIONS = [{ method: 'PATCH' }, { method: 'PATCH', content_type: MERGE_PATCH }, { method: 'PUT' }];

/** In the page: uses one of the form's controls, as the two numbers choose. */
function edit([which, how]: number[]) {
  const controls = [...document.querySelectorAll<any>('dialog .fields :is(input, select, textarea, button):enabled')];
  const control = controls[which % controls.length];
  if (control.matches('button, [type=checkbox]')) return control.click();
  const texts = control.type === 'date' ? ['', '2030-01-02'] : ['', '4', '12', '0'];
  const values = control.options ? [...control.options].map(({ value }) => value) : texts;
  // React watches the element's own `value`, and would see no change.
  Reflect.set(Object.getPrototypeOf(control), 'value', values[how % values.length], control);
  control.dispatchEvent(new Event(control.options ? 'change' : 'input', { bubbles: true }));
}

/** In the page: what a person sees at each place of the form that is not empty. */
function shown() {
  return [...document.querySelectorAll<HTMLElement>('dialog [data-path]')].flatMap((place) => {
    const own = (selector: string) => [...place.querySelectorAll<any>(`:scope > ${selector}`)];
    const texts = [
      ...own(':is(input, textarea)').map((each) => (each.type === 'checkbox' ? String(each.checked) : each.value)),
      ...own('select').map(({ value }) => value && String(JSON.parse(value))),
      ...own('.list > select').map((each) => each.selectedOptions[0].text.toLowerCase()),
      ...own('.checks :checked').map((each) => each.parentElement.textContent),
    ];
    return texts.filter(Boolean).map((text) => `${JSON.parse(place.dataset.path).slice(1).join('/')} = ${text}`);
  });
}

/** The same of stored data. */
function lines(value: any, schema: any, path: unknown[] = []): string[] {
  const own = schema.anyOf?.[0] ?? schema;
  if (value === null || value === undefined || value === '') return [];
  if (typeof value !== 'object') return [`${path.join('/')} = ${value}`];
  if (Array.isArray(value)) {
    const isCheckboxes = (own.items.anyOf?.[0] ?? own.items).enum;
    if (isCheckboxes) return [...new Set(value)].map((item) => `${path.join('/')} = ${item ?? '—'}`);
    return value.flatMap((item, index) => lines(item, own.items, [...path, index]));
  }
  const { properties } = own.oneOf?.find((each) => each.properties.kind.const === value.kind) ?? own;
  return Object.keys(properties).flatMap((name) =>
    lines(value[name], properties[name], name === 'kind' ? path : [...path, name]),
  );
}

describeInBrowser('a form for a random schema and resource', () => {
  it(
    'sends nothing untouched, and once edited sends what makes the resource as the form showed it',
    async () => {
      const thing = await servedThing({}, {});
      const page = await visit(`${thing.origin}/thing`, { timezoneId: 'America/New_York' });
      const edits = fc.array(fc.tuple(fc.nat(), fc.nat()), { minLength: 1, maxLength: 4 });
      let applied = 0;

      const property = fc.asyncProperty(
        randomResource,
        fc.constantFrom(...ACTIONS),
        edits,
        async ({ schema, stored }, action, steps) => {
          Object.assign(thing, { data: stored, action: { href: '/thing', body: schema, ...action } });
          const before = thing.writes().length;
          await page.reload();
          const form = await open(page, 'Edit');
          const atStart = await page.evaluate(shown);
          expect(atStart.sort()).toEqual(lines(stored, schema).sort());
          await form.send();
          await form.getByText('nothing has been changed').waitFor();

          for (const step of steps) await page.evaluate(edit, step);
          const edited = await page.evaluate(shown);
          await form.send();
          await page.locator('dialog button.primary[aria-disabled=false], [role=status] .notice').first().waitFor();
          if (thing.writes().length === before) {
            // Held back: either nothing differs, or a field says why.
            if (!(await form.locator('.error').count())) expect(edited.sort()).toEqual(atStart);
            return button(form, 'Cancel').click();
          }
          applied++;
          expect(lines(thing.data, schema).sort()).toEqual(edited.sort());
          const untouched = Object.keys(thing.lastBody()).filter(
            (name) => !schema.required.includes(name) && action.method === 'PATCH',
          );
          for (const name of untouched) expect(thing.lastBody()[name]).not.toEqual(withoutOutputOnly(stored[name]));
        },
      );
      await fc.assert(property, { seed: 15, numRuns: 50 * SCALE, endOnFailure: true });
      expect(applied).toBeGreaterThan(15 * SCALE);
    },
    180_000 * SCALE,
  );
});
