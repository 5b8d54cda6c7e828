// The main thread's share of playing a show. It is loaded only once there is one.
import { systemClock } from '../../drivers/clock/system-clock.js';
import { formatActions } from '../../engine/cues/action-text.js';
import { type CompiledCue, type CompiledShow, compileShow } from '../../engine/cues/compile.js';
import { CONTACT_COUNT } from '../../engine/cues/program.js';
import type { Show } from '../../engine/cues/show.js';
import { parseRate } from '../../engine/timecode/rate.js';
import { buildProgram } from '../../media/cues/program.js';
import type { FiredEntry } from '../../ui/show-keeper.js';
import { drivesBoardLines } from '../device-choice.js';
import type { ServiceContext } from '../services/service.js';
import { allocateRing, Ring } from '../shared/ring.js';
import { ContactEdges } from './contact-edges.js';
import { ContactThread } from './contact-thread.js';
import { OscTargets } from './osc-targets.js';
import { FIRED, tellCues } from './plan.js';
import { ProgramStore } from './program-store.js';

const FIRED_RING = 4096;
const FIRED_KEPT = 1000;
const DRAIN_MS = 100;
const TEND_MS = 1000;

export class Performance {
  /** Oldest first. */
  readonly fired: FiredEntry[] = [];
  private current: CompiledShow | null = null;
  private revision = 0;
  private lastFiredId = 0;
  private usedTargets: number[] = [];
  private hasPulses = false;
  private logged: readonly string[] = [];
  private readonly programs = new ProgramStore<readonly CompiledCue[]>();
  private readonly ring: Ring;
  private readonly edges = new ContactEdges();
  private readonly contacts: ContactThread;
  private readonly targets = new OscTargets((places) => tellCues(this.context, 'oscTargets', places));

  constructor(private readonly context: ServiceContext) {
    const fired = allocateRing(FIRED_RING, Object.keys(FIRED).length);
    this.ring = new Ring(fired);
    this.contacts = new ContactThread(context.box, this.edges);
    tellCues(context, 'traces', { fired, contacts: this.edges.memory });
    const timers = [setInterval(() => this.drain(), DRAIN_MS), setInterval(() => this.tend(), TEND_MS)];
    context.onStop(() => this.contacts.stop());
    context.onStop(() => timers.forEach(clearInterval));
    context.onStop(context.box.settings.onChange(() => this.tend()));
  }

  play(show: Show): void {
    this.current = compileShow(show, parseRate(this.context.box.status().rate ?? show.rate));
    const program = buildProgram(this.current, ++this.revision);
    this.usedTargets = [...new Set(program.osc.tags)].sort();
    this.hasPulses = program.pulses.tags.length > 0;
    this.tend();
    tellCues(this.context, 'program', this.programs.add(program, this.current.cues));
  }

  /** For the output's rate. */
  compiled(): CompiledShow | null {
    const { rate } = this.context.box.status();
    if (this.current && rate && rate !== this.current.rate.name)
      this.current = compileShow(this.current.show, parseRate(rate));
    return this.current;
  }

  /** Which contacts are closed, from 1. */
  closedContacts(): number[] {
    return Array.from({ length: CONTACT_COUNT }, (_, i) => i + 1).filter((contact) => this.edges.countOf(contact) & 1);
  }

  /** The show's actions that can go nowhere. */
  warnings(): string[] {
    const { box, simulated } = this.context;
    const warnings = this.usedTargets.flatMap((target) => {
      const problem = this.targets.problemOf(target);
      return problem ? [`Cues cannot send OSC to target ${target}: ${problem}`] : [];
    });
    if (this.hasPulses && !simulated && !box.settings.current.relay)
      warnings.push('Cues cannot close contacts: relay is off');
    return warnings;
  }

  private tend(): void {
    const { box, simulated } = this.context;
    this.targets.follow(box.settings.current);
    this.contacts.tend(this.hasPulses && drivesBoardLines(box.settings.current, simulated));
    const warnings = this.warnings();
    for (const message of warnings)
      if (!this.logged.includes(message)) box.log({ kind: 'show', severity: 'warning', message });
    this.logged = warnings;
  }

  private drain(): void {
    const { ring } = this;
    for (let at = ring.peek(); at >= 0; ring.release(), at = ring.peek()) {
      const cue = this.programs.noteOf(ring.slots[at + FIRED.revision])?.[ring.slots[at + FIRED.cue]];
      if (cue) this.record(cue, systemClock.nowS() - ring.slots[at + FIRED.monotonicS]);
    }
    this.fired.splice(0, this.fired.length - FIRED_KEPT);
    this.programs.sweep();
  }

  private record({ cue, timecode }: CompiledCue, agoS: number): void {
    const { number, name, department } = cue;
    const time = new Date(Date.now() - 1000 * agoS).toISOString();
    const actions = formatActions(cue.actions);
    this.fired.push({ id: ++this.lastFiredId, time, timecode, number, name, department, actions });
    const message = ['Fired cue', number, name].filter(Boolean).join(' ');
    this.context.log({ kind: 'cue', severity: 'info', message, timecode });
  }
}
