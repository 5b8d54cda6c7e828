// The box's front panel. The display's pixels are the ones that the box drew.
import './front-panel.css';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { PanelState } from '../../messages.js';
import { useIsLive } from '../box/live.js';
import { useValue } from '../box/observable.js';
import { access, useTopic } from '../box/stream.js';
import type { Tone } from './controls.js';
import { Encoder, PanelButton } from './panel-controls.js';
import { RackUnit } from './rack-unit.js';

const ENCODER_PUSH = 'select';
const LED_TONES: Readonly<Record<string, Tone>> = { holdover: 'caution', alarm: 'bad' };

async function imageOf({ width, height, pixels }: PanelState): Promise<ImageData> {
  const packed = new Blob([Uint8Array.from(atob(pixels), (character) => character.charCodeAt(0))]);
  const unpacked = new Response(packed.stream().pipeThrough(new DecompressionStream('deflate')));
  const [colours, image] = [new Uint16Array(await unpacked.arrayBuffer()), new ImageData(width, height)];
  const { data } = image;
  for (let i = 0; i < colours.length; i++) {
    data[4 * i] = ((colours[i] >> 11) * 255) / 31;
    data[4 * i + 1] = (((colours[i] >> 5) & 63) * 255) / 63;
    data[4 * i + 2] = ((colours[i] & 31) * 255) / 31;
    data[4 * i + 3] = 255;
  }
  return image;
}

function Display({ panel }: { panel: PanelState }): JSX.Element {
  const [canvas, live] = [useRef<HTMLCanvasElement>(null), useIsLive()];
  const drawing = useRef<Promise<unknown>>(Promise.resolve());
  const newest = useRef(panel);
  newest.current = panel;
  useEffect(() => {
    // In order, and skipping what a slow phone has fallen behind on.
    drawing.current = drawing.current.then(async () => {
      if (newest.current.pixels !== panel.pixels) return;
      const image = await imageOf(panel);
      canvas.current?.getContext('2d')?.putImageData(image, 0, 0);
    });
  }, [panel.pixels]);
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
  const panel = useTopic<PanelState>(useValue(access).allowed ? 'panel' : 'panel-guest');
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
