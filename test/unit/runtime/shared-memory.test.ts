import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Resampler } from '../../../src/runtime/rack/resampler.js';
import { allocateTape, Tape } from '../../../src/runtime/rack/tape.js';
import { allocateLatest, Latest } from '../../../src/runtime/shared/latest.js';
import { allocateMidiHistory, MidiHistory } from '../../../src/runtime/shared/midi-history.js';
import { allocateRing, Ring } from '../../../src/runtime/shared/ring.js';
import { allocateWaveforms, Waveforms } from '../../../src/runtime/shared/waveforms.js';

const ramp = (length: number, from = 0) => Float32Array.from({ length }, (_, i) => from + i);

test('a ring is a bounded queue, also while its counters wrap', () => {
  fc.assert(
    fc.property(fc.array(fc.boolean(), { minLength: 60 }), fc.constantFrom(0, 2 ** 31 - 5, -5), (writes, start) => {
      const memory = allocateRing(4, 2);
      new Int32Array(memory.buffer, 0, 2).fill(start);
      const [writer, reader] = [new Ring(memory), new Ring(memory)];
      const model: number[] = [];
      writes.forEach((isWrite, value) => {
        const at = isWrite ? writer.claim() : reader.peek();
        expect(at < 0).toBe(model.length === (isWrite ? 4 : 0));
        if (at < 0) return;
        if (isWrite) {
          writer.slots[at + 1] = value;
          writer.commit();
          model.push(value);
        } else {
          expect(reader.slots[at + 1]).toBe(model.shift());
          reader.release();
        }
      });
    }),
  );
});

test('a reader never sees half of a record that another thread is writing', async () => {
  const memory = allocateLatest(2000);
  const module = JSON.stringify(new URL('../../../dist/runtime/shared/latest.js', import.meta.url));
  const writing = `import(${module}).then(({ Latest }) => {
    const latest = new Latest(require('node:worker_threads').workerData);
    for (let count = 1; ; count++) latest.slots.fill(count), latest.publish();
  })`;
  const writer = new Worker(writing, { eval: true, workerData: memory });
  await once(writer, 'online');
  const latest = new Latest(memory);
  let [reads, torn] = [0, 0];
  for (const giveUp = Date.now() + 20_000; reads < 20_000 && Date.now() < giveUp; ) {
    if (!latest.refresh()) continue;
    reads++;
    if (latest.slots[0] !== latest.slots[1999]) torn++;
  }
  await writer.terminate();
  expect([reads > 10, torn]).toEqual([true, 0]);
});

test('the displays get the newest samples and messages, oldest first', () => {
  const waveforms = new Waveforms(allocateWaveforms());
  for (let from = 0; from < 9600; from += 240) waveforms.add([ramp(240, from), ramp(240, -from)]);
  expect(waveforms.last(0)).toEqual(ramp(2048, 9600 - 2048));
  const history = new MidiHistory(allocateMidiHistory());
  expect(history.recent()).toEqual([]);
  for (let i = 0; i < 50; i++) history.add(Uint8Array.of(0xf1, i, 99), 2);
  expect(history.recent()).toEqual(Array.from({ length: 16 }, (_, i) => [0xf1, 34 + i]));
});

test('a tape plays what was recorded, less what is skipped, and then silence', () => {
  const memory = allocateTape();
  const [recorder, player] = [new Tape(memory), new Tape(memory)];
  expect(recorder.record(ramp(1000), ramp(1000, 5000), 0)).toBe(1000);
  recorder.record(recorder.leadOut(), null, 0);
  const [left, right] = [new Float32Array(360), new Float32Array(360)];
  player.play(left, right);
  expect([left, right]).toEqual([ramp(360), ramp(360, 5000)]);
  player.skip(600);
  player.play(left, right);
  expect([...left]).toEqual([...ramp(40, 960), ...Array(320).fill(0)]);
  expect(recorder.record(new Float32Array(1e6), null, 0) / 48_000).toBeCloseTo(10.9, 1);
});

test('resampling keeps a tone in phase at any rate, however the input is cut', () => {
  const rates = fc.constantFrom(22_050, 44_100, 47_952, 96_000, 192_000);
  fc.assert(
    fc.property(rates, fc.array(fc.integer({ min: 1, max: 400 }), { minLength: 1 }), (fromHz, sizes) => {
      const tone = (sample: number, rateHz: number) => Math.sin((2 * Math.PI * 1000 * sample) / rateHz);
      const resampler = new Resampler(fromHz, 48_000);
      let written = 0;
      const output = sizes.flatMap((length) => [
        ...resampler.convert(Float32Array.from({ length }, () => tone(written++, fromHz))),
      ]);
      expect(output.length).toBe(Math.max(0, Math.ceil(((written - 2) * 48_000) / fromHz)));
      expect(output.every((sample, i) => i < 3 || Math.abs(sample - tone(i, 48_000)) < 0.001)).toBe(true);
    }),
  );
});
