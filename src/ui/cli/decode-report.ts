// What `decode` prints for people.
import type { Place, RecordingReport, Spread } from '../../engine/ltc/recording/report.js';
import { counted, describeBreak, faultsOf, formatElapsed } from '../../engine/ltc/recording/wording.js';
import type { LtcReading } from '../../media/audio/read-ltc.js';
import { formatColumns } from './columns.js';
import { formatFacts } from './facts.js';

function describeChannel({ channel, otherChannels }: LtcReading, channels: number): string {
  const others = otherChannels.length > 0 ? ` (LTC is also on ${otherChannels.join(', ')}; see --channel)` : '';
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

function listBreaks({ breaks, breakCounts, sampleRateHz }: RecordingReport): string {
  const rows = breaks.map((found) => {
    const place = found.kind === 'dropout' || found.kind === 'repeat' ? found.before : found.after;
    return [formatElapsed(place.sample / sampleRateHz), found.kind, describeBreak(found)];
  });
  const unlisted = Object.values(breakCounts).reduce((sum, count) => sum + count) - breaks.length;
  return `\n${formatColumns(['At', 'Break', 'What happens'], rows)}\n${unlisted > 0 ? `and ${unlisted} more\n` : ''}`;
}

export function formatReport(report: RecordingReport, reading: LtcReading, channels: number): string {
  const { sampleRateHz, userBits, userBitsChanges: changes } = report;
  const breakCount = Object.values(report.breakCounts).reduce((sum, count) => sum + count);
  const faults = faultsOf(report).map(({ text }) => text);
  const facts = formatFacts([
    ['Audio', `${formatElapsed(reading.samplesRead / sampleRateHz)} at ${sampleRateHz} Hz`],
    ['Channel', describeChannel(reading, channels)],
    ['Rate', describeRate(report)],
    ['First', describePlace(report.first, sampleRateHz)],
    ['Last', describePlace(report.last, sampleRateHz)],
    ['Frames', report.frames],
    ['User bits', changes > 0 ? `${userBits} at first, then ${counted(changes, 'change')}` : userBits],
    ['Level', describeSpread(report.levelDbfs, 'dBFS')],
    ['Signal to noise', describeSpread(report.signalToNoiseDb, 'dB')],
    ['Health', faults.join('\n') || 'good'],
    ['Breaks', breakCount || 'none'],
  ]);
  return `${facts}\n${breakCount > 0 ? listBreaks(report) : ''}`;
}
