// The box's state, as hooks.
import { useEffect, useState } from 'preact/hooks';
import { formatPosition } from '../../../../engine/timecode/label.js';
import { parseRate, type Rate } from '../../../../engine/timecode/rate.js';
import type { BoxStatus, LoggedEvent } from '../../../box.js';
import type { SettingsState } from '../../messages.js';
import { type Observable, useValue } from './observable.js';
import { contact, statusAgeMs, topic, useTopic } from './stream.js';

/** The display counts on between reports, but never this far past the last one. */
const COUNT_ON_MS = 500;
const MAX_EVENTS = 1000;

export const status: Observable<BoxStatus | undefined> = topic<BoxStatus>('status');

const events = topic<readonly LoggedEvent[]>('events', (before, news) =>
  [...before, ...news.filter(({ id }) => id > (before.at(-1)?.id ?? 0))].slice(-MAX_EVENTS),
);

export function useIsLive(): boolean {
  return useValue(contact) === 'live';
}

/** Undefined while there is no contact, so that nothing stale passes for the present. */
export function useStatus(): BoxStatus | undefined {
  const latest = useValue(status);
  return useIsLive() ? latest : undefined;
}

export function useSettings(): SettingsState | undefined {
  return useTopic<SettingsState>('settings');
}

export function useEvents(): readonly LoggedEvent[] {
  return useValue(events) ?? [];
}

export interface Position {
  /** Fractional, and not wrapped. */
  readonly frame: number;
  readonly framesPerSecond: number;
  readonly rate: Rate;
}

function freshStatus(): BoxStatus | undefined {
  return contact.value === 'live' && statusAgeMs() <= COUNT_ON_MS ? status.value : undefined;
}

/** Where the output is at this instant; null when there is none, or it is not known. */
export function positionNow(): Position | null {
  const { frame = null, rate = null, framesPerSecond = 0 } = freshStatus() ?? {};
  if (frame === null || rate === null) return null;
  return { frame: frame + (framesPerSecond * statusAgeMs()) / 1000, framesPerSecond, rate: parseRate(rate) };
}

export function frameNow(): number | null {
  return positionNow()?.frame ?? null;
}

function timecodeNow(): string | null {
  const position = positionNow();
  return position?.framesPerSecond ? formatPosition(position.frame, position.rate) : (freshStatus()?.timecode ?? null);
}

/** The output's timecode at each of the screen's frames; null when there is none, or it is not known. */
export function useTimecode(): string | null {
  const [timecode, setTimecode] = useState(timecodeNow);
  useEffect(() => {
    let request = requestAnimationFrame(function step() {
      setTimecode(timecodeNow());
      request = requestAnimationFrame(step);
    });
    return () => cancelAnimationFrame(request);
  }, []);
  return timecode;
}
