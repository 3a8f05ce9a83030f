// The tests that need Chromium or the npm registry. `npm test` leaves them out, and `.ci/run` runs them.
import { defineConfig } from 'vitest/config';
import usual from '../vitest.config.mjs';

export default defineConfig({
  ...usual,
  test: { ...usual.test, include: ['test/**/*.check.ts'], maxWorkers: 1, testTimeout: 300_000, hookTimeout: 600_000 },
});
