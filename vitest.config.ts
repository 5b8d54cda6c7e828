import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/seed.ts'],
    // No test measures speed; these only stop a hung one on a busy machine.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
