// A menu for each group of the schema, so that a new setting needs nothing here.

import { messageOf } from '../../../engine/errors.js';
import { applyPatch } from '../../../engine/settings/change.js';
import type { SettingKey } from '../../../engine/settings/schema.js';
import type { SettingGroup, SettingSpec, SettingValue } from '../../../engine/settings/spec.js';
import { changeSettings } from '../change-settings.js';
import type { Layer, Navigator } from './layer.js';
import { Menu } from './list.js';
import { BREAKS_OUTPUT, complain, confirm } from './notices.js';
import { valueEditor } from './value-editor.js';

function shownValue(spec: SettingSpec, value: SettingValue): string {
  if (spec.secret) return value === spec.default ? 'not set' : 'set';
  if (spec.type === 'switch') return value ? 'on' : 'off';
  return spec.type === 'number' && spec.unit ? `${value} ${spec.unit}` : String(value) || '-';
}

function edit(navigator: Navigator, key: SettingKey, spec: SettingSpec): void {
  const { settings } = navigator.box;
  const { label, help, secret, disrupts } = spec;
  const leave = navigator.mark();
  const save = (text: string): void => {
    leave();
    navigator.attempt(() => changeSettings(settings, { [key]: text }), 'Saved', secret);
  };
  const submit = (text: string): void => {
    let value: SettingValue;
    try {
      value = applyPatch(settings.current, { [key]: text })[key];
    } catch (error) {
      complain(navigator, messageOf(error).replace(`${key}: `, ''), secret);
      return;
    }
    const question = `${label}: ${shownValue(spec, value)}? ${BREAKS_OUTPUT}`;
    if (value === settings.current[key]) leave();
    else if (disrupts) confirm(navigator, question, 'Change', () => save(text));
    else if (secret && value === spec.default) confirm(navigator, `Clear the ${label}?`, 'Clear', () => save(text));
    else save(text);
  };
  // A secret is entered afresh, never shown.
  const start = secret ? spec.default : settings.current[key];
  navigator.open(valueEditor(navigator, { title: label, help, secret, submit }, spec, start));
}

export function settingsMenu(navigator: Navigator, group: SettingGroup): Layer {
  const entries = Object.entries(group.settings) as [SettingKey, SettingSpec][];
  return new Menu(group.title, () =>
    entries.map(([key, spec]) => ({
      label: spec.label,
      value: shownValue(spec, navigator.box.settings.current[key]),
      choose: () => edit(navigator, key, spec),
    })),
  );
}
