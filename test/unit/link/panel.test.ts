import { expect, it } from 'vitest';
import { describeScene } from '../../../src/ui/panel/describe.js';
import { makeBox, Operator } from '../../support/panel/bench.js';

const QUIET = { name: 'Here', address: null, host: null, clients: 0, standbys: 0, supplier: null, warnings: [] };
const HOST = { name: 'Stage', address: '10.0.0.1:8013', isStandby: false, offsetUs: 12, roundTripUs: 340 };

function screenOf(role: string, link: object | undefined, roster: object[] = [], devices: object[] = []) {
  const { box } = makeBox({ 'link.role': role });
  const status = () => ({ ...box.status(), devices, services: { link: link && { ...QUIET, role, ...link } } });
  const operator = new Operator({ ...box, status, service: () => ({ roster: () => roster }) });
  operator.view('Link');
  return `${describeScene(operator.panel.scene(false))} ${JSON.stringify(operator.page.rows)}`;
}

it('the panel has no link screen while the link is off', () => {
  expect(() => screenOf('off', undefined)).toThrow(/no screen called Link/);
});

it("the panel shows a client's host, and its loss", () => {
  expect(screenOf('client', { state: 'following', host: HOST })).toMatch(/following.*Stage.*\+12 µs.*0\.34 ms/);
  const lost = screenOf('client', { state: 'lost', host: HOST, warnings: ['No answer'] });
  expect(lost).toMatch(/lost.*No answer/);
  expect(lost).not.toContain('0.34');
});

it("the panel lists a host's clients", () => {
  const roster = [{ name: 'Spare', role: 'standby', offsetUs: 5, roundTripUs: 1500 }];
  expect(screenOf('host', { state: 'hosting', clients: 1 }, roster)).toMatch(
    /Spare \(standby\).*\+5 µs, trip 1\.50 ms/,
  );
});

it('the panel says why the link cannot start', () => {
  const devices = [{ role: 'link', name: 'Link', state: 'missing', problem: 'link.token is not set' }];
  expect(screenOf('host', undefined, [], devices)).toMatch(/not running.*link\.token is not set/);
});
