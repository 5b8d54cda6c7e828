// LTC files that the box writes into a folder of its own.
import { join } from 'node:path';
import { ORDER_KEYS } from '../../../media/ltc-file/order-keys.js';
import type { ApiModule, WebContext } from '../api.js';
import type { LtcFileJobs } from '../ltc-files/jobs.js';
import { objectOf } from '../schemas.js';

const VALUE = { type: ['string', 'number'] };

export function ltcFilesModule({ box }: WebContext): ApiModule {
  let loaded: LtcFileJobs | undefined;
  async function jobs(): Promise<LtcFileJobs> {
    const { LtcFileJobs } = await import('../ltc-files/jobs.js');
    loaded ??= new LtcFileJobs(join(box.settings.folder, 'ltc-files'), box);
    return loaded;
  }
  const state = (): object => ({ job: loaded?.latest ?? null });
  return {
    routes: [
      {
        method: 'GET',
        path: '/api/ltc-files',
        summary: 'The LTC files on the box, the room for more, and the latest job.',
        guarded: true,
        handle: async () => ({ ...state(), ...(await (await jobs()).shelf.list()) }),
      },
      {
        method: 'DELETE',
        path: '/api/ltc-files',
        summary: 'Removes an LTC file.',
        query: { name: "The file's name.", folder: 'Its folder, if it is in one.' },
        handle: async ({ query }) => (await jobs()).shelf.remove(query.get('folder') ?? '', query.get('name') ?? ''),
      },
      {
        method: 'POST',
        path: '/api/ltc-files/job',
        summary: 'Starts to write an LTC file. The fields are as the options of `generate`.',
        takes: { schema: objectOf(Object.fromEntries(ORDER_KEYS.map((key) => [key, VALUE])), ['duration']) },
        handle: async ({ json }) => (await jobs()).start(await json()),
      },
      {
        method: 'DELETE',
        path: '/api/ltc-files/job',
        summary: 'Cancels the file that is being written.',
        handle: () => loaded?.cancel(),
      },
    ],
    topics: [{ name: 'ltc-file', summary: 'The latest `job`, or null.', everyMs: 200, guarded: true, read: state }],
    close: () => void loaded?.cancel(),
  };
}
