// `exact`: spans (seconds) in which every frame must be there, within `microseconds` of the source.
// `lockFrames`: source frames until the output's first whole frame begins. `backup`: a second source on the right channel.
// `free`: spans in which the output may still show the old time. Anywhere else a wrong frame is a fault.
import { gaps, hum, noise } from './damage.mjs';

const ramp = (t) => t + (0.08 * (1 - Math.cos((2 * Math.PI * t) / 20))) / ((2 * Math.PI) / 20);

export const CASES = {
  'steady-23.976': { rate: '23.976' },
  'steady-24': { rate: '24' },
  'steady-25': {},
  'steady-29.97': { rate: '29.97' },
  'steady-29.97df-minute': { rate: '29.97df', from: '00:08:55;00' },
  'steady-30-midnight': { rate: '30', from: '23:59:55:00' },
  'dirty-input': { lockFrames: 12, microseconds: 20, damage: [hum(50, 0), noise(6)] },
  dropouts: {
    microseconds: 20,
    damage: [
      gaps([
        [4, 4.05],
        [5, 5.5],
        [8, 9.5],
      ]),
      noise(30),
    ],
  },
  'stray-frames': { strayFrames: [3, 5, 7.5] },
  stop: { exact: [[2, 7.8]], silentAfter: 8.3, fullFrameIn: [7.8, 8.6], damage: [gaps([[6, 12]])] },
  jump: {
    cuts: [[6, '14:30:00:00']],
    exact: [
      [2, 5.9],
      [6.4, 11.8],
    ],
    free: [[5.9, 6.3]],
    fullFrameIn: [6, 6.4],
    blindAfter: 6.05,
  },
  'offset-past-midnight': { from: '00:59:55:00', set: { offset: '-01:00:00:00' }, offsetFrames: -90000 },
  'convert-25-to-30': { set: { 'output.rate': '30' } },
  'convert-30-to-29.97df': { rate: '30', from: '00:10:55:00', set: { 'output.rate': '29.97df' } },
  'varispeed-8-percent': { seconds: 20, travel: ramp, microseconds: 1000 },
  reverse: { travel: (t) => -t },
  failover: {
    set: { freewheel: '500ms' },
    microseconds: 20,
    damage: [gaps([[5, 12]])],
    backup: { damage: [noise(20)] },
  },
  'backup-disagrees': { microseconds: 20, damage: [gaps([[5, 6]])], backup: { framesAhead: 1500 } },
  'jam-holdover': { seconds: 220, set: { mode: 'jam' }, microseconds: 20, damage: [gaps([[20, 220]]), noise(30)] },
  'mtc-in-1ms-jitter': {
    rate: '29.97df',
    seconds: 20,
    midiJitter: 0.001,
    lockFrames: 8,
    exact: [[5, 19.8]],
    microseconds: 300,
  },
};
