// Gives a member of staff a token, or takes it away. Customers get theirs from staff, through the API.
import { Token } from './auth/token.entity.js';
import { Tokens } from './auth/tokens.service.js';
import { openDatabase } from './database/open-database.js';
import { Settings } from './settings.js';

async function run([command, name, ...extra]: string[], settings: Settings): Promise<string> {
  if (!['issue', 'revoke'].includes(command) || !name || extra.length > 0 || !settings.databaseUrl) {
    throw new Error('Usage: DATABASE_URL=postgres://... node build/staff-token.js issue|revoke NAME');
  }
  const database = await openDatabase(settings);
  try {
    const tokens = new Tokens(database.getRepository(Token), settings);
    if (command === 'issue') return await tokens.issueToStaff(name);
    if (!(await tokens.revokeFromStaff(name))) throw new Error(`${name} has no token.`);
    return `${name} has no token any more.`;
  } finally {
    await database.destroy();
  }
}

try {
  console.log(await run(process.argv.slice(2), new Settings(process.env)));
} catch (error) {
  const { message, code } = error as NodeJS.ErrnoException;
  console.error(message || code);
  process.exit(1);
}
