import { expect, onTestFinished, test, vi } from 'vitest';
import { askTimeDaemons, UNKNOWN_SYNC } from '../../../src/drivers/clock/time-daemons.js';
import { start } from '../../../src/runtime/network/clock-sync-service.js';
import type { ServiceContext } from '../../../src/runtime/services/service.js';

vi.mock('../../../src/drivers/clock/time-daemons.js');

test.each([
  ['unsynchronised', [expect.stringContaining('The system clock is not synchronised')]],
  ['synchronised', []],
  ['unknown', []],
] as const)('a system clock that is %s is warned of only if it is known to be adrift', async (state, warnings) => {
  const sync = { ...UNKNOWN_SYNC, state };
  vi.mocked(askTimeDaemons).mockResolvedValue(sync);
  const service = start({ log: vi.fn(), fail: vi.fn(), onStop: onTestFinished } as unknown as ServiceContext);
  await vi.waitFor(() => expect(service.status?.()).toBe(sync));
  expect(service.warnings?.()).toEqual(warnings);
});
