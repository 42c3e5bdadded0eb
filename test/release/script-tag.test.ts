import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { readMatches } from '@geom/io';
import { expect, it } from 'vitest';
import { bundleForBrowser } from '../../scripts/bundle.ts';
import { examplePath, geom, root, scratchFolder } from './checkout.ts';
import { useChromium } from './chromium.ts';

const open = useChromium();
const scratch = scratchFolder();
const minified = join(root, 'dist/geom-solvers.min.js');
const { matches, settings } = readMatches(readFileSync(examplePath), { layout: 'two-view' });
const input = JSON.stringify({ matches: [...matches], settings });
const site = 'http://localhost';

/** Opens `index.html` of a site that has these files, and the minified library. The browser's requests are answered here. */
async function openSite(files: Record<string, string>): Promise<Awaited<ReturnType<typeof open>>> {
  const all = { ...files, 'geom-solvers.min.js': readFileSync(minified, 'utf8') };
  const page = await open('about:blank', undefined, new RegExp(`^Requested ${site}/(${Object.keys(all).join('|')})$`));
  await page.context().route('**/*', (route) => {
    const name = new URL(route.request().url()).pathname.slice(1);
    return route.fulfill({
      body: all[name] ?? '',
      contentType: name.endsWith('.js') ? 'text/javascript' : 'text/html',
    });
  });
  await page.goto(`${site}/index.html`);
  return page;
}

it('has the exports of the main entry and of features', async () => {
  const exportsOf = async (file: string): Promise<string[]> =>
    Object.keys(await import(pathToFileURL(join(root, 'dist', file)).href));
  const wanted = [...(await exportsOf('index.js')), ...(await exportsOf('features.js'))];
  expect((await exportsOf('geom-solvers.min.js')).sort()).toEqual(wanted.sort());
});

it('estimates a pose on a page with one script tag', async () => {
  const page = await openSite({
    'index.html': `<script type="module">
      import { estimate } from './geom-solvers.min.js';
      const { matches, settings } = ${input};
      globalThis.result = estimate('e+f6', Float64Array.from(matches), settings);
    </script>`,
  });
  const { model, pose, stats } = await page.evaluate('result');
  expect(Math.abs(model.focal2 / 652.6 - 1)).toBeLessThan(0.1);
  expect([pose.quaternion.length, stats.kernel]).toEqual([4, 'wasm-simd']);
});

it("runs the manual's recipe for a web worker", async () => {
  const recipe = readFileSync(join(root, 'docs/recipes.md'), 'utf8').split('## Estimate in a web worker')[1];
  const [worker, client] = [...recipe.matchAll(/```js\n(.*?)```/gs)].map((match) => match[1]);
  const page = await openSite({
    'estimate-worker.js': worker,
    'index.html': `<script type="module">${client}; globalThis.estimateInWorker = estimateInWorker;</script>`,
  });
  const callAs = (id: string): Promise<unknown> =>
    page.evaluate(
      `(({ matches, settings }) => estimateInWorker('${id}', Float64Array.from(matches), settings))(${input})`,
    );
  expect(await callAs('e+f6')).toMatchObject({ success: true, stats: { kernel: 'wasm-simd' } });
  await expect(callAs('ef6')).rejects.toThrow("Did you mean 'e+f6'");
});

it('writes a PLY file that three.js draws', async () => {
  const cloud = join(scratch, 'cloud.ply');
  geom(['estimate', '--problem', 'e+f6', examplePath, '--points', cloud]);
  // Only a file inside the checkout finds three.js.
  const viewer = join(root, 'scripts/generated/viewer.js');
  mkdirSync(join(viewer, '..'), { recursive: true });
  writeFileSync(
    viewer,
    `import { PerspectiveCamera, Points, PointsMaterial, Scene, WebGLRenderer } from 'three';
    import { PLYLoader } from 'three/addons/loaders/PLYLoader.js';
    globalThis.countLitPixels = (text) => {
      const renderer = new WebGLRenderer();
      const camera = new PerspectiveCamera(60, 2, 0.1, 1000);
      camera.lookAt(0, 0, 1);
      const material = new PointsMaterial({ size: 1, sizeAttenuation: false });
      renderer.render(new Scene().add(new Points(new PLYLoader().parse(text), material)), camera);
      const gl = renderer.getContext();
      const pixels = new Uint8Array(4 * gl.drawingBufferWidth * gl.drawingBufferHeight);
      gl.readPixels(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
      return pixels.filter((value, at) => at % 4 === 0 && value > 0).length;
    };`,
  );
  const page = await open('about:blank', undefined, /GPU stall due to ReadPixels/);
  await page.addScriptTag({ content: await bundleForBrowser(pathToFileURL(viewer)) });
  expect(await page.evaluate(`countLitPixels(${JSON.stringify(readFileSync(cloud, 'utf8'))})`)).toBeGreaterThan(100);
});
