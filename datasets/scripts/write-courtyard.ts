// Renders datasets/courtyard: the views that the README and the playground show, and their exact cameras.
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { relativePose, render, type Shot } from '@geom/scenes/rendering/render.ts';
import { pairsOfShots, shotsOfTour } from '@geom/scenes/rendering/shots.ts';
import sharp from 'sharp';

const folder = new URL('../courtyard/', import.meta.url);
const [width, height] = [960, 640];
mkdirSync(folder, { recursive: true });

async function save(shot: Shot, name: string): Promise<void> {
  await sharp(render(shot, 3).data, { raw: { width: shot.width, height: shot.height, channels: 3 } })
    .jpeg({ quality: 80, mozjpeg: true })
    .toFile(fileURLToPath(new URL(name, folder)));
}

const cameraOf = (shot: Shot): string =>
  `SIMPLE_PINHOLE ${shot.width} ${shot.height} ${shot.focal} ${shot.width / 2} ${shot.height / 2}`;

const truth: Record<string, unknown> = { version: 1 };
for (const [name, shots] of Object.entries(pairsOfShots(width, height))) {
  for (const [index, shot] of shots.entries()) await save(shot, `${name}-${index + 1}.jpg`);
  truth[name] = { camera: cameraOf(shots[0]), ...relativePose(...shots) };
}

mkdirSync(new URL('tour/', folder), { recursive: true });
const tour: Record<string, unknown> = {};
for (const [index, shot] of shotsOfTour(8, 720, 480).entries()) {
  await save(shot, `tour/${index + 1}.jpg`);
  tour[`${index + 1}.jpg`] = { camera: cameraOf(shot), R: shot.R, t: shot.t };
}
truth.tour = tour;
writeFileSync(new URL('truth.json', folder), `${JSON.stringify(truth, null, 2)}\n`);
