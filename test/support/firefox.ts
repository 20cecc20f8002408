import { firefox, type Browser } from 'playwright-core';

/** Beside those that Playwright sets, these keep Firefox from calling anyone but the server under test. */
const OFFLINE = {
  'app.normandy.enabled': false,
  'app.update.auto': false,
  'browser.newtab.preload': false,
  'browser.region.network.url': '',
  'browser.region.update.enabled': false,
  'browser.safebrowsing.provider.mozilla.updateURL': '',
  'browser.safebrowsing.update.enabled': false,
  'browser.topsites.contile.enabled': false,
  'dom.push.connection.enabled': false,
  'extensions.blocklist.enabled': false,
  'extensions.systemAddon.update.enabled': false,
  'media.gmp-manager.url': '',
  'network.captive-portal-service.enabled': false,
  'network.dns.disablePrefetch': true,
  'network.trr.mode': 5,
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
  'toolkit.telemetry.server': '',
  'toolkit.telemetry.unified': false,
};

/**
 * Playwright sets a colour scheme on every new profile, with a command that Firefox 153 lacks, and has no option to
 * leave it out. Firefox is light already. A test that asks for dark still fails.
 */
function skipLightScheme(browser: Browser): void {
  const session = (browser as any)._connection.toImpl(browser)._browserSession;
  const send = session.send.bind(session);
  session.send = async (method: string, params: any) =>
    method === 'emulation.setMediaFeaturesOverride' && params.features['prefers-color-scheme'] !== 'dark'
      ? {}
      : send(method, params);
}

/**
 * Playwright's `fill` assigns to a field's `value` here, which React takes for its own write and ignores. This has
 * Firefox insert the text, as it does for a user.
 */
const INSERT_TEXT = `Object.defineProperty(window, '__pw_bidiInsertText', {
  get: () => (text) => void document.execCommand('insertText', false, text),
  set() {},
})`;

function runInEveryPage(browser: Browser, script: string): void {
  const newContext = browser.newContext.bind(browser);
  browser.newContext = async (options) => {
    const context = await newContext(options);
    await context.addInitScript(script);
    return context;
  };
}

/** A stock Firefox, over WebDriver BiDi, in place of Playwright's own build. */
export async function launchFirefox(executablePath: string): Promise<Browser> {
  const browser = await firefox.launch({
    executablePath,
    channel: 'moz-firefox',
    // Without this, a released Firefox ignores the preference for its settings server.
    env: { ...process.env, MOZ_REMOTE_SETTINGS_DEVTOOLS: '1' },
    firefoxUserPrefs: { ...OFFLINE, 'dom.events.testing.asyncClipboard': true, 'ui.prefersReducedMotion': 1 },
  });
  skipLightScheme(browser);
  runInEveryPage(browser, INSERT_TEXT);
  return browser;
}
