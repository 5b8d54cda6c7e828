import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';

test('the reference in docs/settings.md is the schema’s', () => {
  const { status, stderr } = spawnSync(process.execPath, ['scripts/settings-page.mjs', '--check'], {
    encoding: 'utf8',
  });
  expect([stderr, status]).toEqual(['', 0]);
});
