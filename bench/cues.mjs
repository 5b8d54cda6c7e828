// Prints the figures of docs/cues.md and docs/music.md. Build first, then: node bench/cues.mjs
import { getHeapSpaceStatistics } from 'node:v8';
import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import { writeMidi } from 'midi-file';
import { Deck } from '../dist/drivers/audio/deck.js';
import { compileShow } from '../dist/engine/cues/compile.js';
import { ShowPlayer } from '../dist/engine/cues/show-player.js';
import { viewShow } from '../dist/engine/cues/view.js';
import { MidiOutput } from '../dist/engine/midi/midi-output.js';
import { DIN_BYTE_S } from '../dist/engine/midi/mtc-messages.js';
import { TempoMap } from '../dist/engine/music/tempo-map.js';
import { DEFAULT_SETTINGS } from '../dist/engine/settings/schema.js';
import { emptyTimeline } from '../dist/engine/sync/timeline.js';
import { formatPosition } from '../dist/engine/timecode/label.js';
import { framesPerSecond, RATES } from '../dist/engine/timecode/rate.js';
import { exportCsv, exportJson } from '../dist/media/cues/export.js';
import { importShow } from '../dist/media/cues/import.js';
import { buildProgram } from '../dist/media/cues/program.js';
import { readMidiFile } from '../dist/media/midi-file.js';
import { ProgramStore } from '../dist/runtime/show/program-store.js';
import { VirtualRig } from '../dist/runtime/virtual-rig.js';

const NO_SINKS = { osc() {}, contact() {}, fired() {} };
const RAMP = {
  tempos: [
    { bpm: 97, ramp: true },
    { bpm: 181, quarters: 2000 },
  ],
};
const SONG = {
  name: 'Ramp',
  start: '00:00:02:00',
  end: '12:00:00:00',
  offset: '00:00:00:00',
  tempoMap: new TempoMap(RAMP).toJSON(),
};

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const read = (file, rate) => importShow(Buffer.from(file), '', { rate }).show;

