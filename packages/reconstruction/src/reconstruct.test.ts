import { MessageChannel } from 'node:worker_threads';
import { intrinsicsOf, toCamera } from '@geom/geometry/camera.ts';
import { centreOf } from '@geom/geometry/pose.ts';
import { makeCollection, worstPoseError } from '@geom/scenes/collection.ts';
import { Random } from '@geom/scenes/random.ts';
import { describe, expect, test } from 'vitest';
import { reconstruct, serveReconstruction } from './index.ts';

const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const focalOf = ({ camera }) => intrinsicsOf(toCamera(camera, 'camera')).fx;

async function solved(scene, options = {}, change = (view) => view) {
  const { views, matches, poses } = makeCollection(scene);
  const result = await reconstruct(views.map(change), { matches, ...options });
  const [model] = result.models;
  return {
    ...result,
    model,
    poses,
    error: model?.images.length === poses.length ? worstPoseError(model.images, poses) : 180,
  };
}

describe('an unknown camera', () => {
  test.each([
    ['street', 'SIMPLE_PINHOLE 1200 800 1000 600 400'],
    ['street', 'SIMPLE_RADIAL 1200 800 900 600 400 -0.08'],
    ['street', 'OPENCV 1200 800 700 700 585 412 -0.28 0.07 0 0'],
    ['orbit', 'SIMPLE_PINHOLE 1200 800 1000 620 390'],
    ['orbit', 'SIMPLE_PINHOLE 1200 800 3500 600 400'],
  ])('along a %s is found to be %s', async (path, camera) => {
    const { error, model, warnings } = await solved({ count: 14, path, camera });
    const [found, truth] = [model.images[0].camera, camera].map((text) => toCamera(text, 'camera'));
    expect([found.model, warnings]).toEqual([truth.model, []]);
    expect(found.params[0] / truth.params[0]).toBeCloseTo(1, 2);
    expect(error).toBeLessThan(0.25);
  });

  test('that moves straight ahead is placed, with its focal length said to be open', async () => {
    const result = await solved({ count: 12, path: 'forward' });
    expect(result.error).toBeLessThan(1);
    expect(codesOf(result)).toEqual(['focal-unobservable']);
  });

  test('that only turns is said to make a panorama', async () => {
    const { success, reason, images } = await solved({ count: 6, path: 'spot' });
    expect([success, reason]).toEqual([false, expect.stringMatching(/panorama/)]);
    expect(images.map((image) => image.reason)).toEqual(new Array(6).fill(expect.stringMatching(/same spot/)));
  });

  const zoomed = (focals) => focals.map((focal) => `SIMPLE_PINHOLE 1200 800 ${focal} 600 400`);

  test('of each view is found', async () => {
    const focals = [900, 1300, 1000, 1500, 800, 1200, 1000, 1400];
    const { model, error } = await solved({ count: 8, path: 'orbit', camera: zoomed(focals) }, { cameras: 'each' });
    expect(model.images.map((image, i) => focalOf(image) / focals[i])).toEqual(
      focals.map(() => expect.closeTo(1, 1.5)),
    );
    expect(error).toBeLessThan(0.5);
  });

  test('that zoomed for one view gives that view its own, with no Exif to say so', async () => {
    const focals = [1000, 1000, 1000, 1000, 1000, 1000, 1000, 1600];
    const { model } = await solved({ count: 8, path: 'orbit', camera: zoomed(focals) });
    expect(model.images.map((image, i) => focalOf(image) / focals[i])).toEqual(
      focals.map(() => expect.closeTo(1, 1.5)),
    );
  });
});

test.each(['OPENCV 1200 800 700 702 585 412 -0.28 0.07 0.001 0', 'OPENCV_FISHEYE 1200 800 500 500 600 400 0.02 0 0 0'])(
  'the known camera %s is held',
  async (camera) => {
    const { error, model, images } = await solved({ count: 8, camera }, { camera });
    expect(new Set(model.images.map((image) => image.camera))).toEqual(new Set([camera]));
    expect(error).toBeLessThan(0.3);
    for (const { errorPx } of images) expect(errorPx).toBeLessThan(0.5);
  },
);

test('two views give a model, and one gives a reason', async () => {
  const camera = 'SIMPLE_PINHOLE 1200 800 1000 600 400';
  expect((await solved({ count: 2 }, { camera })).error).toBeLessThan(0.5);
  expect(codesOf(await solved({ count: 2 }))).toEqual(['focal-unobservable']);
  expect((await solved({ count: 1 })).reason).toMatch(/at least two/);
});

