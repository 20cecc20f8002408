// Installs Prisma and generates its client, from npm packages alone.
import { execSync } from 'node:child_process';

// Prisma downloads its engine for migrations unless this names a file. Generating a client does not need the engine.
const env = { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: '1' };
const run = (command) => execSync(command, { cwd: new URL('.', import.meta.url), env, stdio: 'inherit' });

run('npm ci --ignore-scripts --no-audit --no-fund --loglevel=error');
run('node node_modules/prisma/build/index.js generate');
