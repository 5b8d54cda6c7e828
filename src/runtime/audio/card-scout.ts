// A thread that tries a card until it opens, then says so and ends. A card whose clock is dead takes a second to
// fail each time, which the audio thread cannot spare.
import { setTimeout as sleep } from 'node:timers/promises';
import { workerData } from 'node:worker_threads';
import { openAudioDevice } from '../../drivers/audio/open-audio.js';
import { RETRY_S } from '../part-keeper.js';

export interface ScoutOrder {
  readonly name: string;
  readonly found: Int32Array;
}

const { name, found }: ScoutOrder = workerData;

while (Atomics.load(found, 0) === 0) {
  await sleep(1000 * RETRY_S);
  try {
    openAudioDevice(name).close();
    Atomics.store(found, 0, 1);
  } catch {
    // The audio thread has reported the fault.
  }
}
