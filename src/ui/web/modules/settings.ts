import { InputError } from '../../../engine/errors.js';
import { withoutSecrets } from '../../../engine/settings/change.js';
import { SETTING_SPECS, type SettingKey } from '../../../engine/settings/schema.js';
import type { ApiModule, ConsoleSettings, WebContext } from '../api.js';
import type { SettingsState } from '../messages.js';
import { objectOf, schemaOfSpecs, TEXT } from '../schemas.js';

const SETTINGS = { schema: schemaOfSpecs(SETTING_SPECS) };
const SECRETS = [...SETTING_SPECS].filter(([, spec]) => spec.secret);

function stateOf(settings: ConsoleSettings): SettingsState {
  return {
    values: withoutSecrets(settings.current) as SettingsState['values'],
    secretsSet: SECRETS.flatMap(([key, spec]) => (settings.current[key as SettingKey] === spec.default ? [] : [key])),
    unstored: settings.unstoredKeys(),
    presets: settings.presets.names(),
  };
}

export function settingsModule({ box: { settings }, checkMove }: WebContext): ApiModule {
  const visible = (): unknown => withoutSecrets(settings.current);
  return {
    routes: [
      {
        method: 'GET',
        path: '/api/settings',
        summary: 'The settings in force, without secrets.',
        gives: SETTINGS,
        handle: visible,
      },
      {
        method: 'PATCH',
        path: '/api/settings',
        summary: 'Changes some settings, all or none, and answers once they are in force and on disk.',
        query: { store: '`false` makes the change for this run only, which works on a failed disk.' },
        takes: SETTINGS,
        gives: SETTINGS,
        handle: async ({ json, query }) => {
          const [patch, store] = [await json(), query.get('store') ?? 'true'];
          if (store !== 'true' && store !== 'false') throw new InputError('store is true or false');
          await checkMove(patch);
          await (store === 'true' ? settings.change(patch) : settings.changeForThisRun(patch));
          return visible();
        },
      },
      {
        method: 'GET',
        path: '/api/pin',
        summary: 'The PIN, for a caller that has it or needs none.',
        guarded: true,
        gives: { schema: objectOf({ pin: TEXT }) },
        handle: () => ({ pin: settings.pin }),
      },
    ],
    topics: [
      {
        name: 'settings',
        summary: "The settings, which of them hold for this run only, and the presets' names.",
        everyMs: 100,
        read: () => stateOf(settings),
      },
    ],
  };
}
