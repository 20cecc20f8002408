import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { AppModule, configureExpress } from './app.module.js';
import { Tokens } from './auth/tokens.service.js';
import { Settings } from './settings.js';

async function serve(settings: Settings): Promise<void> {
  const app = await NestFactory.create<NestExpressApplication>(AppModule.forRoot(settings), { abortOnError: false });
  configureExpress(app);
  await app.enableShutdownHooks().init();
  const demoTokens = await app.get(Tokens).workingDemoTokens();
  await app.listen(settings.port, settings.host);

  console.log(`\nThe shop is open at ${await app.getUrl()}/`);
  if (!settings.databaseUrl) console.log('Its data lives in memory and is forgotten on exit.');
  for (const [holder, token] of demoTokens) console.log(`  As ${holder}: Authorization: Bearer ${token}`);
}

try {
  await serve(new Settings(process.env));
} catch (error) {
  const { code, port, message } = error as Error & { code?: string; port?: number };
  const cause = code === 'EADDRINUSE' ? `port ${port} is taken. Set PORT to another.` : message || code;
  console.error(`The shop cannot start: ${cause}`);
  process.exit(1);
}
