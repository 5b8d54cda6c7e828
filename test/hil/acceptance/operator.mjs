// What only a person can judge.
import { setTimeout as sleep } from 'node:timers/promises';
import { openEvdevControls } from '../../../dist/drivers/buttons/evdev.js';
import { BUTTONS, CONTACTS, HEARTBEAT, LEDS } from '../../../dist/drivers/pins.js';
import { beat, POWERED_LINES, withLines } from './lines.mjs';

const BLINK_MS = 1000;
const CONTROLS_WAIT_MS = 60_000;

/** It blinks while the question stands, so that a line stuck either way fails. */
function askAbout(name, names, ask, question) {
  return withLines(names, async (lines) => {
    const timer = setInterval(() => {
      if (lines.heartbeat) beat(lines);
      lines[name].set(Math.floor(performance.now() / BLINK_MS) % 2 === 0);
    }, HEARTBEAT.toggleMs / 5);
    const isGood = await ask(question).finally(() => clearInterval(timer));
    if (!isGood) throw new Error('the operator said no');
    return 'the operator said yes';
  });
}

export async function checkContacts(judge, ask) {
  for (const name of Object.keys(CONTACTS))
    await judge(`Contact ${name}`, () => askAbout(name, POWERED_LINES, ask, `Does ${name} open and close, in turn?`));
}

export async function checkLeds(judge, ask) {
  for (const name of Object.keys(LEDS))
    await judge(`LED ${name}`, () => askAbout(name, Object.keys(LEDS), ask, `Does the ${name} LED alone blink?`));
}

export function checkControls(judge, ask) {
  return judge('Controls', async () => {
    if (!(await ask('Next, press each button and the knob, and turn it both ways. Ready?')))
      throw new Error('the operator said no');
    const controls = openEvdevControls();
    const awaited = new Set([...Object.keys(BUTTONS), 'clockwise', 'anticlockwise']);
    const listener = {
      setButton: (name, down) => down && awaited.delete(name),
      turn: (clicks) => awaited.delete(clicks > 0 ? 'clockwise' : 'anticlockwise'),
    };
    try {
      for (const endMs = performance.now() + CONTROLS_WAIT_MS; awaited.size > 0 && performance.now() < endMs; ) {
        await sleep(controls.pollMs);
        controls.poll(performance.now(), listener);
      }
    } finally {
      controls.close();
    }
    if (awaited.size > 0) throw new Error(`nothing came from ${[...awaited].join(', ')}`);
    return 'each one answered';
  });
}
