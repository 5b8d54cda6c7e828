// Sends LTC round a loop-back cable, and measures how much later it comes in than the driver expects.
import type { AudioBlock, AudioDevice } from '../../drivers/audio/audio-device.js';
import { LtcDecoder } from '../../engine/ltc/decoder.js';
import { amplitudeOfDbfs, LtcEncoder } from '../../engine/ltc/encoder.js';
import type { LtcFrame } from '../../engine/ltc/frame.js';
import { WordBuilder } from '../../engine/ltc/word-builder.js';
import { labelToFrame } from '../../engine/timecode/label.js';
import { RATES } from '../../engine/timecode/rate.js';

const RATE = RATES[25];
const FRAMES_WANTED = 40;
const MIN_FRAMES = 10;
const MAX_S = 4;
/** Tells our own signal from any other LTC on the inputs. */
const MARK = 0x0ca11b8a;
/** Frames further apart than this do not describe one delay. */
const MAX_SPREAD_S = 0.0005;

export interface RoundTrip {
  readonly input: 'ltc-a' | 'ltc-b';
  readonly delayS: number;
  /** Between the tenth and the ninetieth percentile. */
  readonly spreadS: number;
  readonly frames: number;
}

class LoopInput {
  readonly delaysS: number[] = [];
  hasOtherLtc = false;
  private readonly decoder: LtcDecoder;
  private nextSample = 0;

  constructor(private readonly device: AudioDevice) {
    this.decoder = new LtcDecoder(device.sampleRateHz, (frame) => this.read(frame));
  }

  write(samples: Float32Array, firstSample: number): void {
    if (firstSample > this.nextSample) this.decoder.skip(firstSample - this.nextSample);
    this.decoder.write(samples);
    this.nextSample = firstSample + samples.length;
  }

  private read(frame: LtcFrame): void {
    const { sampleRateHz, inputDelayS, outputDelayS } = this.device;
    const sentS = labelToFrame(frame, RATE) / RATE.base + outputDelayS;
    if (frame.userBits === MARK) this.delaysS.push(frame.startSample / sampleRateHz - inputDelayS - sentS);
    else this.hasOtherLtc = true;
  }
}

/** Returns a function that fills a block with LTC whose frame 0 enters the DAC at the counter's sample 0. */
function markedLtc(sampleRateHz: number, levelDbfs: number): (block: AudioBlock) => void {
  const words = Object.assign(new WordBuilder(), { rate: RATE, userBits: MARK });
  const encoder = new LtcEncoder(sampleRateHz, (frame, bytes) => words.build(frame, bytes));
  encoder.framesPerSample = RATE.base / sampleRateHz;
  encoder.amplitude = amplitudeOfDbfs(levelDbfs);
  let nextSample = Number.NaN;
  return ({ output, outputSample }) => {
    if (outputSample !== nextSample) encoder.locate(outputSample * encoder.framesPerSample);
    encoder.render(output);
    nextSample = outputSample + output.length;
  };
}

function conclude(inputs: readonly LoopInput[], deviceName: string): RoundTrip {
  const channel = inputs[1].delaysS.length > inputs[0].delaysS.length ? 1 : 0;
  const delaysS = inputs[channel].delaysS.toSorted((a, b) => a - b);
  if (delaysS.length < MIN_FRAMES) {
    const heard = inputs.some((input) => input.hasOtherLtc) ? 'other LTC came in, but ours' : 'the LTC that was sent';
    throw new Error(`${deviceName}: ${heard} did not come back. Connect LTC out to LTC A with a cable, and try again.`);
  }
  const percentile = (share: number): number => delaysS[Math.floor(share * delaysS.length)];
  const spreadS = percentile(0.9) - percentile(0.1);
  if (spreadS > MAX_SPREAD_S) {
    const varied = `the delay varied by ${(1000 * spreadS).toFixed(1)} ms`;
    throw new Error(`${deviceName}: ${varied}. Name the card itself, such as hw:1,0, and not a sound server.`);
  }
  return { input: channel ? 'ltc-b' : 'ltc-a', delayS: percentile(0.5), spreadS, frames: delaysS.length };
}

/** Blocks for about two seconds, calling `onPeriod` throughout. Throws an Error that says what to mend. */
export function measureRoundTrip(device: AudioDevice, levelDbfs: number, onPeriod = (): void => {}): RoundTrip {
  if (!device.canPlay) throw new Error(`${device.name}: it is open for input only, so there is nothing to loop back`);
  const play = markedLtc(device.sampleRateHz, levelDbfs);
  const inputs = [new LoopInput(device), new LoopInput(device)];
  for (let samples = 0; samples < MAX_S * device.sampleRateHz; samples += device.periodSamples) {
    const block = device.read();
    play(block);
    device.write();
    for (const [channel, input] of inputs.entries()) input.write(block.inputs[channel], block.inputSample);
    if (inputs.some((input) => input.delaysS.length >= FRAMES_WANTED)) break;
    onPeriod();
  }
  return conclude(inputs, device.name);
}
