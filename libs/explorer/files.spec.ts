import { explorerAsset, explorerPage } from './index.js';

describe("the explorer's files", () => {
  it('are a page under a strict policy, and the assets that it names', async () => {
    const { headers, body } = await explorerPage({ assetsPath: '/api/explorer/', root: '/api' });
    expect(headers['content-security-policy']).toMatch(/^default-src 'none';.*frame-ancestors 'none'/);
    expect(headers['content-security-policy']).not.toContain('unsafe');

    const names = [...body.matchAll(/="\/api\/explorer\/([^"]+)"/g)].map(([, name]) => name);
    const [stylesheet, script] = await Promise.all(names.map(explorerAsset));
    expect(stylesheet.headers['content-type']).toMatch(/^text\/css/);
    expect(script.headers['cache-control']).toContain('immutable');
    expect(script.body).toMatch(/Bundled packages and their licences:[^]*react-dom[^]*Permission is hereby granted/);
    expect(await explorerAsset('constructor')).toBeUndefined();
  });

  it('write paths as text', async () => {
    const { body } = await explorerPage({ assetsPath: '/"><b>', root: '/"><b>', formats: ['"><b>'] });
    expect(body).not.toContain('<b>');
  });

  it.each(['assets', 'https://cdn.example', '//cdn.example', '/\\cdn.example'])('refuse %s as a path', async (path) => {
    await expect(explorerPage({ assetsPath: path, root: '/' })).rejects.toThrow('assetsPath must be a path');
  });
});
