import { parentPort } from 'node:worker_threads';
import { serve } from '@geom/reconstruction/threads.ts';
import { tasks } from './tasks.ts';

if (parentPort) serve(parentPort, tasks);
