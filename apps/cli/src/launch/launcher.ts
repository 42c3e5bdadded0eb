#!/usr/bin/env node
// Built as dist/main.js, in CommonJS. It runs ../main.ts, built as dist/geom.js, on the build's code cache.
import { createChunkLoader } from './chunk-loader.ts';

createChunkLoader(__dirname, require).load('./geom.js');
