import { describeOnPostgres } from '../support/postgres.js';
import { drizzle } from './drizzle.js';
import { tellStories } from './stories/index.js';

describeOnPostgres('Drizzle', () => tellStories(drizzle));
