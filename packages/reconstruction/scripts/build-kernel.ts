/** Compiles `assembly/` and embeds the bytes in a module of the source. */
import { embedAssembly } from '../../../scripts/assembly.ts';

await embedAssembly(
  new URL('../assembly/index.ts', import.meta.url),
  new URL('../src/generated/adjustment-kernel.ts', import.meta.url),
  'adjustmentKernel',
);
