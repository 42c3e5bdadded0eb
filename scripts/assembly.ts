import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

// With `--debug` the functions keep their names, which a profiler shows. They are optimised all the same.
const flags = '-O3 --debug --enable simd --runtime stub --noAssert --importMemory --noExportMemory --initialMemory 1';

/** Compiles the AssemblyScript at `entry`, and writes a module that exports its bytes, in base 64, as `name`. */
export async function embedAssembly(entry: URL, target: URL, name: string): Promise<void> {
  let bytes: Uint8Array | undefined;
  const { error, stderr } = await asc.main([fileURLToPath(entry), '--outFile', 'kernel.wasm', ...flags.split(' ')], {
    writeFile: (_name, contents) => {
      if (typeof contents !== 'string') bytes = contents;
    },
  });
  if (error || !bytes) throw new Error(`The kernel does not compile:\n${stderr}`);
  mkdirSync(new URL('.', target), { recursive: true });
  writeFileSync(target, `export const ${name}: string = '${Buffer.from(bytes).toString('base64')}';\n`);
}
