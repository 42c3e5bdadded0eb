import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { syntheticFiles } from './synthetic.ts';

it('gives the committed synthetic dataset', () => {
  const folder = new URL('../synthetic/', import.meta.url);
  const committed = readdirSync(folder).map((name) => [name, readFileSync(new URL(name, folder), 'utf8')]);
  expect(Object.fromEntries(syntheticFiles())).toEqual(Object.fromEntries(committed));
});
