import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const viewsCredit =
  '/* May include Observable Plot, © Observable, Inc., and D3, © Mike Bostock, under the ISC licence, and three.js, © its authors, under the MIT licence. */\n';

/** One minified classic script with everything that `entry` uses. Fails if that needs a module of Node's. */
export async function bundleForBrowser(entry: URL): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(entry)],
    bundle: true,
    minify: true,
    platform: 'browser',
    target: 'es2022',
    write: false,
  });
  return outputFiles[0].text;
}

/** The bundle of a script that draws the report's views, fit to stand inside a `<script>` element. */
export async function bundleViews(entry: URL): Promise<string> {
  const script = await bundleForBrowser(entry);
  if (/<\/script|<!--/i.test(script)) throw new Error(`The bundle of ${entry} would break its <script> element.`);
  return viewsCredit + script;
}
