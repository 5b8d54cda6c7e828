import type { ApiModule, WebContext } from '../api.js';

export function statusModule({ box }: WebContext): ApiModule {
  return { routes: [{ method: 'GET', path: '/api/status', summary: 'The state now.', handle: () => box.status() }] };
}
