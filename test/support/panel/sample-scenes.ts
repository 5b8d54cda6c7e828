// One scene of each kind, from fixed figures, so that the pictures change only when the panel's own code does.
import { formatPosition } from '../../../src/engine/timecode/label.js';
import { RATES } from '../../../src/engine/timecode/rate.js';
import { Menu } from '../../../src/ui/panel/menu/list.js';
import { valueEditor } from '../../../src/ui/panel/menu/value-editor.js';
import { makeBox, Operator, sampleShow } from './bench.js';

const INPUT = {
  ...{ name: 'ltc-a', state: 'running', seen: true, timecode: '10:00:37:14', userBits: '00000000', rate: '25' },
  ...{ measuredFps: 25.0003, driftPpm: 12.4, jitterUs: 3.2, differenceFrames: 0.01 },
  ...{ levelDbfs: -18.2, signalToNoiseDb: 41, dropouts: 2, jumps: 1, repeats: 0, strays: 0 },
};
const GONE = { ...INPUT, state: 'absent', timecode: null, driftPpm: null, levelDbfs: -100, dropouts: 3 };

function at(seconds) {
  const frame = Math.round((36_000 + seconds) * 25);
  return { frame, timecode: formatPosition(frame, RATES[25]) };
}

const LOCKED = {
  ...at(37.56),
  ...{ rate: '25', state: 'locked', source: 'ltc', input: 'ltc-a', lost: false, motion: 'running' },
  ...{ framesPerSecond: 25, userBits: '2612ab04', holdoverS: null, freewheelLeftS: null, phaseErrorUs: 2 },
  ...{ inputs: [INPUT], warnings: [], uptimeS: 5025, devices: [], counters: {} },
};
const PARKED = { state: 'stopped', motion: 'parked', framesPerSecond: 0 };
const INTERNAL = { source: 'internal', input: null };

const EVENTS = [
  ['19:58:02', 'info', '09:58:30:04', 'Locked to LTC A at 25 fps'],
  ['20:00:01', 'error', '10:00:29:11', 'Lost LTC B: freewheel ran out, and the outputs stopped'],
  ['20:00:05', 'warning', '10:00:33:20', 'LTC A dropped out'],
  ['20:00:06', 'info', '10:00:34:12', 'LTC A is back after 0.68 s'],
].map(([time, severity, timecode, message]) => ({ time: `2026-06-01T${time}Z`, severity, timecode, message }));

const DEVICES = [
  { role: 'audio', state: 'ok', problem: null },
  { role: 'midi', state: 'missing', problem: '/dev/ttyAMA3: there is no such port. Set midi.port.' },
  { role: 'display', state: 'ok', problem: null },
  { role: 'watchdog', state: 'off', problem: null },
];

const TEMPO_MAP = { startSeconds: 0, tempos: [{ bpm: 128 }], meters: [{ beats: 4, noteType: 4 }] };

function sceneOf(status, settings = {}, work = (_: Operator) => {}, guest = false) {
  const { box } = makeBox({ 'clock.zone': 'UTC', ...settings });
  const compiled = sampleShow(TEMPO_MAP);
  const show = 'product' in settings ? { compiled: () => compiled, armed: () => true } : undefined;
  const fixed = { ...box, status: () => ({ ...LOCKED, ...status }), events: () => EVENTS };
  const operator = new Operator(fixed, { show, consoleUrl: () => 'http://192.168.10.21:8012' });
  work(operator);
  return operator.panel.scene(guest);
}

const viewing = (title, status = {}) => sceneOf(status, {}, (operator) => operator.view(title));
const countdown = (seconds) => sceneOf(at(seconds), { product: 'cuekeeper' }, (operator) => operator.press('view'));
const layered = (layer) => ({ ...sceneOf({}), page: layer.page() });

function editing(title, help, spec, value, pushes = 0) {
  let layer = null;
  const open = (opened) => {
    layer = opened;
  };
  open(valueEditor({ open } as never, { title, help, submit() {} }, spec, value));
  for (let i = 0; i < pushes; i++) layer.select();
  return layered(layer);
}

