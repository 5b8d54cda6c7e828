// Follows docs/how-to/playback-rig.md.
import { expect, test } from 'vitest';
import { eventually, runBox } from '../../support/box/run.js';
import { sentOfArtNet } from '../../support/network/artnet-gear.js';
import { loopbackSocket } from '../../support/network/udp.js';

/** Piece 6 of an MTC sequence carries the low digit of the hour. */
const QUARTER_FRAME_OF_HOUR_10 = [0xf1, 0x6a];

test("a playback rig's dirty LTC reaches a lighting desk as MTC and Art-Net, through the loss of its cable", async () => {
  const desk = await loopbackSocket();
  const box = await runBox(['--sim', '--demo'], {}, { env: { BROWSER: 'none' } });
  const deck = (change: object) => box.request('PATCH', '/api/rack/deck', change);
  const following = (name: string) =>
    box.until(`on ${name}`, ({ state, input }) => state === 'locked' && input === name);
  async function deskHearsMore() {
    const count = desk.packets.length;
    await eventually(() => expect(desk.packets.length).toBeGreaterThan(count + 10));
    await eventually(async () =>
      expect((await box.request('GET', '/api/rack')).midi).toContainEqual(QUARTER_FRAME_OF_HOUR_10),
    );
  }

  await deck({ cableB: true, noiseDbfs: -24, humDbfs: -24 });
  await box.set({ 'source.priority': 'ltc-a,ltc-b', freewheel: '5s', 'artnet.send': desk.endpoint });
  await box.until('warned', ({ warnings }) => warnings.includes('LTC A is noisy: check its cable and grounding'));
  await box.until('a backup that agrees', ({ inputs: [, backup] }) => Math.abs(backup.differenceFrames ?? 1) < 0.5);
  await following('ltc-a');
  await deskHearsMore();

  await deck({ cableA: false });
  await following('ltc-b');
  await deskHearsMore();
  await deck({ cableA: true });
  await following('ltc-a');
  await deskHearsMore();

  // A stopped box would repeat its frame.
  const heard = desk.packets.map(({ bytes, atS }) => sentOfArtNet(bytes, atS).timecode);
  expect(heard).toEqual([...new Set(heard)].sort());
  expect(heard.filter((timecode) => !timecode.startsWith('10:0'))).toEqual([]);
  const messages = () => box.log().map(({ msg }) => msg);
  await eventually(() =>
    expect(messages()).toEqual(expect.arrayContaining(['Failed over to LTC B', 'Returned to LTC A'])),
  );
  expect(box.log().filter(({ kind }) => kind === 'loss' || kind === 'jump')).toEqual([]);

  await box.request('PUT', '/api/presets/Tour');
  expect(JSON.stringify(await box.request('GET', '/api/presets'))).toContain('Tour');
});
