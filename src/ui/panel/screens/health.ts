import type { InputStatus } from '../../../engine/status.js';
import { inputTitle, kindOf } from '../../../engine/sync/inputs.js';
import type { DeviceStatus } from '../../box.js';
import { clockTime, figure, keyInWords, levelTitle, sentence, signedFigure } from '../../wording.js';
import type { Page, Row, Tone } from '../page.js';
import type { Screen, ScreenContext } from './screen.js';
import { inputsOfInterest } from './state.js';

const METER_FLOOR_DBFS = -60;
const LOW_DBFS = -40;
const HOT_DBFS = -1;

function levelRow({ levelDbfs }: InputStatus): Row {
  const level = levelDbfs ?? Number.NEGATIVE_INFINITY;
  const tone: Tone = level > HOT_DBFS ? 'bad' : level < LOW_DBFS ? 'caution' : 'good';
  const meter = Math.max(0, 1 - level / METER_FLOOR_DBFS);
  return { label: 'Level', value: level > HOT_DBFS ? 'CLIP' : levelTitle(levelDbfs), tone, meter };
}

function signalRows(input: InputStatus): Row[] {
  const noise = { label: 'Signal/noise', value: figure(input.signalToNoiseDb, 'dB') };
  return [
    ...(kindOf(input.name) === 'ltc' ? [levelRow(input), noise] : []),
    { label: 'Drift', value: signedFigure(input.driftPpm, 'ppm', 1) },
    { label: 'Jitter', value: figure(input.jitterUs, 'µs') },
    { label: 'Drops / jumps', value: `${input.dropouts} / ${input.jumps}` },
    { label: 'Repeats / strays', value: `${input.repeats} / ${input.strays}` },
    { label: 'Measured rate', value: figure(input.measuredFps, 'fps', 3) },
  ];
}

/** Each input has two places. The second scrolls to the figures that the OLED has no room for. */
export const SIGNAL_SCREEN: Screen = {
  positions: ({ steady }) => 2 * inputsOfInterest(steady).length,
  page({ steady }, position): Page {
    const input = inputsOfInterest(steady).at(position >> 1);
    if (!input) return { kind: 'list', title: 'Signal', rows: [{ label: 'No inputs' }] };
    const rows = signalRows(input);
    return { kind: 'list', title: inputTitle(input.name), note: input.state, rows, first: 2 * (position % 2) };
  },
};

const DEVICE_TONES = { ok: 'good', simulated: 'plain', missing: 'bad', off: 'dim' } as const;

function deviceRow({ role, state, problem }: DeviceStatus): Row {
  const label = sentence(keyInWords(role));
  return { label, value: state, tone: DEVICE_TONES[state], detail: problem ?? undefined };
}

function deviceRows({ steady: { devices } }: ScreenContext): Row[] {
  const missingFirst = devices.toSorted((a, b) => Number(b.state === 'missing') - Number(a.state === 'missing'));
  return missingFirst.map(deviceRow);
}

export const DEVICES_SCREEN: Screen = {
  positions: (context) => deviceRows(context).length,
  page: (context, first) => ({
    kind: 'list',
    title: 'Devices',
    note: `up ${clockTime(context.steady.uptimeS)}`,
    rows: deviceRows(context),
    first,
  }),
};
