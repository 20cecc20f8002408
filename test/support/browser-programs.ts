import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, type Browser } from 'playwright-core';
import { launchFirefox } from './firefox.js';

const PROGRAMS = {
  Chromium: {
    variable: 'CHROMIUM_PATH',
    files: ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe'],
    launch: (executablePath: string) => chromium.launch({ executablePath }),
  },
  Firefox: {
    variable: 'FIREFOX_PATH',
    files: ['firefox-esr', 'firefox', 'firefox.exe'],
    launch: launchFirefox,
  },
};

export type BrowserName = keyof typeof PROGRAMS;

function pathOf(name: BrowserName): string | undefined {
  const { variable, files } = PROGRAMS[name];
  const folders = (process.env.PATH ?? '').split(delimiter);
  return process.env[variable] || folders.flatMap((folder) => files.map((file) => join(folder, file))).find(existsSync);
}

const missed = new Set<BrowserName>();

/** Says so, once, where it is not. */
export function isInstalled(name: BrowserName): boolean {
  if (pathOf(name)) return true;
  if (!missed.has(name))
    process.stderr.write(`Skipping tests in ${name}: put it on PATH, or set ${PROGRAMS[name].variable}.\n`);
  missed.add(name);
  return false;
}

export const launch = (name: BrowserName): Promise<Browser> => PROGRAMS[name].launch(pathOf(name));
