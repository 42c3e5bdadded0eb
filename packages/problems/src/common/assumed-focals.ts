import { less, type Scalar, select } from '@geom/core/formula';
import type { HelperSolver } from '@geom/runtime/definition/problem.ts';
import type { SettingValues } from '@geom/runtime/definition/settings.ts';
import { fivePointSolver } from '../e5/solver.ts';
import type { RelativePose } from './epipolar.ts';
import { epipolarPencil, poseOf, rayPairs } from './epipolar-solving.ts';
import type { FocalPrior } from './focal-prior.ts';
import type { TwoViewRow } from './rows.ts';

/** In half diagonals, from a wide lens to a long one, evenly in the logarithm. */
const trialFocal = (uniform: number): number => 0.8 * 5 ** uniform;

const PRIORS = { focal: ['focalPrior1', 'focalPrior2'], focal1: ['focalPrior1'], focal2: ['focalPrior2'] };

/**
 * The five-point solver at the focal lengths of the priors, or else at trial ones. Where the optical axes nearly meet, as in
 * most pairs of photographs, or where the camera moves ahead, noise gives a fundamental matrix wild focal lengths or none, while any near ones fit.
 */
export function assumedFocalsSolver(
  names: readonly ('focal' | 'focal1' | 'focal2')[],
): HelperSolver<TwoViewRow, RelativePose, SettingValues> {
  return {
    sampleSize: 5,
    system: fivePointSolver.system,
    trials: Object.fromEntries(names.map((name) => [name, trialFocal])),
    setUp({ rows, trial, known }) {
      const assumed = (name: (typeof names)[number]): Scalar =>
        PRIORS[name]
          .map((prior) => known[prior] as FocalPrior)
          .reduce((other, { focal, weight }) => select(less(0, weight), focal, other), trial[name] as Scalar);
      const focals = Object.fromEntries(names.map((name) => [name, assumed(name)]));
      const pairs = rayPairs(rows, focals);
      const { parameters, at } = epipolarPencil(pairs);
      return { parameters, modelAt: (solution) => ({ ...poseOf(at(solution), pairs), ...focals }) };
    },
  };
}
