// Whole sets of settings: presets, backups and the factory's.
import { showKeeperOf } from '../../show-keeper.js';
import { type ApiModule, download, type WebContext } from '../api.js';
import { listOf, objectOf, TEXT } from '../schemas.js';
import { keeperOf, MAX_SHOW_BODY_BYTES } from './show.js';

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
        summary: 'The stored settings, presets and show as a file, without secrets.',
        handle: async () => {
          const show = showKeeperOf(box)?.ownShow();
          const text = show ? (await import('./show-backup.js')).withShow(settings.backup(), show) : settings.backup();
          return download('timekeeper-backup.json', 'application/json', text);
        },
      },
      {
        method: 'POST',
        path: '/api/restore',
        summary: 'Puts back all that a backup holds, and lists the keys in it that are unknown.',
        takes: { maxBytes: MAX_SHOW_BODY_BYTES },
        gives: { schema: objectOf({ skipped: listOf(TEXT) }) },
        handle: async ({ bytes }) => {
          const backup = (await import('./show-backup.js')).splitBackup(await bytes());
          const skipped = await settings.restore(backup.settings);
          if (backup.show) await keeperOf(box).restoreOwn(backup.show);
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
