import { dirname, join } from 'node:path';
import { AUDIO, MIDI } from '../../../drivers/pins.js';
import { absent, type Finding, fault, ok } from './finding.js';
import type { Machine } from './machine.js';

const CONFIG_PATHS = ['/boot/firmware/config.txt', '/boot/config.txt'];
const MAX_INCLUDE_DEPTH = 4;

interface Overlay {
  readonly name: string;
  /** `FILE line N`. */
  readonly place: string;
}

/** Whether lines under a heading such as `[pi5]` count. One that does not name a model leaves it as it was. */
function appliesUnder(heading: string, model: string, before: boolean): boolean {
  if (heading === 'all' || heading === 'none') return heading === 'all';
  const generation = /^(?:pi|cm)(\d)/.exec(heading)?.[1];
  return generation === undefined ? before : generation === /(?:Pi|Module) (\d)/.exec(model)?.[1];
}

function overlaysIn(machine: Machine, path: string, depth = 0): Overlay[] {
  let applies = true;
  return machine
    .read(path)
    .split(/\r\n?|\n/)
    .flatMap((line, index) => {
      const heading = /^\s*\[(.*?)\]/.exec(line)?.[1];
      if (heading !== undefined) applies = appliesUnder(heading.toLowerCase(), machine.piModel, applies);
      if (!applies) return [];
      const included = /^\s*include\s+(\S+)/i.exec(line)?.[1];
      if (included && depth < MAX_INCLUDE_DEPTH) return overlaysIn(machine, join(dirname(path), included), depth + 1);
      const name = /^\s*dtoverlay\s*=\s*([\w-]+)/i.exec(line)?.[1];
      return name ? [{ name: name.toLowerCase(), place: `${path} line ${index + 1}` }] : [];
    });
}

function checkUartClock(machine: Machine, overlays: readonly Overlay[]): Finding | null {
  const harm = `fakes the UART's clock, so MIDI would run at 25431 baud in place of ${MIDI.baud}`;
  const listed = overlays.find(({ name }) => name.startsWith('midi-uart'));
  if (listed) return fault(`the ${listed.name} overlay ${harm}`, `Remove ${listed.place}, and restart.`);
  if (!machine.list('/proc/device-tree/clocks').some((name) => name.startsWith('midi_'))) return null;
  return fault(`a midi-uart overlay is loaded, which ${harm}`, 'Remove it from config.txt, and restart.');
}

function checkConsole(machine: Machine): Finding | null {
  const argument = `console=${MIDI.path.replace('/dev/', '')}`;
  if (!machine.read('/proc/cmdline').split(/[\s,]/).includes(argument)) return null;
  return fault("the kernel's console is on the MIDI port", `Remove ${argument} from cmdline.txt, and restart.`);
}

/** Whether the kernel has found the box's own sound card. */
export function hasBoardCard(machine: Machine): boolean {
  return machine.read('/proc/asound/cards').includes(`[${AUDIO.cardName} `);
}

export function checkOverlay(machine: Machine, wantsBoardCard: boolean): Finding[] {
  if (!machine.piModel) return [absent('this is not a Raspberry Pi')];
  const path = CONFIG_PATHS.find((each) => machine.has(each));
  const overlays = path ? overlaysIn(machine, path) : [];
  const clashes = [checkUartClock(machine, overlays), checkConsole(machine)].filter((finding) => finding !== null);
  if (hasBoardCard(machine)) return clashes.length > 0 ? clashes : [ok('the timekeeper overlay is loaded')];

  const listed = overlays.find(({ name }) => name === 'timekeeper');
  if (listed) {
    const remedy =
      'Copy timekeeper.dtbo into the overlays folder beside it and restart; "dmesg" shows what else failed.';
    return [
      fault(`${listed.place} asks for the timekeeper overlay, but its sound card is not there`, remedy),
      ...clashes,
    ];
  }
  const detail = 'the timekeeper overlay is not loaded';
  const remedy = `Add "dtoverlay=timekeeper" to ${path ?? 'config.txt'}, and restart.`;
  return [wantsBoardCard ? fault(detail, remedy) : absent(detail), ...clashes];
}
