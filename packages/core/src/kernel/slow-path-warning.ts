let hasWarned = false;

/** Says, once in a page or a process, that WebAssembly was wanted and could not be had. */
export function warnOfSlowPath(): void {
  if (hasWarned) return;
  hasWarned = true;
  console.warn(
    "geom-solvers cannot use WebAssembly SIMD here, and runs tens of times slower without it. Under a content security policy, add 'wasm-unsafe-eval' to script-src. The option kernel: 'reference' silences this.",
  );
}
