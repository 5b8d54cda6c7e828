// The box's front panel. The display's pixels are the ones that the box drew.
import './front-panel.css';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { PanelState } from '../../messages.js';
import { useIsLive } from '../box/live.js';
import type { Tone } from './controls.js';
import { Encoder, PanelButton } from './panel-controls.js';
import { PanelPainter, usePanel } from './panel-picture.js';
import { RackUnit } from './rack-unit.js';

const ENCODER_PUSH = 'select';
const LED_TONES: Readonly<Record<string, Tone>> = { holdover: 'caution', alarm: 'bad' };

function Display({ panel }: { panel: PanelState }): JSX.Element {
  const [canvas, live] = [useRef<HTMLCanvasElement>(null), useIsLive()];
  const [painter] = useState(() => new PanelPainter());
  useLayoutEffect(() => painter.paint(canvas.current, panel), [panel.pixels, panel.patch]);
  return (
    <div class="display" data-width={panel.width} role="img" aria-label={live ? panel.description : 'No contact'}>
      <canvas ref={canvas} width={panel.width} height={panel.height} />
      {!live && <p>NO CONTACT</p>}
    </div>
  );
}

function Leds({ leds }: Pick<PanelState, 'leds'>): JSX.Element {
  const live = useIsLive();
  return (
    <ul class="leds" aria-label="LEDs">
      {Object.entries(leds).map(([name, lit]) => (
        <li key={name} class={LED_TONES[name] ?? 'good'} data-lit={lit && live}>
          {name}
          <span class="unseen">{lit && live ? ' on' : ' off'}</span>
        </li>
      ))}
    </ul>
  );
}

export function FrontPanel({ large }: { large?: boolean }): JSX.Element {
  const panel = usePanel();
  const push = panel?.buttons.find(({ name }) => name === ENCODER_PUSH);
  const keys = panel?.buttons.filter((button) => button !== push);
  return (
    <RackUnit name="TimeKeeper" legend="Timecode processor" class={large ? 'front-panel large' : 'front-panel'}>
      {panel && <Leds leds={panel.leds} />}
      {panel && <Display panel={panel} />}
      <div class="keys">
        {keys?.map((button) => (
          <PanelButton key={button.name} {...button} />
        ))}
      </div>
      {push && <Encoder {...push} />}
    </RackUnit>
  );
}
