import { parseActions } from '../../src/engine/cues/action-text.js';
import { checkShow } from '../../src/engine/cues/check-show.js';
import { compileShow } from '../../src/engine/cues/compile.js';
import { ShowPlayer } from '../../src/engine/cues/show-player.js';
import { applyPatch } from '../../src/engine/settings/change.js';
import { DEFAULT_SETTINGS } from '../../src/engine/settings/schema.js';
import { buildProgram } from '../../src/media/cues/program.js';
import { VirtualRig, type VirtualRigOptions } from '../../src/runtime/virtual-rig.js';

/** A checked show of one list. */
export const showOf = (cues: object[], songs: object[] = [], rate = '25') =>
  checkShow({ format: 'timekeeper-show', version: 1, rate, lists: [{ name: 'Main', cues }], songs });

export const cue = (timecode: string, actions = '', details = {}) => ({
  timecode,
  name: timecode,
  actions: parseActions(actions),
  ...details,
});

export const song = (start: string, end: string, tempoMap: object | null = {}, more = {}) => ({
  name: start,
  start,
  end,
  tempoMap,
  ...more,
});

export const hex = (bytes: Uint8Array, length = bytes.length) => Buffer.from(bytes.subarray(0, length)).toString('hex');

type Show = ReturnType<typeof showOf>;

/** An armed player that keeps what it sends. */
export function recordingPlayer(show: Show) {
  const revisions: ReturnType<typeof compileShow>[] = [];
  const sent = {
    fired: [] as { name: string; atS: number }[],
    osc: [] as string[],
    contacts: [] as [number, boolean, number][],
  };
  const clock = { nowS: () => 0 };
  const player = new ShowPlayer({
    osc: (target, bytes, length) => sent.osc.push(`${target} ${hex(bytes, length)}`),
    contact: (contact, closed) => sent.contacts.push([contact, closed, Math.round(clock.nowS() * 1000)]),
    fired: ({ cue, revision, atS }) => sent.fired.push({ name: revisions[revision].cues[cue].cue.name, atS }),
  });
  const load = (next: Show) => {
    const compiled = compileShow(next);
    player.load(structuredClone(buildProgram(compiled, revisions.push(compiled) - 1)));
  };
  load(show);
  player.armed = true;
  return { player, load, clock, ...sent, names: () => sent.fired.map(({ name }) => name) };
}

/** The whole engine in virtual time, playing a show. */
export function showRig(show: Show, patch = {}, options: Partial<VirtualRigOptions> = {}) {
  const recording = recordingPlayer(show);
  const settings = applyPatch(DEFAULT_SETTINGS, patch);
  const midi: { hex: string; atS: number }[] = [];
  const onMidi = (bytes: Uint8Array, length: number, atS: number) => midi.push({ hex: hex(bytes, length), atS });
  const rig = new VirtualRig({ settings, onMidi, midiSenders: recording.player.addMidiPort(), ...options });
  recording.player.configure(settings);
  recording.clock.nowS = () => rig.clock.nowS();
  rig.tasks.push(recording.player);
  const starting = (prefix: RegExp) => midi.filter((message) => prefix.test(message.hex));
  return { ...recording, rig, midi, starting };
}
