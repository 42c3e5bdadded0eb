/** The two ways in which a kernel that the build compiled reaches its problem. */
import { decodeBase64 } from '@geom/core/kernel/machine.ts';
import type { BuiltKernel } from '@geom/runtime/definition/define-problem.ts';

/** A kernel that is part of the code, and so of every bundle that has its problem. */
export function embeddedKernel(base64: string): BuiltKernel {
  return () => decodeBase64(base64);
}

/**
 * A kernel in a Brotli file of the package. Node reads it. A bundler does not see it, which keeps a bundle light, and
 * there the problem is compiled on first use.
 */
export function storedKernel(folder: string | undefined, file: string): BuiltKernel {
  return () => {
    const node = globalThis.process;
    if (folder === undefined || !node?.getBuiltinModule) return undefined;
    try {
      const packed = node.getBuiltinModule('node:fs').readFileSync(`${folder}/${file}`);
      return node.getBuiltinModule('node:zlib').brotliDecompressSync(packed) as Uint8Array<ArrayBuffer>;
    } catch {
      // A bundle for Node has left the file behind, or the process may not read it.
      return undefined;
    }
  };
}
