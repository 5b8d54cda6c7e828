// The simulated rack: its deck, cables and recordings.
import { createWriteStream, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { DECK_SPECS, parseDeckChange } from '../../../drivers/audio/deck-state.js';
import { InputError } from '../../../engine/errors.js';
import type { SimulatedRack } from '../../box.js';
import { type ApiModule, HttpError, type WebContext } from '../api.js';
import { MAX_RECORDING_BYTES, type RackState } from '../messages.js';
import { schemaOfSpecs } from '../schemas.js';

function removeFolder(folder: string | undefined): void {
  try {
    if (folder) rmSync(folder, { recursive: true, force: true });
  } catch {
    // Windows will not remove a file that the deck still has open.
  }
}

/** Keeps the one uploaded recording on disk for as long as it plays. */
class RecordingSlot {
  private folder: string | undefined;
  private arriving: string | undefined;

  async load(rack: SimulatedRack, name: string, chunks: AsyncIterable<Buffer>): Promise<void> {
    if (this.arriving) throw new HttpError(409, 'another recording is being loaded');
    const folder = mkdtempSync(join(tmpdir(), 'timekeeper-recording-'));
    // The uploader's name for it is only ever a label.
    const path = join(folder, 'recording');
    this.arriving = folder;
    try {
      await pipeline(chunks, createWriteStream(path));
      await rack.playRecording(path, name);
      removeFolder(this.folder);
      this.folder = folder;
    } catch (error) {
      removeFolder(folder);
      throw error instanceof InputError ? new InputError(error.message.replaceAll(path, () => name)) : error;
    } finally {
      this.arriving = undefined;
    }
  }

  empty(): void {
    removeFolder(this.folder);
    removeFolder(this.arriving);
  }
}

export function rackModule({ box }: WebContext): ApiModule {
  const slot = new RecordingSlot();
  function rack(): SimulatedRack {
    if (box.rack) return box.rack;
    throw new HttpError(404, 'there is a rack only under --sim, with simulated audio');
  }
  const state = (): RackState => ({ deck: rack().deck(), midi: rack().recentMidi() });
  return {
    routes: [
      { method: 'GET', path: '/api/rack', summary: 'The simulated deck, and the last MIDI sent.', handle: state },
      {
        method: 'PATCH',
        path: '/api/rack/deck',
        summary: 'Works the simulated deck and its cables.',
        takes: { schema: schemaOfSpecs(Object.entries(DECK_SPECS)) },
        handle: async ({ json }) => rack().changeDeck(parseDeckChange(await json())),
      },
      {
        method: 'PUT',
        path: '/api/rack/recording',
        summary: 'Plays a media file into the simulated inputs.',
        query: { name: 'What to call it.' },
        takes: { type: 'application/octet-stream', maxBytes: MAX_RECORDING_BYTES },
        handle: ({ query, chunks }) => {
          const name = (query.get('name') || 'recording').replace(/\p{Cc}/gu, ' ').slice(0, 120);
          return slot.load(rack(), name, chunks());
        },
      },
      {
        method: 'DELETE',
        path: '/api/rack/recording',
        summary: "Goes back to the deck's own LTC.",
        handle: () => {
          rack().ejectRecording();
          slot.empty();
        },
      },
    ],
    topics: [{ name: 'rack', summary: 'As `GET /api/rack`, or null.', everyMs: 50, read: () => box.rack && state() }],
    close: () => slot.empty(),
  };
}
