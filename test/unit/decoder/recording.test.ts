import { describe, expect, it } from 'vitest';
import { RecordingAnalysis } from '../../../src/engine/ltc/recording/analysis.js';
import { ChannelFinder } from '../../../src/engine/ltc/recording/channel-finder.js';
import { describeBreak, faultsOf, formatElapsed } from '../../../src/engine/ltc/recording/wording.js';
import { decodeAll, fade, gain, gap, makeTake, music, noise, type TakeOptions } from '../../support/ltc-signal.js';

function reportOn(...takes: TakeOptions[]) {
  const samples = Float32Array.from(takes.flatMap((options) => [...makeTake({ seconds: 3, ...options }).samples]));
  const analysis = new RecordingAnalysis(48_000);
  for (const frame of decodeAll(samples)) analysis.push(frame);
  const report = analysis.report();
  if (!report) throw new Error('nothing was read');
  return report;
}

describe('the report on a recording', () => {
  it.each(['23.976', '24', '25', '29.97', '29.97df', '30'] as const)('names the rate %s and its error', (rate) => {
    const report = reportOn({ rate, speed: 1.00004, damage: [noise(20)] });
    expect(report).toMatchObject({ rate, breaks: [], userBits: '1234abcd', userBitsChanges: 0 });
    expect(Math.abs(Number(report.speedPpm) - 40)).toBeLessThan(2);
    expect(faultsOf(report)).toEqual([]);
  });

  it('is null with no frames', () => {
    expect(new RecordingAnalysis(48_000).report()).toBeNull();
  });

  it.each<[TakeOptions, string]>([
    [{ damage: [gap(1, 1.2)] }, '6 frames missing between 01:00:00:24 and 01:00:01:06'],
    [{ countAt: (n) => (n < 90_030 ? n : n + 250) }, 'ahead from 01:00:01:04 to 01:00:11:05'],
    [{ countAt: (n) => (n < 90_030 ? n : n - 250) }, 'back from 01:00:01:04 to 00:59:51:05'],
    [{ countAt: (n) => (n < 90_030 ? n : Math.max(90_030, n - 3)) }, '01:00:01:05 comes 4 times'],
    [{ speed: (t) => (t < 1 ? 1 : -1) }, 'turns to play backwards from 01:00:00:24, after 0.032 s without timecode'],
  ])('lists a break: %#', (options, words) => {
    expect(reportOn(options).breaks.map(describeBreak)).toEqual([words]);
  });

  it('sees no break at midnight or at a dropped label', () => {
    expect(reportOn({ from: 2_159_980.5 }).breaks).toEqual([]);
    expect(reportOn({ rate: '29.97df', from: 1790.5, speed: 0.8 }).breaks).toEqual([]);
  });

  it('lists a change of rate, and names the rate that lasts longest', () => {
    const report = reportOn({ rate: '25' }, { rate: '30', seconds: 4 });
    expect(report.rate).toBe('30');
    expect(report.breaks.map(({ kind, rate }) => rate ?? kind)).toEqual(['jump', '30']);
  });

  it.each<[string, TakeOptions]>([
    ['quiet', { damage: [gain(-30)] }],
    ['clipped', { damage: [gain(18.1)] }],
    ['noisy', { damage: [noise(6)] }],
    ['unsteady-level', { damage: [fade((t) => 1 - t / 3.3)] }],
    ['off-speed', { speed: 1.001 }],
    ['unsteady-speed', { speed: (t) => 1 + 0.02 * Math.sin(9 * t) }],
    ['dropouts', { damage: [gap(1, 1.2)] }],
  ])('finds the fault %s and no other', (kind, options) => {
    expect(faultsOf(reportOn(options)).map((fault) => fault.kind)).toEqual([kind]);
  });

  it('writes places as a player does', () => {
    expect([0, 59.9996, 3723.5].map(formatElapsed)).toEqual(['0:00.000', '1:00.000', '1:02:03.500']);
  });
});

describe('finding the channel', () => {
  function find(channels: Float32Array[]) {
    const hours: number[] = [];
    const finder = new ChannelFinder(48_000, [...channels.keys()], (frame) => hours.push(frame.hours));
    for (let at = 0; at < channels[0].length; at += 4000) finder.write((i) => channels[i].subarray(at, at + 4000));
    finder.end();
    return { finder, hours };
  }

  it('finds LTC that starts late on the seventh of eight', () => {
    const sound = makeTake({ damage: [gap(0, 2), music(6)] }).samples;
    const channels = Array(8)
      .fill(sound)
      .with(6, makeTake({ damage: [gap(0, 1.5)] }).samples);
    const { finder, hours } = find(channels);
    expect([finder.channel, finder.otherChannels, hours.length]).toEqual([6, [], 12]);
  });

  it('takes the source and not its leak, and of two equals the first, without mixing them', () => {
    const [first, second] = [makeTake().samples, makeTake({ from: 180_000.1 }).samples];
    expect(find([first.map((sample) => sample / 100), first]).finder).toMatchObject({ channel: 1, otherChannels: [0] });
    expect(find([first, second]).hours).toEqual(Array(49).fill(1));
  });
});
