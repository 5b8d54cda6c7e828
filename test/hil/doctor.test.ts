import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { openAudioDevice } from '../../src/drivers/audio/open-audio.js';
import { scratchFolder, timekeeper } from '../support/cli.js';
import { needs, noPackage } from '../support/needs.js';
import { noPseudoTerminal, pseudoTerminal } from '../support/pseudo-terminal.js';
import { noStandInCard, standInCard } from '../support/stand-in-card.js';

function doctor(settings: Record<string, string>, { folder = scratchFolder(), env = {} } = {}) {
  const sets = Object.entries(settings).flatMap(([key, value]) => ['--set', `${key}=${value}`]);
  const { status, stdout, stderr } = timekeeper(['doctor', '--json', '--data-dir', folder, ...sets], {
    env: { ...process.env, ...env },
  });
  expect(stderr).toBe('');
  const { ok, checks } = JSON.parse(stdout);
  return { status, ok, ...Object.fromEntries(checks.map((result: { check: string }) => [result.check, result])) };
}

describe('timekeeper doctor', () => {
  needs(noStandInCard, noPseudoTerminal, noPackage('serialport'));

  test('passes working devices from the stored settings, hears the input, and writes nothing', async () => {
    const card = standInCard({ input: [new Float32Array(960_000).fill(0.1)] });
    const { path } = await pseudoTerminal();
    const folder = scratchFolder();
    const stored = { format: 'timekeeper-settings', version: 1, settings: { 'audio.device': card.name } };
    writeFileSync(join(folder, 'settings.json'), JSON.stringify(stored));
    expect(doctor({ 'midi.port': path }, { folder })).toMatchObject({
      status: 0,
      ok: true,
      addon: { status: 'ok' },
      audio: { status: 'ok', detail: 'hw:StandIn, 48000 Hz, 256 samples a period; A -20 dBFS, B silent' },
      midi: { status: 'ok', detail: `${path}, 31250 baud` },
    });
    expect(readdirSync(folder)).toEqual(['settings.json']);
    expect(card.output().every((sample) => sample === 0)).toBe(true);
  });

  test('names each missing device and its remedy, for people too, and exits 1', () => {
    standInCard();
    const folder = scratchFolder();
    writeFileSync(join(folder, 'settings.json'), '{');
    const sets = ['--set', 'audio.device=hw:Nothing', '--set', `midi.port=${folder}/none`];
    const { status, stdout } = timekeeper(['doctor', '--data-dir', folder, ...sets]);
    expect(status).toBe(1);
    expect(stdout).toMatch(/WARN +settings .*not valid JSON/);
    expect(stdout).toMatch(/FAULT +audio +hw:Nothing: there is no such audio device\n +Check that it is plugged in/);
    expect(stdout).toMatch(/FAULT +midi .*none: there is no such serial port\n +Check that it is plugged in/);
  });

  test('catches a card that runs at another rate than it claims', () => {
    const { name } = standInCard({ ppm: -500_000 });
    expect(doctor({ 'audio.device': name, 'midi.port': 'off' })).toMatchObject({
      status: 1,
      audio: { status: 'fault', detail: expect.stringMatching(/claims 48000 Hz but runs at about 2\d{4}$/) },
    });
  });

  test('only warns of a card that a running box holds, and of a missing addon', () => {
    const { name } = standInCard();
    const device = openAudioDevice(name);
    onTestFinished(() => device.close());
    expect(doctor({ 'audio.device': name, 'midi.port': 'off' })).toMatchObject({
      status: 0,
      audio: { status: 'warning' },
    });
    expect(doctor({ 'audio.device': 'off', 'midi.port': 'off' }, { env: { TIMEKEEPER_NO_ADDON: '1' } })).toMatchObject({
      status: 0,
      addon: { status: 'warning', remedy: expect.stringContaining('libasound2-dev') },
    });
  });
});
