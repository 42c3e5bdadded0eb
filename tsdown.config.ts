import { writeFileSync } from 'node:fs';
import { defineConfig } from 'tsdown';
import { writeCommonJs } from './scripts/commonjs.ts';
import { writeScriptTagModule } from './scripts/script-tag.ts';
import { copyKernels, sharedKernels } from './scripts/shared-kernels.ts';
import { thirdPartyLicences } from './scripts/third-party-licences.ts';

export default defineConfig({
  entry: ['src/*.ts'],
  platform: 'neutral',
  // The workspaces are reached through node_modules, where TypeScript emits no declarations unless they are its roots.
  dts: { eager: true },
  // A file for each module: with `sideEffects: false`, a user's bundler then drops every problem that is not imported.
  unbundle: true,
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
