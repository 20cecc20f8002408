// Compares each entry point's public API with its report in docs/api/. With --update, rewrites the reports.
import { readFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const quiet = { logLevel: 'none' };

for (const [entry, { import: files }] of Object.entries(exports)) {
  if (!files) continue;
  const name = entry === '.' ? 'server' : basename(entry);
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: resolve('package.json'),
    configObject: {
      projectFolder: resolve('.'),
      mainEntryPointFilePath: resolve(files.types),
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          compilerOptions: { module: 'nodenext', target: 'ES2023', types: ['node'], skipLibCheck: true },
          files: [resolve(files.types)],
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: resolve('docs/api'),
        reportTempFolder: resolve('.scratch/api'),
        includeForgottenExports: true,
      },
      messages: { extractorMessageReporting: { default: quiet }, tsdocMessageReporting: { default: quiet } },
    },
  });
  const messageCallback = (message) => (message.handled = true);
  const { apiReportChanged } = Extractor.invoke(config, {
    localBuild: process.argv.includes('--update'),
    messageCallback,
  });
  if (apiReportChanged && !process.argv.includes('--update')) {
    console.error(
      `The public API differs from docs/api/${name}.api.md. If that is meant, run: npm run api-report -- --update`,
    );
    process.exitCode = 1;
  }
}
