import type { Command } from 'commander';
import { messageOf } from '../../../engine/errors.js';
import { inputTitle } from '../../../engine/sync/inputs.js';
import { takeDataFolder } from '../../../runtime/data-folder.js';
import { type BoxFlags, boxOptionsOf, withBoxOptions } from '../box-options.js';

interface CalibrateFlags extends BoxFlags {
  readonly dryRun?: boolean;
  readonly json?: boolean;
}

const EXAMPLES = `
Stop the box, and connect LTC out to LTC A with a cable. Timecode goes out for two seconds.

Examples:
  timekeeper calibrate
  timekeeper calibrate --set audio.device=hw:1,0 --set relay=off`;

export function define(command: Command): void {
  command
    .description("measure the sound card's delay over a loop-back cable, and store it as audio.latency")
    .option('--dry-run', 'measure, and store nothing')
    .option('--json', 'print a JSON object');
  withBoxOptions(command).addHelpText('after', EXAMPLES).action(run);
}

async function run(flags: CalibrateFlags): Promise<void> {
  const { dataDir: folder, overrides, defaults } = boxOptionsOf(flags);
  const { openSettings } = await import('../../../runtime/store/settings-store.js');
  const { calibrate } = await import('../../../runtime/calibration.js');
  const warn = (message: string): void => void process.stderr.write(`warning: ${message}\n`);
  await takeDataFolder(folder);
  const settings = await openSettings({ folder, overrides, defaults, report: ({ message }) => warn(message) });
  const { device, input, delayS, spreadS, frames } = calibrate(settings.current, warn);
  const latencyMs = Math.round(1e6 * delayS) / 1000 + 0;
  const spreadUs = Math.round(1e7 * spreadS) / 10;
  const stored = !flags.dryRun;
  if (stored) {
    await settings.change({ 'audio.latency': latencyMs }).catch((error) => {
      throw new Error(`the delay of ${latencyMs} ms was not stored: ${messageOf(error)}`);
    });
  }
  const words = [
    `${device}: LTC came back on ${inputTitle(input)} ${latencyMs.toFixed(3)} ms later than the driver expects`,
    `(${frames} frames, within ${spreadUs} µs). ${stored ? 'Stored as audio.latency.' : 'Nothing was stored.'}`,
  ].join(' ');
  process.stdout.write(
    `${flags.json ? JSON.stringify({ device, input, latencyMs, spreadUs, frames, stored }) : words}\n`,
  );
}
