import { mkdirSync, writeFileSync } from 'node:fs';
import { syntheticFiles } from './synthetic.ts';

const folder = new URL('../synthetic/', import.meta.url);
mkdirSync(folder, { recursive: true });
for (const [name, text] of syntheticFiles()) writeFileSync(new URL(name, folder), text);
