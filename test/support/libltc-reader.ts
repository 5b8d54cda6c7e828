import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { scratchFolder } from './cli.js';

export const noLibltc =
  spawnSync('cc', ['-fsyntax-only', '-x', 'c', '-'], { input: '#include <ltc.h>\n' }).status !== 0 &&
  'a C compiler and libltc-dev are needed';

/** Builds libltc's decoder for this test, and returns a function that reads samples with it. */
export function libltcReader() {
  const program = join(scratchFolder(), 'libltc-reader');
  execFileSync('cc', ['-O1', '-o', program, fileURLToPath(new URL('libltc-reader.c', import.meta.url)), '-lltc']);
  return (samples: Float32Array, samplesPerFrame: number) =>
    execFileSync(program, [`${Math.round(samplesPerFrame)}`], { input: samples, encoding: 'utf8' })
      .split('\n')
      .filter(Boolean)
      .map((line) => {
        const [label, userBits, date] = line.split(' ');
        return { label, userBits, date };
      });
}
