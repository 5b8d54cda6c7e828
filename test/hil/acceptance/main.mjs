#!/usr/bin/env node
// The acceptance test of a real box: a pass or a fail for each jack. It needs only dist/, so it also runs on the image.
import { createInterface } from 'node:readline';
import { Command } from 'commander';
import { AUDIO, MIDI } from '../../../dist/drivers/pins.js';
import { checkEthernet, checkLtc, checkMidi } from './cables.mjs';
import { checkContacts, checkControls, checkLeds } from './operator.mjs';

const GUIDE = `
Stop the firmware, and unplug the show: this sends timecode and closes the contacts. Cable LTC out to both LTC A and
LTC B with a splitter, MIDI out to MIDI in, and Ethernet to a switch. Have a continuity tester for the contacts.
With </dev/null it asks nothing, and skips what needs a person.`;

const options = new Command('timekeeper-acceptance')
  .description('Tests each jack of a box over loop-back cables. Exits 1 if one fails.')
  .option('--audio <NAME>', 'the sound card', `hw:${AUDIO.cardName}`)
  .option('--midi <PATH>', 'the MIDI port', MIDI.path)
  .option('--ethernet <NAME>', 'the network interface', 'eth0')
  .addHelpText('after', GUIDE)
  .exitOverride(({ exitCode }) => process.exit(exitCode && 2))
  .parse()
  .opts();

const input = createInterface({ input: process.stdin, terminal: false });
const answers = input[Symbol.asyncIterator]();
const totals = { PASS: 0, FAIL: 0, SKIP: 0 };

class Unanswered extends Error {}

/** Resolves with whether the answer is yes. */
async function ask(question) {
  for (;;) {
    process.stderr.write(`${question} [y/n] `);
    const { value, done } = await answers.next();
    if (!process.stdin.isTTY) process.stderr.write('\n');
    if (done) throw new Unanswered('it needs a person');
    if (/^\s*(y|yes|n|no)\s*$/i.test(value)) return /y/i.test(value);
  }
}

/** `check` returns what it found, or throws what is wrong. */
async function judge(jack, check) {
  const [verdict, detail] = await Promise.resolve()
    .then(check)
    .then(
      (found) => ['PASS', found],
      (error) => [error instanceof Unanswered ? 'SKIP' : 'FAIL', error.message],
    );
  totals[verdict]++;
  console.log(`${verdict}  ${jack.padEnd(14)}  ${detail}`);
}

await checkLtc(judge, options.audio);
await checkMidi(judge, options.midi);
await checkEthernet(judge, options.ethernet);
await checkContacts(judge, ask);
await checkLeds(judge, ask);
await checkControls(judge, ask);
input.close();
console.log(`${totals.PASS} passed, ${totals.FAIL} failed, ${totals.SKIP} skipped`);
process.exitCode = totals.FAIL > 0 ? 1 : 0;
