import { existsSync } from 'node:fs';
import { describeOnPostgres } from '../support/postgres.js';
import { prisma } from './prisma/prisma.js';
import { tellStories } from './stories/index.js';

const isInstalled = existsSync(new URL('prisma/generated/client.ts', import.meta.url));
if (!isInstalled) process.stderr.write('Skipped, because `npm run install:prisma` has not been run: Prisma\n');

(isInstalled ? describeOnPostgres : describe.skip)('Prisma', () => tellStories(prisma));
