import { defineConfig } from 'tsdown';

export default defineConfig({
  entry: ['src/*.ts'],
  platform: 'neutral',
  dts: true,
  // A file for each module: with `sideEffects: false`, a user's bundler then drops every problem that is not imported.
  unbundle: true,
});
