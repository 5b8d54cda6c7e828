// What goes into a running box and comes out of it. All of it is at 25 fps.
import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { Deck } from '../../../src/drivers/audio/deck.js';
import type { DeckChange } from '../../../src/drivers/audio/deck-state.js';
import { systemClock } from '../../../src/drivers/clock/system-clock.js';
import { MidiParser } from '../../../src/engine/midi/parser.js';
import { labelToFrame } from '../../../src/engine/timecode/label.js';
import { RATES } from '../../../src/engine/timecode/rate.js';
import { scratchFolder } from '../cli.js';
import { MtcListener } from '../studio/mtc-listener.js';

/** The deck starts at 10:00:00:00. */
export const DECK_START = 10 * 3600 * 25;

export function deckLtc(seconds: number, change: DeckChange = {}, rateHz = 48_000) {
  const inputs = [new Float32Array(seconds * rateHz), new Float32Array(seconds * rateHz)] as const;
  new Deck(rateHz, { playing: true, ...change }).fill({ inputs, firstSample: 0 });
  return inputs[0];
}

export const noLibltc =
  spawnSync('cc', ['-E', '-include', 'ltc.h', '-x', 'c', '/dev/null']).status !== 0 && 'libltc-dev is not installed';

export function readWithLibltc(samples: Float32Array) {
  const program = join(scratchFolder(), 'libltc-frames');
  execFileSync('cc', [fileURLToPath(new URL('./libltc-frames.c', import.meta.url)), '-o', program, '-lltc']);
  const lines = execFileSync(program, { input: samples, encoding: 'utf8' }).split('\n').filter(Boolean);
  return lines.map((line) => line.split(' ').map(Number)).map(([frame, sample]) => ({ frame, sample }));
}

/** Collects the whole MTC sequences on a port, each with the monotonic time at which its first piece was heard. */
export function listenToMtc(port: Readable) {
  const listener = new MtcListener();
  const sequences: { frame: number; atS: number }[] = [];
  listener.onSequence = ({ label, atS }) => void sequences.push({ frame: labelToFrame(label, RATES[25]), atS });
  const parser = new MidiParser(({ bytes, length, atS }) => listener.hear(bytes, length, atS));
  port.on('data', (bytes: Buffer) => parser.write({ bytes, length: bytes.length, atS: systemClock.nowS() }, 0));
  return { sequences, fullFrames: listener.fullFrames };
}

/** The places at which a count does not go up by `step`. */
export const breaksIn = (counted: readonly { frame: number }[], step: number) =>
  counted.flatMap(({ frame }, i) =>
    i > 0 && frame !== counted[i - 1].frame + step ? [[counted[i - 1].frame, frame]] : [],
  );
