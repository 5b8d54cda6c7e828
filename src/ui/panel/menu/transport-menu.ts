import { COMMAND_HELP, type Command, parseCommand } from '../../../engine/commands.js';
import type { CompiledShow } from '../../../engine/cues/compile.js';
import { startsOf } from '../../../engine/cues/view.js';
import { messageOf } from '../../../engine/errors.js';
import { changeSettings } from '../change-settings.js';
import type { ShowSource } from '../show-source.js';
import { DigitEditor, timecodeWheels } from './digit-editor.js';
import type { Layer, Navigator } from './layer.js';
import { Menu, type MenuItem } from './list.js';
import { BREAKS_OUTPUT, complain, confirm } from './notices.js';
import { numberEditor } from './number-editor.js';

const SKIP_RANGE = { min: -9999, max: 9999, step: 1, unit: 'frames' };

/** Asks first while an output runs, unless the command only starts it. `leave` closes the command's editor. */
function run(navigator: Navigator, command: Command, title: string, leave?: () => void): void {
  const { box } = navigator;
  try {
    parseCommand(command, box.settings.current);
  } catch (error) {
    complain(navigator, messageOf(error));
    return;
  }
  const work = (): void => {
    leave?.();
    navigator.attempt(() => box.command(command), title);
  };
  if (command.command === 'start' || box.status().motion !== 'running') work();
  else confirm(navigator, `${title}? ${BREAKS_OUTPUT}`, 'Go ahead', work);
}

function locate(navigator: Navigator): void {
  const leave = navigator.mark();
  const submit = (timecode: string): void => run(navigator, { command: 'locate', timecode }, `To ${timecode}`, leave);
  const wheels = timecodeWheels(navigator.box.status().timecode?.replace(/\d+$/, '00') ?? '00:00:00:00');
  navigator.open(new DigitEditor({ title: 'Locate', help: 'Takes the generator to this time.', submit }, wheels));
}

function skip(navigator: Navigator): void {
  const leave = navigator.mark();
  const submit = (text: string): void =>
    run(navigator, { command: 'skip', frames: Number(text) }, `Skip ${Number(text)} frames`, leave);
  navigator.open(numberEditor({ title: 'Skip', help: COMMAND_HELP.skip.replaceAll('`', ''), submit }, SKIP_RANGE, 0));
}

function startsMenu(navigator: Navigator, compiled: CompiledShow): Layer {
  const leave = navigator.mark();
  const items = startsOf(compiled).map(({ name, timecode }) => ({
    label: name,
    aside: timecode,
    choose: () => run(navigator, { command: 'locate', timecode }, `To ${name}`, leave),
  }));
  return new Menu('Go to', () => items);
}

/** A CueMaster that is following can become the master. */
export function offerTheLead(navigator: Navigator): void {
  const lead = (): Promise<void> => changeSettings(navigator.box.settings, { mode: 'generate' });
  confirm(
    navigator,
    `Stop following, and run the show from ${navigator.box.settings.current['generate.start']}?`,
    'Take over',
    () => navigator.attempt(lead, 'Run'),
  );
}

export function transportMenu(navigator: Navigator, show?: ShowSource): Layer {
  const compiled = show?.compiled();
  const hasStarts = compiled && startsOf(compiled).length > 0;
  const item = (label: string, command: Command): MenuItem => ({ label, choose: () => run(navigator, command, label) });
  const generating = [
    item('Start', { command: 'start' }),
    item('Stop', { command: 'stop' }),
    item('Hold', { command: 'hold' }),
    item('Reset to start', { command: 'reset' }),
    ...(hasStarts ? [{ label: 'Go to song…', choose: () => navigator.open(startsMenu(navigator, compiled)) }] : []),
    { label: 'Locate…', choose: () => locate(navigator) },
    { label: 'Skip…', choose: () => skip(navigator) },
  ];
  const following = [item('Return to main source', { command: 'return' })];
  return new Menu('Transport', () => [
    ...(navigator.box.settings.current.mode === 'generate' ? generating : following),
    item('Jam now', { command: 'jam' }),
  ]);
}
