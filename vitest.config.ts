import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/seed.ts'],
    // Many tests wait on a box that runs in real time, so two at once suit even two cores.
    maxWorkers: Math.max(2, availableParallelism() >> 1),
    // No test measures speed; these only stop a hung one on a busy machine.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
