import { jest } from '@jest/globals';

it('refuses to go on where it cannot see what the decorators have recorded', async () => {
  jest.unstable_mockModule('class-transformer', () => ({ Exclude: () => () => undefined }));
  const { transformerMetadata } = await import('./transformer-metadata.js');

  expect(transformerMetadata).toThrow('would send what @Exclude hides');
});
