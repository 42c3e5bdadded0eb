/** Compiles `assembly/` and embeds the bytes in a module of the source. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

const entry = fileURLToPath(new URL('../assembly/index.ts', import.meta.url));
const flags = '-O3 --enable simd --runtime stub --noAssert --importMemory --noExportMemory --initialMemory 1';
let bytes: Uint8Array | undefined;
const { error, stderr } = await asc.main([entry, '--outFile', 'kernel.wasm', ...flags.split(' ')], {
  writeFile: (_name, contents) => {
    if (typeof contents !== 'string') bytes = contents;
  },
});
if (error || !bytes) throw new Error(`The kernel does not compile:\n${stderr}`);

const folder = new URL('../src/generated/', import.meta.url);
mkdirSync(folder, { recursive: true });
writeFileSync(
  new URL('resultant-kernel.ts', folder),
  `export const resultantKernel: string = '${Buffer.from(bytes).toString('base64')}';\n`,
);
