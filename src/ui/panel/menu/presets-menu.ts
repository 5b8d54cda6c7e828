import type { Layer, Navigator } from './layer.js';
import { Menu } from './list.js';
import { BREAKS_OUTPUT, confirm } from './notices.js';
import { TextEditor } from './text-editor.js';

const MAX_NAME_LENGTH = 24;

function unusedName(names: readonly string[]): string {
  let number = 1;
  while (names.includes(`Preset ${number}`)) number++;
  return `Preset ${number}`;
}

function saveAs(navigator: Navigator): void {
  const { presets } = navigator.box.settings;
  const leave = navigator.mark();
  const submit = (text: string): void => {
    const name = text.trim();
    const save = (): void => {
      leave();
      navigator.attempt(() => presets.save(name), 'Saved');
    };
    if (presets.names().includes(name)) confirm(navigator, `Replace "${name}"?`, 'Replace', save);
    else save();
  };
  const entry = { title: 'Preset name', help: 'Keeps the present settings under this name.', submit };
  navigator.open(new TextEditor(entry, unusedName(presets.names()), MAX_NAME_LENGTH));
}

function openPreset(navigator: Navigator, name: string): void {
  const { presets } = navigator.box.settings;
  const leave = navigator.mark();
  const actions = [
    ['Load', `Load "${name}"? ${BREAKS_OUTPUT}`, 'Loaded', () => presets.load(name)],
    ['Replace', `Replace "${name}" with the present settings?`, 'Saved', () => presets.save(name)],
    ['Delete', `Delete "${name}"?`, 'Deleted', () => presets.remove(name)],
  ] as const;
  const items = actions.map(([label, question, done, work]) => ({
    label,
    choose: () =>
      confirm(navigator, question, label, () => {
        leave();
        navigator.attempt(work, done);
      }),
  }));
  navigator.open(new Menu(name, () => items));
}

export function presetsMenu(navigator: Navigator): Layer {
  const { presets } = navigator.box.settings;
  return new Menu('Presets', () => [
    { label: 'Save as…', choose: () => saveAs(navigator) },
    ...presets.names().map((name) => ({ label: name, value: '›', choose: () => openPreset(navigator, name) })),
  ]);
}
