import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // No test changes a module's state, and loading the engine once for each worker keeps the run quick.
    isolate: false,
    testTimeout: 60_000,
  },
});
