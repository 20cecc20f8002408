import { describeOnPostgres } from '../support/postgres.js';
import { authorWithBookKeys, mikroOrm } from './mikro-orm.js';
import { tellStories } from './stories/index.js';
import { keysAlone } from './stories/keys.js';

describeOnPostgres('MikroORM', () => tellStories(mikroOrm, (scene) => keysAlone(mikroOrm, scene, authorWithBookKeys)));
