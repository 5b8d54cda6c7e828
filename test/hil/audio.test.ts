import { once } from 'node:events';
import { constants } from 'node:os';
import { Worker } from 'node:worker_threads';
import { describe, expect, onTestFinished, test } from 'vitest';
import type { AudioDevice } from '../../src/drivers/audio/audio-device.js';
import { openAudioDevice } from '../../src/drivers/audio/open-audio.js';
import { systemClock as clock } from '../../src/drivers/clock/system-clock.js';
import { audioDeviceContract, runUntil } from '../contract/audio-device.js';
import { needs, noPackage, notSet } from '../support/needs.js';
import { type CardOptions, noStandInCard, standInCard } from '../support/stand-in-card.js';

type Card = ReturnType<typeof standInCard>;

// Each sample spells the counter, in values that 16 bits hold exactly.
const WRAP = 30_000;
const code = (sample: number) => (1 + (sample % WRAP)) / 32_768;
const errorOf = (value: number, sample: number) =>
  ((((Math.round(value * 32_768) - 1 - sample) % WRAP) + 1.5 * WRAP) % WRAP) - WRAP / 2;
const ramp = Float32Array.from({ length: 30 * WRAP }, (_, i) => code(i));
const input = [ramp, ramp.map((value) => -value)] as const;

function open(name: string) {
  const device = openAudioDevice(name);
  onTestFinished(() => device.close());
  return device;
}

/**
 * Regenerates the ramp, as the box does timecode, until `periods` of it have been written on time.
 * Returns by how many samples the stamps and each run of the output were out against the card's own counter.
 */
function regenerate(card: Card, device: AudioDevice, periods = 20) {
  const from = card.output().length;
  const stampErrors: number[] = [];
  let onTime = 0;
  runUntil(device, ({ inputs, output, inputSample, outputSample, inputMonotonicS }) => {
    const cardSample = Math.round(inputs[0][0] * 32_768) - 1;
    expect(inputs[0].every((value, i) => value === code(cardSample + i))).toBe(true);
    stampErrors.push(Math.abs(errorOf(inputs[0][0], card.sampleAt(inputMonotonicS))));
    output.set(output.map((_, i) => code(cardSample + outputSample - inputSample + i)));
    const leftS = inputMonotonicS + (outputSample - inputSample) / device.sampleRateHz - clock.nowS();
    return leftS > 0.008 && ++onTime === periods;
  });
  const played = card.output().subarray(from);
  const outputErrors = new Set(
    Array.from(played).flatMap((value, i) => (value === 0 ? [] : [errorOf(value, from + i)])),
  );
  return {
    stampError: stampErrors.toSorted((a, b) => a - b)[stampErrors.length >> 1],
    outputErrors: [...outputErrors],
  };
}

function expectInPhase(card: Card, device: AudioDevice) {
  const { stampError, outputErrors } = regenerate(card, device);
  expect(stampError).toBeLessThan(3);
  expect(outputErrors).toEqual([0]);
}

describe('a wired card', () => {
  needs(notSet('TIMEKEEPER_HIL_AUDIO', 'a sound card with a cable from its output to its first input'));
  audioDeviceContract(() => ({ device: open(String(process.env.TIMEKEEPER_HIL_AUDIO)), clock, toleranceS: 0.002 }));
});

