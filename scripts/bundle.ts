import { build } from 'esbuild';

/** One minified classic script with everything that `entryPath` uses. Fails if that needs a module of Node's. */
export async function bundleForBrowser(entryPath: string): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [entryPath],
    bundle: true,
    minify: true,
    platform: 'browser',
    target: 'es2022',
    write: false,
  });
  return outputFiles[0].text;
}
