// The front panel's buttons and encoder. The box times long presses and repeats, so it is told of each down and up.
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { attempt, request, unlock } from '../box/request.js';
import { access } from '../box/stream.js';
import { Button } from './controls.js';

const RENEW_HOLD_MS = 500;
const DEGREES_A_CLICK = 15;
const WHEEL_PIXELS_A_CLICK = 40;
const CLICKS_OF_KEY: Readonly<Record<string, number>> = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

let queue = Promise.resolve(true);

/** In order, since separate requests can overtake one another. What waits behind a failure is stale, and is dropped. */
function send(path: string, body: object): void {
  if (!access.value.allowed) return;
  const sent = queue.then((ok) => ok && attempt(request('POST', `/api/panel/${path}`, body)));
  queue = sent;
  sent.then(() => {
    if (queue === sent) queue = Promise.resolve(true);
  });
}

/** The handlers of an element that is held down for as long as a pointer or a key is. */
function usePush(name: string): object {
  const renewal = useRef<ReturnType<typeof setInterval> | undefined>(undefined);
  const tell = (body: object): void => send(`buttons/${name}`, body);
  function press(): void {
    if (renewal.current !== undefined) return;
    tell({ down: true });
    renewal.current = setInterval(() => tell({ down: true }), RENEW_HOLD_MS);
  }
  function release(): void {
    if (renewal.current === undefined) return;
    clearInterval(renewal.current);
    renewal.current = undefined;
    tell({ down: false });
  }
  function onKey(event: KeyboardEvent): void {
    if ((event.key !== ' ' && event.key !== 'Enter') || !access.value.allowed) return;
    event.preventDefault();
    if (event.type === 'keyup') release();
    else if (!event.repeat) press();
  }
  useEffect(() => release, []);
  return {
    onPointerDown: (event: PointerEvent) => event.button === 0 && press(),
    onPointerUp: release,
    onPointerLeave: release,
    onPointerCancel: release,
    onBlur: release,
    onKeyDown: onKey,
    onKeyUp: onKey,
    onContextMenu: (event: Event) => event.preventDefault(),
    // A screen reader clicks with neither a pointer nor a key.
    onClick: ({ detail }: MouseEvent) => (access.value.allowed ? detail === 0 && tell({}) : unlock()),
  };
}

export function PanelButton({ name, label }: { name: string; label: string }): JSX.Element {
  return (
    <button type="button" class="key" {...usePush(name)}>
      {label}
    </button>
  );
}

export function Encoder({ name, label }: { name: string; label: string }): JSX.Element {
  const [position, setPosition] = useState(0);
  const wheeled = useRef(0);
  function turn(clicks: number): void {
    if (!access.value.allowed) return void unlock();
    setPosition((before) => before + clicks);
    send('encoder', { clicks });
  }
  function onWheel(event: WheelEvent): void {
    if (!access.value.allowed) return;
    event.preventDefault();
    wheeled.current += event.deltaY;
    if (event.deltaMode === event.DOM_DELTA_PIXEL && Math.abs(wheeled.current) < WHEEL_PIXELS_A_CLICK) return;
    turn(Math.sign(wheeled.current));
    wheeled.current = 0;
  }
  function onKeyDown(event: KeyboardEvent): void {
    if (!CLICKS_OF_KEY[event.key]) return;
    event.preventDefault();
    turn(CLICKS_OF_KEY[event.key]);
  }
  return (
    <fieldset class="encoder" aria-label="Encoder; the arrow keys turn it" onWheel={onWheel} onKeyDown={onKeyDown}>
      <button type="button" class="knob" {...usePush(name)}>
        <span class="pointer" style={{ rotate: `${position * DEGREES_A_CLICK}deg` }} />
        {label}
      </button>
      <Button icon="left" aria-label="Turn left" onClick={() => turn(-1)} />
      <Button icon="right" aria-label="Turn right" onClick={() => turn(1)} />
    </fieldset>
  );
}
