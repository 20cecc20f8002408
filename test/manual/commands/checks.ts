import { expect, it } from '@jest/globals';
import type { INestApplication } from '@nestjs/common';
import { checkApi } from 'nestjs-halyard/testing';

export function describeChecks(app: INestApplication, token: string): void {
  // #region crawl
  it('has no dead link and no wrong schema', async () => {
    const report = await checkApi(app, { headers: { authorization: `Bearer ${token}` } });
    expect(report.findings).toEqual([]);
  });
  // #endregion

  // #region act
  it('permits what it offers', async () => {
    const report = await checkApi(app, { act: true, headers: { authorization: `Bearer ${token}` } });
    expect(report.findings).toEqual([]);
    expect(report.taken?.map(({ rel }) => rel)).toEqual(expect.arrayContaining(['create', 'remove']));
  });
  // #endregion
}
