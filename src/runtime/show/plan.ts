// What the show's service tells its wire task.

import type { CueProgram } from '../../engine/cues/program.js';
import type { Place } from '../../engine/network/address.js';
import type { SettingKey } from '../../engine/settings/schema.js';
import type { ServiceContext } from '../services/service.js';
import type { RingMemory } from '../shared/ring.js';

export const CUES = 'cues';

export const OSC_TARGET_KEYS = ['cues.osc1', 'cues.osc2', 'cues.osc3', 'cues.osc4'] as const satisfies SettingKey[];

/** The slots of a record in the ring of cues that fired. */
export const FIRED = { revision: 0, cue: 1, monotonicS: 2 } as const;

interface Traces {
  readonly fired: RingMemory;
  /** A ContactEdges. */
  readonly contacts: SharedArrayBuffer;
}

/** Each message has one key, under which it is kept. */
export interface CuePlan {
  readonly armed: boolean;
  readonly program: CueProgram;
  readonly oscTargets: readonly (Place | null)[];
  readonly traces: Traces;
}

export function tellCues<Key extends keyof CuePlan>(context: ServiceContext, key: Key, value: CuePlan[Key]): void {
  context.task(CUES).keep(key, { [key]: value });
}
