import type { Command } from 'commander';
import { counted } from '../../../engine/counted.js';
import { applyPatch } from '../../../engine/settings/change.js';
import { DEFAULT_SETTINGS } from '../../../engine/settings/schema.js';
import { type BoxFlags, boxOptionsOf, withBoxOptions } from '../box-options.js';
import { formatColumns, oneLine } from '../columns.js';
import type { Result } from '../doctor/examine.js';
import type { Status } from '../doctor/finding.js';
import type { FoundDevice } from '../doctor/inventory.js';
import { Machine } from '../doctor/machine.js';
import { peekAtSettings } from '../doctor/stored-settings.js';

const EXAMPLES = `
It checks the devices that "timekeeper run" would use with the same options, changes nothing, and exits 1 on a fault.

Examples:
  timekeeper doctor
  timekeeper doctor --set audio.device=hw:USB,0 --set midi.port=off --json`;

const MARKS: Readonly<Record<Status, string>> = { ok: 'ok', absent: '-', warning: 'WARN', fault: 'FAULT' };

function formatResult({ status, check, detail, remedy }: Result): string {
  const heading = MARKS[status].padEnd(7) + check.padEnd(10);
  return heading + oneLine(detail) + (remedy ? `\n${' '.repeat(heading.length)}${oneLine(remedy)}` : '');
}

function formatReport(results: readonly Result[], devices: readonly FoundDevice[]): string {
  const rows = devices.map(({ setting, value, description }) => [setting, value, description]);
  const found =
    rows.length > 0 ? formatColumns(['Setting', 'Found', ''], rows) : 'No sound card or MIDI port was found.';
  const count = (status: Status): string =>
    counted(results.filter((result) => result.status === status).length, status);
  return [found, results.map(formatResult).join('\n'), `${count('fault')}, ${count('warning')}.`].join('\n\n');
}

async function run(flags: BoxFlags & { json?: boolean }): Promise<void> {
  const { dataDir, overrides, defaults } = boxOptionsOf(flags);
  // These load the drivers, which the help for all commands does not need.
  const { examine } = await import('../doctor/examine.js');
  const { findDevices } = await import('../doctor/inventory.js');
  const machine = new Machine();
  const { settings, finding } = await peekAtSettings(dataDir, applyPatch(DEFAULT_SETTINGS, defaults));
  const checks = [{ check: 'settings', ...finding }, ...(await examine(machine, applyPatch(settings, overrides)))];
  const devices = findDevices(machine);
  const ok = checks.every(({ status }) => status !== 'fault');
  console.log(flags.json ? JSON.stringify({ ok, devices, checks }) : formatReport(checks, devices));
  if (!ok) process.exitCode = 1;
}

export function define(command: Command): void {
  withBoxOptions(command)
    .description('find the devices, check the computer, and say how to mend each fault')
    .option('--json', 'print a JSON object')
    .addHelpText('after', EXAMPLES)
    .action(run);
}
