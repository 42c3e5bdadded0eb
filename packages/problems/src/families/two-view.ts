import { fourPointSolver } from '../h4/solver.ts';
import type { SharedModel } from '../problem.ts';
import { fundamental, relativePose, type Unknowns } from './epipolar.ts';
import { focal, lambda } from './freedoms.ts';
import { homography, pureRotation } from './transfer.ts';

type TwoViewFamilies = Pick<SharedModel, 'family' | 'degenerate'>;

function degenerateOf(unknowns: Unknowns): SharedModel['degenerate'] {
  const intrinsics = [
    ...unknowns.focals.map((image) => focal(image)),
    ...unknowns.lambdas.map((image) => lambda(image)),
  ];
  return {
    plane: homography(unknowns.lambdas),
    planeSolver: fourPointSolver(unknowns.lambdas),
    rotation: pureRotation(unknowns, intrinsics),
  };
}

export function relativePoseFamilies(unknowns: Unknowns): TwoViewFamilies {
  return { family: relativePose(unknowns), degenerate: degenerateOf(unknowns) };
}

export function fundamentalFamilies(lambdas: readonly number[]): TwoViewFamilies {
  return { family: fundamental(lambdas), degenerate: degenerateOf({ focals: [0, 1], lambdas }) };
}
