import { withoutSecrets } from '../../../engine/settings/change.js';
import type { ApiModule, WebContext } from '../api.js';

export function settingsModule({ box: { settings }, checkMove }: WebContext): ApiModule {
  const visible = (): unknown => withoutSecrets(settings.current);
  return {
    routes: [
      { method: 'GET', path: '/api/settings', summary: 'The settings in force, without secrets.', handle: visible },
      {
        method: 'PATCH',
        path: '/api/settings',
        summary: 'Changes some settings, all or none, and answers once they are in force and on disk.',
        handle: async ({ json }) => {
          const patch = await json();
          await checkMove(patch);
          await settings.change(patch);
          return visible();
        },
      },
    ],
  };
}