describe('ALSA, on the stand-in card', () => {
  needs(noStandInCard);

  describe.each<[string, CardOptions]>([
    ["the box's card", { id: 'TimeKeeper', loopDelay: 38 }],
    ['a card that stops on an overrun', { loopDelay: 0, stopsOnXrun: true, ppm: 50 }],
  ])('%s', (_, options) =>
    audioDeviceContract(() => {
      const { name, unplug } = standInCard(options);
      return { device: open(name), clock, unplug, toleranceS: 0.0002 };
    }),
  );

  test.each<CardOptions>([
    { format: 'S32_LE', ppm: -100 },
    { format: 'S24_3LE', channels: 10, fifo: 192 },
    { format: 'S24_LE', rateHz: 96_000 },
    { format: 'S24_3BE', minPeriod: 1024 },
    { format: 'FLOAT_LE', rateHz: 44_100 },
    { format: 'S16_LE', channels: 1 },
    { format: 'S16_BE' },
  ])('reads and plays in phase with %j', (options) => {
    const card = standInCard({ ...options, input });
    const device = open(card.name);
    expect(device.sampleRateHz).toBe(options.rateHz ?? 48_000);
    const { inputs } = device.read();
    expect(inputs[1]).toEqual(inputs[0].map((value) => (options.channels === 1 ? 0 : -value)));
    expectInPhase(card, device);
  });

  test.each<[string, (card: Card) => void]>([
    ['a pause that only the output notices', () => clock.sleepUntil(clock.nowS() + 0.06)],
    ['a pause that overruns the input', () => clock.sleepUntil(clock.nowS() + 0.3)],
    ['playback stops', (card) => card.xrun('playback')],
    ['capture stops', (card) => card.xrun('capture')],
    ['both stop', (card) => card.xrun()],
  ])('plays nothing out of phase after %s', (_, disturb) => {
    const card = standInCard({ input, ppm: 50 });
    const device = open(card.name);
    expectInPhase(card, device);
    const { overruns } = device;
    disturb(card);
    expectInPhase(card, device);
    expect(device.overruns).toBeGreaterThan(overruns);
  });

  test('counts exactly the samples that were lost while a stream was stopped', () => {
    const card = standInCard({ input, ppm: -80 });
    const device = open(card.name);
    const offsets = new Set<number>();
    const readFor = (periods: number, done = 0) =>
      runUntil(device, ({ inputs, inputSample }) => {
        offsets.add(errorOf(inputs[0][0], inputSample));
        return ++done === periods;
      });
    // Long enough to learn the card's rate, which a long stop needs.
    readFor(240);
    for (let stops = 0; stops < 20; stops++) {
      card.xrun(stops % 2 ? 'capture' : undefined);
      if (stops % 10 === 0) clock.sleepUntil(clock.nowS() + 0.3);
      readFor(5);
    }
    expect(device.overruns).toBeGreaterThanOrEqual(20);
    expect(offsets.size).toBe(1);
  });

  test('plays nothing out of phase when both sides stop between a read and its write', () => {
    const card = standInCard({ input });
    const device = open(card.name);
    regenerate(card, device, 5);
    device.read().output.fill(-1);
    card.xrun();
    device.write();
    expect(card.output()).not.toContain(-1);
    expectInPhase(card, device);
  });

  test('comes back into phase when the card slips unannounced', () => {
    const card = standInCard({ input });
    const device = open(card.name);
    card.slip(200);
    expect(regenerate(card, device, 50).outputErrors).toContainEqual(expect.closeTo(-200, -1));
    expectInPhase(card, device);
  });

  test.each(['capture', 'playback'] as const)('says so when %s stalls', (side) => {
    const card = standInCard();
    const device = open(card.name);
    card.stall(side);
    expect(() => runUntil(device, () => false)).toThrow('hw:StandIn: the audio device has stalled');
  });

  test('can be opened again once it is plugged back in', () => {
    const card = standInCard({ input });
    const device = open(card.name);
    card.unplug();
    expect(() => device.read()).toThrow('has gone');
    device.close();
    expect(() => open(card.name)).toThrow('no such audio device');
    card.plugIn();
    expectInPhase(card, open(card.name));
  });

  test('is in phase through a plug, where the card has no format of ours', () => {
    const card = standInCard({ input, format: 'S32_BE' });
    const device = open(`plug:'${card.name}'`);
    clock.sleepUntil(clock.nowS() + 0.06);
    expectInPhase(card, device);
  });

  test('refuses a device that has no clock', () => {
    standInCard();
    expect(() => runUntil(open('null'), () => false)).toThrow(/^null: the audio device (keeps no time|has stalled)/);
  });

  test('reads from a card that has no output', () => {
    const device = open(standInCard({ input, canPlay: false }).name);
    expect([device.canPlay, device.read().inputs[0][0] > 0]).toEqual([false, true]);
  });

  test.each(['TimeKeeper', 'hw:TimeKeeper,0', 'plughw:CARD=timekeeper,DEV=1'])("finds the box's card as %s", (name) => {
    standInCard({ id: 'TimeKeeper' });
    const device = open(name);
    expect(device.canPlay).toBe(true);
    expect(device.inputDelayS + device.outputDelayS).toBeCloseTo(0.0008, 5);
  });

  test('names the device and the remedy when it is missing, busy, forbidden or unusable', () => {
    standInCard({ format: 'U8' });
    expect(() => open('hw:StandIn')).toThrow(/^hw:StandIn: .* no format .*plughw/);
    const card = standInCard();
    for (const name of ['hw:Nothing', 'nothing']) expect(() => open(name)).toThrow(`${name}: there is no such audio`);
    expect(() => open('hw:StandIn+hw:Nothing')).toThrow(/^hw:Nothing: .*timekeeper doctor/);
    open(card.name);
    expect(() => open(card.name)).toThrow(/^hw:StandIn: .* in use .*Stop that program/);
    card.refuseOpening(constants.errno.EACCES);
    expect(() => open(card.name)).toThrow(/^hw:StandIn: .*usermod -aG audio/);
  });

  test('is free again when the worker that held it has crashed', async () => {
    const card = standInCard();
    const module = new URL('../../dist/drivers/audio/open-audio.js', import.meta.url);
    const code = `import('${module}').then((m) => { m.openAudioDevice('${card.name}').read(); process.exit(7); })`;
    expect(await once(new Worker(code, { eval: true }), 'exit')).toEqual([7]);
    expect(open(card.name).canPlay).toBe(true);
  });
});

describe('alsa-capture, on the stand-in card', () => {
  needs(noStandInCard, noPackage('alsa-capture'));

  audioDeviceContract(() => {
    const { name, unplug } = standInCard();
    return { device: open(`capture:${name}`), clock, unplug, toleranceS: 0.02 };
  });

  test('gives both channels, and no stale samples after an overrun', () => {
    const card = standInCard({ input, format: 'S16_LE' });
    const device = open(`capture:${card.name}`);
    card.xrun();
    let periodsSince = 0;
    runUntil(device, ({ inputs, inputMonotonicS }) => {
      expect(inputs[1]).toEqual(inputs[0].map((value) => -value));
      expect(inputs[0].every((value, i) => errorOf(value, i) === errorOf(inputs[0][0], 0))).toBe(true);
      expect(Math.abs(errorOf(inputs[0][0], card.sampleAt(inputMonotonicS)))).toBeLessThan(0.05 * 48_000);
      return device.overruns > 0 && ++periodsSince === 10;
    });
  });

  test('names a missing device and a busy one', () => {
    const card = standInCard();
    expect(() => open('capture:hw:Nothing')).toThrow('hw:Nothing: there is no such audio device');
    open(card.name);
    expect(() => open(`capture:${card.name}`)).toThrow('hw:StandIn: the audio device is in use');
  });
});
