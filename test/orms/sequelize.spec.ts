import { describeOnPostgres } from '../support/postgres.js';
import { sequelize } from './sequelize.js';
import { tellStories } from './stories/index.js';

describeOnPostgres('Sequelize', () => tellStories(sequelize));
