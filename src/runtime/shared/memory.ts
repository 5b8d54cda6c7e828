// Everything that the threads share. Each piece has one writer, and outlives a worker that is restarted.
import { openDoorbell } from '../../drivers/system/doorbell.js';
import { SNAPSHOT_SLOTS } from '../../engine/snapshot-layout.js';
import { EVENT_SLOTS } from '../../engine/sync/events.js';
import { OBSERVATION_SLOTS } from '../../engine/sync/observation.js';
import { allocateLatest } from './latest.js';
import { allocateMidiHistory } from './midi-history.js';
import { PULSE_SLOTS } from './pulse.js';
import { allocateRing, type RingMemory } from './ring.js';
import { allocateWaveforms } from './waveforms.js';

export interface SharedMemory {
  /** From the audio thread. */
  readonly pulse: SharedArrayBuffer;
  readonly snapshot: SharedArrayBuffer;
  readonly events: RingMemory;
  readonly waveforms: SharedArrayBuffer;
  /** From the wire thread. */
  readonly observations: RingMemory;
  readonly midiHistory: SharedArrayBuffer;
  /** Any thread rings it to wake the wire thread. */
  readonly doorbell: number;
}

export function allocateSharedMemory(): SharedMemory {
  return {
    pulse: allocateLatest(PULSE_SLOTS),
    snapshot: allocateLatest(SNAPSHOT_SLOTS),
    events: allocateRing(1024, EVENT_SLOTS),
    waveforms: allocateWaveforms(),
    observations: allocateRing(512, OBSERVATION_SLOTS),
    midiHistory: allocateMidiHistory(),
    doorbell: openDoorbell(),
  };
}
