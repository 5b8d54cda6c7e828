import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readChronyTracking, readPtpStatus } from '../../../src/drivers/clock/time-daemons.js';
import { isListed, parseSenders } from '../../../src/engine/network/senders.js';
import { applyPatch } from '../../../src/engine/settings/change.js';
import { DEFAULT_SETTINGS } from '../../../src/engine/settings/schema.js';
import { NETWORK_SERVICES } from '../../../src/runtime/network/services.js';
import { NETWORK_TASKS } from '../../../src/runtime/network/tasks.js';
import { PROTOCOLS_SCREEN } from '../../../src/ui/panel/screens/protocols.js';
import { host } from '../../support/network/lan.js';

describe('settings', () => {
  it('start nothing by default', () => {
    expect(
      [...NETWORK_TASKS, ...NETWORK_SERVICES].filter((part) => part.wanted?.(DEFAULT_SETTINGS, true) ?? true),
    ).toEqual([]);
  });

  it('list senders by address and subnet, and name what is neither', () => {
    const listed = (text: string) => [1, 127, 128].filter((number) => isListed(host(number), parseSenders(text)));
    expect(['Any', '10.0.0.9/25', '10.0.0.1;  10.0.0.128', '0.0.0.0/0', 'localhost'].map(listed)).toEqual([
      [1, 127, 128],
      [1, 127],
      [1, 128],
      [1, 127, 128],
      [],
    ]);
    for (const text of ['desk', '10.0.0.256', '10.0.0.0/33', '10.0.0.1/', ','])
      expect(() => applyPatch(DEFAULT_SETTINGS, { 'osc.senders': text })).toThrow(/^osc.senders: /);
  });
});

describe("the system clock's state", () => {
  const tracking = (id: string, leap: string) =>
    `${id},10.0.0.2,4,1798149600.1,0.000012300,0.0,0.0,0.1,0.0,0.1,0.0,0.0,64.0,${leap}\n`;
  const ptp = (offsetNs: number, state: string) =>
    `\t\tmaster_offset  ${offsetNs}\n\t\tgmPresent  true\n\t\tgmIdentity  020000.fffe.000012\n\t\tportState  ${state}\n`;

  it('is read from chrony', () => {
    const synchronised = { state: 'synchronised', daemon: 'chrony', reference: '10.0.0.2', offsetUs: -12.3 };
    expect(readChronyTracking(tracking('0A000002', 'Normal'))).toEqual(synchronised);
    for (const text of [tracking('00000000', 'Not synchronised'), tracking('7F7F0101', 'Normal')])
      expect(readChronyTracking(text)?.state).toBe('unsynchronised');
  });

  it('is read from linuxptp', () => {
    expect(readPtpStatus(ptp(-420, 'SLAVE'))).toMatchObject({ state: 'synchronised', offsetUs: -0.42 });
    for (const text of [ptp(3, 'UNCALIBRATED'), ptp(5e6, 'SLAVE')])
      expect(readPtpStatus(text)?.state).toBe('unsynchronised');
  });

  it('is not read into anything else', () => {
    const text = fc.oneof(
      fc.string({ unit: 'binary' }),
      fc.array(fc.constantFrom(',', '0', 'x', '\n'), { size: 'large' }).map((all) => all.join('')),
    );
    fc.assert(
      fc.property(text, (printed) => {
        expect([readChronyTracking(printed), readPtpStatus(printed)]).toEqual([null, null]);
      }),
      { numRuns: 500 },
    );
  });
});

describe("the panel's protocols screen", () => {
  const contextOf = (services: object, devices: object[] = []) =>
    ({ steady: { services, devices, counters: { artnetMalformed: 3 } } }) as never;

  it('is offered once a protocol is on, and goes through senders, counters, faults and the clock', () => {
    expect(PROTOCOLS_SCREEN.offered?.(contextOf({}))).toBe(false);
    const context = contextOf(
      {
        artnet: { sender: '10.0.0.2:6454', secondSender: '10.0.0.3:6454', listeningOn: '0.0.0.0:6454' },
        'clock-sync': { state: 'unsynchronised', daemon: 'chrony', reference: null, offsetUs: null },
      },
      [{ role: 'rtpmidi', state: 'missing', problem: 'the port is in use' }],
    );
    const rows = Array.from({ length: PROTOCOLS_SCREEN.positions?.(context) ?? 0 }, (_, position) => {
      const { title, rows, first } = PROTOCOLS_SCREEN.page(context, position) as never as Record<string, never>;
      return `${title}, ${rows[first].label}: ${rows[first].value}`;
    });
    expect(rows).toEqual([
      'Art-Net, State: two senders',
      'Art-Net, From: 10.0.0.2:6454',
      'Art-Net, On: 0.0.0.0:6454',
      'Art-Net, Malformed: 3',
      'RTP-MIDI, State: failed',
      'System clock, State: not in sync',
      'System clock, Kept by: chrony',
    ]);
  });
});
