import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { askStatus, proveHealthy, workingDevices } from '../../src/update/health.js';
import { standInBoard } from '../support/box/board.js';
import { runBox } from '../support/box/run.js';
import { scratchFolder } from '../support/cli.js';

test('a trial is passed only by firmware that stays up, with the devices that worked before', async () => {
  const box = await runBox([], { 'audio.device': 'off', 'midi.port': '/none' }, { env: standInBoard().env });
  const consoleFile = join(scratchFolder(), 'console');
  writeFileSync(consoleFile, box.printed.stdout);
  await box.untilDevice('tally', 'ok');
  expect(workingDevices(await askStatus(consoleFile))).toContain('tally');
  const prove = (required, steadyS, limitS) => proveHealthy(required, { consoleFile, steadyS, limitS });

  await prove(['tally'], 1, 60);
  await expect(prove(['tally'], 1000, 0)).rejects.toThrow('has not stayed up for 1000 s');
  await expect(prove(['tally', 'midi'], 0, 0)).rejects.toThrow(/worked before and do not now: midi$/);
  await box.inject({ thread: 'audio', fault: 'crash' });
  await box.until('restarted', ({ counters }) => counters.workerRestarts > 0);
  await expect(prove([], 1, 0)).rejects.toThrow('a real-time thread has not stayed up');
  await prove([], 0.1, 60);
  await box.stop();
  await expect(prove([], 0, 0)).rejects.toThrow('the firmware does not answer');
});
