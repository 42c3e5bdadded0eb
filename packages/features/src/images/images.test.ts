import { toCamera } from '@geom/geometry/camera.ts';
import { createRayCaster } from '@geom/geometry/lens.ts';
import { homographyMap, invertHomography } from '@geom/geometry/pixel-map.ts';
import { describe, expect, it } from 'vitest';
import { mosaicOf } from './mosaic.ts';
import { undistortImage } from './undistort.ts';
import { warpImage } from './warp.ts';

/** A grey image of `valueAt` each pixel's centre. */
function imageOf(width, height, valueAt, Values = Uint8Array) {
  const valueOfPixel = (_, at) => Math.round(valueAt((at % width) + 0.5, Math.floor(at / width) + 0.5));
  return { width, height, data: Values.from({ length: width * height }, valueOfPixel) };
}

/** The largest difference between two grey images, away from their edges. */
function largestGap(a, b, margin = 0) {
  const isInside = (place, side) => place >= margin && place < side - margin;
  const gapAt = (at) =>
    isInside(at % a.width, a.width) && isInside(Math.floor(at / a.width), a.height) ? a.data[at] - b.data[at] : 0;
  return a.data.reduce((most, _, at) => Math.max(most, Math.abs(gapAt(at))), 0);
}

const noise = imageOf(12, 8, (x, y) => (7919 * x * y + 31 * x) % 255);
const rowsOf = (H) => [H.slice(0, 3), H.slice(3, 6), H.slice(6)];

describe('warpImage', () => {
  it('moves whole pixels exactly, by a quarter turn about the corners of the image', () => {
    const turned = warpImage(noise, [0, -1, 8, 1, 0, 0, 0, 0, 1], { width: 8, height: 12 });
    const expected = imageOf(8, 12, (x, y) => noise.data[(7 - Math.floor(x)) * 12 + Math.floor(y)]);
    expect([...turned.data]).toEqual([...expected.data]);
  });

  it('interpolates, and fades to black at the edge', () => {
    const row = { width: 3, height: 1, data: Uint8Array.of(100, 200, 40) };
    expect([...warpImage(row, [1, 0, 1.25, 0, 1, 0, 0, 0, 1], { width: 6, height: 1 }).data]).toEqual([
      0, 75, 175, 80, 10, 0,
    ]);
  });

  it.each([
    ['enlarges', [2.5, 0.3, -90, -0.2, 2.2, -40, 1e-3, 5e-4, 1]],
    ['reduces', [0.4, 0.1, -22, -0.1, 0.5, -6, 2e-4, 1e-4, 1]],
    ['has a negative scale', [-1, 0, 30, 0, -1, 20, 0, 0, -1]],
  ])('puts a ramp of 16 bits where an H that %s has it, either way round', (_, H) => {
    const ramp = (x, y) => 100 * x + 90 * y;
    const [image, size] = [imageOf(300, 300, ramp, Uint16Array), { width: 60, height: 60 }];
    const inverse = invertHomography(rowsOf(H));
    const back = homographyMap(inverse);
    const expected = imageOf(60, 60, (x, y) => ramp(...back(x, y)), Uint16Array);
    // One step is a hundredth of a pixel.
    expect(largestGap(warpImage(image, H, size), expected)).toBeLessThanOrEqual(1);
    expect(largestGap(warpImage(image, inverse, { ...size, inverse: true }), expected)).toBeLessThanOrEqual(1);
  });

  it.each([2.3, 3, 4.7, 9])('turns stripes too fine for a reduction by %d into grey, at any angle', (factor) => {
    for (const angle of [0, 0.5, Math.PI / 4]) {
      const stripes = imageOf(
        200,
        200,
        (x, y) => 128 + 120 * Math.cos(2.7 * (x * Math.cos(angle) + y * Math.sin(angle))),
      );
      const side = Math.floor(200 / factor);
      const reduced = warpImage(stripes, [1, 0, 0, 0, 1, 0, 0, 0, factor], { width: side, height: side });
      expect(
        largestGap(
          reduced,
          imageOf(side, side, () => 128),
          1,
        ),
      ).toBeLessThan(12);
    }
  });

  it('keeps the detail along an axis that it does not reduce', () => {
    const lines = (_, y) => 255 * (Math.floor(y) % 2);
    const squeezed = warpImage(imageOf(80, 10, lines), [0.125, 0, 0, 0, 1, 0, 0, 0, 1], { width: 10, height: 10 });
    expect(largestGap(squeezed, imageOf(10, 10, lines))).toBe(0);
  });

  it('lets no colour bleed from transparent pixels, and leaves the rest transparent', () => {
    const pair = { width: 2, height: 1, data: Uint8ClampedArray.of(255, 0, 0, 200, 0, 255, 0, 0) };
    expect([...warpImage(pair, [1, 0, 0.5, 0, 1, 0, 0, 0, 1], { width: 4, height: 1 }).data]).toEqual([
      255, 0, 0, 100, 255, 0, 0, 100, 0, 0, 0, 0, 0, 0, 0, 0,
    ]);
  });

  it.each([
    [[1, 2, 3, 2, 4, 6, 0, 0, 1], noise, /H has no inverse/],
    [Array(9).fill(0), noise, /H has no inverse/],
    [[1, 0, 0, 0, 1, 0], noise, /H must be 3×3/],
    [[1, 0, 0, 0, 1, 0, 0, 0, 1], undefined, /options must be { width, height }/],
    [[1, 0, 0, 0, 1, 0, 0, 0, 1], { width: 2.5, height: 2 }, /width must be a whole number/],
    [[1, 0, 0, 0, 1, 0, 0, 0, 1], { width: 1e5, height: 1e5 }, /100000×100000 pixels, which is past the limit/],
  ])('refuses bad arguments (%#)', (H, size, cause) => expect(() => warpImage(noise, H, size)).toThrow(cause));
});

