import { departmentsOf } from '../../../engine/cues/view.js';
import { SETTING_GROUPS } from '../../../engine/settings/schema.js';
import { changeSettings } from '../change-settings.js';
import type { ShowSource } from '../show-source.js';
import type { Layer, Navigator } from './layer.js';
import { Menu, type MenuItem, pickOne } from './list.js';
import { BREAKS_OUTPUT, confirm } from './notices.js';
import { presetsMenu } from './presets-menu.js';
import { settingsMenu } from './settings-menu.js';
import { transportMenu } from './transport-menu.js';

function departmentMenu(navigator: Navigator, show: ShowSource): Layer {
  const { settings } = navigator.box;
  const compiled = show.compiled();
  const departments = ['', ...(compiled ? departmentsOf(compiled) : [])];
  const items = departments.map((department) => ({
    label: department || 'All',
    choose(): void {
      navigator.close();
      navigator.attempt(() => changeSettings(settings, { 'panel.department': department }), 'Saved');
    },
  }));
  return pickOne('Department', items, departments.indexOf(settings.current['panel.department']));
}

function cueItems(navigator: Navigator, show: ShowSource): MenuItem[] {
  const { box } = navigator;
  const armed = show.armed();
  const toggle = (): void => box.command({ command: armed ? 'disarm' : 'arm' });
  return [
    {
      label: 'Arm cues',
      value: armed ? 'ARMED' : 'off',
      choose: () => navigator.attempt(toggle, armed ? 'Cues will not fire' : 'Cues are armed'),
    },
    {
      label: 'Department',
      value: box.settings.current['panel.department'] || 'All',
      choose: () => navigator.open(departmentMenu(navigator, show)),
    },
  ];
}

function factoryReset(navigator: Navigator): void {
  confirm(navigator, `Erase all settings and presets? ${BREAKS_OUTPUT}`, 'Reset', () =>
    navigator.attempt(() => navigator.box.settings.factoryReset(), 'Settings reset'),
  );
}

/** `show` is given only while there are cues to be seen. */
export function mainMenu(navigator: Navigator, show: ShowSource | undefined): Layer {
  const branch = (label: string, layer: () => Layer): MenuItem => ({
    label,
    value: '›',
    choose: () => navigator.open(layer()),
  });
  return new Menu('Menu', () => [
    ...(show ? cueItems(navigator, show) : []),
    branch('Transport', () => transportMenu(navigator, show)),
    ...SETTING_GROUPS.map((group) => branch(group.title, () => settingsMenu(navigator, group))),
    branch('Presets', () => presetsMenu(navigator)),
    { label: 'Factory reset', choose: () => factoryReset(navigator) },
  ]);
}
