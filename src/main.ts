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

  const lines = [
    `The shop is open at ${await app.getUrl()}/`,
    `Agents can reach it over MCP at ${await app.getUrl()}/mcp`,
    ...(settings.databaseUrl ? [] : ['Its data lives in memory and is forgotten on exit.']),
    ...demoTokens.map(([role, token]) => `  As ${role}: Authorization: Bearer ${token}`),
  ];
  console.log(`\n${lines.join('\n')}`);
}

try {
  await serve(new Settings(process.env));
} catch (error) {
  const { code, port, message } = error as Error & { code?: string; port?: number };
  const cause = code === 'EADDRINUSE' ? `port ${port} is taken. Set PORT to another.` : message || code;
  console.error(`The shop cannot start: ${cause}`);
  process.exit(1);
}