describe('undistortImage', () => {
  it.each([
    ['SIMPLE_RADIAL 160 120 150 80 60 -0.2', false],
    ['OPENCV 160 120 150 140 88 55 0.2 0.01 0.002 -0.001', true],
    ['OPENCV_FISHEYE 160 120 70 70 79 61 0.02 0 0 0', false],
  ])('shows the scene of %s through the pinhole that it returns, with no empty edge', (lens, isZoomed) => {
    const photographBy = (text) => {
      const [cast, ray] = [createRayCaster(toCamera(text, 'camera')), new Float64Array(9)];
      return imageOf(160, 120, (x, y) => cast(x, y, ray) && 128 + 100 * Math.sin(5 * ray[0] + 3 * ray[1]));
    };
    const { pixels, camera } = undistortImage(photographBy(lens), lens);
    expect(camera).toMatch(/^PINHOLE 160 120 \S+ \S+ 80 60$/);
    expect(Number(camera.split(' ')[3]) > Number(lens.split(' ')[3])).toBe(isZoomed);
    expect(largestGap(pixels, photographBy(camera))).toBeLessThanOrEqual(1);
  });

  it('leaves the image of a centred pinhole as it is', () => {
    const { pixels, camera } = undistortImage(noise, 'PINHOLE 12 8 11 13 6 4');
    expect([camera, [...pixels.data]]).toEqual(['PINHOLE 12 8 11 13 6 4', [...noise.data]]);
  });

  it.each([
    ['12x8', /only a size/],
    ['PINHOLE 24 16 20 20 12 8', /of 24x16, and the image is 12x8/],
    ['PINHOLE 12 8 20 20 -3 4', /principal point/],
  ])('refuses the camera %s', (camera, cause) => expect(() => undistortImage(noise, camera)).toThrow(cause));
});

describe('a mosaic', () => {
  const placedBy = (H) => ({
    toImage: homographyMap(rowsOf(H), 1),
    toPlane: homographyMap(invertHomography(rowsOf(H)), 1),
  });
  const [dark, bright] = [100, 160].map((value) => imageOf(100, 40, () => value));
  const joinedBy = (H) => mosaicOf([dark, bright], [placedBy([1, 0, 0, 0, 1, 0, 0, 0, 1]), placedBy(H)]);

  it('holds both images, and has no step where one is brighter', () => {
    const { width, height, data } = joinedBy([1, 0, 50, 0, 1, -10, 0, 0, 1]);
    expect([width, height]).toEqual([150, 50]);
    const middle = Array.from({ length: width }, (_, x) => data[4 * (25 * width + x)]);
    expect([middle[0], middle[49], middle[100], middle[149]]).toEqual([160, 160, 100, 100]);
    expect(Math.max(...middle.slice(1).map((value, x) => Math.abs(value - middle[x])))).toBeLessThanOrEqual(3);
    expect([data[3], data[4 * width - 1]]).toEqual([0, 255]);
  });

  it.each([
    [[1, 0, 0, 0, 1, 0, 0.0099, 0, 1], /canvas would have 10000×4000 pixels/],
    [[1, 0, 0, 0, 1, 0, 0.02, 0, 1], /image 2 lies past the horizon/],
  ])('is refused where its canvas would be huge (%#)', (H, cause) => expect(() => joinedBy(H)).toThrow(cause));
});
