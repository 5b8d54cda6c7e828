// A recording's report in plain words, for a terminal or a page.
import { counted } from '../../counted.js';
import type { Break, RecordingReport } from './report.js';

/** Limits past which other equipment starts to lose LTC that this decoder still reads. */
const QUIET_DBFS = -36;
const NOISY_DB = 15;
const UNSTEADY_LEVEL_DB = 12;
/** Beyond what two ordinary crystals differ by. */
const OFF_SPEED_PPM = 200;
const UNSTEADY_SPEED_SHARE = 0.01;
const CLIPPED_SHARE = 0.01;

type FaultKind = 'quiet' | 'clipped' | 'noisy' | 'unsteady-level' | 'off-speed' | 'unsteady-speed' | 'dropouts';

export interface Fault {
  readonly kind: FaultKind;
  /** What is wrong and what to do about it. */
  readonly text: string;
}

/** A place in a recording, such as `1:02.500` or `1:00:02.500`. */
export function formatElapsed(seconds: number): string {
  const ms = Math.max(0, Math.round(seconds * 1000));
  const [hours, minutes] = [Math.floor(ms / 3_600_000), Math.floor(ms / 60_000) % 60];
  const rest = ((ms % 60_000) / 1000).toFixed(3).padStart(6, '0');
  return hours > 0 ? `${hours}:${String(minutes).padStart(2, '0')}:${rest}` : `${minutes}:${rest}`;
}

export function describeBreak({ kind, before, after, gapSeconds, frames, rate }: Break): string {
  const silence = gapSeconds > 0 ? `, after ${gapSeconds.toFixed(3)} s without timecode` : '';
  switch (kind) {
    case 'dropout':
      return `${counted(frames, 'frame')} missing between ${before.timecode} and ${after.timecode}`;
    case 'jump':
      return `${frames < 0 ? 'back' : 'ahead'} from ${before.timecode} to ${after.timecode}${silence}`;
    case 'repeat':
      return `${after.timecode} comes ${frames + 1} times`;
    case 'direction':
      return `turns to play ${after.reverse ? 'backwards' : 'forwards'} from ${after.timecode}${silence}`;
    case 'rate':
      return `changes to ${rate} at ${after.timecode}`;
  }
}

function signalFaults({ levelDbfs, signalToNoiseDb, clippedFrames, frames }: RecordingReport): Fault[] {
  const faults: Fault[] = [];
  if (levelDbfs.mean < QUIET_DBFS) {
    const text = `Too quiet: it peaks at ${levelDbfs.mean.toFixed(0)} dBFS. Turn it up to about -18 dBFS.`;
    faults.push({ kind: 'quiet', text });
  }
  if (clippedFrames > CLIPPED_SHARE * frames) {
    const text = `Clipped: ${counted(clippedFrames, 'frame')} reach full scale. Turn it down; loud LTC leaks into other channels.`;
    faults.push({ kind: 'clipped', text });
  }
  if (signalToNoiseDb.mean < NOISY_DB) {
    const text = `Noisy: the signal-to-noise ratio is ${signalToNoiseDb.mean.toFixed(0)} dB. Look for hum, other sound or lossy compression.`;
    faults.push({ kind: 'noisy', text });
  }
  if (levelDbfs.highest - levelDbfs.lowest > UNSTEADY_LEVEL_DB) {
    const text = `Unsteady level: it moves by ${(levelDbfs.highest - levelDbfs.lowest).toFixed(0)} dB. Look for a fader, automatic gain or a loose plug.`;
    faults.push({ kind: 'unsteady-level', text });
  }
  return faults;
}

function speedFaults({ measuredFps: { lowest, highest, mean }, speedPpm, rate }: RecordingReport): Fault[] {
  if (highest - lowest > UNSTEADY_SPEED_SHARE * mean) {
    const text = `Unsteady speed: it runs at between ${lowest.toFixed(2)} and ${highest.toFixed(2)} frames a second.`;
    return [{ kind: 'unsteady-speed', text }];
  }
  if (speedPpm === null) return [{ kind: 'off-speed', text: 'Off speed: it runs at no standard frame rate.' }];
  if (Math.abs(speedPpm) <= OFF_SPEED_PPM) return [];
  const amount = `${Math.abs(speedPpm / 1e4).toFixed(2)} % ${speedPpm < 0 ? 'slow' : 'fast'}`;
  const text = `Off speed: it runs ${amount} for ${rate}. Look for varispeed, a pull-up or pull-down, or a wrong sample rate.`;
  return [{ kind: 'off-speed', text }];
}

/** What is wrong with the signal. Jumps and turns may be meant, so they are not faults. */
export function faultsOf(report: RecordingReport): Fault[] {
  const faults = [...signalFaults(report), ...speedFaults(report)];
  if (report.breakCounts.dropout === 0) return faults;
  const text = `Dropouts: ${counted(report.missingFrames, 'frame')} lost in ${counted(report.breakCounts.dropout, 'place')}.`;
  return [...faults, { kind: 'dropouts', text }];
}
