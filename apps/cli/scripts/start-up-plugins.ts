import type { Rolldown } from 'tsdown';

/**
 * The library embeds each problem's kernel as base64, megabytes in all. This moves each to a file of its own beside
 * the chunks, so that a run reads only the kernels that it uses.
 */
export function kernelsOnDemand(): Rolldown.Plugin {
  return {
    name: 'kernels-on-demand',
    transform: {
      filter: { id: /problems[\\/]src[\\/]generated[\\/]/ },
      handler(code) {
        let count = 0;
        const lazy = code.replace(
          /withKernel\((\w+), ["']([\w+/=]+)["']\)/g,
          (_, definition: string, kernel: string) => {
            const fileName = `kernels/${count++}-${definition}.txt`;
            this.emitFile({ type: 'asset', fileName, source: kernel });
            return `({ ...${definition}, kernel: () => require('node:fs').readFileSync(__dirname + '/${fileName}', 'latin1') })`;
          },
        );
        if (/["'][\w+/=]{4096}/.test(lazy)) this.warn('A kernel stays in the bundle, and will slow down every start.');
        return lazy;
      },
    },
  };
}

/** seedrandom loads Node's crypto, which is slow to start, only to seed itself. Every generator here is given a seed. */
export function seedrandomWithoutCrypto(): Rolldown.Plugin {
  return {
    name: 'seedrandom-without-crypto',
    transform: {
      filter: { id: /seedrandom\.js$/ },
      handler: (code) => code.replace("require('crypto')", 'undefined'),
    },
  };
}