test('two scenes give two models, and a view of neither gets a reason', async () => {
  const [first, second] = [5, 7].map((count, seed) => makeCollection({ count, seed }));
  const views = [...first.views, ...second.views, first.views[0]].map((view, i) => ({ ...view, name: `${i}` }));
  const random = new Random('stranger');
  const wrong = Array.from({ length: 200 }, () => [0, 1].map(() => Math.floor(random.between(0, 150))));
  const matches = [
    ...first.matches,
    ...second.matches.map(({ view1, view2, indices }) => ({ view1: `${view1 + 5}`, view2: `${view2 + 5}`, indices })),
    { view1: 12, view2: 3, indices: wrong },
  ];
  const result = await reconstruct(views, { matches });
  expect(result.images.map(({ model }) => model)).toEqual([...new Array(5).fill(1), ...new Array(7).fill(0), null]);
  expect(result.images[12].reason).toMatch(/shares no scene/);
  expect(codesOf(result)).toEqual(['images-not-placed', 'separate-scenes']);
});

describe('the world', () => {
  test('has z up without GPS', async () => {
    const { model, poses } = await solved({ count: 10, path: 'orbit' });
    for (const [i, { R }] of model.images.entries()) expect(R[2][2]).toBeCloseTo(-poses[i].R[2][1], 1.5);
  });

  test.each(['orbit', 'street'])(
    'is in metres east, north and up with the GPS of a %s, though one fix is wrong',
    async (path) => {
      const scene = { count: 14, path };
      // On the equator a degree is 111,319 m east and 110,574 m north. The scene's unit is 10 m.
      const places = makeCollection(scene)
        .poses.map(({ R, t }) => centreOf(R, t))
        .map(([x, y, z]) => [10 * x, 10 * z, -10 * y]);
      const random = new Random('gps');
      const { model } = await solved(scene, {}, (view, i) => {
        const [east, north, up] = places[i].map(
          (value) => value + (i === 5 ? 40 : i === 0 ? 0 : 0.3 * random.normal()),
        );
        return { ...view, gps: { latitude: north / 110_574, longitude: east / 111_319, altitude: up } };
      });
      for (const [i, { R, t }] of model.images.entries())
        expect(
          Math.hypot(...centreOf(R, t).map((value, axis) => value - places[i][axis] + places[0][axis])),
        ).toBeLessThan(0.6);
      expect(model.georeference.errorM).toBeLessThan(0.8);
    },
  );

  test('has no scale where all fixes are one', async () => {
    const { model, notes, error } = await solved({ count: 5 }, {}, (view) => ({
      ...view,
      gps: { latitude: 50, longitude: 8 },
    }));
    expect([model.georeference, notes]).toEqual([undefined, [expect.stringMatching(/not in metres/)]]);
    expect(error).toBeLessThan(1);
  });
});

test.each([
  [6, [false, false, false]],
  [80, [true, true, false]],
])('workers change nothing in the result of %i views, and verify pairs only if there are many', async (count, used) => {
  const channels = [0, 1, 2].map(() => new MessageChannel());
  const isUsed = [false, false, false];
  for (const [i, { port1 }] of channels.entries())
    serveReconstruction(port1.on('message', () => isUsed.fill(true, i, i + 1)));
  const shared = await solved({ count }, { workers: channels.map(({ port2 }) => port2) });
  for (const { port1 } of channels) port1.close();
  expect(isUsed).toEqual(used);
  expect(shared.models).toEqual((await solved({ count })).models);
});

test('progress shows the model as it grows, and a signal ends the work', async () => {
  const stop = new AbortController();
  const sizes = [];
  const onProgress = ({ model }) => model && sizes.push(model().images.length) === 3 && stop.abort(new Error('enough'));
  await expect(solved({ count: 8 }, { onProgress, signal: stop.signal })).rejects.toThrow('enough');
  expect(sizes).toEqual([2, 3, 4]);
});

const view = (name, more) => ({ name, width: 100, height: 100, keypoints: [[1, 2]], ...more });

test.each([
  [null, {}, /views must be a list/],
  [[view('a'), view('a')], { matches: [] }, /name "a" twice/],
  [[view('a', { width: 0 })], { matches: [] }, /width and height/],
  [[view('a', { keypoints: [[1, Number.NaN]] })], { matches: [] }, /finite/],
  [[view('a'), view('b')], {}, /option matches/],
  [[view('a'), view('b')], { matches: [{ view1: 'a', view2: 'c', indices: [] }] }, /view2 must name a view/],
  [[view('a'), view('b')], { matches: [{ view1: 1, view2: 0, indices: [[0, 1]] }] }, /a has 1 keypoints/],
  [[view('a'), view('b', { width: 50 })], { matches: [], cameras: 'single' }, /b is 50x100/],
  [[view('a')], { matches: [], camera: 'SIMPLE_PINHOLE 10 10 9 5 5' }, /camera is of 10x10/],
  [[], { pairs: 'some' }, /pairs must be one of/],
  [new Array(2001).fill(view('a')), {}, /limit of 2000/],
])('bad argument %# is refused by name', async (views, options, message) => {
  await expect(reconstruct(views, options)).rejects.toMatchObject({
    name: 'GeomError',
    message: expect.stringMatching(message),
  });
});
