import type { Place } from '../../engine/network/address.js';
import type { SettingKey, Settings } from '../../engine/settings/schema.js';

export const TIME_TASK = 'link-time';

/** A change to one of these starts both halves of the link anew. */
export const LINK_KEYS = [
  'link.role',
  'link.token',
  'link.listen',
  'link.join',
  'link.name',
  'link.broker',
] as const satisfies SettingKey[];

/** What the service works out for the wire task, which must not wait for a key or a name to be looked up. */
export interface TimePlan {
  /** The task may be handed the plan of earlier settings, and tells it by this. */
  readonly madeFor: string;
  readonly key: Uint8Array;
  readonly hosts: readonly Place[];
  readonly broker: Place | null;
  /** Tags of names: this box's if it supplies its time, or else 0; and those that may supply it. */
  readonly supplyAs: number;
  readonly suppliers: readonly number[];
  /** A Latest, to which the task writes its report. */
  readonly report: SharedArrayBuffer;
}

export function planMark(settings: Settings): string {
  return JSON.stringify(LINK_KEYS.map((key) => settings[key]));
}
