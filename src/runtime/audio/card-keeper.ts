import { Worker } from 'node:worker_threads';
import type { AudioDevice } from '../../drivers/audio/audio-device.js';
import { systemClock as clock } from '../../drivers/clock/system-clock.js';
import { DeviceError } from '../../drivers/device-error.js';
import type { Settings } from '../../engine/settings/schema.js';
import type { DeviceStatus } from '../../ui/box.js';
import { audioDeviceOf } from '../device-choice.js';
import { faultOf, RETRY_S } from '../part-keeper.js';
import type { RackPlayer } from '../rack/rack-player.js';
import type { Pulse } from '../shared/pulse.js';
import type { Reporter } from '../shared/reporter.js';
import type { ScoutOrder } from './card-scout.js';
import { Converter } from './converter.js';

const ROLE = 'audio';
/** A card that takes this long to fail is not tried again by the audio thread itself. */
const SLOW_FAILURE_S = 0.1;
const INPUT_ONLY = 'it is open for input only, so no LTC goes out';

/** Keeps the sound card that the settings name open, and tries again each second while it is missing. */
export class CardKeeper {
  converter: Converter | null = null;
  /** When to open the card; null while it is open, off, or left to a scout. */
  private openAtS: number | null = 0;
  private scout: { readonly worker: Worker; readonly found: Int32Array } | null = null;

  constructor(
    private settings: Settings,
    private readonly pulse: Pulse,
    private readonly rack: RackPlayer | null,
    private readonly reporter: Reporter,
  ) {}

  configure(settings: Settings): void {
    const [before, now] = [this.settings, settings].map((each) => audioDeviceOf(each, this.rack !== null).name);
    if (before !== now || settings['audio.buffer'] !== this.settings['audio.buffer']) this.openAtS = 0;
    this.settings = settings;
    if (this.converter) this.converter.extraDelayS = settings['audio.latency'] / 1000;
  }

  isDueToOpen(): boolean {
    if (this.openAtS !== null) return this.openAtS <= clock.nowS();
    return this.scout !== null && Atomics.load(this.scout.found, 0) === 1;
  }

  async open(): Promise<void> {
    this.close();
    this.openAtS = null;
    const { kind, name } = audioDeviceOf(this.settings, this.rack !== null);
    const marginS = this.settings['audio.buffer'] / 1000;
    if (kind === 'off') return this.report({ name, state: 'off', problem: null });
    if (kind === 'simulated' && this.rack) return this.take(this.rack.openCard(marginS), 'simulated');
    const { openAudioDevice } = await import('../../drivers/audio/open-audio.js');
    const startS = clock.nowS();
    try {
      this.take(openAudioDevice(name, { marginS }), 'ok');
    } catch (error) {
      this.lose(error, startS);
    }
  }

  /** Anything but a DeviceError is a bug, and is thrown on for the supervisor. */
  lose(error: unknown, sinceS = this.pulse.steppedS): void {
    if (!(error instanceof DeviceError)) throw error;
    this.close();
    this.reporter.device(faultOf(ROLE, error));
    if (this.openAtS !== null) return;
    if (clock.nowS() - sinceS > SLOW_FAILURE_S) this.sendScout();
    else this.openAtS = clock.nowS() + RETRY_S;
  }

  close(): void {
    this.converter?.device.close();
    this.converter = null;
    void this.scout?.worker.terminate();
    this.scout = null;
  }

  private sendScout(): void {
    const { name } = audioDeviceOf(this.settings, this.rack !== null);
    const workerData: ScoutOrder = { name, found: new Int32Array(new SharedArrayBuffer(4)) };
    this.scout = {
      worker: new Worker(new URL('./card-scout.js', import.meta.url), { workerData }),
      found: workerData.found,
    };
  }

  private take(device: AudioDevice, state: 'ok' | 'simulated'): void {
    this.converter = new Converter(device, this.pulse.line, this.reporter.counter('overruns'));
    this.configure(this.settings);
    this.report({ name: device.name, state, problem: device.canPlay ? null : `${device.name}: ${INPUT_ONLY}` });
  }

  private report(device: Omit<DeviceStatus, 'role'>): void {
    this.reporter.device({ role: ROLE, ...device });
  }
}
