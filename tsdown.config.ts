import { writeFileSync } from 'node:fs';
import { defineConfig } from 'tsdown';
import { writeCommonJs } from './scripts/commonjs.ts';
import { writeScriptTagModule } from './scripts/script-tag.ts';
import { copyKernels, sharedKernels } from './scripts/shared-kernels.ts';
import { thirdPartyLicences } from './scripts/third-party-licences.ts';

export default defineConfig({
  // Modules that the same entries reach share a file, since Node's time to import goes by the number of files. The entries
  // under `parts` are not public. They get files of their own, which a user's bundler can keep without the rest.
  entry: {
    '*': 'src/*.ts',
    'parts/*': 'packages/problems/src/generated/kernels/*.ts',
    'parts/read-camera': 'packages/io/src/cameras/read-camera.ts',
    'parts/read-matches': 'packages/io/src/matches/read-matches.ts',
  },
  platform: 'neutral',
  // The workspaces are reached through node_modules, where TypeScript emits no declarations unless they are its roots.
  dts: { eager: true, entry: 'src/*.ts' },
  outputOptions: { chunkFileNames: 'shared/[name]-[hash].js' },
  report: false,
  inputOptions: { experimental: { attachDebugInfo: 'none' } },
  // Only the entry `node` imports these.
  deps: { neverBundle: [/^node:/] },
  plugins: [sharedKernels()],
  hooks: {
    'build:done': () => {
      writeFileSync('dist/THIRD-PARTY-LICENCES.txt', thirdPartyLicences('.'));
      copyKernels();
      writeCommonJs('dist');
      writeScriptTagModule('dist');
    },
  },
});
