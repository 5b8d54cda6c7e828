// The options of the commands that work on a box's own settings.
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { parsePatch, patchOfAssignments, type SettingsPatch } from '../../engine/settings/change.js';
import { defaultDataFolder } from '../../runtime/data-folder.js';

export interface BoxFlags {
  readonly sim?: boolean;
  readonly dataDir?: string;
  readonly set?: string[];
  readonly default?: string[];
}

const collect = (one: string, all: string[] = []): string[] => [...all, one];

export function withBoxOptions(command: Command): Command {
  return command
    .option('--data-dir <folder>', "where settings and shows are kept (default: in the user's own data folder)")
    .option('--set <key=value>', 'a setting for this run only; repeat it for more', collect)
    .option('--default <key=value>', 'a setting that holds until another value is stored; repeat it for more', collect);
}

export function boxOptionsOf(flags: BoxFlags): {
  simulated: boolean;
  dataDir: string;
  overrides: SettingsPatch;
  defaults: SettingsPatch;
} {
  const simulated = flags.sim ?? false;
  const overrides = parsePatch(patchOfAssignments(flags.set ?? []));
  const defaults = parsePatch(patchOfAssignments(flags.default ?? []));
  return { simulated, dataDir: resolve(flags.dataDir ?? defaultDataFolder(simulated)), overrides, defaults };
}
