import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, it } from 'vitest';
import { courtyard } from '../photographs.ts';
import { compileStrictly, examplePath, root, run, scratchFolder } from './checkout.ts';
import { useChromium } from './chromium.ts';
import { surfaceOf } from './surface.ts';

const open = useChromium();
const scratch = scratchFolder();
const install = ['npm', 'install', '--prefer-offline', '--no-audit', '--no-fund'];
const sources = { tarball: '', 'git URL': '' };

/** A repository with the working tree's files, so that changes not yet committed are tested too. */
function snapshotRepository(): string {
  const folder = join(scratch, 'repository');
  const files = run(['git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard'], root).split('\0');
  for (const file of files) if (file && existsSync(join(root, file))) cpSync(join(root, file), join(folder, file));
  run(['git', 'init', '-q'], folder);
  run(['git', 'add', '.'], folder);
  run(['git', '-c', 'user.name=test', '-c', 'user.email=test@example.org', 'commit', '-qm', 'Snapshot'], folder);
  return folder;
}

function expectMainJob(...geom: string[]): void {
  const result = JSON.parse(run([...geom, 'estimate', '--problem', 'e+f6', examplePath, '--json'], scratch));
  expect(result.stats.kernel).toBe('wasm-simd');
  // The calibration that comes with the photographs says 652.6 px.
  expect(Math.abs(result.model.focal2 / 652.6 - 1)).toBeLessThan(0.1);
}

function expectPhotographs(...geom: string[]): void {
  const { model } = JSON.parse(run([...geom, 'estimate', ...courtyard('walk'), '--json'], scratch));
  expect(Math.abs(model.focal1 / 864 - 1)).toBeLessThan(0.01);
}

/** Imports every export by name, so that one that is declared but missing stops it before it starts. */
function userProgram(packageFolder: string): string {
  const imports = [...surfaceOf(packageFolder)].map(([specifier, exports], index) => {
    const names = exports.map(({ name, isValue }) => `${isValue ? '' : 'type '}${name} as ${name}${index}`);
    return `import { ${names.join(', ')} } from '${specifier}';`;
  });
  return `${imports.join('\n')}
    import { estimate, GeomError } from 'geom-solvers';
    import { readMatches } from 'geom-solvers/io';
    import text from './example.json' with { type: 'json' };

    const { matches, scores, settings } = readMatches(text, { layout: 'two-view' });
    const result = estimate('e+f6', matches, { ...settings, scores });
    if (!result.success) throw new Error(result.reason);
    const focal: number = result.model.focal2;
    // @ts-expect-error The model's type follows from the problem's id.
    result.model.H;
    let isOneErrorClass = false;
    try {
      readMatches('', { layout: 'two-view' });
    } catch (error) {
      isOneErrorClass = error instanceof GeomError;
    }
    console.log(JSON.stringify({ focal, kernel: result.stats.kernel, isOneErrorClass }));`;
}

beforeAll(() => {
  const name = run(['npm', 'pack', '--pack-destination', scratch], root).trim().split('\n').at(-1);
  sources.tarball = join(scratch, name ?? '');
  sources['git URL'] = `git+${pathToFileURL(snapshotRepository())}`;
});

it('unpacks to 8 MB or less, with each kernel in one file', () => {
  const [{ unpackedSize, files }] = JSON.parse(run(['npm', 'pack', '--dry-run', '--json', '--ignore-scripts'], root));
  expect(unpackedSize).toBeLessThanOrEqual(8e6);
  const kernel = readFileSync(join(root, 'dist/wasm/e5.cjs'), 'utf8').slice(10_000, 10_400);
  const holders = files.filter(({ path }) => readFileSync(join(root, path), 'utf8').includes(kernel));
  expect(holders.map(({ path }) => path)).toEqual(['dist/geom-solvers.min.js', 'dist/wasm/e5.cjs']);
});

