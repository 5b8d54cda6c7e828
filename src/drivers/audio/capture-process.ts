// Runs `alsa-capture` and writes what it hears to standard output. It has a process to itself because it loads in
// only one thread of a process, needs an event loop, and cannot be stopped while it waits for a card.
import type { EventEmitter } from 'node:events';
import { writeSync } from 'node:fs';
import { createRequire } from 'node:module';
import { messageOf } from '../../engine/errors.js';
import { systemClock } from '../clock/system-clock.js';
import { CAPTURE_RATE_HZ, CaptureRecord, RECORD_SAMPLES, RecordKind } from './capture-records.js';

const BYTES_A_SECOND = CAPTURE_RATE_HZ * 8;
const record = new CaptureRecord();
let filled = 0;
let isNextStale = false;

/** An orderly exit would wait for the reading thread. */
function end(): void {
  process.kill(process.pid, 'SIGKILL');
}

function send(kind: number, monotonicS: number): void {
  record.header.set([kind, monotonicS]);
  filled = 0;
  try {
    writeSync(1, record.bytes);
  } catch {
    end();
  }
}

function fail(error: unknown): void {
  new TextEncoder().encodeInto(messageOf(error).trim(), record.payload.fill(0));
  send(RecordKind.failure, 0);
  end();
}

/** After a failed or short read, the package still hands over its buffer, with the old samples in it. */
function noteGap(): void {
  isNextStale = true;
  send(RecordKind.overrun, 0);
}

function forward(bytes: Uint8Array): void {
  const nowS = systemClock.nowS();
  let rest = isNextStale ? bytes.subarray(0, 0) : bytes;
  isNextStale = false;
  while (rest.length > 0) {
    const piece = rest.subarray(0, record.payload.length - filled);
    record.payload.set(piece, filled);
    filled += piece.length;
    rest = rest.subarray(piece.length);
    if (filled === record.payload.length) send(RecordKind.samples, nowS - rest.length / BYTES_A_SECOND);
  }
}

try {
  const AlsaCapture: new (options: object) => EventEmitter = createRequire(import.meta.url)('alsa-capture');
  // The package overruns its buffer if the card refuses a format, so `plug` makes sure that it accepts.
  const device = `plug:${JSON.stringify(process.argv[2])}`;
  new AlsaCapture({ device, format: 'FLOAT_LE', channels: 2, rate: CAPTURE_RATE_HZ, periodSize: RECORD_SAMPLES })
    .on('audio', forward)
    .on('overrun', noteGap)
    .on('shortRead', noteGap)
    .on('readError', fail)
    .on('error', fail);
} catch {
  fail('alsa-capture is not installed');
}
