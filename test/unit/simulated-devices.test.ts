import { describe } from 'vitest';
import { type JackBlock, SimulatedAudio } from '../../src/drivers/audio/simulated-audio.js';
import { VirtualClock } from '../../src/drivers/clock/virtual-clock.js';
import { SimulatedMidi } from '../../src/drivers/midi/simulated-midi.js';
import { audioDeviceContract } from '../contract/audio-device.js';
import { midiPortContract } from '../contract/midi-port.js';

describe('the simulated audio device', () =>
  audioDeviceContract(() => {
    const clock = new VirtualClock(3);
    const cable = new Float32Array(1_200_000);
    const device = new SimulatedAudio(clock, {
      clockErrorPpm: 20,
      onOutput: (samples, firstSample) => cable.set(samples, firstSample),
      source: {
        fill: ({ inputs: [a], firstSample }: JackBlock) => a.set(cable.subarray(firstSample, firstSample + a.length)),
      },
    });
    return { device, clock, toleranceS: 20e-6, unplug: () => device.close() };
  }));

describe('the simulated MIDI port', () =>
  midiPortContract(() => {
    const clock = new VirtualClock(3);
    const port: SimulatedMidi = new SimulatedMidi(clock, (bytes, length, startS) =>
      port.receive([...bytes.subarray(0, length)], startS),
    );
    return { port, clock, unplug: () => port.close() };
  }));