describe.each(['tarball', 'git URL'] as const)('installed from a %s', (kind) => {
  const project = join(scratch, `project-${kind.slice(0, 3)}`);
  beforeAll(() => {
    mkdirSync(project);
    writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }');
    run([...install, sources[kind]], project);
  });

  it('gives a geom that runs the main job', () => expectMainJob(join(project, 'node_modules/.bin/geom')));

  it('gives a geom that takes two photographs', () => expectPhotographs(join(project, 'node_modules/.bin/geom')));

  it('lets a strict TypeScript program import every export and run estimate', () => {
    writeFileSync(join(project, 'example.json'), JSON.stringify(readFileSync(examplePath, 'utf8')));
    writeFileSync(join(project, 'main.ts'), userProgram(join(project, 'node_modules/geom-solvers')));
    compileStrictly(['main.ts'], project, ['--verbatimModuleSyntax', '--resolveJsonModule']);
    const { focal, ...rest } = JSON.parse(run([process.execPath, 'main.js'], project));
    expect(Math.abs(focal / 652.6 - 1)).toBeLessThan(0.1);
    expect(rest).toEqual({ kernel: 'wasm-simd', isOneErrorClass: true });
  });

  it.runIf(kind === 'tarball').each(['20.19.0', '22', '24'])('gives a geom that runs on Node %s', (version) => {
    const folder = join(scratch, `node-${version}`);
    const binaries = `node-${process.platform}-${process.arch}`;
    run([...install, '--prefix', folder, `${binaries}@${version}`], scratch);
    const node = join(folder, 'node_modules', binaries, 'bin/node');
    expect(run([node, '--version'], scratch)).toContain(`v${version}`);
    const geom = [node, join(project, 'node_modules/.bin/geom')];
    expectMainJob(...geom);
    expectPhotographs(...geom);
    expect(run([...geom, 'replay', join(root, 'datasets/leuven'), '--jobs', '2'], scratch)).toContain('e+f6');
  });

  it('gives require() the very module that import gets', () => {
    const script =
      "import('geom-solvers').then(({ GeomError }) => console.log(GeomError === require('geom-solvers').GeomError))";
    expect(run([process.execPath, '--input-type=commonjs', '--eval', script], project)).toBe('true\n');
  });

  it.runIf(kind === 'tarball')("works in a CommonJS project, with TypeScript's node16 and Jest's defaults", () => {
    const folder = join(scratch, 'commonjs');
    mkdirSync(folder);
    writeFileSync(join(folder, 'package.json'), '{ "private": true }');
    run([...install, sources[kind], 'jest@30'], folder);
    writeFileSync(join(folder, 'example.json'), JSON.stringify(readFileSync(examplePath, 'utf8')));
    const program = userProgram(join(folder, 'node_modules/geom-solvers')).replace(" with { type: 'json' }", '');
    writeFileSync(join(folder, 'main.ts'), program.replace('console.log(JSON.stringify(', 'export const outcome = (('));
    compileStrictly(['main.ts'], folder, ['--module', 'node16', '--resolveJsonModule']);
    const subpaths = [...surfaceOf(join(folder, 'node_modules/geom-solvers')).keys()];
    writeFileSync(
      join(folder, 'main.test.js'),
      `test.each(${JSON.stringify(subpaths)})('%s loads', (name) => expect(Object.keys(require(name))).not.toEqual([]));
       test('estimate runs', () => {
         const { focal, ...rest } = require('./main.js').outcome;
         expect(Math.abs(focal / 652.6 - 1)).toBeLessThan(0.1);
         expect(rest).toEqual({ kernel: 'wasm-simd', isOneErrorClass: true });
       });`,
    );
    const report = JSON.parse(run([join(folder, 'node_modules/.bin/jest'), '--json'], folder));
    expect(report.numPassedTests).toBe(subpaths.length + 1);
  });

  it('runs the main job in a browser, when bundled by Vite and by webpack', async () => {
    const folder = join(scratch, `bundlers-${kind.slice(0, 3)}`);
    mkdirSync(folder);
    writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
    run([...install, 'vite@7', 'webpack@5', 'webpack-cli@6'], folder);
    cpSync(join(project, 'node_modules'), join(folder, 'node_modules'), { recursive: true, force: false });
    writeFileSync(
      join(folder, 'app.js'),
      `import { estimate } from 'geom-solvers';
       import { readMatches } from 'geom-solvers/io';
       const { matches, settings } = readMatches(${JSON.stringify(readFileSync(examplePath, 'utf8'))}, { layout: 'two-view' });
       globalThis.results = ['e+f6', 'f1+e+f2'].map((id) => estimate(id, matches, settings));`,
    );
    writeFileSync(
      join(folder, 'vite.config.js'),
      "export default { build: { outDir: 'vite', rollupOptions: { input: 'app.js', output: { entryFileNames: 'main.js' } } } };",
    );
    run([join(folder, 'node_modules/.bin/vite'), 'build'], folder);
    const webpack = '--mode production --entry ./app.js --output-path webpack --no-performance --fail-on-warnings';
    run([join(folder, 'node_modules/.bin/webpack'), ...webpack.split(' ')], folder);
    for (const bundler of ['vite', 'webpack']) {
      const page = await open('about:blank');
      await page.addScriptTag({ content: readFileSync(join(folder, bundler, 'main.js'), 'utf8'), type: 'module' });
      const results = await (await page.waitForFunction('globalThis.results')).jsonValue();
      expect(results.map(({ stats }) => stats.kernel)).toEqual(['wasm-simd', 'wasm-simd']);
      expect(Math.abs(results[0].model.focal2 / 652.6 - 1)).toBeLessThan(0.1);
    }
  });

  it('gives a geom that runs when installed globally', () => {
    const prefix = `${project}-global`;
    run([...install, '--global', '--prefix', prefix, sources[kind]], scratch);
    expectMainJob(join(prefix, 'bin/geom'));
  });

  // Without the flag, npm leaves out the dependencies of a global package from git, and with them the decoder.
  it('gives a global geom that takes photographs, when installed as the README says', () => {
    const prefix = `${project}-linked`;
    run([...install, '--global', '--install-links', '--prefix', prefix, sources[kind]], scratch);
    expectPhotographs(join(prefix, 'bin/geom'));
  });
});
