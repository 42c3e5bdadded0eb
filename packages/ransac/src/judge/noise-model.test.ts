import { Random } from '@geom/scenes/random.ts';
import { expect, test } from 'vitest';
import { histogramOf } from './error-histogram.ts';
import { mostProbableInliers } from './inliers.ts';
import { NoiseModel } from './noise-model.ts';

const EXTENT = 500;
const modelIn = (dimensions) =>
  new NoiseModel({ sampleSize: 3, dimensions, freedom: 6, extent: EXTENT, prior: { median: 1, width: 1.3 } });

test.each([1, 2, 3])(
  'in %i dimensions, the densities of a right match and of a near miss integrate to 1',
  (dimensions) => {
    const [noise, sigma] = [modelIn(dimensions), 2];
    let [right, near] = [0, 0];
    for (let log = -10; log < 20; log += 0.01) {
      const error = Math.exp(log);
      const shell = (0.01 * [2, 2 * Math.PI, 4 * Math.PI][dimensions - 1] * error ** dimensions) / EXTENT ** dimensions;
      right += shell * noise.rightPeak(sigma) * Math.exp(-0.5 * (error / sigma) ** 2);
      near += shell * noise.nearMissPeak(sigma) * (1 + (error / (3 * sigma)) ** 2) ** (-(dimensions + 1) / 2);
    }
    expect([right, near]).toEqual([expect.closeTo(1, 3), expect.closeTo(1, 3)]);
  },
);

test.each([
  [4, 0.3],
  [6, 200],
  [15, 1e-3],
  [30, 5e4],
])('for %i inliers with cost %f, the posterior of the noise agrees with its integral', (count, cost) => {
  const [noise, nu] = [modelIn(2), 2 * count - 6];
  const logLikelihood = (sigma) =>
    nu * Math.log(EXTENT / (Math.sqrt(2 * Math.PI) * sigma)) - cost / (2 * sigma * sigma);
  let [mass, moment] = [0, 0];
  for (let s = -12; s < 12; s += 0.01) {
    const density = Math.exp(logLikelihood(Math.exp(s)) - 0.5 * (s / 1.3) ** 2) / (1.3 * Math.sqrt(2 * Math.PI));
    mass += 0.01 * density;
    moment += 0.01 * density * Math.exp(2 * s);
  }
  const sigma = noise.noise(count, cost);
  const atPeak = count * Math.log(noise.rightPeak(sigma)) - cost / (2 * sigma * sigma);
  expect(atPeak + noise.priceOf(sigma, count)).toBeCloseTo(Math.log(mass), 0);
  expect(noise.rootMeanSquareNoise(count, cost) / Math.sqrt(moment / mass)).toBeCloseTo(1, 1);
});

test.each([1, 2, 3].flatMap((dimensions) => [0.01, 0.5, 3].map((sigma) => [dimensions, sigma])))(
  'in %i dimensions, a noise of %d px is read from errors of which half are wrong',
  (dimensions, sigma) => {
    const random = new Random(`noise ${dimensions} ${sigma}`);
    const errors = Float64Array.from({ length: 2000 }, (_, i) =>
      Array.from(
        { length: dimensions },
        () => (i < 1000 ? sigma * random.normal() : random.within(EXTENT)) ** 2,
      ).reduce((a, b) => a + b),
    );
    const noise = modelIn(dimensions);
    const { weight, cost, count } = mostProbableInliers(
      noise,
      histogramOf(errors, new Float64Array(2000).fill(1), noise.leastNoise / 2),
      2000,
      Infinity,
    );
    expect(count).toBeGreaterThan(990);
    expect(weight / 1000).toBeGreaterThan(0.8);
    // Below the resolution, a wrong match that falls within it by luck counts as noise.
    expect(Math.abs(noise.noise(weight, cost) - sigma)).toBeLessThan(0.1 * sigma + 0.01);
  },
);
