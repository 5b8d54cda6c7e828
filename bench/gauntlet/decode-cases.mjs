// `read`: the share of frames to read, in % (99 if not given). `microseconds`: the RMS error allowed in `start`.
// A take is 20 s of 25 fps at 48 kHz and -18 dBFS unless its case says otherwise.
import {
  clicks,
  clip,
  codec,
  echo,
  gain,
  gaps,
  highPass,
  hum,
  invert,
  levelSteps,
  lowPass,
  music,
  noise,
  offset,
  tone,
} from './damage.mjs';

const clean = { read: 100, microseconds: 1 };
const silent = gaps([[0, 20]]);
const wow = (t) =>
  t +
  (0.02 * Math.sin(2 * Math.PI * 0.7 * t)) / (2 * Math.PI * 0.7) +
  (0.005 * Math.sin(2 * Math.PI * 11 * t)) / (2 * Math.PI * 11);
const rocking = (t) => (3 * Math.sin((2 * Math.PI * t) / 10)) / ((2 * Math.PI) / 10);

export const CASES = {
  'clean-23.976': { ...clean, rate: '23.976' },
  'clean-24': { ...clean, rate: '24' },
  'clean-25': clean,
  'clean-29.97': { ...clean, rate: '29.97' },
  'clean-29.97df-minute': { ...clean, rate: '29.97df', from: '00:00:50;00' },
  'clean-30-midnight': { ...clean, rate: '30', from: '23:59:50:00' },
  'clean-44100': { ...clean, rate: '29.97df', sampleRate: 44100 },
  'clean-96000': { ...clean, sampleRate: 96000, seconds: 10 },
  inverted: { ...clean, damage: [invert()] },
  'no-polarity-bit': { ...clean, correctPolarity: false },
  'busy-user-bits': { ...clean, busyUserBits: true },
  'level-60dBFS': { ...clean, damage: [gain(-42), noise(35)] },
  clipped: { damage: [highPass(100), clip(40)] },
  'dc-offset': { damage: [offset(12)] },
  'level-steps-30dB': { read: 95, damage: [levelSteps(30, 1.3)] },
  'noise-12dB': { microseconds: 5, damage: [noise(12)] },
  'noise-6dB': { microseconds: 10, damage: [noise(6)] },
  'noise-3dB': { rate: '29.97df', read: 98, damage: [noise(3)] },
  'noise-0dB': { read: 95, damage: [noise(0)] },
  'hum+12dB': { damage: [gain(-6), hum(50, 12)] },
  'music-6dB': { read: 95, damage: [music(-6)] },
  'clicks-20-a-second': { read: 90, damage: [clicks(20)] },
  'long-cable': { rate: '30', damage: [lowPass(2000), noise(30)] },
  'crosstalk-spikes': { damage: [highPass(4000), noise(30)] },
  echo: { damage: [echo(1.7, -6)] },
  'mp3-64k': { damage: [codec('libmp3lame', 'mp3', '64k')] },
  'aac-48k': { rate: '23.976', damage: [codec('aac', 'm4a', '48k')] },
  dropouts: {
    read: 98,
    damage: [
      gaps([
        [2, 2.01],
        [4, 4.1],
        [6, 7],
        [9, 9.3],
        [12, 15],
      ]),
      noise(40),
    ],
  },
  'worn-tape': { read: 97, travel: wow, damage: [highPass(300), lowPass(6000), hum(60, -6), noise(15)] },
  reverse: { ...clean, speed: -1 },
  'speed-0.1x': { read: 95, speed: 0.1 },
  'speed-0.5x': { speed: 0.5 },
  'speed-2x': { speed: 2 },
  'speed-5x-reverse': { speed: -5, seconds: 5 },
  'shuttle-3x-both-ways': { read: 97, travel: rocking },
  'no-ltc-noise': { damage: [silent, noise(0)] },
  'no-ltc-music': { damage: [silent, music(0)] },
  'no-ltc-square-wave': { damage: [silent, tone(1000), noise(10)] },
};
