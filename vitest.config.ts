import { configDefaults, defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    exclude: [...configDefaults.exclude, '**/dist/**', 'test/release/**'],
    // No test is timed. These limits only end a hang, and leave room for a busy machine.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
