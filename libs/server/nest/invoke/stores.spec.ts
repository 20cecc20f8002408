import { AsyncLocalStorage } from 'node:async_hooks';
import { StoreCopies } from './stores.js';

it("repeats a guard's deletions as well as its writes", () => {
  const storage = new AsyncLocalStorage<any>();
  const container = { getModules: () => new Map([['', { providers: new Map([['', { instance: storage }]]) }]]) };
  const repeat = storage.run({ role: 'admin' }, () => {
    const copies = StoreCopies.of({ container } as any);
    const repeat = copies.watchWrites();
    copies.run(() => delete Object.assign(storage.getStore(), { tenant: 'north' }).role);
    return repeat;
  });
  const other = { role: 'admin', own: 1 };
  storage.run(other, repeat);
  expect(other).toEqual({ own: 1, tenant: 'north' });
});
