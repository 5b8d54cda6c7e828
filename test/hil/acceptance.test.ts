import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { standInBoard } from '../support/box/board.js';
import { needs, noPackage } from '../support/needs.js';
import { noPseudoTerminal, pseudoTerminal } from '../support/pseudo-terminal.js';
import { noStandInCard, standInCard } from '../support/stand-in-card.js';

function accept(args: string[], env: object, input = '') {
  const options = { encoding: 'utf8', env: { ...process.env, ...env }, input } as const;
  const { status, stdout } = spawnSync(process.execPath, ['test/hil/acceptance/main.mjs', ...args], options);
  const rows = [...stdout.matchAll(/^([A-Z]{4}) {2}(.+?) {2,}(.*)$/gm)];
  return { status, ...Object.fromEntries(rows.map(([, verdict, jack, detail]) => [jack, `${verdict} ${detail}`])) };
}

const like = (pattern) => expect.stringMatching(pattern);

describe('the acceptance test, on stand-ins', () => {
  needs(noStandInCard, noPseudoTerminal, noPackage('serialport'));

  test('passes the jacks that are cabled, and fails the one that is not, a stuck relay and a wrong baud rate', async () => {
    const [card, board] = [standInCard({ loopDelay: 48 }), standInBoard()];
    const { path } = await pseudoTerminal({ loopBack: true });
    const args = ['--audio', card.name, '--midi', path, '--ethernet', 'lo'];
    expect(accept(args, { ...card.env, ...board.env }, 'y\nwhat?\nNo\n')).toMatchObject({
      status: 1,
      'LTC A in': like(/^PASS \d+ frames at -1\d dBFS/),
      'LTC B in': like(/^FAIL nothing came back/),
      'LTC out': like(/^PASS/),
      'Bypass relay': like(/^FAIL the DAC stays on/),
      'MIDI out': like(/^PASS/),
      'MIDI in': like(/^PASS/),
      'MIDI baud rate': like(/^FAIL .* not within 1 %/),
      Ethernet: like(/^PASS/),
      'Contact cue1': like(/^PASS/),
      'Contact cue2': like(/^FAIL/),
      'Contact cue3': like(/^SKIP/),
    });
    expect(['cue1', 'cue2', 'dacEnable', 'heartbeat'].filter(board.isOn)).toEqual([]);
  });

  test('names each device that is missing', () => {
    expect(accept(['--audio', 'hw:None', '--midi', '/none', '--ethernet', 'none'], standInBoard().env)).toMatchObject({
      status: 1,
      'LTC A in': like(/^FAIL hw:None/),
      'LTC out': like(/^FAIL/),
      'MIDI in': like(/^FAIL \/none: there is no such serial port/),
      Ethernet: like(/^FAIL none has no link/),
    });
  });
});
