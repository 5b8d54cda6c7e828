// The whole firmware in real time, through the real libasound and real serial ports.
import { spawn, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { standInBoard } from '../support/box/board.js';
import { eventually, runBox, setArguments } from '../support/box/run.js';
import { breaksIn, DECK_START, deckLtc, listenToMtc, noLibltc, readWithLibltc } from '../support/box/signals.js';
import { scratchFolder, timekeeper } from '../support/cli.js';
import { needs } from '../support/needs.js';
import { noPseudoTerminal, pseudoTerminal } from '../support/pseudo-terminal.js';
import { noStandInCard, standInCard } from '../support/stand-in-card.js';

const RATE_HZ = 48_000;
const FRAME_SAMPLES = RATE_HZ / 25;
/** How far from a frame's first edge libltc may say that it starts. */
const LIBLTC_SAMPLES = 30;
const NO_PANEL = { 'panel.display': 'off', 'panel.buttons': 'off', 'panel.ledPins': 'off' };

/** How late each frame's first edge is, against a source whose frames are `frameSamples` long from sample 0. */
function phaseErrorsUs(output: Float32Array, frames: { frame: number }[], frameSamples: number) {
  return frames.map(({ frame }) => {
    const due = (frame - DECK_START) * frameSamples;
    const at = [0, -1, 1, -2, 2].map((by) => Math.floor(due) + by).find((i) => output[i] < 0 !== output[i + 1] < 0);
    return at === undefined ? Infinity : (1e6 * (at + output[at] / (output[at] - output[at + 1]) - due)) / RATE_HZ;
  });
}

/** Waits until this many more sequences have come. */
const moreOf = (sequences: unknown[], count: number, from = sequences.length) =>
  eventually(() => expect(sequences.length).toBeGreaterThanOrEqual(from + count));

/** A box with a stand-in for every device, and no simulation. */
async function wiredBox(card: { name: string }, port: string, settings = {}) {
  const board = standInBoard();
  const devices = { 'audio.device': card.name, 'midi.port': port, watchdog: true, ...NO_PANEL };
  return { board, box: await runBox([], { ...devices, ...settings }, { env: board.env }) };
}

describe('the running box', () => {
  needs(noStandInCard, noPseudoTerminal, noLibltc);

  test('regenerates LTC that is 50 ppm fast in phase, and resumes in phase after each overrun', async () => {
    const card = standInCard({ input: [deckLtc(90, { clockErrorPpm: 50 })], ppm: -80 });
    const frameSamples = FRAME_SAMPLES / (1 + 50e-6);
    const { path, far } = await pseudoTerminal();
    const { sequences } = listenToMtc(far.stdout);
    const { box } = await wiredBox(card, path);
    await moreOf(sequences, 15);
    for (const side of ['capture', 'playback'] as const) {
      card.xrun(side);
      await moreOf(sequences, 8);
    }
    expect(breaksIn(sequences, 2)).toEqual([]);
    box.child.kill('SIGSTOP');
    await sleep(400);
    box.child.kill('SIGCONT');
    await moreOf(sequences, 18);
    const { counters, state, inputs } = await box.status();
    expect(await box.stop()).toBe(0);

    expect(state).toBe('locked');
    expect(counters.overruns).toBeGreaterThanOrEqual(3);
    expect(Math.abs((inputs[0].driftPpm ?? 0) - 50)).toBeLessThan(1);
    const output = card.output();
    // A frame that an overrun cut has silence in it, and no phase. If that took its first edge, libltc starts it later.
    const read = readWithLibltc(output);
    const frames = read.filter(
      ({ sample }) =>
        !output
          .subarray(sample - LIBLTC_SAMPLES, sample + FRAME_SAMPLES)
          .some((x, i, all) => x === 0 && all[i + 1] === 0),
    );
    expect(read.length - frames.length).toBeLessThanOrEqual(2 * counters.overruns + 2);
    expect(frames.length).toBeGreaterThan(80);
    expect(breaksIn(frames.slice(-20), 1)).toEqual([]);
    for (const { frame, sample } of frames)
      expect(Math.abs(sample - (frame - DECK_START) * frameSamples)).toBeLessThan(LIBLTC_SAMPLES);
    expect(Math.max(...phaseErrorsUs(output, frames, frameSamples).map(Math.abs))).toBeLessThan(10);
    // The way to this process only adds delay, so the quickest quarter-frame bounds the error of the clock line.
    const lateS = sequences.map(
      ({ frame, atS }) => (card.sampleAt(atS) - (frame - DECK_START) * frameSamples) / RATE_HZ,
    );
    expect(Math.min(...lateS)).toBeGreaterThan(-0.0001);
    expect(Math.min(...lateS)).toBeLessThan(0.002);
  });

  test('loses no frame or quarter-frame while the main thread is blocked for 5 s, following LTC or DIN MTC', async () => {
    async function blocked(card: ReturnType<typeof standInCard>, port: string, mtc: ReturnType<typeof listenToMtc>) {
      const { box, board } = await wiredBox(card, port);
      return async (source: string) => {
        await box.untilState('locked');
        await moreOf(mtc.sequences, 5);
        const feedsBefore = board.watchdogWrites().length;
        const blocking = box.inject({ blockMs: 5000 });
        await sleep(3000);
        const beatMs = board.lastBeatMs();
        await eventually(() => expect(board.lastBeatMs()).toBeGreaterThan(beatMs));
        await blocking;
        expect(board.watchdogWrites().length - feedsBefore).toBeGreaterThanOrEqual(8);
        expect(await box.status()).toMatchObject({ state: 'locked', source, counters: { workerRestarts: 0 } });
        await box.stop();
        const frames = readWithLibltc(card.output()).slice(1);
        expect([breaksIn(frames, 1), breaksIn(mtc.sequences, 2)]).toEqual([[], []]);
        expect(Math.min(frames.length, 2 * mtc.sequences.length)).toBeGreaterThan(125);
      };
    }
    const { path, far } = await pseudoTerminal();
    const onLtc = await blocked(standInCard({ input: [deckLtc(90)] }), path, listenToMtc(far.stdout));

    // A second box is the source. The cable runs from it to the first, and from the first to this process.
    const [from, to] = ['from', 'to'].map((name) => join(scratchFolder(), name));
    const cable = spawn('socat', [`pty,rawer,link=${to}`, `pty,rawer,link=${from}!!stdout`]);
    onTestFinished(() => void cable.kill());
    spawnSync('chrt', ['-f', '-p', '60', String(cable.pid)]);
    await eventually(() => expect([from, to].every(existsSync)).toBe(true));
    await runBox(['--sim'], { mode: 'generate', 'audio.device': 'off', 'midi.port': from });
    const onMtc = await blocked(standInCard(), to, listenToMtc(cable.stdout));
    await Promise.all([onLtc('ltc'), onMtc('mtc')]);
  });

  test('keeps MTC and its time while the card goes and returns, with the DAC muted meanwhile', async () => {
    const card = standInCard({ ppm: 50 });
    const { path, far } = await pseudoTerminal();
    const { sequences, fullFrames } = listenToMtc(far.stdout);
    card.unplug();
    const { box, board } = await wiredBox(card, path, { mode: 'generate' });
    expect((await box.untilDevice('audio', 'missing'))?.problem).toContain(card.name);
    await moreOf(sequences, 3);
    expect((['dacEnable', 'cue1', 'cue4', 'tally'] as const).filter(board.isOn)).toEqual([]);
    expect(board.watchdogWrites()).not.toBe('');

    card.plugIn();
    await box.untilDevice('audio', 'ok');
    await eventually(() => expect(board.isOn('dacEnable')).toBe(true));
    await moreOf(sequences, 8);
    await box.set({ 'audio.device': 'off' });
    await eventually(() => expect(board.isOn('dacEnable')).toBe(false));
    await box.set({ 'audio.device': card.name });
    await moreOf(sequences, 8);
    card.unplug();
    await eventually(() => expect(board.isOn('dacEnable')).toBe(false));
    await moreOf(sequences, 3);
    expect(await box.stop()).toBe(0);

    expect(sequences[0].frame).toBe(0);
    expect(breaksIn(sequences, 2)).toEqual([]);
    expect(fullFrames.filter(({ timecode }) => timecode !== '00:00:00:00')).toEqual([]);
    const origins = readWithLibltc(card.output()).map(({ frame, sample }) => sample - frame * FRAME_SAMPLES);
    const median = origins.toSorted((a, b) => a - b)[origins.length >> 1];
    expect(origins.filter((origin) => Math.abs(origin - median) <= 3).length).toBeGreaterThan(
      Math.max(15, origins.length - 4),
    );
    expect(board.watchdogWrites().at(-1)).toBe('V');
    expect(box.log().map(({ msg }) => msg)).toContain(`audio (${card.name}) is working again`);
  });

  test('keeps the engine stepping while it retries a card whose clock is dead', async () => {
    const card = standInCard();
    const { box } = await wiredBox(card, 'off', { mode: 'generate' });
    card.stall();
    await box.untilDevice('audio', 'missing');
    const before = await box.status();
    await sleep(2200);
    const after = await box.status();
    // An attempt takes a second, and without a card the engine steps 250 times in one.
    const missedS = after.uptimeS - before.uptimeS - (after.counters.engineSteps - before.counters.engineSteps) / 250;
    expect(missedS).toBeLessThan(0.7);
    expect(await box.stop()).toBe(0);
  });

  test('takes back a MIDI port that was unplugged, moves to another, and sends through a flood of input', async () => {
    const first = await pseudoTerminal();
    const { box } = await wiredBox({ name: 'off' }, first.path, { mode: 'generate' });
    await first.unplug();
    expect((await box.untilDevice('midi', 'missing'))?.problem).toContain(first.path);
    const again = listenToMtc((await pseudoTerminal({ path: first.path })).far.stdout);
    await moreOf(again.sequences, 2);
    expect(again.fullFrames).toHaveLength(1);

    const second = await pseudoTerminal();
    const { sequences } = listenToMtc(second.far.stdout);
    await box.set({ 'midi.port': second.path });
    const noise = Buffer.from(
      Array.from({ length: 65_536 }, (_, i) => [0xf1, (i * 37) & 0x7f, 0x90, 60, 1, 0xf8][i % 6]),
    );
    second.far.stdin.on('error', () => {}).write(Buffer.concat(Array(400).fill(noise)));
    await moreOf(sequences, 15);
    expect(breaksIn(sequences, 2)).toEqual([]);
    expect(await box.status()).toMatchObject({ state: 'generating', counters: { workerRestarts: 0 } });
    expect(sequences[1].frame).toBeGreaterThan(again.sequences.at(-1)?.frame ?? Infinity);
  });

  test('restarts a crashed or stalled thread with the generator in phase, and starves the watchdog until then', async () => {
    const card = standInCard();
    const { path, far } = await pseudoTerminal();
    const { sequences } = listenToMtc(far.stdout);
    const { box, board } = await wiredBox(card, path, { mode: 'generate' });
    await moreOf(sequences, 5);
    const recovered = async (restarts: number) => {
      await box.until('restarted', ({ counters }) => counters.workerRestarts === restarts);
      await box.set({ 'ltc.level': -12 - restarts });
      await eventually(() => expect(board.isOn('dacEnable')).toBe(true));
      await moreOf(sequences, 6);
    };

    await box.inject({ thread: 'audio', fault: 'stall' });
    await eventually(() => expect(board.isOn('dacEnable')).toBe(false));
    const signsOfLife = () => [board.lastBeatMs(), board.watchdogWrites()];
    const before = signsOfLife();
    await sleep(700);
    expect(signsOfLife()).toEqual(before);
    await recovered(1);
    expect(signsOfLife()[1]).not.toEqual(before[1]);
    await box.inject({ thread: 'main', fault: 'crash' });
    await moreOf(sequences, 2);
    expect(breaksIn(sequences, 2)).toEqual([]);

    await box.inject({ thread: 'wire', fault: 'crash' });
    await recovered(2);
    expect(await box.stop()).toBe(0);
    expect(breaksIn(sequences, 2)).toHaveLength(1);
    const frames = readWithLibltc(card.output());
    const [first, last] = [frames[2], frames[frames.length - 2]].map(
      ({ frame, sample }) => sample - frame * FRAME_SAMPLES,
    );
    expect(Math.abs(last - first)).toBeLessThanOrEqual(5);
    expect(
      box
        .log()
        .filter(({ kind }) => ['restart', 'fault'].includes(kind))
        .map(({ msg }) => msg),
    ).toEqual([
      'The audio thread stalled, and is being restarted',
      'Internal fault: a fault on purpose',
      'The wire thread crashed (a fault on purpose), and is being restarted',
    ]);
  });

  test('calibrate stores the delay of a loop-back cable, and says so when there is none', async () => {
    const dataDir = scratchFolder();
    const board = standInBoard();
    const calibrate = (device: string) =>
      timekeeper(['calibrate', '--json', '--data-dir', dataDir, ...setArguments({ 'audio.device': device })], {
        env: { ...process.env, ...board.env },
      });
    const { stdout, stderr } = calibrate(standInCard({ loopDelay: 123 }).name);
    expect(stderr).toBe('');
    expect(JSON.parse(stdout)).toMatchObject({ input: 'ltc-a', latencyMs: expect.closeTo(123 / 48, 2), stored: true });
    expect(board.isOn('dacEnable')).toBe(false);
    expect(calibrate('hw:Absent')).toMatchObject({ status: 1, stderr: expect.stringContaining('hw:Absent') });

    // With the delay taken off, the box hears its own generator on time.
    const { name } = standInCard({ loopDelay: 123 });
    const box = await runBox(['--sim'], { mode: 'generate', 'audio.device': name }, { dataDir });
    const { inputs } = await box.until('heard itself', (status) => status.inputs[0].state === 'running');
    expect(Math.abs(inputs[0].differenceFrames ?? 1)).toBeLessThan(0.005);
  });
});
