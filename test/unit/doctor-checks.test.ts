import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CONTACTS, DAC_ENABLE, HEARTBEAT, LEDS } from '../../src/drivers/pins.js';
import { findDevices } from '../../src/ui/cli/doctor/inventory.js';
import { Machine } from '../../src/ui/cli/doctor/machine.js';
import { checkOverlay } from '../../src/ui/cli/doctor/overlay-check.js';
import { checkButtons, checkDisplay, checkLines } from '../../src/ui/cli/doctor/panel-checks.js';
import { checkClock, checkKernel, checkWatchdog } from '../../src/ui/cli/doctor/system-checks.js';
import { scratchFolder } from '../support/cli.js';

const CONFIG = '/boot/firmware/config.txt';
const LINES = [DAC_ENABLE, HEARTBEAT, ...Object.values(LEDS), ...Object.values(CONTACTS)];
const HEALTHY_BOX = {
  [CONFIG]: readFileSync(new URL('../../board/config.txt', import.meta.url), 'utf8'),
  '/proc/device-tree/model': 'Raspberry Pi Compute Module 4 Rev 1.1\0',
  '/proc/cmdline': 'console=ttyAMA0,115200 ro',
  '/proc/version': 'Linux version 6.12.61 #1 SMP PREEMPT_RT',
  '/proc/sys/kernel/osrelease': '6.12.61\n',
  '/proc/asound/cards': [
    ' 0 [TimeKeeper     ]: simple-card - TimeKeeper',
    '                      TimeKeeper',
    ' 1 [USB            ]: USB-Audio - Desk 2x2',
    '                      Desk 2x2 at usb-1, high speed',
  ].join('\n'),
  '/proc/asound/pcm':
    '00-00: dac : dac : playback 1\n00-01: adc : adc : capture 1\n01-00: USB : USB : playback 1 : capture 1',
  '/sys/class/input/event0/device/name': 'timekeeper-buttons\n',
  '/sys/class/input/event3/device/name': 'timekeeper-encoder\n',
  ...Object.fromEntries(LINES.map(({ sysfsName }) => [`/sys/class/leds/${sysfsName}/brightness`, '0'])),
  ...Object.fromEntries(
    ['input/event0', 'input/event3', 'i2c-1', 'watchdog', 'ttyAMA3', 'tty1'].map((name) => [`/dev/${name}`, '']),
  ),
};

/** A healthy box's files, with these changed or, for null, taken away. */
function boxWith(changes: Record<string, string | null> = {}) {
  const root = scratchFolder();
  for (const [path, text] of Object.entries({ ...HEALTHY_BOX, ...changes })) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    if (text !== null) writeFileSync(join(root, path), text);
  }
  return new Machine(root);
}

const findings = (machine: Machine) => [
  ...checkOverlay(machine, true),
  ...checkKernel(machine),
  ...[checkDisplay, checkButtons, checkLines].map((check) => check(machine)),
  checkWatchdog(machine, true),
];

const complaints = (machine: Machine) =>
  findings(machine).flatMap(({ status, detail, remedy }) => (remedy ? [`${status}: ${detail}. ${remedy}`] : []));

describe('the doctor', () => {
  test('finds nothing wrong with a healthy box', () => {
    expect(findings(boxWith()).map(({ status }) => status)).toEqual(Array(6).fill('ok'));
  });

  test('lists cards and serial ports as the settings take them', () => {
    const found = findDevices(boxWith()).filter(({ setting }) => setting !== 'midi.usb');
    expect(found.map(({ value, description }) => `${value} ${description}`)).toEqual([
      'hw:TimeKeeper,0 TimeKeeper, output',
      'hw:TimeKeeper,1 TimeKeeper, input',
      'hw:USB,0 Desk 2x2, input and output',
      '/dev/ttyAMA3 serial port',
    ]);
  });

  test.each<[Record<string, string | null>, RegExp]>([
    [{ [CONFIG]: '\ufeffdtoverlay=timekeeper\r\n dtoverlay = midi-uart3\r\n' }, /^fault: .*25431.*config.txt line 2/],
    [{ [CONFIG]: 'include more.txt', '/boot/firmware/more.txt': '[cm4]\ndtoverlay=midi-uart0' }, /more.txt line 2/],
    [{ '/proc/device-tree/clocks/midi_clk3/name': '' }, /^fault: a midi-uart overlay is loaded/],
    [{ '/proc/cmdline': 'ro console=ttyAMA3,115200' }, /^fault: .*Remove console=ttyAMA3/],
    [{ '/proc/asound/cards': '' }, /^fault: .*asks for the timekeeper overlay.*timekeeper.dtbo/],
    [{ '/proc/asound/cards': '', [CONFIG]: '#dtoverlay=timekeeper' }, /^fault: .*Add "dtoverlay=timekeeper"/],
    [{ '/proc/version': 'Linux #1 SMP PREEMPT' }, /^warning: 6.12.61 is not a real-time kernel/],
    [{ '/sys/devices/system/cpu/cpu0/cpufreq/scaling_governor': 'ondemand' }, /^warning: the "ondemand" governor/],
    [{ '/dev/i2c-1': null }, /^fault: .*modprobe i2c-dev/],
    [{ '/sys/class/input/event3/device/name': 'mouse' }, /^fault: .*timekeeper-encoder/],
    [{ '/sys/class/leds/timekeeper:cue3/brightness': null }, /^fault: .*cue3.* is missing/],
    [{ '/dev/watchdog': null }, /^fault: \/dev\/watchdog: there is no watchdog/],
  ])('has one complaint, with its remedy, about %j', (changes, complaint) => {
    expect(complaints(boxWith(changes))).toEqual([expect.stringMatching(complaint)]);
  });

  test.each([
    '#dtoverlay=midi-uart0',
    '[pi3]\ndtoverlay=midi-uart0\n[all]',
    '[none]\ndtoverlay=midi-uart0',
    'include config.txt',
  ])('does not mind %j', (config) => expect(complaints(boxWith({ [CONFIG]: config }))).toEqual([]));

  test('names each device that the user may not open, and its group', () => {
    const machine = Object.assign(boxWith(), { allows: () => false });
    const expected = [/i2c-1.*-aG i2c/, /event0.*-aG input/, /dac-enable.*udev/, /watchdog.*udev/];
    expect(complaints(machine)).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
  });

  test('prefers a TFT, and asks for no panel on another computer', () => {
    const machine = boxWith({ '/sys/class/graphics/fb1/name': 'ili9341drmfb', '/dev/fb1': '' });
    expect(checkDisplay(machine).detail).toBe('a TFT on /dev/fb1');
    for (const path of ['/proc/device-tree', '/proc/asound', '/sys'])
      rmSync(join(machine.root, path), { recursive: true });
    expect(complaints(machine)).toEqual([]);
  });

  test('warns of a clock that nothing keeps right', () => {
    expect([1, 0, -1].map((isSynced) => checkClock(boxWith(), isSynced).status)).toEqual(['ok', 'warning', 'absent']);
  });
});
