import type { ComponentType } from 'preact';
import type { BoxStatus } from '../../../box.js';

export interface Page {
  /** What follows `#/` in its address. */
  readonly id: string;
  readonly title: string;
  /** Its module is fetched when it is first opened. */
  load(): Promise<{ default: ComponentType }>;
  /** Whether this box has it. */
  offered?(status: BoxStatus): boolean;
  /** It fills the window, without the console around it. */
  readonly bare?: boolean;
}

/** In the order of the menu. A TimeKeeper's console opens at the first that is offered. */
export const PAGES: readonly Page[] = [
  { id: 'rack', title: 'Rack', load: () => import('./rack/rack.js'), offered: ({ simulated }) => simulated },
  { id: 'monitor', title: 'Monitor', load: () => import('./monitor/monitor.js') },
  { id: 'network', title: 'Network', load: () => import('./network.js') },
  { id: 'cues', title: 'Cues', load: () => import('./cues/cues.js') },
  { id: 'show', title: 'Editor', load: () => import('./show/show.js') },
  { id: 'link', title: 'Link', load: () => import('./link.js') },
  { id: 'panel', title: 'Panel', load: () => import('./panel.js') },
  { id: 'log', title: 'Log', load: () => import('./log.js') },
  { id: 'tools', title: 'Tools', load: () => import('./tools/tools.js') },
  { id: 'settings', title: 'Settings', load: () => import('./settings/settings.js') },
  { id: 'system', title: 'System', load: () => import('./system/system.js') },
  { id: 'clock', title: 'Clock', load: () => import('./clock.js'), bare: true },
];
