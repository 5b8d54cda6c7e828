import { systemClock as clock } from '../../drivers/clock/system-clock.js';
import type { Command } from '../../engine/commands.js';
import { statusOf } from '../../engine/read-status.js';
import type { Settings } from '../../engine/settings/schema.js';
import type { EngineStatus } from '../../engine/status.js';
import { describeEvent, emptyEvent, unpackEvent } from '../../engine/sync/events.js';
import type { EventLog } from '../event-log.js';
import type { Rack } from '../rack/rack.js';
import { Latest } from '../shared/latest.js';
import { Pulse } from '../shared/pulse.js';
import { Ring } from '../shared/ring.js';
import { Waveforms } from '../shared/waveforms.js';
import { SupervisedWorker, type ThreadHost } from '../supervised-worker.js';
import type { AudioMessage, AudioSetup } from './messages.js';
import { zoneMinutesOf } from './time-zone.js';

/** After this many failures in a row the saved state is itself suspect, and the engine starts afresh. */
const MAX_RESUMES = 3;
const HALTED = {
  timecode: null,
  state: 'stopped',
  lost: true,
  motion: 'absent',
  frame: null,
  framesPerSecond: 0,
  warnings: ['The engine has stopped, and is being restarted'],
} as const;

/** The audio thread as the main thread holds it. */
export class AudioThread {
  readonly worker: SupervisedWorker<AudioSetup, AudioMessage>;
  readonly waveforms: Waveforms;
  private readonly pulse: Pulse;
  private readonly snapshot: Latest;
  private readonly events: Ring;
  private zoneMinutes: number;

  constructor(
    host: ThreadHost,
    private settings: Settings,
    rack: Rack | null,
  ) {
    const { memory } = host;
    this.waveforms = new Waveforms(memory.waveforms);
    this.snapshot = new Latest(memory.snapshot);
    this.events = new Ring(memory.events);
    this.zoneMinutes = zoneMinutesOf(settings['clock.zone'], Date.now());
    // Engine time starts at zero. From here on the audio thread alone publishes.
    this.pulse = new Pulse(memory.pulse);
    this.pulse.line.monotonicS = clock.nowS();
    this.pulse.publish(this.pulse.timeline);
    this.worker = new SupervisedWorker(
      {
        name: 'audio',
        entry: new URL('./audio-worker.js', import.meta.url),
        setup: (failures) => ({
          memory,
          settings: this.settings,
          zoneMinutes: this.zoneMinutes,
          resumes: failures > 0 && failures <= MAX_RESUMES,
          rack: rack?.setup() ?? null,
        }),
        onReport: (report) => host.onReport('audio', report),
      },
      host.reporter,
    );
    if (rack) rack.send = (message) => this.worker.send(message);
  }

  status(): EngineStatus {
    this.snapshot.refresh();
    const status = statusOf(this.snapshot.slots, this.settings, this.nowS());
    const hasStepped = this.pulse.steppedS > -Infinity;
    return hasStepped && this.pulse.isStaleAt(clock.nowS()) ? { ...status, ...HALTED } : status;
  }

  configure(settings: Settings): void {
    this.settings = settings;
    this.followZone();
    this.worker.send({ type: 'settings', settings });
  }

  command(command: Command): void {
    if (!this.worker.send({ type: 'command', command })) throw new Error('the engine is restarting; try again');
  }

  /** Call it often enough to catch a change of daylight saving time. */
  followZone(): void {
    const zoneMinutes = zoneMinutesOf(this.settings['clock.zone'], Date.now());
    if (zoneMinutes !== this.zoneMinutes) this.worker.send({ type: 'zone', zoneMinutes });
    this.zoneMinutes = zoneMinutes;
  }

  drainEvents(log: EventLog): void {
    for (let at = this.events.peek(); at >= 0; at = this.events.peek()) {
      const event = unpackEvent(this.events.slots, emptyEvent(), at);
      this.events.release();
      log.add(describeEvent(event), Math.max(0, this.nowS() - event.atS));
    }
  }

  private nowS(): number {
    this.pulse.refresh();
    return this.pulse.line.engineAt(clock.nowS());
  }
}
