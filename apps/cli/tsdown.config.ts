import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { defineConfig } from 'tsdown';
import { kernelsOnDemand, seedrandomWithoutCrypto } from './scripts/start-up-plugins.ts';

// CommonJS, because Node's loader of ES modules takes longer to start than an estimate takes to run.
export default defineConfig({
  entry: { main: 'src/launch/launcher.ts', geom: 'src/main.ts', run: 'src/run.ts', worker: 'src/replay/worker.ts' },
  format: 'cjs',
  platform: 'node',
  outExtensions: () => ({ js: '.js' }),
  dts: false,
  report: false,
  // Names stay, so that a stack trace can be read.
  minify: { compress: false, mangle: false },
  // The first use of `performance` loads a dozen of Node's modules.
  define: { 'performance.now': '(() => process.uptime() * 1000)' },
  plugins: [kernelsOnDemand(), seedrandomWithoutCrypto()],
  // yargs uses import.meta only for configuration files, which geom does not have.
  checks: { legacyCjs: false, emptyImportMeta: false },
  deps: { alwaysBundle: [/./], onlyBundle: false },
  hooks: {
    'build:done': () => {
      writeFileSync('dist/package.json', '{ "type": "commonjs" }\n');
      execFileSync(process.execPath, ['--import', 'tsx', 'scripts/write-code-cache.ts'], {
        stdio: ['ignore', 'ignore', 'inherit'],
      });
    },
  },
});