function inTransport(work) {
  return sceneOf({ ...INTERNAL, state: 'generating' }, { mode: 'generate' }, (operator) => {
    operator.press('select');
    operator.choose('Transport');
    work(operator);
  });
}

const SYNC_ROWS = Object.entries({
  ...{ Mode: 'chase', Source: 'auto', Priority: 'ltc-a,ltc-b,mtc-din,mtc-usb,mtc-rtp', Return: 'auto' },
  ...{ 'Source rate': 'auto', Freewheel: '2s', Jam: 'continuous', 'Accept from': '09:00:00:00', 'Accept to': 'off' },
}).map(([label, value]) => ({ label, value, choose() {} }));
const INPUTS = ['ltc-a', 'ltc-b', 'mtc-din', 'artnet'];
const DELAY = { type: 'number', min: -1000, max: 1000, step: 0.1, unit: 'ms' };
const LEVEL = { type: 'number', min: -60, max: 0, step: 0.5, unit: 'dBFS' };

/** Each sheet is a picture in the manual. */
export const SHEETS = {
  states: () => ({
    locked: sceneOf({}),
    freewheel: sceneOf({ state: 'freewheel', inputs: [GONE], holdoverS: 0.7, freewheelLeftS: 1.3 }),
    jam: sceneOf({ state: 'jammed', inputs: [GONE], holdoverS: 754 }, { mode: 'jam' }),
    lost: sceneOf({ ...PARKED, lost: true, inputs: [GONE] }),
  }),
  generator: () => ({
    waiting: sceneOf({ ...PARKED, state: 'waiting', timecode: null, rate: null, source: null, input: null }),
    generating: sceneOf(
      { ...INTERNAL, state: 'generating', timecode: '23:48:56;29', rate: '29.97df' },
      { mode: 'generate', offset: '01:00:00:00' },
    ),
    muted: sceneOf({ ...INTERNAL, ...PARKED }, { mode: 'generate', 'output.mute': true }),
    warning: sceneOf({ state: 'freewheel', rate: '23.976', warnings: ['LTC B disagrees: it is 12 frames behind'] }),
  }),
  screens: () => ({
    compare: viewing('In / out'),
    signal: viewing('LTC A'),
    events: viewing('Events'),
    network: viewing('Network'),
  }),
  cues: () => ({
    list: sceneOf({}, { product: 'cuekeeper' }),
    standby: countdown(37.56),
    go: countdown(43.2),
    show: sceneOf({}, { product: 'cuemaster' }),
  }),
  menu: () => ({
    group: layered(new Menu('Sync', () => SYNC_ROWS, 1)),
    timecode: editing('Offset', 'Added to the source.', { type: 'timecode', signed: true }, '-01:00:00:12', 2),
    text: editing('Time zone', 'The zone of the time of day.', { type: 'text', maxLength: 64 }, 'Europe/Berlin', 7),
    confirm: inTransport((operator) => operator.choose('Reset to start')),
  }),
  editors: () => ({
    dial: editing('LTC level', 'The peak level of the LTC output.', LEVEL, -12),
    digits: editing('LTC delay', 'Sends LTC this much later; below zero, earlier.', DELAY, 12.5, 3),
    duration: editing('Freewheel', 'How long the outputs run on.', { type: 'duration' }, '500ms', 5),
    order: editing('Priority', '', { type: 'order', choices: INPUTS }, 'ltc-a,ltc-b,mtc-din', 1),
  }),
  notices: () => ({
    devices: viewing('Devices', { devices: DEVICES }),
    problem: inTransport((operator) => {
      operator.choose('Locate…');
      operator.enter([...'10:00:00:29']);
    }),
    panelLocked: sceneOf({}, { 'panel.lock': true }, (operator) => operator.press('mute')),
    hidden: sceneOf({}, {}, (operator) => operator.view('Network'), true),
  }),
};
