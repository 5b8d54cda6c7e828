// What was found in a recording, as rows for a terminal or a page.
import { counted } from '../../engine/counted.js';
import type { Place, RecordingReport, Spread } from '../../engine/ltc/recording/report.js';
import { describeBreak, formatElapsed } from '../../engine/ltc/recording/wording.js';
import type { LtcReading } from './read-ltc.js';

export const BREAK_COLUMNS = ['At', 'Break', 'What happens'];

function describeChannel({ channel, otherChannels }: LtcReading, channels: number, hint: string): string {
  const others = otherChannels.length > 0 ? ` (LTC is also on ${otherChannels.join(', ')}${hint})` : '';
  return `${channel} of ${channels}${others}`;
}

function describeRate({ rate, measuredFps, speedPpm }: RecordingReport): string {
  const measured = `measured ${measuredFps.mean.toFixed(4)} fps`;
  if (rate === null || speedPpm === null) return `unknown (${measured})`;
  const ppm = Math.round(speedPpm * 10) / 10;
  return `${rate} (${measured}, ${ppm < 0 ? '' : '+'}${ppm.toFixed(1)} ppm)`;
}

function describePlace({ timecode, sample, reverse }: Place, sampleRateHz: number): string {
  const place = `${formatElapsed(sample / sampleRateHz)} (sample ${Math.max(0, Math.round(sample))})`;
  return `${timecode} at ${place}${reverse ? ', playing backwards' : ''}`;
}

function describeSpread({ lowest, mean, highest }: Spread, unit: string): string {
  const range = highest - lowest > 6 ? ` (from ${Math.round(lowest)} to ${Math.round(highest)})` : '';
  return `${mean.toFixed(1)} ${unit}${range}`;
}

/** `channelHint` says how to choose another channel, where several have LTC. */
export function recordingFacts(
  report: RecordingReport,
  reading: LtcReading,
  channels: number,
  channelHint = '',
): [name: string, value: string | number][] {
  const { sampleRateHz, userBits, userBitsChanges: changes } = report;
  return [
    ['Audio', `${formatElapsed(reading.samplesRead / sampleRateHz)} at ${sampleRateHz} Hz`],
    ['Channel', describeChannel(reading, channels, channelHint)],
    ['Rate', describeRate(report)],
    ['First', describePlace(report.first, sampleRateHz)],
    ['Last', describePlace(report.last, sampleRateHz)],
    ['Frames', report.frames],
    ['User bits', changes > 0 ? `${userBits} at first, then ${counted(changes, 'change')}` : userBits],
    ['Level', describeSpread(report.levelDbfs, 'dBFS')],
    ['Signal to noise', describeSpread(report.signalToNoiseDb, 'dB')],
  ];
}

/** Those that are not listed too. */
export function countBreaks({ breakCounts }: RecordingReport): number {
  return Object.values(breakCounts).reduce((sum, count) => sum + count);
}

export function breakRows({ breaks, sampleRateHz }: RecordingReport): string[][] {
  return breaks.map((found) => {
    const place = found.kind === 'dropout' || found.kind === 'repeat' ? found.before : found.after;
    return [formatElapsed(place.sample / sampleRateHz), found.kind, describeBreak(found)];
  });
}

/** `channel` is the one that was asked for. */
export function describeNoLtc({ peak, samplesRead }: LtcReading, sampleRateHz: number, channel?: number): string {
  const where = channel === undefined ? '' : ` on channel ${channel}`;
  const sound = peak > 0 ? `peaks at ${(20 * Math.log10(peak)).toFixed(0)} dBFS` : 'is silent';
  return `no LTC found${where} in ${formatElapsed(samplesRead / sampleRateHz)} of audio, which ${sound}`;
}
