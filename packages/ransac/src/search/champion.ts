/** What the best model so far tells the search: where to draw next, and for how long. */
import { countWithin, partitioned } from '../input/rows.ts';
import { TUNING } from '../tuning.ts';
import type { Sampling } from './sampling.ts';
import type { SearchSpace } from './search-space.ts';

/** A structure needs this many samples' worth of matches to be told from luck. */
export const SPARE = 3;

export class Champion<Model> {
  readonly model: Model;
  /** Both in the order of sampling. */
  readonly inliers: Uint32Array;
  readonly outliers: Uint32Array;
  /** After so many draws from all matches, a model with these inliers would have been found with the confidence asked for. */
  readonly drawsNeeded: number;
  /** The same for a second structure among the outliers, up to a limit. It is 0 if they are too few to hold one. */
  readonly outlierDrawsNeeded: number;
  /** True if inliers and outliers are so well separated that any other start would find the same inliers. */
  readonly isClearCut: boolean;
  /**
   * True if the inliers are a minority in a small patch. They are sampled first because they are crowded, so the search
   * comes back to them whatever else there is.
   */
  readonly isCrowded: boolean;
  private readonly hasSpareInliers: boolean;

  constructor(
    space: SearchSpace<Model>,
    { prosac, subsets }: Sampling,
    model: Model,
    threshold: number,
    confidence: number,
  ) {
    const { roughMultiple, mostBorderline, mostOutlierDraws, leastShare } = TUNING.search;
    const errors = space.squaredErrors(model);
    const reach = roughMultiple * threshold;
    const [inliers, outliers] = partitioned(prosac.order, errors, reach);
    this.model = model;
    this.inliers = inliers;
    this.outliers = outliers;
    this.drawsNeeded = prosac.drawsNeeded(errors, reach, confidence);
    this.isCrowded = inliers.length < outliers.length && (space.areCrowded?.(inliers) ?? false);
    this.hasSpareInliers = !subsets && inliers.length > SPARE * space.sampleSize;

    const rivalShare = (leastShare * inliers.length) / outliers.length;
    const draws = -Math.log1p(-confidence) / rivalShare ** space.sampleSize;
    this.outlierDrawsNeeded = this.hasSpareInliers && rivalShare < 1 ? Math.min(draws, mostOutlierDraws) : 0;

    const { borderline } = TUNING.search.pace[space.degeneracy];
    const sure = countWithin(errors, borderline[0] * threshold);
    const possible = countWithin(errors, borderline[1] * threshold);
    const isSeparated = leastShare * sure >= errors.length - sure && possible - sure <= mostBorderline * sure;
    // Too few matches to hold two structures, of which next to none is plainly wrong, have no other optimum to find either.
    const isSingle = possible <= 2 * SPARE * space.sampleSize && errors.length - possible <= mostBorderline * possible;
    this.isClearCut = isSeparated || isSingle;
  }

  canDrawFrom(source: 'all' | 'inliers' | 'core' | 'outliers'): boolean {
    return source === 'outliers' ? this.outlierDrawsNeeded > 0 : this.hasSpareInliers && !this.isClearCut;
  }
}
