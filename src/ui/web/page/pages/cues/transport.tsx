import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Command } from '../../../../../engine/commands.js';
import type { CompiledShow } from '../../../../../engine/cues/compile.js';
import { startsOf } from '../../../../../engine/cues/view.js';
import { changeSettings, command, mayDisrupt } from '../../box/actions.js';
import { useSettings } from '../../box/live.js';
import { attempt } from '../../box/request.js';
import { Button } from '../../components/controls.js';

async function interrupt(what: string, given: Command): Promise<void> {
  if (await mayDisrupt(what, 'Go ahead')) await command(given);
}

/** For a box that makes its own time. A CueMaster that is following is offered the lead. */
export function Transport({ compiled }: { compiled: CompiledShow }): JSX.Element | null {
  const { mode, product } = useSettings()?.values ?? {};
  const starts = useMemo(() => startsOf(compiled), [compiled]);
  function locate({ currentTarget }: { currentTarget: HTMLSelectElement }): void {
    void interrupt('Locating', { command: 'locate', timecode: currentTarget.value });
    currentTarget.value = '';
  }
  if (mode !== 'generate' && product !== 'cuemaster') return null;
  if (mode !== 'generate')
    return (
      <Button icon="play" onClick={() => attempt(changeSettings({ mode: 'generate' }))}>
        Run the show from this box
      </Button>
    );
  return (
    <div class="row show-transport">
      <Button icon="play" onClick={() => command({ command: 'start' })}>
        Start
      </Button>
      <Button icon="stop" onClick={() => interrupt('Stopping', { command: 'stop' })}>
        Stop
      </Button>
      <select aria-label="Go to" onChange={locate}>
        <option value="">Go to…</option>
        {starts.map(({ name, timecode }) => (
          <option key={name + timecode} value={timecode}>
            {name} · {timecode}
          </option>
        ))}
      </select>
    </div>
  );
}
