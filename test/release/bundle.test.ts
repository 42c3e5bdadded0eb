import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readMatches } from '@geom/io';
import { problems } from '@geom/problems';
import { estimate } from '@geom/ransac';
import { expect, it } from 'vitest';
import { measureBundle, sampleApps } from '../../scripts/bundle-sizes.ts';
import { examplePath, root } from './checkout.ts';
import { useChromium } from './chromium.ts';

const open = useChromium();
const { matches, settings } = readMatches(readFileSync(examplePath), { layout: 'two-view' });
const exampleCall = `run(new Float64Array([${matches}]), ${JSON.stringify(settings)})`;

it('bundles e+f6 with no other problem, and it runs in a browser', async () => {
  const { script, gzippedKb } = await measureBundle(sampleApps['e+f6 alone']);
  expect(Object.keys(problems).filter((id) => script.includes(`id:"${id}"`))).toEqual(['e+f6']);
  expect(script.match(/AGFzbQE/g)).toHaveLength(2); // Its own kernel, and the root finder that all problems share.
  expect(gzippedKb).toBeLessThan(200);

  const page = await open('about:blank');
  await page.addScriptTag({ content: script });
  const result = await page.evaluate(exampleCall);
  expect(result).toMatchObject({ success: true, stats: { kernel: 'wasm-simd' } });
});

it('bundles estimate in 500 kB, and a problem whose kernel is left out compiles it to the same effect', async () => {
  const { script, gzippedKb } = await measureBundle(
    "import { estimate } from 'geom-solvers'; globalThis.estimate = estimate;",
  );
  expect(gzippedKb).toBeLessThanOrEqual(500);

  const file = readMatches(readFileSync(join(root, 'datasets/synthetic/p4pf.csv')), { layout: 'absolute' });
  const { inliers, model } = estimate('p4pf', file.matches, file.settings);
  const page = await open('about:blank');
  await page.addScriptTag({ content: script });
  expect(
    await page.evaluate(`estimate('p4pf', new Float64Array([${file.matches}]), ${JSON.stringify(file.settings)})`),
  ).toMatchObject({
    inliers,
    model: { focal: expect.closeTo(model.focal, 3) },
    stats: { kernel: 'wasm-simd' },
  });
});

it('falls back to the reference path where a content security policy forbids WebAssembly, and says so once', async () => {
  const { script } = await measureBundle(sampleApps['estimate, with every problem']);
  const page = await open('about:blank', undefined, /cannot use WebAssembly/);
  const logs: string[] = [];
  page.on('console', (message) => logs.push(message.text()));
  await page.setContent(`<meta http-equiv="Content-Security-Policy" content="script-src 'unsafe-inline'">`);
  await page.addScriptTag({ content: `${script}; ${exampleCall}; globalThis.result = ${exampleCall};` });
  expect(await page.evaluate('result')).toMatchObject({ success: true, stats: { kernel: 'reference' } });
  expect(logs).toEqual([expect.stringContaining("add 'wasm-unsafe-eval' to script-src")]);
});
