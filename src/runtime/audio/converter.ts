import type { AudioBlock, AudioDevice } from '../../drivers/audio/audio-device.js';
import type { AudioPeriod } from '../../engine/period.js';
import type { ClockLine } from '../shared/clock-line.js';
import type { Counter } from '../shared/reporter.js';
import { ClockFit } from './clock-fit.js';

/** An open card whose periods are stamped in engine time, at the jacks. */
export class Converter {
  /** The round trip that the driver does not know of. Half is taken off each way. */
  extraDelayS = 0;
  private overrunsCounted = 0;
  private readonly fit: ClockFit;
  private readonly period: AudioPeriod;

  constructor(
    readonly device: AudioDevice,
    line: ClockLine,
    private readonly overruns: Counter,
  ) {
    this.fit = new ClockFit(line, device.sampleRateHz);
    const none = new Float32Array(0);
    this.period = { inputs: [none, none], output: none, inputAtS: 0.5, outputAtS: 0.5 };
  }

  /** Blocks until the next period is in, and moves the clock line on. */
  read(): AudioPeriod {
    const { device, fit, period } = this;
    const block: AudioBlock = device.read();
    fit.add(block);
    period.inputs = block.inputs;
    period.output = block.output;
    period.inputAtS = fit.originS + block.inputSample / device.sampleRateHz - device.inputDelayS - this.extraDelayS / 2;
    period.outputAtS =
      fit.originS + block.outputSample / device.sampleRateHz + device.outputDelayS + this.extraDelayS / 2;
    return period;
  }

  write(): void {
    const { device } = this;
    device.write();
    this.overruns.add(device.overruns - this.overrunsCounted);
    this.overrunsCounted = device.overruns;
  }
}
