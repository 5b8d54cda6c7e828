import { expect, test, vi } from 'vitest';
import { linkStatusOf } from '../../src/engine/link/status.js';
import { eventually, runBox } from '../support/box/run.js';
import { cueNames, folderWithShow, oscListener, playFrom, type RunningBox } from '../support/cue-box.js';
import { freePort } from '../support/link/ports.js';

vi.setConfig({ testTimeout: 300_000 });

const LINK = { 'link.token': 'a long secret for this test' };
const holds = (box: RunningBox, names: string[]) => eventually(async () => expect(await cueNames(box)).toEqual(names));

test("a standby passes on its host's show, and not its own, to a box that joins after the host has gone", async () => {
  const [hostAt, standbyAt] = [await freePort(), await freePort()].map((port) => `127.0.0.1:${port}`);
  const [host, standby] = await Promise.all([
    runBox(
      ['--sim'],
      { ...LINK, mode: 'generate', 'link.role': 'host', 'link.listen': hostAt },
      { dataDir: folderWithShow('Time,Name,Actions\n05:00:02:00,Bows,osc /bows') },
    ),
    runBox(
      ['--sim'],
      { ...LINK, 'link.role': 'standby', 'link.join': hostAt, 'link.listen': standbyAt },
      { dataDir: folderWithShow('Time,Name,Actions\n05:00:01:00,Its own,osc /own') },
    ),
  ]);
  await holds(standby, ['Bows']);
  await host.stop('SIGKILL');
  await standby.until('hosting', (status) => linkStatusOf(status)?.state === 'hosting');

  const osc = await oscListener();
  const joining = { 'link.role': 'client', 'link.join': `${hostAt},${standbyAt}`, 'cues.osc1': osc.endpoint };
  const late = await runBox(['--sim'], { ...LINK, ...joining });
  await holds(late, ['Bows']);
  await late.request('POST', '/api/command', { command: 'arm' });
  await standby.set({ mode: 'generate' });
  await playFrom(standby, '05:00:00:00');
  await eventually(() => expect(osc.heard).toEqual(['/bows']));
});
