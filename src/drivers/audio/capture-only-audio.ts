import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { closeSync, constants as files, mkdtempSync, openSync, rmSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { systemClock } from '../clock/system-clock.js';
import { DeviceError } from '../device-error.js';
import { ADDON_REMEDY } from '../system/addon.js';
import { readDescriptor } from '../system/descriptor.js';
import { WOULD_BLOCK } from '../system/errno.js';
import { DescriptorWaiter } from '../system/waiter.js';
import { goneError, openError, stalledError } from './alsa-errors.js';
import { routeOf } from './alsa-names.js';
import { type AudioBlock, type AudioDevice, emptyBlock } from './audio-device.js';
import { CAPTURE_RATE_HZ, CaptureRecord, RECORD_SAMPLES, RecordKind } from './capture-records.js';

// The same path leads there from src/ and from dist/.
const PROCESS_PATH = fileURLToPath(new URL('../../../dist/drivers/audio/capture-process.js', import.meta.url));
const START_TIMEOUT_S = 10;
const STALL_S = 1;
/** Periods that are only timed, after a start or a gap, before the counter is trusted. */
const SETTLING_PERIODS = 10;
/** The most by which a card's clock is taken to be slow. */
const MAX_DRIFT = 300e-6;

const OPEN_FAULTS: readonly (readonly [RegExp, number])[] = [
  [/busy/, constants.errno.EBUSY],
  [/denied|not permitted/, constants.errno.EACCES],
  [/HW parameters/, constants.errno.ENOTSUP],
  [/Unable to open/, constants.errno.ENOENT],
];

/**
 * Input alone, through the `alsa-capture` package. That has no timestamps, so time is judged from when periods
 * arrive: it is late by the shortest delivery, and the samples lost in an overrun are an estimate.
 */
export class CaptureOnlyAudioDevice implements AudioDevice {
  readonly sampleRateHz = CAPTURE_RATE_HZ;
  readonly periodSamples = RECORD_SAMPLES;
  readonly inputDelayS: number;
  readonly outputDelayS = 0;
  readonly canPlay = false;
  overruns = 0;
  private readonly block = emptyBlock(RECORD_SAMPLES);
  private readonly record = new CaptureRecord();
  private readonly waiter = new DescriptorWaiter();
  private readonly child: ChildProcess;
  private pipe: number;
  private nextSample = 0;
  /** When the counter stood at 0. Delivery is never early, so the earliest reading is the best. */
  private zeroS = Infinity;

  constructor(readonly name: string) {
    const route = routeOf(name);
    this.inputDelayS = route.inputDelaySamples / CAPTURE_RATE_HZ;
    const [readEnd, writeEnd] = openPipe(name);
    this.pipe = readEnd;
    this.waiter.watch([readEnd]);
    this.child = spawn(process.execPath, [PROCESS_PATH, route.captureName], { stdio: ['ignore', writeEnd, 'ignore'] });
    // A process that cannot start shows as a closed pipe.
    this.child.on('error', () => {}).unref();
    closeSync(writeEnd);
    try {
      this.settle(START_TIMEOUT_S);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  read(): AudioBlock {
    while (!this.takePeriod(STALL_S)) this.bridgeGap();
    const { block, record } = this;
    for (let i = 0; i < RECORD_SAMPLES; i++) {
      block.inputs[0][i] = record.samples[2 * i];
      block.inputs[1][i] = record.samples[2 * i + 1];
    }
    block.inputSample = this.nextSample - RECORD_SAMPLES;
    block.outputSample = this.nextSample;
    block.inputMonotonicS = this.zeroS + block.inputSample / CAPTURE_RATE_HZ;
    return block;
  }

  write(): void {}

  close(): void {
    if (this.pipe < 0) return;
    this.child.kill('SIGKILL');
    closeSync(this.pipe);
    this.pipe = -1;
  }

  private bridgeGap(): void {
    const zeroBeforeS = this.zeroS;
    this.settle(STALL_S);
    const lostSamples = Math.max(0, Math.round((this.zeroS - zeroBeforeS) * CAPTURE_RATE_HZ));
    this.nextSample += lostSamples;
    this.zeroS -= lostSamples / CAPTURE_RATE_HZ;
    this.overruns++;
  }

  private settle(timeoutS: number): void {
    for (let periods = 0; periods < SETTLING_PERIODS; periods = this.takePeriod(timeoutS) ? periods + 1 : 0) {
      if (periods === 0) this.zeroS = Infinity;
    }
  }

  /** Returns false for a gap. */
  private takePeriod(timeoutS: number): boolean {
    this.receiveRecord(timeoutS);
    const { header } = this.record;
    if (header[0] === RecordKind.failure) throw this.failure();
    if (header[0] === RecordKind.overrun) return false;
    this.nextSample += RECORD_SAMPLES;
    const latestS = this.zeroS + (MAX_DRIFT * RECORD_SAMPLES) / CAPTURE_RATE_HZ;
    this.zeroS = Math.min(latestS, header[1] - this.nextSample / CAPTURE_RATE_HZ);
    return true;
  }

  private receiveRecord(timeoutS: number): void {
    const deadlineS = systemClock.nowS() + timeoutS;
    for (;;) {
      const isOverdue = systemClock.nowS() > deadlineS;
      const length = readDescriptor(this.pipe, this.record.bytes);
      if (length === this.record.bytes.length) return;
      if (length !== WOULD_BLOCK) throw goneError(this.name, 'its reader has ended');
      if (isOverdue) throw stalledError(this.name);
      this.waiter.waitUntil(deadlineS);
    }
  }

  private failure(): DeviceError {
    const message = new TextDecoder().decode(this.record.payload).split('\0')[0];
    if (message.includes('not installed')) return new DeviceError(this.name, message, ADDON_REMEDY);
    const fault = OPEN_FAULTS.find(([pattern]) => pattern.test(message));
    return fault ? openError(this.name, -fault[1]) : goneError(this.name, message);
  }
}

/** A pipe with bare descriptors. Those of `child_process` can be read only through an event loop. */
function openPipe(device: string): [readEnd: number, writeEnd: number] {
  const folder = mkdtempSync(join(tmpdir(), 'timekeeper-'));
  try {
    const path = join(folder, 'capture');
    if (spawnSync('mkfifo', [path]).status !== 0) throw new DeviceError(device, 'mkfifo failed', ADDON_REMEDY);
    return [openSync(path, files.O_RDONLY | files.O_NONBLOCK), openSync(path, files.O_WRONLY)];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
