/** The whole estimation of a model that all rows share: search, last refinement, and the verdict on it. */
import type { Finding } from './finding.ts';
import { type FinalFit, finalFit } from './fitting/final-fit.ts';
import { KernelEstimator } from './fitting/kernel-estimator.ts';
import { type Evidence, evidenceOf } from './fitting/evidence.ts';
import { errorsOfAllRows, type Job, modelOf } from './job.ts';
import { seededRandom } from './loop/random.ts';
import { search } from './loop/search.ts';
import type { SearchLimits } from './options.ts';
import { estimatedCameras } from './pose-forms.ts';
import type { Warning } from './result.ts';
import { isBetterThanChance } from './verdict/chance.ts';
import { collinearPoints } from './verdict/collinearity.ts';
import { degeneracyOf } from './verdict/degeneracy.ts';
import { isFocalOpen } from './verdict/focal-check.ts';
import { hasRival } from './verdict/rival.ts';
import { type Uncertainty, uncertaintyOf } from './verdict/uncertainty.ts';
import { focalUnobservable, iterationLimit, planarScene, pureRotation, weakGeometry } from './verdict/warnings.ts';

const K = (globalThis as any).K ?? {};
/** Without a threshold, the search uses this one: for a distance from a line, and for one from a point. */
const SEARCH_THRESHOLD_PX = { line: 0.85, point: 1.2 };
/** The adapted threshold is this many standard deviations of the noise, but within these multiples of the above. */
const THRESHOLD_DEVIATIONS = 4;
const THRESHOLD_RANGE = [1, 24];
/** A pose whose standard deviation is above this many degrees gets a warning, whatever the cause. */
const WEAK_POSE_DEG = 3;

/** More rows than these tell a search, and then the last refinement, nothing new. Inliers are sought among all. */
const MOST_SEARCHED_ROWS = 10_000;
const MOST_FITTED_ROWS = 100_000;

export interface Request {
  readonly threshold: number | undefined;
  readonly limits: SearchLimits;
  readonly scores: Float64Array | undefined;
}

function tooFewRows({ problem, list }: Job, distinct: number): string {
  const { id, sampleSize } = problem;
  const count = list.usable.length;
  const found =
    distinct < count
      ? `Only ${distinct} of the ${count} rows ${distinct === 1 ? 'is' : 'are'} distinct`
      : `There ${count === 1 ? 'is 1 usable row' : `are ${count} usable rows`}`;
  return `${found}, and ${id} needs more than ${sampleSize}: any ${sampleSize} rows fit some model, right or wrong.`;
}

function geometryWarnings(
  job: Job,
  set: Evidence,
  estimator: KernelEstimator,
  final: FinalFit,
  uncertainty: Uncertainty,
  seed: number,
): Warning[] {
  const { problem } = job;
  const warnings: Warning[] = [];
  const degeneracy = degeneracyOf(job, set, final, seed);
  const isCalibrated = problem.cameras.every((need) => need === 'calibrated');
  if (degeneracy?.kind === 'rotation') warnings.push(pureRotation());
  else if (degeneracy && (!isCalibrated || hasRival(job, estimator, final, seed))) warnings.push(planarScene(problem));

  const hasFocal = uncertainty.focalSensitivity !== 0;
  const isOpen = hasFocal && (degeneracy?.kind === 'plane' || isFocalOpen(job, final, uncertainty.focalSensitivity));
  if (isOpen) warnings.push(focalUnobservable(problem));
  const { rotationDeg = 0, translationDeg = 0 } = uncertainty.deviations;
  const poseDeg = Math.max(rotationDeg, translationDeg);
  return warnings.length === 0 && poseDeg > WEAK_POSE_DEG ? [weakGeometry(poseDeg)] : warnings;
}

export function estimateShared(job: Job, { threshold: given, limits, scores }: Request): Finding {
  const { problem, workspace, list, frame } = job;
  const { fit } = workspace;
  const usual = SEARCH_THRESHOLD_PX[fit.family.dimensions === 1 ? 'line' : 'point'] * frame.pixel;
  const start = given ?? usual;
  const set = evidenceOf(job, MOST_SEARCHED_ROWS, limits.seed, scores);
  if (set.table.count <= problem.sampleSize) {
    return { threshold: start, iterations: 0, warnings: [], reason: tooFewRows(job, set.table.count) };
  }
  const estimator = new KernelEstimator(
    workspace,
    workspace,
    set.table,
    seededRandom(limits.seed, 'trials'),
    set.trust,
  );
  const { best, contenders, iterations, isConfident } = search(estimator, start, limits, set.priorities);
  const failure = (reason: string): Finding => ({ threshold: start, iterations, warnings: [], reason });
  if (!best)
    return failure(
      'No sample of the rows gives a model: the points may lie in a line, or the cameras may not be theirs.',
    );

  const whole = list.usable.length > MOST_SEARCHED_ROWS ? evidenceOf(job, MOST_FITTED_ROWS, limits.seed, scores) : set;
  const [least, widest] = THRESHOLD_RANGE.map((share) => share * usual);
  const final = finalFit(job, whole, best.model, 2 * start, given === undefined ? widest : 3 * given);
  const threshold = given ?? Math.min(Math.max(THRESHOLD_DEVIATIONS * final.sigma, least), widest);
  if (!isBetterThanChance(fit, final.state, set, threshold)) {
    return failure(
      "The best model's support is no better than wrong matches give by chance. Check the matches, the cameras and the threshold.",
    );
  }
  const collinear = collinearPoints(job, final);
  if (collinear)
    return failure(`The inliers' ${collinear} lie in a line, which leaves the model open. Add points off that line.`);

  const uncertainty = uncertaintyOf(job, final);
  if (K.debug) K.debug({ final, uncertainty, best, job, set, contenders });
  const warnings = geometryWarnings(job, set, estimator, final, uncertainty, limits.seed);
  const model = modelOf(job, final.state);
  return {
    threshold,
    iterations,
    warnings: isConfident ? warnings : [...warnings, iterationLimit(iterations)],
    model,
    deviations: uncertainty.deviations,
    cameras: estimatedCameras(model, frame),
    squaredErrors: errorsOfAllRows(job, final.state),
  };
}
