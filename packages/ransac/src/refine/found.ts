/** What the fit hands to the report. */
import type { PackedModel } from '@geom/runtime/definition/parameters.ts';
import type { Degeneracy } from '../judge/degeneracy.ts';
import type { Standing } from '../judge/standing.ts';
import type { FinalFit } from './final-fit.ts';

export interface Found extends FinalFit {
  /** The noise, in px, whose square turns (JᵀWJ)⁻¹ into the model's covariance. */
  readonly effectiveNoise: number;
  readonly standing: Standing;
  readonly degeneracy: Degeneracy | undefined;
  /** Distant models that the matches do not rule out, best first. */
  readonly rivals: readonly PackedModel[];
}

export interface Fitted {
  /** There is none if no sample gave a model, or none that was worth refining. */
  readonly found: Found | undefined;
  /** True if the best model's support is no better than chance. */
  readonly isChance: boolean;
  /** In px: the one given, or the one adapted to the noise. */
  readonly threshold: number;
  readonly iterations: number;
  /** False if a limit ended the search first. */
  readonly isConfident: boolean;
}
