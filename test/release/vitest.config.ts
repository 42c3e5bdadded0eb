import { defineConfig } from 'vitest/config';

// These tests install the package, run the docs' examples and drive Chromium. `npm run test:release` runs them.
export default defineConfig({
  test: { include: ['test/release/*.test.ts'], fileParallelism: false, testTimeout: 600_000, hookTimeout: 600_000 },
});
