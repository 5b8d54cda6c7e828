import type { AudioDevice } from '../../drivers/audio/audio-device.js';
import { systemClock as clock } from '../../drivers/clock/system-clock.js';
import { DeviceError } from '../../drivers/device-error.js';
import type { Settings } from '../../engine/settings/schema.js';
import type { DeviceStatus } from '../../ui/box.js';
import { audioDeviceOf } from '../device-choice.js';
import { faultOf, RETRY_S } from '../part-keeper.js';
import type { RackPlayer } from '../rack/rack-player.js';
import type { ClockLine } from '../shared/clock-line.js';
import type { Reporter } from '../shared/reporter.js';
import { Converter } from './converter.js';

const ROLE = 'audio';
const INPUT_ONLY = 'it is open for input only, so no LTC goes out';

/** Keeps the sound card that the settings name open, and tries again each second while it is missing. */
export class CardKeeper {
  converter: Converter | null = null;
  private openAtS = -Infinity;

  constructor(
    private settings: Settings,
    private readonly line: ClockLine,
    private readonly rack: RackPlayer | null,
    private readonly reporter: Reporter,
  ) {}

  configure(settings: Settings): void {
    const keys = ['audio.device', 'audio.buffer'] as const;
    if (keys.some((key) => settings[key] !== this.settings[key])) this.openAtS = -Infinity;
    this.settings = settings;
    if (this.converter) this.converter.extraDelayS = settings['audio.latency'] / 1000;
  }

  isDueToOpen(): boolean {
    return this.openAtS < Infinity && this.openAtS <= clock.nowS();
  }

  async open(): Promise<void> {
    this.close();
    this.openAtS = Infinity;
    const { kind, name } = audioDeviceOf(this.settings, this.rack !== null);
    const marginS = this.settings['audio.buffer'] / 1000;
    if (kind === 'off') return this.report({ name, state: 'off', problem: null });
    if (kind === 'simulated' && this.rack) return this.take(this.rack.openCard(marginS), 'simulated');
    const { openAudioDevice } = await import('../../drivers/audio/open-audio.js');
    try {
      this.take(openAudioDevice(name, { marginS }), 'ok');
    } catch (error) {
      this.lose(error);
    }
  }

  /** Anything but a DeviceError is a bug, and is thrown on for the supervisor. */
  lose(error: unknown): void {
    if (!(error instanceof DeviceError)) throw error;
    this.close();
    this.reporter.device(faultOf(ROLE, error));
    if (this.openAtS === Infinity) this.openAtS = clock.nowS() + RETRY_S;
  }

  close(): void {
    this.converter?.device.close();
    this.converter = null;
  }

  private take(device: AudioDevice, state: 'ok' | 'simulated'): void {
    this.converter = new Converter(device, this.line, this.reporter.counter('overruns'));
    this.configure(this.settings);
    this.report({ name: device.name, state, problem: device.canPlay ? null : `${device.name}: ${INPUT_ONLY}` });
  }

  private report(device: Omit<DeviceStatus, 'role'>): void {
    this.reporter.device({ role: ROLE, ...device });
  }
}
