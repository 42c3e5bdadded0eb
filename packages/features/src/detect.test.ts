import { offsetsFrom, renderBlobs } from '@geom/scenes/rendering/blobs.ts';
import { render } from '@geom/scenes/rendering/render.ts';
import { pairsOfShots } from '@geom/scenes/rendering/shots.ts';
import { describe, expect, it } from 'vitest';
import { detectFeatures } from './detect.ts';
import { matchFeatures } from './match.ts';
import { spreadOver } from './spread.ts';

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const colour = render(pairsOfShots(330, 250).walk[0]);
const grey = { ...colour, data: colour.data.filter((_, at) => at % 3 === 1) };

describe('positions', () => {
  it.each([
    { sigma: 1.5, maxSize: 1600 },
    { sigma: 3, maxSize: 1600 },
    { sigma: 7, maxSize: 1600 },
    { sigma: 3, maxSize: 777 },
    { sigma: 4, maxSize: 500 },
    { sigma: 7, maxSize: 211 },
  ])('have no bias for spots of $sigma px, searched at $maxSize px', ({ sigma, maxSize }) => {
    const blobs = renderBlobs(1001, 703, sigma);
    const { points, scales } = detectFeatures(blobs, { maxSize, maxFeatures: 30_000 });
    const offsets = offsetsFrom(blobs.centres.slice(-300), points);
    for (const axis of [0, 1]) expect(Math.abs(mean(offsets.map((offset) => offset[axis])))).toBeLessThan(0.02);
    expect(Math.max(...offsets.map((offset) => Math.hypot(...offset)))).toBeLessThan(0.05 * sigma);
    // The difference of the Gaussians σ and 2^⅓·σ peaks for a spot of their geometric mean.
    expect(median([...scales.slice(0, offsets.length)]) * 2 ** (1 / 6)).toBeCloseTo(sigma, -Math.log10(0.2 * sigma));
  });

  it('turn with the image, as orientations do', () => {
    const { width, height, data } = grey;
    const turned = data.map((_, at) => data[(height - 1 - (at % height)) * width + Math.floor(at / height)]);
    const [a, b] = [detectFeatures(grey), detectFeatures({ width: height, height: width, data: turned })];
    const { points1, points2, indices1, indices2 } = matchFeatures(a, b);
    const rows = [...indices1.keys()];
    expect(rows.length).toBeGreaterThan(0.7 * a.count);
    const errors = rows.map((i) =>
      Math.hypot(height - points1[2 * i + 1] - points2[2 * i], points1[2 * i] - points2[2 * i + 1]),
    );
    expect(median(errors)).toBeLessThan(0.01);
    const turns = rows.map(
      (i) => (b.orientations[indices2[i]] - a.orientations[indices1[i]] + 2 * Math.PI) % (2 * Math.PI),
    );
    expect(median(turns)).toBeCloseTo(Math.PI / 2, 2);
  });
});

it('gives descriptors of length 512', () => {
  const { descriptors, count } = detectFeatures(grey, { maxFeatures: 200 });
  expect(count).toBe(200);
  for (let at = 0; at < descriptors.length; at += 128) {
    expect(Math.abs(Math.hypot(...descriptors.subarray(at, at + 128)) - 512)).toBeLessThan(2);
  }
});

it('finds the same in grey, RGB, RGBA and 16 bits, whatever ran before', () => {
  const { points } = detectFeatures(grey, { maxFeatures: 100 });
  const spread = (channels) => Array.from(grey.data).flatMap((value) => [value, value, value, 255].slice(0, channels));
  const forms = [
    Uint8Array.from(spread(3)),
    Uint8ClampedArray.from(spread(4)),
    Uint16Array.from(grey.data, (v) => 257 * v),
  ];
  for (const data of forms) {
    matchFeatures(detectFeatures(renderBlobs(401, 97, 2)), detectFeatures(colour));
    const found = detectFeatures({ ...grey, data }, { maxFeatures: 100 }).points;
    expect([...found]).toEqual([...points].map((value) => expect.closeTo(value, 2)));
  }
});

it('finds as much in a dark image, and in 10 bits of 16', () => {
  const { count } = detectFeatures(grey);
  for (const data of [grey.data.map((value) => value / 3), Uint16Array.from(grey.data, (value) => 4 * value)]) {
    expect(Math.abs(detectFeatures({ ...grey, data }).count / count - 1)).toBeLessThan(0.1);
  }
});

