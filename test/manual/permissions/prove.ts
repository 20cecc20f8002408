import { deepStrictEqual } from 'node:assert';
import type { INestApplication } from '@nestjs/common';
import { checkApi } from 'nestjs-halyard/testing';

// #region prove
export async function proveOffers(app: INestApplication, token: string | undefined, rels: string[]): Promise<void> {
  const headers = token ? { authorization: `Bearer ${token}` } : undefined;
  const { findings, taken = [] } = await checkApi(app, { act: true, headers });
  deepStrictEqual(findings, []);
  deepStrictEqual(new Set(taken.map(({ rel }) => rel)), new Set(rels));
}
// #endregion
