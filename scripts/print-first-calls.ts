// Times the import and the first call of each problem in fresh processes, on the synthetic dataset.
//
//   npm run first-calls -- [--runs 5] [--against OTHER_BUILT_CHECKOUT] [--bundled] [ids…]
//
// With --bundled the library is first bundled for a browser, where most kernels are compiled on first use.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { median } from '@geom/geometry/median.ts';
import { readMatches, readRpc } from '@geom/io';
import { descriptions, type Layout, type ProblemId } from '@geom/problems/catalogue.ts';
import { buildSync } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
const dataset = join(root, 'datasets/synthetic');
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: 'string', default: '5' }, against: { type: 'string' }, bundled: { type: 'boolean' } },
});

const program = `
  const { entry, id, matches, settings } = JSON.parse(fs.readFileSync(0, 'utf8'));
  const started = performance.now();
  import(entry).then(({ estimate }) => {
    const rows = Float64Array.from(matches, (value) => value ?? NaN);
    const imported = performance.now();
    const { success } = estimate(id, rows, settings);
    console.log(JSON.stringify(success ? [imported - started, performance.now() - imported] : []));
  }).catch(() => console.log('[]'));`;

function callOf(id: ProblemId): object {
  const file = readMatches(readFileSync(join(dataset, `${id}.csv`)), { layout: descriptions[id].layout as Layout });
  const settings = Object.entries(file.settings).map(([key, value]) => {
    if (key === 'rig') return [key, readFileSync(join(dataset, value), 'utf8')];
    return [key, key.startsWith('rpc') ? readRpc(readFileSync(join(dataset, value))) : value];
  });
  return { id, matches: [...file.matches], settings: Object.fromEntries(settings) };
}

const scratch = mkdtempSync(join(tmpdir(), 'geom-'));
const entries = [root, ...(values.against ? [resolve(values.against)] : [])].map((checkout, index) => {
  const [built, outfile] = [join(checkout, 'dist/index.js'), join(scratch, `${index}.mjs`)];
  if (values.bundled) buildSync({ entryPoints: [built], outfile, bundle: true, minify: true, format: 'esm' });
  return pathToFileURL(values.bundled ? outfile : built).href;
});

const columns = ['import ms', 'call ms', ...(values.against ? ['other import', 'other call'] : [])];
const printLine = (id: string, cells: string[]): void =>
  console.log(id.padEnd(12) + cells.map((cell) => cell.padStart(14)).join(''));
printLine('problem', columns);
for (const id of positionals.length > 0 ? positionals : Object.keys(descriptions)) {
  if (!existsSync(join(dataset, `${id}.csv`))) {
    printLine(id, ['no dataset']);
    continue;
  }
  const call = callOf(id as ProblemId);
  // The checkouts take turns, so that a busy machine slows both alike.
  const runs = Array.from({ length: Number(values.runs) }, () =>
    entries.flatMap((entry): number[] => {
      const input = JSON.stringify({ ...call, entry });
      const [importMs = Number.NaN, callMs = Number.NaN] = JSON.parse(
        execFileSync(process.execPath, ['--eval', program], { input, encoding: 'utf8' }),
      );
      return [importMs, callMs];
    }),
  );
  printLine(
    id,
    columns.map((_, column) => median(runs.map((run) => run[column])).toFixed(0)),
  );
}
rmSync(scratch, { recursive: true });
