import { toCamera } from '@geom/geometry/camera.ts';
import { plus, product, rotationAbout, unit } from '@geom/geometry/vectors.ts';
import { reprojectionErrors } from '@geom/io/datasets/colmap-errors.ts';
import { makeCollection, worstPoseError } from '@geom/scenes/collection.ts';
import { Random } from '@geom/scenes/random.ts';
import { expect, test } from 'vitest';
import { bundleAdjust } from './bundle-adjust.ts';

/** The true model of a scene with its poses and points moved, and with `start` as its camera. */
function disturbed(scene, start = scene.camera) {
  const { views, poses, points, sightings } = makeCollection(scene);
  const random = new Random('disturbed');
  const offset = () => [0, 1, 2].map(() => 0.02 * random.normal());
  const images = views.map(({ name, keypoints }, i) => ({
    id: i + 1,
    name,
    camera: typeof start === 'string' ? start : start[i],
    R: product(rotationAbout(unit(offset()), 0.005), poses[i].R),
    t: plus(poses[i].t, offset()),
    observations: new Map([...sightings[i]].map(([id, keypoint]) => [id, keypoints[keypoint]])),
  }));
  return { truth: poses, model: { images, points: new Map(points.map((point, id) => [id, plus(point, offset())])) } };
}

/** By the geometry package's own projection, over the points that two images see. */
function costOf({ images, points }) {
  const byPoint = new Map();
  for (const image of images)
    for (const [id, error] of reprojectionErrors(image, points)) byPoint.set(id, [...(byPoint.get(id) ?? []), error]);
  return [...byPoint.values()]
    .flatMap((errors) => (errors.length > 1 ? errors : []))
    .reduce((sum, error) => sum + error ** 2, 0);
}

test.each([
  ['SIMPLE_PINHOLE 1200 800 1000 610 390', 'SIMPLE_PINHOLE 1200 800 1050 600 400'],
  ['PINHOLE 1200 800 1000 1020 610 390', 'PINHOLE 1200 800 1050 1050 600 400'],
  ['SIMPLE_RADIAL 1200 800 1000 610 390 -0.1', 'SIMPLE_RADIAL 1200 800 950 600 400 0'],
  ['RADIAL 1200 800 1000 610 390 -0.1 0.02', 'RADIAL 1200 800 950 600 400 0 0'],
  ['OPENCV 1200 800 1000 1010 610 390 -0.1 0.02 0.002 -0.003', 'OPENCV 1200 800 950 950 600 400 0 0 0 0'],
  ['OPENCV_FISHEYE 1200 800 500 500 600 400 0.02 0 0 0', undefined],
])('exact observations lead back to %s', (camera, start) => {
  const { model, truth } = disturbed({ count: 24, camera, noisePx: 0 }, start);
  const { images, stats } = bundleAdjust(model, { refinePrincipalPoint: true });
  expect(toCamera(images[0].camera, 'camera').params).toEqual(
    toCamera(camera, 'camera').params.map((value) => expect.closeTo(value, 4)),
  );
  expect(worstPoseError(images, truth)).toBeLessThan(1e-4);
  expect(stats.cost).toBeLessThan(1e-8);
});

test('with a camera for each image, the cost falls to what the noise leaves, and the input stays as it was', () => {
  const camera = Array.from({ length: 20 }, (_, i) => `SIMPLE_RADIAL 1200 800 ${900 + 10 * i} 600 400 0.01`);
  const { model } = disturbed({ count: 20, path: 'orbit', camera, noisePx: 0.5 });
  const before = structuredClone(model);
  const adjusted = bundleAdjust(model);
  const { initialCost, cost, observations, isConverged } = adjusted.stats;
  expect([initialCost / costOf(model), cost / costOf(adjusted), isConverged]).toEqual([
    expect.closeTo(1, 8),
    expect.closeTo(1, 8),
    true,
  ]);
  const moved = [...adjusted.points].filter(([id, point]) => point !== model.points.get(id)).length;
  expect(cost / 0.25 / (2 * observations - 3 * moved - 8 * 20)).toBeCloseTo(1, 1);
  expect(model).toEqual(before);
});

test('the robust loss resists wrong observations that spoil least squares', () => {
  const camera = 'SIMPLE_PINHOLE 1200 800 1000 600 400';
  const { model, truth } = disturbed({ count: 8, camera });
  const clean = bundleAdjust(model, { refineFocal: false });
  for (const [id, [u, v]] of model.images[3].observations)
    if (id % 5 === 0) model.images[3].observations.set(id, [u, v + 40]);
  const [plain, robust] = [{}, { lossScale: 1 }].map((loss) => bundleAdjust(model, { ...loss, refineFocal: false }));
  expect(worstPoseError(plain.images, truth)).toBeGreaterThan(1);
  expect(worstPoseError(robust.images, truth)).toBeLessThan(2 * worstPoseError(clean.images, truth));
  expect(robust.images[0].camera).toBe(camera);
});

test('an empty model is no error, and what is no model is one', () => {
  expect(bundleAdjust({ images: [], points: new Map() }).stats.cost).toBe(0);
  expect(() => bundleAdjust({ images: [] })).toThrow(/model must be/);
  expect(() => bundleAdjust({ images: [], points: new Map() }, { lossScale: 0 })).toThrow(/lossScale/);
});
