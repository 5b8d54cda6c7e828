// What goes out, and the controls that an operator needs during a show.
import type { ComponentChildren, JSX } from 'preact';
import type { BoxStatus } from '../../../../box.js';
import { clockTime, figure, rateTitle, sourceTitle } from '../../../../wording.js';
import { changeSettings, command, mayDisrupt } from '../../box/actions.js';
import { status as latestStatus, useSettings, useStatus } from '../../box/live.js';
import { attempt } from '../../box/request.js';
import { Button, Entry, Readouts, Segmented } from '../../components/controls.js';
import { Icon } from '../../components/icon.js';
import { LiveTimecode, StateBadge } from '../../components/state.js';

const MODES = [
  ['chase', 'Chase'],
  ['jam', 'Jam'],
  ['generate', 'Generate'],
] as const;

function factsOf(status: BoxStatus | undefined, offset: unknown): Record<string, ComponentChildren> {
  const { freewheelLeftS = null, holdoverS = null } = status ?? {};
  return {
    Source: status ? sourceTitle(status) : '-',
    Rate: rateTitle(status?.rate ?? null) || '-',
    'User bits': status?.userBits ?? '-',
    ...(freewheelLeftS === null && holdoverS === null && { Offset: String(offset ?? '-') }),
    ...(freewheelLeftS === null && holdoverS !== null && { 'Running on for': clockTime(holdoverS) }),
    ...(freewheelLeftS !== null && { 'Stops in': figure(freewheelLeftS, 's', 1) }),
  };
}

function Warnings({ status }: { status: BoxStatus | undefined }): JSX.Element {
  return (
    <ul class="warnings" aria-label="Warnings">
      {status?.warnings.map((text) => (
        <li key={text}>
          <Icon name="warning" />
          {text}
        </li>
      ))}
    </ul>
  );
}

function Transport({ motion }: { motion: string | undefined }): JSX.Element {
  const reset = async (): Promise<boolean> => (await mayDisrupt('A reset', 'Reset')) && command({ command: 'reset' });
  const locate = async (timecode: string): Promise<boolean> =>
    (await mayDisrupt('A locate', 'Locate')) && command({ command: 'locate', timecode });
  return (
    <>
      <fieldset class="segmented" aria-label="Generator">
        <Button icon="reset" aria-label="Reset" title="Reset" onClick={reset} />
        <Button
          icon="play"
          tone="good"
          aria-pressed={motion === 'running'}
          onClick={() => command({ command: 'start' })}
        >
          Start
        </Button>
        <Button icon="hold" aria-pressed={motion === 'held'} onClick={() => command({ command: 'hold' })}>
          Hold
        </Button>
        <Button icon="stop" onClick={() => command({ command: 'stop' })}>
          Stop
        </Button>
      </fieldset>
      <Entry class="timecode" label="Locate to" placeholder="HH:MM:SS:FF" action="Locate" onEnter={locate} />
    </>
  );
}

async function returnToPreferred(): Promise<void> {
  const disagrees = latestStatus.value?.inputs.some(({ differenceFrames }) => Math.abs(differenceFrames ?? 0) >= 1);
  if (!disagrees || (await mayDisrupt('Returning to a source that disagrees', 'Return')))
    await command({ command: 'return' });
}

export function Output(): JSX.Element {
  const [status, values] = [useStatus(), useSettings()?.values];
  const muted = values?.['output.mute'] === true;
  return (
    <section class="card output" aria-label="Output">
      <div class="output-digits">
        <LiveTimecode label="Output timecode" />
      </div>
      <div class="output-facts">
        <StateBadge />
        <Readouts values={factsOf(status, values?.offset)} />
      </div>
      <Warnings status={status} />
      <div class="row output-controls">
        <Segmented
          label="Mode"
          choices={MODES}
          value={values?.mode}
          onChoose={(mode) => attempt(changeSettings({ mode }))}
        />
        {values?.mode === 'generate' && <Transport motion={status?.motion} />}
        <div class="row end">
          {values?.mode !== 'generate' && <Button onClick={returnToPreferred}>Return to preferred</Button>}
          <Button icon="jam" onClick={() => command({ command: 'jam' })}>
            Jam now
          </Button>
          <Button
            icon="mute"
            tone="bad"
            aria-pressed={muted}
            onClick={() => attempt(changeSettings({ 'output.mute': !muted }))}
          >
            Mute
          </Button>
        </div>
      </div>
    </section>
  );
}
