import { ringDoorbell } from '../../drivers/system/doorbell.js';
import type { Command } from '../../engine/commands.js';
import type { Settings } from '../../engine/settings/schema.js';
import type { PartContext } from '../part.js';
import type { TaskChannel } from '../services/service.js';
import type { Report } from '../shared/reporter.js';
import { SupervisedWorker, type ThreadHost } from '../supervised-worker.js';
import type { TaskMessage, WireMessage, WireSetup } from './messages.js';

/** The wire thread as the main thread holds it. */
export class WireThread {
  readonly worker: SupervisedWorker<WireSetup, WireMessage>;
  private readonly kept = new Map<string, TaskMessage>();
  private readonly listeners = new Set<(name: string, message: unknown) => void>();

  constructor(
    private readonly host: ThreadHost,
    private settings: Settings,
  ) {
    const { memory, simulated, reporter } = host;
    this.worker = new SupervisedWorker(
      {
        name: 'wire',
        entry: new URL('./wire-worker.js', import.meta.url),
        setup: () => ({ memory, simulated, settings: this.settings, kept: [...this.kept.values()] }),
        onReport: (report) => this.take(report),
        wake: () => ringDoorbell(memory.doorbell),
      },
      reporter,
    );
  }

  configure(settings: Settings): void {
    this.settings = settings;
    this.worker.send({ type: 'settings', settings });
  }

  command(command: Command): void {
    this.worker.send({ type: 'command', command });
  }

  /** A service's line to the task of this name. */
  channel(name: string, service: PartContext): TaskChannel {
    return {
      send: (message) => void this.worker.send({ type: 'task', name, key: null, message }),
      keep: (key, message) => {
        const state: TaskMessage = { type: 'task', name, key, message };
        this.worker.send(state);
        this.kept.set(`${name} ${key}`, state);
      },
      delivered: () => this.worker.delivered(),
      onMessage: (listener) => {
        const guarded = (from: string, message: unknown): void => {
          try {
            if (from === name) listener(message);
          } catch (error) {
            service.fail(error);
          }
        };
        this.listeners.add(guarded);
        service.onStop(() => this.listeners.delete(guarded));
      },
    };
  }

  private take(report: Report): void {
    if (report.type !== 'task') this.host.onReport('wire', report);
    else for (const listener of this.listeners) listener(report.name, report.message);
  }
}
