import { basename } from 'node:path';
import { systemClock as clock } from '../drivers/clock/system-clock.js';
import { type Command, parseCommand } from '../engine/commands.js';
import type { SettingsPatch } from '../engine/settings/change.js';
import type { Settings } from '../engine/settings/schema.js';
import type { Box, BoxStatus, DeviceStatus, LogEntry, LoggedEvent } from '../ui/box.js';
import { deviceWarnings } from '../ui/warnings.js';
import { atMost } from './at-most.js';
import { AudioThread } from './audio/audio-thread.js';
import { takeDataFolder } from './data-folder.js';
import { DeviceList } from './device-list.js';
import { EventLog } from './event-log.js';
import { Rack } from './rack/rack.js';
import { ServiceHost } from './services/service-host.js';
import { SERVICES } from './services/services.js';
import { allocateSharedMemory, type SharedMemory } from './shared/memory.js';
import { MidiHistory } from './shared/midi-history.js';
import { type Report, Reporter } from './shared/reporter.js';
import { openSettings, type SettingsStore } from './store/settings-store.js';
import type { ThreadHost } from './supervised-worker.js';
import { Totals } from './totals.js';
import { WireThread } from './wire/wire-thread.js';

const HOUSEKEEPING_MS = 100;
/** How long a start or a change of settings waits for a service, which carries on by itself after that. */
const SERVICE_WAIT_MS = 2000;

export interface BoxOptions {
  readonly simulated: boolean;
  readonly dataDir: string;
  readonly overrides: SettingsPatch;
  readonly defaults?: SettingsPatch;
  /** For a simulated box: whether the deck starts, and a recording for it. */
  readonly demo?: boolean;
  readonly ltcIn?: string;
}

/** The box in real time: its two real-time threads and its services, as the main thread holds them. */
export class RunningBox implements Box {
  readonly simulated: boolean;
  private readonly startedS = clock.nowS();
  private readonly totals = new Totals();
  private readonly devices = new DeviceList((entry) => this.log(entry));
  private readonly audio: AudioThread;
  private readonly wire: WireThread;
  private readonly services: ServiceHost;
  private readonly housekeeping = setInterval(() => this.keepHouse(), HOUSEKEEPING_MS);
  private readonly stopFollowing: () => void;
  private isAskingServices = false;

  /** Resolves once the engine runs. Rejects for bad options, or if another box has the data folder. */
  static async start(options: BoxOptions): Promise<RunningBox> {
    const { dataDir: folder, overrides, defaults, simulated } = options;
    const unlock = await takeDataFolder(folder);
    const log = new EventLog(clock);
    const report = (entry: LogEntry): void => log.add(entry);
    const settings = await openSettings({ folder, overrides, defaults, report });
    const memory = allocateSharedMemory();
    const rack = simulated ? new Rack(new MidiHistory(memory.midiHistory), report) : null;
    if (options.demo) rack?.changeDeck({ playing: true });
    if (options.ltcIn !== undefined) await rack?.playRecording(options.ltcIn, basename(options.ltcIn));
    const box = new RunningBox(options, memory, settings, log, rack, unlock);
    await box.enforce(settings.current);
    // Only now, so that every output has the first frame.
    if (overrides.mode === 'generate') box.command({ command: 'start' });
    await box.audio.worker.delivered();
    return box;
  }

  private constructor(
    { simulated, dataDir }: BoxOptions,
    memory: SharedMemory,
    readonly settings: SettingsStore,
    readonly eventLog: EventLog,
    readonly rack: Rack | null,
    private readonly unlock: () => void,
  ) {
    this.simulated = simulated;
    const reporter = new Reporter((report) => this.take('main', report));
    const host: ThreadHost = { memory, simulated, reporter, onReport: (thread, report) => this.take(thread, report) };
    this.audio = new AudioThread(host, settings.current, rack);
    this.wire = new WireThread(host, settings.current);
    this.services = new ServiceHost(SERVICES, { simulated, reporter, clock }, (context) => ({
      ...context,
      box: this,
      dataDir,
      task: (name) => this.wire.channel(name, context),
    }));
    this.stopFollowing = settings.onChange((changed) => this.enforce(changed));
  }

  status(): BoxStatus {
    const engine = this.audio.status();
    const { services, warnings } = this.askServices();
    return {
      ...engine,
      warnings: [...deviceWarnings(this.devices.all), ...engine.warnings, ...warnings],
      simulated: this.simulated,
      uptimeS: clock.nowS() - this.startedS,
      devices: this.devices.all,
      counters: this.totals.read(),
      services,
    };
  }

  command(command: Command): void {
    const checked = parseCommand(command, this.settings.current);
    this.services.command(checked);
    this.wire.command(checked);
    // Arming is no matter of the engine's, so it must not fail while that restarts.
    if (!['arm', 'disarm'].includes(checked.command)) this.audio.command(checked);
  }

  events(afterId?: number): readonly LoggedEvent[] {
    return this.eventLog.after(afterId);
  }

  log(entry: LogEntry): void {
    this.eventLog.add(entry);
  }

  reportDevice(device: DeviceStatus): void {
    this.devices.report(device);
  }

  waveform(channel: 0 | 1): Float32Array {
    return this.audio.waveforms.last(channel);
  }

  service<Running>(name: string): Running | null {
    return this.services.find(name) as Running | null;
  }

  async stop(): Promise<void> {
    clearInterval(this.housekeeping);
    this.stopFollowing();
    await Promise.all([atMost(SERVICE_WAIT_MS, this.services.configure(null)), this.settings.settled()]);
    await this.wire.worker.stop();
    await this.audio.worker.stop();
    this.rack?.ejectRecording();
    this.unlock();
  }

  private async enforce(settings: Settings): Promise<void> {
    this.audio.configure(settings);
    this.wire.configure(settings);
    const services = atMost(SERVICE_WAIT_MS, this.services.configure(settings));
    await Promise.all([this.audio.worker.delivered(), this.wire.worker.delivered(), services]);
  }

  /** A service may ask for the box's status while it makes its own. */
  private askServices(): { services: Record<string, unknown>; warnings: string[] } {
    if (this.isAskingServices) return { services: {}, warnings: [] };
    this.isAskingServices = true;
    const answers = { services: this.services.statuses(), warnings: this.services.warnings() };
    this.isAskingServices = false;
    return answers;
  }

  private take(thread: string, report: Report): void {
    if (report.type === 'log') this.log(report.entry);
    if (report.type === 'device') this.reportDevice(report.device);
    if (report.type === 'retired') this.devices.retire(report.device);
    if (report.type === 'counter') this.totals.track(thread, report.name, report.cell);
  }

  private keepHouse(): void {
    this.audio.drainEvents(this.eventLog);
    this.audio.followZone();
    this.eventLog.flush();
    this.services.retryFailed();
  }
}