it('sees nothing in what is transparent', () => {
  const alphaAt = (at) => (at % grey.width < 150 ? 0 : 255);
  const data = Uint8Array.from(Array.from(grey.data).flatMap((value, at) => [value, value, value, alphaAt(at)]));
  const columns = detectFeatures({ ...grey, data }).points.filter((_, at) => at % 2 === 0);
  expect(columns.filter((x) => x < 120)).toHaveLength(0);
  expect(columns.length).toBeGreaterThan(200);
});

it('takes a lone weak extremum before most of a crowd of strong ones', () => {
  const crowd = Array.from({ length: 100 }, (_, x) => ({ octave: 0, x, y: 9, level: 1, contrast: 1 }));
  const lone = { octave: 2, x: 300, y: 9, level: 1, contrast: 0.3 };
  // 1/√11 > 0.3 > 1/√12
  expect(spreadOver([...crowd, lone], 1600, 1600).indexOf(lone)).toBe(11);
});

it.each([
  [1, 1],
  [5, 300],
  [20_000, 1],
  [200, 100],
])('finds nothing in a blank image of %i×%i', (width, height) => {
  const features = detectFeatures({ width, height, data: new Uint8Array(width * height).fill(200) });
  expect(features.count).toBe(0);
  expect(matchFeatures(features, detectFeatures(grey)).scores).toHaveLength(0);
  expect(matchFeatures(detectFeatures(grey), features).scores).toHaveLength(0);
});

it('reports progress that rises to 1', () => {
  const shares = [];
  detectFeatures(grey, { onProgress: (share) => shares.push(share) });
  expect(shares.length).toBeGreaterThan(3);
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  expect(shares.at(-1)).toBe(1);
});

it.each([
  [[null], /image must be \{ width, height, data \}/],
  [[new Uint8Array(9)], /decoded pixels/],
  [[{ ...grey, width: 2.5 }], /width must be a whole number/],
  [[{ ...grey, height: 251 }], /1 \(grey\), 3 \(RGB\) or 4 \(RGBA\) values for each of 330×251 pixels; it has 82500/],
  [[{ ...grey, data: new Float32Array(82_500) }], /got Float32Array/],
  [[grey, { maxSize: 0 }], /maxSize must be a whole number from 64/],
  [[grey, { maxFeatures: Number.NaN }], /maxFeatures/],
])('names what is wrong with its arguments (%#)', (args, message) => {
  expect(() => detectFeatures(...args)).toThrow(message);
});

describe('a mask', () => {
  const maskOf = (black, other) => {
    const pixelAt = (_, at) => (at % 330 < 200 ? black : other);
    return { width: 330, height: 250, data: Uint8Array.from(Array.from({ length: 330 * 250 }, pixelAt).flat()) };
  };

  it.each([
    ['of zeros and ones', [0], [1]],
    ['in colour', [0, 0, 0], [0, 0, 255]],
    ['painted on an empty canvas', [0, 0, 0, 255], [0, 0, 0, 0]],
  ])('%s spends the whole budget where it is not black', (_, black, other) => {
    const { count, points } = detectFeatures(grey, { mask: maskOf(black, other), maxFeatures: 150, maxSize: 300 });
    const across = points.filter((_, at) => at % 2 === 0);
    expect([count, Math.floor(Math.min(...across) / 10)]).toEqual([150, 20]);
  });

  it.each([
    [{ width: 2, height: 1, data: Uint8Array.of(0, 1) }, /mask is 2x1, and the image is 330x250/],
    [{ width: 330, height: 250, data: [] }, /mask.data must be a Uint8Array/],
    ['mask.png', /mask must be { width, height, data }/],
  ])('is checked (%#)', (mask, cause) => expect(() => detectFeatures(grey, { mask })).toThrow(cause));
});

it('names the options that it does not know, and passes that on to the matches', () => {
  const [plain, odd] = [{ ratio: 0.8 }, { nfeatures: 10, other: undefined }].map((options) =>
    detectFeatures(grey, options),
  );
  const about = (name) => ({ code: 'unknown-option', message: expect.stringContaining(`"${name}" is not known`) });
  expect([plain.warnings, odd.warnings, odd.count]).toEqual([undefined, [about('nfeatures')], plain.count]);
  expect(matchFeatures(plain, odd, { crossCheck: true }).warnings).toEqual([about('nfeatures'), about('crossCheck')]);
});
