// What is wrong with the sources, in an operator's words.
import type { Settings } from '../settings/schema.js';
import type { InputStatus } from '../status.js';
import { type InputName, inputTitle } from './inputs.js';
import { eligibleInputs } from './selector.js';
import { TUNING } from './tuning.js';

const QUIET_DBFS = -45;
const CLIPPING_DBFS = -0.2;
const NOISY_DB = 10;
/** A crystal is within 100 ppm. Further off, the source is pulled up or down, or varispeeded. */
const OFF_SPEED_PPM = 300;
const JITTERY_US = 3000;

function faultsOfRunning({ rate, levelDbfs, signalToNoiseDb, driftPpm, jitterUs }: InputStatus): string[] {
  const faults: string[] = [];
  if (levelDbfs !== null && levelDbfs < QUIET_DBFS) faults.push('is very quiet: raise its level');
  if (levelDbfs !== null && levelDbfs > CLIPPING_DBFS) faults.push('is clipping: lower its level');
  if (signalToNoiseDb !== null && signalToNoiseDb < NOISY_DB) faults.push('is noisy: check its cable and grounding');
  if (jitterUs !== null && jitterUs > JITTERY_US)
    faults.push('arrives unevenly: the sender or its network is overloaded');
  if (driftPpm !== null && Math.abs(driftPpm) > OFF_SPEED_PPM) {
    faults.push(`runs ${(Math.abs(driftPpm) / 1e4).toFixed(2)} % ${driftPpm < 0 ? 'slow' : 'fast'} for ${rate} fps`);
  }
  return faults;
}

function faultsOf(input: InputStatus): string[] {
  if (input.state === 'running') return faultsOfRunning(input);
  if (input.state === 'outside') return ['is outside the accepted window'];
  if (input.state === 'acquiring') return ['has timecode, but no steady count yet'];
  const hasSignal = input.levelDbfs !== null && input.levelDbfs > QUIET_DBFS;
  return input.state === 'absent' && hasSignal ? ['has a signal that is not LTC'] : [];
}

function disagreementOf({ differenceFrames, rate }: InputStatus): string {
  const frames = differenceFrames ?? 0;
  if (Math.abs(frames) < TUNING.agreeFrames) return `disagrees: it counts at ${rate} fps`;
  return `disagrees: it is ${Math.abs(frames).toFixed(Math.abs(frames) < 10 ? 1 : 0)} frames ${frames < 0 ? 'behind' : 'ahead'}`;
}

/** Only inputs that the box may follow are worth a warning. */
export function warningsOf(
  inputs: readonly InputStatus[],
  disagreeing: readonly InputName[],
  settings: Settings,
): string[] {
  if (settings.mode === 'generate') return [];
  const eligible = eligibleInputs(settings);
  return inputs
    .filter(({ name }) => eligible.includes(name))
    .flatMap((input) => {
      const faults = [...(disagreeing.includes(input.name) ? [disagreementOf(input)] : []), ...faultsOf(input)];
      return faults.map((fault) => `${inputTitle(input.name)} ${fault}`);
    });
}
