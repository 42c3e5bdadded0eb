import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

export interface ChunkLoader {
  /** Like `require`, with `./name.js` meaning a chunk of the bundle. */
  load(specifier: string): unknown;
  /** Each chunk loaded so far, by the path of its code cache. */
  scripts: ReadonlyMap<string, Script>;
}

/**
 * Loads the CommonJS chunks in `folder` with the bytecode that the build left beside them, which spares V8 parsing
 * and compiling them. V8 ignores bytecode from another version of itself, and then compiles the source as usual.
 */
export function createChunkLoader(folder: string, requireBuiltin: (specifier: string) => unknown): ChunkLoader {
  const modules = new Map<string, { exports: unknown }>();
  const scripts = new Map<string, Script>();
  const load = (specifier: string): unknown => {
    if (!specifier.startsWith('./')) return requireBuiltin(specifier);
    const loaded = modules.get(specifier);
    if (loaded) return loaded.exports;

    const filename = join(folder, specifier);
    const cachePath = `${filename}.cache`;
    const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(filename, 'utf8')}\n})`;
    const script = new Script(source, {
      filename,
      cachedData: existsSync(cachePath) ? readFileSync(cachePath) : undefined,
    });
    const chunk = { exports: {} };
    modules.set(specifier, chunk);
    scripts.set(cachePath, script);
    script.runInThisContext()(chunk.exports, load, chunk, filename, folder);
    return chunk.exports;
  };
  return { load, scripts };
}
