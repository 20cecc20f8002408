import { jest } from '@jest/globals';
import pg from 'pg';
import { defer, lastValueFrom } from 'rxjs';
import { trackerByHand } from '../bench/tracker/by-hand.js';
import { trackerSql } from '../bench/tracker/seed.js';
import { Store } from '../bench/tracker/store.js';
import { trackerOptions, trackerWithHalyard } from '../bench/tracker/with-halyard.js';
import { describeOnPostgres, emptyDatabase, query } from '../support/postgres.js';
import { platforms, start, type Api } from '../support/start.js';

const ACTIONS = ['update', 'close', 'remove', 'comment'];
const READS = ['issues', 'locks', 'members', 'people', 'people', 'projects'];

const transactional = (app) =>
  app.useGlobalInterceptors({
    intercept: (_context, next) => defer(() => app.get(Store).inTransaction(() => lastValueFrom(next.handle()))),
  });

/** A page, and each statement that the driver was given for it. */
async function pageFor(api: Api, person: number, count: number) {
  const driver = jest.spyOn(pg.Client.prototype, 'query');
  try {
    const { status, json } = await api.get(`/issues?count=${count}&embed=assignee,project`, {
      authorization: `Bearer token-${person}`,
    });
    expect(status).toBe(200);
    const statements = driver.mock.calls.map(([sql]) => String(sql));
    const tables = statements.map((sql) => /FROM (\w+)/.exec(sql)?.[1] ?? sql);
    return { items: json._embedded?.item ?? json, statements, tables, connections: [...driver.mock.contexts] };
  } finally {
    driver.mockRestore();
  }
}

const summaryOf = ({ id, _links, _embedded, _withheld }) => ({
  id,
  actions: ACTIONS.filter((rel) => _links[rel]),
  whyNotClose: _withheld?.close.reason,
  assignee: _embedded.assignee?.name,
  project: _embedded.project.name,
});

/** What the seed's rules give, worked out without the database. */
function expectedFor(person: number, { people, projects }) {
  return Array.from({ length: 2000 }, (_, index) => index + 1)
    .map((id) => ({ id, assignee: ((id - 1) % people) + 1, project: ((id - 1) % projects) + 1 }))
    .filter(({ project }) => person === 1 || project % 4 !== 0)
    .map(({ id, assignee, project }) => {
      const maintains = person === 1 && project % 2 === 1;
      const [isOpen, isBlocked] = [id % 3 !== 0, id % 7 === 0];
      const offered = {
        update: maintains || assignee === person,
        close: maintains && isOpen && !isBlocked,
        remove: maintains,
        comment: id % 5 !== 0,
      };
      return {
        id,
        actions: ACTIONS.filter((rel) => offered[rel]),
        whyNotClose: maintains && isOpen && isBlocked ? `Blocked by issue ${id - 1}.` : undefined,
        assignee: assignee % 25 === 9 ? undefined : `Person ${assignee}`,
        project: `Project ${project}`,
      };
    });
}

describeOnPostgres('a page of issues with roles in the database and two embedded relations', () => {
  describe.each([
    { people: 50, projects: 20 },
    { people: 2000, projects: 2000 },
  ])('among $people people and $projects projects', (sizes) => {
    let url: string;
    beforeAll(async () => {
      url = await emptyDatabase();
      await query(url, trackerSql(sizes.people, sizes.projects));
    });

    const running: Api[] = [];
    // A pool must end before its database is dropped.
    afterEach(() => Promise.all(running.splice(0).map(({ app }) => app.close())));
    async function open(platform, setup) {
      running.push(await start(platform, setup));
      return running.at(-1)!;
    }
    const tracker = (platform, prepare?) =>
      open(platform, { hal: trackerOptions, imports: [trackerWithHalyard(url)], prepare });

    describe.each(platforms)('on %s', (platform) => {
      it.each([
        { how: 'six statements', prepare: undefined, expected: READS },
        { how: 'those six, BEGIN and COMMIT', prepare: transactional, expected: ['BEGIN', 'COMMIT', ...READS] },
      ])('takes $how at 10 and at 1,000 items, and is right for each caller', async ({ prepare, expected }) => {
        const api = await tracker(platform, prepare);
        for (const person of [1, 2]) {
          for (const count of [10, 1000]) {
            const { items, tables } = await pageFor(api, person, count);
            expect([person, count, tables.toSorted()]).toEqual([person, count, expected]);
            expect(items.map(summaryOf)).toEqual(expectedFor(person, sizes).slice(0, count));
          }
        }
        expect(api.logs.error).toEqual([]);
      });

      it("asks inside the request's transaction, once the guard has found the caller", async () => {
        const { tables, connections } = await pageFor(await tracker(platform, transactional), 1, 1000);
        expect([tables[0], tables[1], tables.at(-1)]).toEqual(['people', 'BEGIN', 'COMMIT']);
        expect(new Set(connections.slice(1)).size).toBe(1);
      });
    });

    it('takes five where no guard asks about locks', async () => {
      const api = await open('express', { hal: trackerOptions, imports: [trackerWithHalyard(url, false)] });
      for (const count of [10, 1000])
        expect((await pageFor(api, 1, count)).tables.toSorted()).toEqual(READS.filter((table) => table !== 'locks'));
    });

    it("has the statements and the data of the benchmark's page by hand", async () => {
      const byHand = await pageFor(await open('express', { hal: false, imports: [trackerByHand(url)] }), 1, 100);
      const halyard = await pageFor(await tracker('express'), 1, 100);
      const dataOf = ({ $schema: _schema, _links, _embedded, _withheld, ...data }) => data;
      const flattened = halyard.items.map((item) => ({
        ...dataOf(item),
        canUpdate: 'update' in item._links,
        canClose: 'close' in item._links,
        canRemove: 'remove' in item._links,
        canComment: 'comment' in item._links,
        assignee: item._embedded.assignee && dataOf(item._embedded.assignee),
        project: dataOf(item._embedded.project),
      }));
      expect(flattened).toEqual(byHand.items);
      expect(halyard.statements.toSorted()).toEqual(byHand.statements.toSorted());
    });
  });
});
