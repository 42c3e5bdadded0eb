import { expect, it } from 'vitest';
import { root, run } from './checkout.ts';
import { surfaceOf } from './surface.ts';

const surface = surfaceOf(root);

// After a change that is meant, `npm run test:release -- surface -u` records it.
it('exports what surface.txt records', async () => {
  const sections = [...surface].map(
    ([specifier, exports]) => `# ${specifier}\n${exports.map(({ declaration }) => `${declaration}\n`).join('')}`,
  );
  await expect(sections.join('\n')).toMatchFileSnapshot('surface.txt');
});

it('compiles no WebAssembly, adds no global and prints nothing on import', () => {
  const script = `
    const globals = new Set(Reflect.ownKeys(globalThis));
    for (const name of ['Module', 'Instance', 'Memory', 'compile', 'instantiate', 'validate']) {
      WebAssembly[name] = function () { console.log('WebAssembly.' + name); };
    }
    for (const specifier of ${JSON.stringify([...surface.keys()])}) await import(specifier);
    for (const name of Reflect.ownKeys(globalThis)) if (!globals.has(name)) console.log(name);`;
  expect(run([process.execPath, '--input-type=module', '--eval', script], root)).toBe('');
});
