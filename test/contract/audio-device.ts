import { expect, onTestFinished, test } from 'vitest';
import type { AudioBlock, AudioDevice } from '../../src/drivers/audio/audio-device.js';
import type { Clock } from '../../src/drivers/clock/clock.js';
import { DeviceError } from '../../src/drivers/device-error.js';

/** A device that, if it can play, has a cable from its output to LTC A. */
export interface AudioRig {
  device: AudioDevice;
  clock: Clock;
  /** How far its times may be out. */
  toleranceS: number;
  unplug?(): void;
}

const PULSE_EVERY = 2500;
const PULSE_LENGTH = 24;
const LONGER_THAN_ANY_BUFFER_S = 0.4;

/** Reads and writes until `onBlock` says that it has seen enough. */
export function runUntil(device: AudioDevice, onBlock: (block: AudioBlock) => boolean) {
  for (let periods = 0; periods * device.periodSamples < 20 * device.sampleRateHz; periods++) {
    const isDone = onBlock(device.read());
    device.write();
    if (isDone) return;
  }
  throw new Error('not done after 20 s of audio');
}

/** Sends pulses on a grid of the counter, and returns how long after the grid each of `count` came back. */
function roundTripsS(device: AudioDevice, count: number) {
  const trips: number[] = [];
  let wasHigh = true;
  let nextSample = Number.NaN;
  runUntil(device, ({ inputs, output, inputSample, outputSample }) => {
    wasHigh ||= inputSample !== nextSample;
    nextSample = inputSample + output.length;
    output.forEach((_, i) => {
      output[i] = (outputSample + i) % PULSE_EVERY < PULSE_LENGTH ? 0.5 : 0;
      const isHigh = Math.abs(inputs[0][i]) > 0.03;
      const sinceGrid = (inputSample + i) % PULSE_EVERY;
      // With no converters in the loop, a pulse may be stamped a sample or two before its place.
      const lateSamples = sinceGrid < PULSE_EVERY / 2 ? sinceGrid : sinceGrid - PULSE_EVERY;
      if (isHigh && !wasHigh) trips.push(lateSamples / device.sampleRateHz);
      wasHigh = isHigh || (wasHigh && sinceGrid < PULSE_EVERY / 2);
    });
    return trips.length >= count;
  });
  return trips;
}

const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** When the counter stood at 0, by each of the next blocks. */
function zeroS(device: AudioDevice) {
  const readings: number[] = [];
  runUntil(device, (block) => readings.push(block.inputMonotonicS - block.inputSample / device.sampleRateHz) === 15);
  return median(readings);
}

export function audioDeviceContract(makeRig: () => AudioRig) {
  function setUp() {
    const rig = makeRig();
    onTestFinished(() => rig.device.close());
    return rig;
  }

  test('hands over one reused block a period, once it is in, and counts every sample', () => {
    const { device, clock, toleranceS } = setUp();
    const first = device.read();
    let { inputSample: lastSample } = first;
    let { overruns } = device;
    let periods = 0;
    runUntil(device, (block) => {
      const { periodSamples, sampleRateHz } = device;
      expect(block).toBe(first);
      expect([...block.inputs, block.output].map(({ length }) => length)).toEqual(Array(3).fill(periodSamples));
      expect(block.inputSample).toBeGreaterThanOrEqual(lastSample + periodSamples);
      if (device.overruns === overruns) expect(block.inputSample).toBe(lastSample + periodSamples);
      expect(block.outputSample).toBeGreaterThanOrEqual(block.inputSample + periodSamples);
      expect(block.inputMonotonicS + periodSamples / sampleRateHz).toBeLessThan(clock.nowS() + toleranceS);
      [lastSample, overruns] = [block.inputSample, device.overruns];
      return ++periods === 20;
    });
  });

  test('keeps its counter in step with the clock across an overrun', () => {
    const { device, clock, toleranceS } = setUp();
    const beforeS = zeroS(device);
    const { overruns } = device;
    const endS = clock.nowS() + LONGER_THAN_ANY_BUFFER_S;
    clock.sleepUntil(endS);
    runUntil(device, (block) => block.inputMonotonicS > endS);
    if (device.canPlay) expect(device.overruns).toBeGreaterThan(overruns);
    expect(Math.abs(zeroS(device) - beforeS)).toBeLessThan(toleranceS);
  });

  test('plays at the sample that it promised, also after a short pause and a long one', ({ skip }) => {
    const { device, clock, toleranceS } = setUp();
    if (!device.canPlay) skip('the device only captures');
    const tripS = median(roundTripsS(device, 3));
    expect(Math.abs(tripS - device.inputDelayS - device.outputDelayS)).toBeLessThan(toleranceS);
    for (const pauseS of [0.06, LONGER_THAN_ANY_BUFFER_S]) {
      clock.sleepUntil(clock.nowS() + pauseS);
      expect(Math.abs(median(roundTripsS(device, 5)) - tripS)).toBeLessThan(toleranceS);
    }
  });

  test('throws an error that names it once it is unplugged', ({ skip }) => {
    const { device, unplug } = setUp();
    if (!unplug) return skip('the device cannot be unplugged by a test');
    device.read();
    unplug();
    const run = () => runUntil(device, () => false);
    expect(run).toThrow(DeviceError);
    expect(run).toThrow(device.name);
  });
}
