// Times `reconstruct` on a synthetic street with given matches, at each number of cameras: npx tsx bench/reconstruction.ts 100 1000
import { reconstruct } from '@geom/reconstruction';
import { makeCollection } from '@geom/scenes/collection.ts';

async function secondsFor(count: number): Promise<number> {
  const { views, matches } = makeCollection({ count });
  const { models, stats } = await reconstruct(views, { matches });
  console.log(`${count} cameras: ${models[0]?.images.length ?? 0} placed, in ${(stats.timeMs / 1000).toFixed(1)} s`);
  return stats.timeMs / 1000;
}

const [few = 100, many = 1000] = process.argv.slice(2).map(Number);
// The first run only warms the engine up.
await secondsFor(few);
const [short, long] = [await secondsFor(few), await secondsFor(many)];
console.log(`${many} cameras take ${(long / short).toFixed(1)} times as long as ${few}.`);
