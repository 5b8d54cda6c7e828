import { systemClock as clock } from '../../drivers/clock/system-clock.js';
import type { Settings } from '../../engine/settings/schema.js';
import { ClockSource } from '../../engine/sync/clock-source.js';
import type { ObservationSink } from '../../engine/sync/observation.js';
import type { Pulse } from '../shared/pulse.js';
import { WallClock } from './wall-clock.js';

const READ_EVERY_S = 0.1;

function isUsed(settings: Settings): boolean {
  const sources = settings.source === 'auto' ? settings['source.priority'].split(',') : [settings.source];
  return sources.includes('clock') || settings['generate.start'] === 'clock';
}

/** Gives the engine the time of day, and only while the settings make it a source: nothing else may feel a step. */
export class TimeOfDay {
  private readonly wallClock = new WallClock(clock);
  private readonly source: ClockSource;
  private readonly reading = { atS: 0.5, unixMs: 0.5, zoneMinutes: 0 };
  private dueS = Infinity;

  constructor(observe: ObservationSink) {
    this.source = new ClockSource(observe);
  }

  configure(settings: Settings): void {
    this.source.configure(settings);
    this.dueS = isUsed(settings) ? -Infinity : Infinity;
  }

  setZone(zoneMinutes: number): void {
    this.reading.zoneMinutes = zoneMinutes;
  }

  feed({ line, steppedS }: Pulse): void {
    if (steppedS < this.dueS) return;
    this.dueS = steppedS + READ_EVERY_S;
    this.reading.atS = line.engineAt(steppedS);
    this.reading.unixMs = 1000 * this.wallClock.unixAt(steppedS);
    this.source.read(this.reading);
  }
}
