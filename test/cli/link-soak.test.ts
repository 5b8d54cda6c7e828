import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';

const SCRIPT = fileURLToPath(new URL('../../bench/link-soak.mjs', import.meta.url));

it('50 clients cross midnight in virtual time with no skip, under 5 % loss and 20 ms of jitter', () => {
  const args = [SCRIPT, '--hours', '0.1', '--seed', process.env.TEST_SEED ?? '1'];
  expect(execFileSync(process.execPath, args, { encoding: 'utf8' })).toContain(
    '50 clients, 0.1 h, 5 % loss, 20 ms jitter: 0 faults',
  );
});
