/** How usual the cameras are that a model implies. It tells apart models that the rows support about equally. */
import { hasSize } from '@geom/geometry/camera.ts';
import { rankTwoMatrix } from '@geom/runtime/definition/manifolds.ts';
import type { PackedModel } from '@geom/runtime/definition/parameters.ts';
import type { Job } from '@geom/runtime/job.ts';
import type { ImageNormalisation } from '@geom/runtime/normalisation/images.ts';
import { TUNING } from '../tuning.ts';

/** A log density, which is 0 for usual cameras and negative for others. */
export type Plausibility = (model: PackedModel) => number;

/** The focal lengths that are tried: this many on each side of the usual one, and so far apart in their logarithm. */
const STEPS = 6;
const SPACING = 0.25;

const FOCALS = Array.from({ length: 2 * STEPS + 1 }, (_, i) => {
  const { focal, focalWidth } = TUNING.usualLens;
  const offset = (i - STEPS) * SPACING;
  return { square: (focal * Math.exp(offset)) ** 2, weight: Math.exp(-0.5 * (offset / focalWidth) ** 2) };
});
const TOTAL_WEIGHT = FOCALS.reduce((sum, { weight }) => sum + weight, 0);

/** The sums of the squares of a 3×3 matrix's upper left 2×2 block, of the rest of its last column and row, and of its corner. */
function blockSquares(entry: (row: number, column: number) => number): number[] {
  const sums = [0, 0, 0, 0];
  for (let row = 0; row < 3; row++)
    for (let column = 0; column < 3; column++) sums[2 * (row >> 1) + (column >> 1)] += entry(row, column) ** 2;
  return sums;
}

/**
 * How close E = K₂·F·K₁ comes to an essential matrix, with K = diag(f, f, 1), averaged over usual focal lengths. With its
 * singular values s₁ and s₂, ‖E‖² = s₁² + s₂² and ‖cof E‖² = s₁²s₂², which give the gap (s₁² − s₂²) / (s₁² + s₂²).
 * `unitRatio` is f₂ / f₁ if both images are from one camera, which is taken to be as likely as not.
 */
function essentialness(model: PackedModel, at: number, unitRatio: number | undefined): number {
  const F = (row: number, column: number): number => model[at + 3 * (row % 3) + (column % 3)];
  const [block, column, row, corner] = blockSquares(F);
  const [cofBlock, cofColumn, cofRow, cofCorner] = blockSquares(
    (i, j) => F(i + 1, j + 1) * F(i + 2, j + 2) - F(i + 1, j + 2) * F(i + 2, j + 1),
  );
  const squaredSlack = TUNING.plausibility.essentialSlack ** 2;
  const closeness = (a: number, b: number): number => {
    const squares = a * b * block + b * column + a * row + corner;
    const product = a * b * (cofBlock + a * cofColumn + b * cofRow + a * b * cofCorner);
    return squaredSlack / (squaredSlack + Math.max(0, 1 - (4 * product) / (squares * squares)));
  };
  let sum = 0;
  for (const first of FOCALS) {
    let ofAnother = 0;
    for (const second of FOCALS) ofAnother += second.weight * closeness(first.square, second.square);
    ofAnother /= TOTAL_WEIGHT;
    const ofSame = unitRatio ? closeness(first.square, first.square * unitRatio * unitRatio) : ofAnother;
    sum += (first.weight * (ofAnother + ofSame)) / 2;
  }
  return sum / TOTAL_WEIGHT;
}

/** One camera has one field of view, though an image may have been resized. Without their sizes, none is taken to be. */
function unitRatioOf(images: readonly ImageNormalisation[]): number {
  const [first, second] = images.map(({ given }) =>
    given && hasSize(given) ? Math.hypot(given.width, given.height) : 0,
  );
  return (images[0].fx / images[1].fx) * (first && second ? second / first : 1);
}

/** Student's t with three degrees of freedom, whose tails leave any lens possible. It is 0 at its peak. */
const logDensity = (deviations: number): number => -2 * Math.log1p((deviations * deviations) / 3);

function logFocalPrior(focal: number): number {
  const { focal: usual, focalWidth } = TUNING.usualLens;
  return logDensity(Math.log(focal / usual) / (focal > usual ? TUNING.plausibility.longFocalWidth : focalWidth));
}

/** `undefined` where the model says nothing of the focal lengths. */
export function plausibilityOf({ workspace: { fit }, normalisation: { images } }: Job): Plausibility | undefined {
  const { parameters } = fit;
  const fundamental = parameters.blocks.find(({ manifold }) => manifold === rankTwoMatrix);
  const [focals, distortions] = [parameters.lensBlocks('focal'), parameters.lensBlocks('distortion')];
  if (!fundamental && focals.length === 0) return undefined;
  // If only one image is distorted, they are not from one camera.
  const unitRatio = fundamental && distortions.length !== 1 ? unitRatioOf(images) : undefined;
  const { usualEssentialness, least } = TUNING.plausibility;
  return (model) => {
    let sum = fundamental ? Math.log(essentialness(model, fundamental.at, unitRatio) / usualEssentialness) : 0;
    for (const { at } of focals) sum += logFocalPrior(model[at]);
    return Math.max(least, Math.min(0, sum)) || 0;
  };
}
