import { expect, test, vi } from 'vitest';
import type { OutputLine } from '../../src/drivers/gpio/output-line.js';

/** `level` reads the line from its far side. */
export function outputLineContract(open: () => { line: OutputLine; level(): boolean }) {
  const reaches = (level, wanted) => vi.waitFor(() => expect(level()).toBe(wanted), { timeout: 20_000, interval: 5 });

  test('starts off, and ends at the last level that was set', async () => {
    const { line, level } = open();
    await reaches(level, false);
    for (const levels of [[true], [true, false], [true, false, true, true]]) {
      for (const on of levels) line.set(on);
      await reaches(level, levels.at(-1));
    }
    line.close();
    await reaches(level, false);
  });

  test('stays off once it is closed', async () => {
    const { line, level } = open();
    line.set(true);
    await reaches(level, true);
    line.close();
    line.set(true);
    line.close();
    await reaches(level, false);
  });
}
