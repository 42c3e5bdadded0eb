import { defineConfig } from 'tsdown';
import { sharedKernels } from '../../scripts/shared-kernels.ts';

// Each `import()` becomes a chunk, so a run loads only the command and the readers that it uses.
export default defineConfig({
  entry: { main: 'src/main.ts', worker: 'src/replay/worker.ts', 'reconstruct-worker': 'src/reconstruct/worker.ts' },
  platform: 'node',
  outExtensions: () => ({ js: '.js' }),
  dts: false,
  report: false,
  minify: true,
  plugins: [sharedKernels()],
  // sharp finds its native library beside itself, so it stays a dependency.
  deps: { alwaysBundle: (id) => id !== 'sharp', neverBundle: ['sharp'], onlyBundle: false },
});
