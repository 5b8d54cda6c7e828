import { existsSync } from 'node:fs';
import { beforeEach } from 'vitest';
import { addonProblem } from '../../src/drivers/system/addon.js';
import { hasProgram } from './cli.js';

/** Why a test cannot run here, or nothing if it can. */
type Lack = string | null | false;

/** Skips the tests of the enclosing suite, giving the first reason that applies. */
export function needs(...lacks: Lack[]) {
  const reason = lacks.find(Boolean);
  beforeEach(({ skip }) => {
    if (reason) skip(reason);
  });
}

export const noAddon: Lack = addonProblem && `there is no native addon: ${addonProblem}`;
export const noProgram = (name: string): Lack => !hasProgram(name) && `${name} is not installed`;
export const notSet = (variable: string, what: string): Lack =>
  !process.env[variable] && `needs ${what}: set ${variable}`;
export const noPackage = (name: string): Lack =>
  !existsSync(new URL(`../../node_modules/${name}`, import.meta.url)) &&
  `the optional package ${name} is not installed`;
