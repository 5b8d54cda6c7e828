// Whole sets of settings: presets, backups and the factory's.
import { type ApiModule, download, type WebContext } from '../api.js';
import { listOf, objectOf, TEXT } from '../schemas.js';

export function presetsModule({ box }: WebContext): ApiModule {
  const { settings } = box;
  const note = (message: string): void => box.log({ kind: 'settings', severity: 'info', message });
  return {
    routes: [
      {
        method: 'GET',
        path: '/api/presets',
        summary: "The presets' names.",
        gives: { schema: listOf(TEXT) },
        handle: () => settings.presets.names(),
      },
      {
        method: 'PUT',
        path: '/api/presets/{name}',
        summary: 'Saves the settings in force as a preset.',
        handle: ({ params }) => settings.presets.save(params.name),
      },
      {
        method: 'POST',
        path: '/api/presets/{name}/load',
        summary: 'Puts a preset in force.',
        handle: ({ params }) => settings.presets.load(params.name).then(() => note(`Loaded preset ${params.name}`)),
      },
      {
        method: 'DELETE',
        path: '/api/presets/{name}',
        summary: 'Removes a preset.',
        handle: ({ params }) => settings.presets.remove(params.name),
      },
      {
        method: 'GET',
        path: '/api/backup',
        summary: 'The stored settings and presets as a file, without secrets.',
        handle: () => download('timekeeper-backup.json', 'application/json', settings.backup()),
      },
      {
        method: 'POST',
        path: '/api/restore',
        summary: 'Replaces the settings and presets with a backup, and lists the keys in it that are unknown.',
        takes: { maxBytes: 2 ** 20 },
        gives: { schema: objectOf({ skipped: listOf(TEXT) }) },
        handle: async ({ bytes }) => {
          const skipped = await settings.restore(await bytes());
          note('Restored a backup');
          return { skipped };
        },
      },
      {
        method: 'POST',
        path: '/api/factory-reset',
        summary: 'Clears the stored settings and presets.',
        handle: () => settings.factoryReset().then(() => note('Reset to factory settings')),
      },
    ],
  };
}
