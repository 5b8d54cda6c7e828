// The show of `replay --show`. MIDI goes to the rig's wire; OSC and pulses are only listed.
import { formatActions } from '../../engine/cues/action-text.js';
import { type CompiledShow, compileShow } from '../../engine/cues/compile.js';
import { type FiredCue, ShowPlayer } from '../../engine/cues/show-player.js';
import { InputError } from '../../engine/errors.js';
import type { Settings } from '../../engine/settings/schema.js';
import type { Rate } from '../../engine/timecode/rate.js';
import type { TimedSender, WireMoment } from '../../engine/wire/timed-sender.js';
import { buildProgram } from '../../media/cues/program.js';
import type { RigTask } from '../../runtime/virtual-rig.js';
import { oneLine } from './columns.js';
import { ShowFile } from './show-file.js';

export type FiredListener = (atS: number, cue: { timecode: string; message: string }) => void;

export class ReplayedShow implements RigTask {
  dueS = Number.POSITIVE_INFINITY;
  readonly midiSenders: readonly TimedSender[];
  private readonly file: ShowFile;
  private readonly player = new ShowPlayer({
    osc: () => {},
    contact: () => {},
    fired: (record) => this.report(record),
  });
  private readonly revisions: CompiledShow[] = [];
  private rate: Rate | undefined;

  constructor(
    path: string,
    settings: Settings,
    private readonly onFired: FiredListener,
  ) {
    this.file = new ShowFile(path);
    this.midiSenders = this.player.addMidiPort();
    this.player.configure(settings);
    this.player.armed = settings['cues.armOnBoot'];
    const { cues, songs } = this.load();
    if (cues.length + songs.length === 0) throw new InputError(`${path} has no cues and no songs`);
  }

  service(moment: Readonly<WireMoment>): void {
    const { motion, rate } = moment.timeline;
    // A file that states no rate is read at the one that turns out to run.
    if (motion !== 'absent' && rate !== this.rate) {
      this.rate = rate;
      this.load();
    }
    this.player.service(moment);
    this.dueS = this.player.dueS;
  }

  private load(): CompiledShow {
    const preview = this.file.read({ rate: this.rate });
    this.file.warn(preview);
    const compiled = compileShow(preview.show, this.rate);
    this.player.load(buildProgram(compiled, this.revisions.push(compiled) - 1));
    return compiled;
  }

  private report({ cue: index, revision, atS }: Readonly<FiredCue>): void {
    const { cue, timecode } = this.revisions[revision].cues[index];
    const title = ['Cue', cue.number, cue.name].filter(Boolean).join(' ');
    const message = oneLine(cue.actions.length > 0 ? `${title}: ${formatActions(cue.actions)}` : title);
    this.onFired(atS, { timecode, message });
  }
}
