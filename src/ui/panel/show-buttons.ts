import { eligibleInputs } from '../../engine/sync/selector.js';
import { changeSettings } from './change-settings.js';
import type { Navigator } from './menu/layer.js';
import { offerTheLead } from './menu/transport-menu.js';

/** The three buttons that act on one press, whatever is on the display. */
export class ShowButtons {
  /** The mute that is on its way to disk, so that a second press undoes the first. */
  private muting: { readonly on: boolean } | null = null;

  constructor(
    private readonly navigator: Navigator,
    private readonly toast: (text: string) => void,
  ) {}

  transport(): void {
    const { box } = this.navigator;
    const running = box.status().motion === 'running';
    const { mode, product } = box.settings.current;
    if (mode === 'generate')
      this.navigator.attempt(() => box.command({ command: running ? 'stop' : 'start' }), running ? 'Stop' : 'Run');
    else if (product === 'cuemaster') offerTheLead(this.navigator);
    else this.toast('Only in generate mode');
  }

  mute(): void {
    const { settings } = this.navigator.box;
    const muting = { on: !(this.muting?.on ?? settings.current['output.mute']) };
    this.muting = muting;
    const change = (): Promise<void> =>
      changeSettings(settings, { 'output.mute': muting.on }).finally(() => {
        if (this.muting === muting) this.muting = null;
      });
    this.navigator.attempt(change, muting.on ? 'OUTPUTS MUTED' : 'Outputs on');
  }

  jam(): void {
    const { box } = this.navigator;
    const eligible = eligibleInputs(box.settings.current);
    const heard = box.status().inputs.some(({ name, state }) => state === 'running' && eligible.includes(name));
    this.navigator.attempt(() => box.command({ command: 'jam' }), heard ? 'Jam now' : 'No source to jam to');
  }
}
