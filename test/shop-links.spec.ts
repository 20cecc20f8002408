import { checkApi } from 'nestjs-halyard/testing';
import { openShop } from './support/shop.js';
import { platforms } from './support/start.js';

describe.each(platforms)('the shop on %s', (platform) => {
  it.each(['anonymous', 'customer', 'staff'])('gives checkApi nothing to find, as %s', async (role) => {
    const shop = await openShop(platform);
    const report = await checkApi(shop.origin, { headers: shop[role] });
    expect(report.findings).toEqual([]);
    expect(report.unchecked).toEqual([]);
    expect(shop.logs.warn.filter((line) => !line.startsWith('A data source'))).toEqual([]);
    expect(shop.logs.error).toEqual([]);
  });
});
