import { type Features, matchFeatures } from '@geom/features';
import type { Role } from '../folder/messages.ts';
import type { Jobs, Reply } from '../messages.ts';
import { align } from './align.ts';
import { messageOf, runEstimate } from './estimate.ts';
import { takeRole } from './folder.ts';
import { detectIn } from './photograph.ts';

const send = (reply: Reply): void => self.postMessage(reply);
const onProgress = (progress: number): void => send({ progress });

const jobs = {
  detect: (file: File) => detectIn(file, onProgress),
  match: async ([a, b]: Features[]) => matchFeatures(a, b, { onProgress }),
  align,
  estimate: runEstimate,
} satisfies { [Name in keyof Jobs]: (input: Parameters<Jobs[Name]>[0]) => Promise<ReturnType<Jobs[Name]>> };

self.onmessage = async ({ data }: MessageEvent<{ name: keyof Jobs; input: never } | Role>) => {
  if ('role' in data) return takeRole(data);
  try {
    send({ result: await jobs[data.name](data.input) });
  } catch (error) {
    send({ error: messageOf(error) });
  }
};
