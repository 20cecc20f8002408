import { platforms } from '../../support/start.js';
import type { Orm } from '../orm.js';
import { deleting } from './deleting.js';
import { hiddenFields } from './hidden-fields.js';
import { reading } from './reading.js';
import { toMany } from './to-many.js';
import { toOne } from './to-one.js';
import { sceneOf, type Scene } from './scene.js';
import { staleWrites } from './stale-writes.js';
import { updating } from './updating.js';

/** Runs every story against one ORM, and then those that only this ORM has. */
export function tellStories(orm: Orm, ownStories?: (scene: Scene) => void): void {
  beforeAll(() => orm.connect());
  afterAll(() => orm.disconnect());

  describe.each(platforms)('on %s', (platform) => {
    const scene = sceneOf(orm, platform);
    for (const stories of [reading, toOne, toMany, hiddenFields, updating, deleting, staleWrites]) stories(orm, scene);
    ownStories?.(scene);
  });
}