function cpuMs(work) {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

function sheet(count, rate = RATES[25], actions = (i) => `msc go ${i}`) {
  const row = (i) => `${i},${formatPosition(2 * rate.base + 7 * i, rate)},"Cue ${i}, slowly",LX,${actions(i)}`;
  return ['Number,Timecode,Name,Department,Actions', ...times(count, row)].join('\n');
}

function tempoFile(count) {
  const change = (i) => ({ deltaTime: 120, type: 'setTempo', microsecondsPerBeat: 400_000 + (i % 997) * 100 });
  return Buffer.from(writeMidi({ header: { format: 0, ticksPerBeat: 480 }, tracks: [times(count, change)] }));
}

function printScale(count) {
  const csv = sheet(count);
  const edl = times(
    count,
    (i) => `${i + 1}  AX  V  C  ${times(4, () => formatPosition(7 * i, RATES[25])).join(' ')}\n* FROM CLIP NAME: ${i}`,
  );
  const labels = times(count, (i) => `${(i * 0.37).toFixed(6)}\t${(i * 0.37).toFixed(6)}\tLabel ${i}`);
  const print = (kind, file) => console.log(`  import ${kind}: ${cpuMs(() => compileShow(read(file))).toFixed(0)} ms`);
  console.log(`${count} cues or tempo changes, in CPU time`);
  print('CSV', csv);
  const show = read(csv);
  print('exported CSV', exportCsv(show));
  print('JSON', exportJson(show));
  print('EDL', edl.join('\n'));
  print('Audacity', labels.join('\n'));
  print('MIDI tempo map', tempoFile(count));
  const [compiled, { tempoMap }] = [compileShow(show), readMidiFile(tempoFile(count))];
  const eachUs = (look) => (cpuMs(() => times(100_000, (i) => void look((i * 7919) % count))) / 100).toFixed(2);
  console.log(`  encode for the wire: ${cpuMs(() => buildProgram(compiled)).toFixed(0)} ms`);
  console.log(`  take up on the wire thread: ${takeUpMs(compiled).toFixed(2)} ms`);
  console.log(`  view of the show: ${eachUs((i) => viewShow(compiled, 7 * i, { standbyS: 10, goS: 3 }))} µs`);
  console.log(`  seconds to bars: ${eachUs((i) => tempoMap.secondsToPosition(i / 9))} µs`);
}

/** Unpacking the message and the next turn of each sender, in mid-show. It is the median, in wall time. */
function takeUpMs(compiled) {
  const shared = new ProgramStore().add(buildProgram(compiled));
  const player = new ShowPlayer(NO_SINKS);
  const output = new MidiOutput(DIN_BYTE_S, () => {}, player.addMidiPort());
  const timeline = { ...emptyTimeline(), motion: 'running', frame: 30_000, framesPerSecond: 25, epoch: 1 };
  const { port1, port2 } = new MessageChannel();
  const spans = times(11, (i) => {
    port1.postMessage(shared);
    const startMs = performance.now();
    player.load(receiveMessageOnPort(port2).message);
    for (const sender of [output, player]) sender.service({ timeline, nowS: i / 100 });
    return performance.now() - startMs;
  });
  port1.close();
  return spans.sort((a, b) => a - b)[5];
}

function playerOf(show) {
  const player = new ShowPlayer(NO_SINKS);
  player.load(buildProgram(compileShow(show)));
  player.armed = true;
  return player;
}

/** A minute of chasing LTC from 00:00:00:00, and what left the MIDI jack. */
function chase(rate, midiSenders) {
  const sent = [];
  const source = new Deck(48_000, { locate: '00:00:00:00', playing: true, rate: rate.name });
  const onMidi = (bytes, length, atS) => {
    const waited = atS - (sent.at(-1)?.endS ?? -1) < 1e-6;
    sent.push({ status: bytes[0], isCue: bytes[3] === 2, atS, endS: atS + length * DIN_BYTE_S, waited });
  };
  new VirtualRig({ settings: DEFAULT_SETTINGS, source, onMidi, midiSenders }).runUntil(60);
  return sent;
}

function printTiming(rate) {
  const sent = chase(rate, playerOf({ ...read(sheet(1000, rate), rate), songs: [SONG] }).addMidiPort());
  const [map, speed] = [new TempoMap(RAMP), framesPerSecond(rate)];
  const summary = (messages, instantS) => {
    const lateMs = messages.map(({ atS }, i) => Math.abs(atS - instantS(i)) * 1000);
    const past = messages.filter((_, i) => lateMs[i] > 1);
    const free = past.filter(({ waited }) => !waited).length;
    return `${messages.length}, worst ${Math.max(...lateMs).toFixed(2)} ms, ${past.length} past 1 ms (${free} with the wire free)`;
  };
  const quarterFrames = (messages) => messages.filter(({ status }) => status === 0xf1).map(({ atS }) => atS);
  const alone = quarterFrames(chase(rate, []));
  console.log(`Chasing ${rate.name} fps for a minute, against the source's true position`);
  console.log(
    `  cues: ${summary(
      sent.filter(({ isCue }) => isCue),
      (i) => (2 * rate.base + 7 * i) / speed,
    )}`,
  );
  console.log(
    `  clocks: ${summary(
      sent.filter(({ status }) => status === 0xf8),
      (i) => (2 * rate.base) / speed + map.quartersToSeconds(i / 24),
    )}`,
  );
  console.log(
    `  quarter-frames moved: ${quarterFrames(sent).filter((atS, i) => atS !== alone[i]).length} of ${alone.length}`,
  );
}

function printAllocation() {
  const player = playerOf({ ...read(sheet(50_000, RATES[25], (i) => `msc go ${i}; osc /go; gpio 1`)), songs: [SONG] });
  const output = new MidiOutput(DIN_BYTE_S, () => {}, player.addMidiPort());
  const moment = { timeline: { ...emptyTimeline(), motion: 'running', framesPerSecond: 25, epoch: 1 }, nowS: 0.5 };
  const run = (turns) => {
    for (let turn = 0; turn < turns; turn++) {
      output.service(moment);
      player.service(moment);
      moment.nowS = Math.min(output.dueS, player.dueS);
    }
  };
  const youngBytes = () =>
    getHeapSpaceStatistics().find(({ space_name: name }) => name === 'new_space').space_used_size;
  const growth = (turns) => -youngBytes() + (run(turns) ?? youngBytes());
  run(500_000);
  const median = (turns) => times(21, () => growth(turns)).sort((a, b) => a - b)[10];
  console.log(
    `Allocation with MTC, clock and cues running: ${((median(10_000) - median(0)) / 10_000).toFixed(2)} bytes a turn`,
  );
}

printAllocation();
for (const name of ['24', '25', '29.97df']) printTiming(RATES[name]);
for (const count of [10_000, 100_000]) printScale(count);
