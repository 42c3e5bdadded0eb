/** The estimation of a model that all rows share: the fit, and the verdict on it. */
import type { Vector3 } from '@geom/geometry/models.ts';
import type { PackedModel } from '@geom/runtime/definition/parameters.ts';
import { errorsOfAllRows, type Job, reportOf } from '@geom/runtime/job.ts';
import type { Finding, MeasuredModel } from './finding.ts';
import { fitModel } from './fit-model.ts';
import { type MatchSet, readMatches } from './input/match-set.ts';
import { seededRandom } from './input/random.ts';
import { staticMatchesOf } from './input/static-matches.ts';
import { leastThreshold } from './judge/thresholds.ts';
import { mirroredInliers } from './mirrored-world.ts';
import type { Request } from './options.ts';
import { collinearPoints } from './report/collinearity.ts';
import { estimatedCameras } from './report/estimated-cameras.ts';
import { geometryWarnings } from './report/geometry.ts';
import { inputRefusal, ownRemarks } from './report/own-checks.ts';
import { hasSystematicErrors } from './report/systematic-errors.ts';
import { uncertaintyOf } from './report/uncertainty.ts';
import {
  iterationLimit,
  mirroredWorld,
  staticMatches,
  systematicErrors,
  tooNoisy,
  unverified,
} from './report/warnings.ts';
import { TUNING } from './tuning.ts';

/** The search reads at most this many matches, chosen at random. */
const MOST_SEARCHED_MATCHES = 10_000;

const NEARLY_ALL = 0.8;

const REASONS = {
  noModel: 'No sample of the matches gives a model: the points may lie in a line, or the cameras may not be theirs.',
  chance:
    "The best model's support is no better than wrong matches give by chance. Check the matches, the cameras and the threshold.",
  misfit:
    'The best model misses the matches by a large part of their extent, and neighbours in the same way. So it is not their noise: the matches do not suit this problem. Check the units, the cameras and the order of the columns.',
  unverified: 'Too few of the matches agree to show that the images share a scene. Use views that overlap more.',
};

function tooFewRows({ problem: { id, sampleSize }, list }: Job, distinct: number): string {
  const count = list.usable.length;
  const found = distinct < count ? `Too few distinct rows: ${distinct} of ${count}` : `Too few usable rows: ${count}`;
  return `${found}. ${id} needs at least ${sampleSize}.`;
}

function measured(job: Job, model: PackedModel, read: MatchSet): MeasuredModel {
  const squaredErrors = errorsOfAllRows(job, model, read);
  const squaredPixel = job.normalisation.pixel ** 2;
  if (squaredPixel !== 1) for (let i = 0; i < squaredErrors.length; i++) squaredErrors[i] *= squaredPixel;
  return { model: reportOf(job, model), squaredErrors };
}

function locatorOf(job: Job, packed: PackedModel): ((rows: Uint32Array) => (Vector3 | null)[]) | undefined {
  const { definition, fit, rows: layout } = job.workspace;
  const { locate } = definition;
  if (!locate) return undefined;
  return (rows) => {
    const [model, table] = [fit.parameters.unpack(packed), job.tableOf(rows)];
    return Array.from(rows, (_, i) => locate(model as never, table.read(i, layout), job.normalisation));
  };
}

/** Where every row is right, the threshold lets in each one that the model can see. */
function widened(threshold: number, squaredErrors: Float64Array): number {
  const largest = squaredErrors.reduce((most, error) => (error < Infinity ? Math.max(most, error) : most), 0);
  return Math.max(threshold, Math.sqrt(largest) * (1 + 1e-9));
}

/** The finding on the job's usable rows, or on those `among` them. */
function estimateAmong(job: Job, asked: Request, among?: Uint32Array): Finding {
  const { problem, normalisation, workspace } = job;
  const { pixel } = normalisation;
  const request = {
    ...asked,
    threshold: asked.threshold && asked.threshold / pixel,
    noise: asked.noise && asked.noise / pixel,
  };
  const random = seededRandom(request.limits.seed);
  const rows = readMatches(job, MOST_SEARCHED_MATCHES, random, among);
  const rowCount = rows.table.count;
  const refusal = rowCount < problem.sampleSize ? tooFewRows(job, rowCount) : inputRefusal(job, rows);
  if (refusal) {
    const threshold = asked.threshold ?? leastThreshold(job) * pixel;
    return { threshold, iterations: 0, warnings: [], reason: refusal };
  }

  const fitted = fitModel(job, rows, request, random);
  const { found, iterations } = fitted;
  const threshold = asked.threshold ?? fitted.threshold * pixel;
  const mirrored = mirroredInliers(job, rows, fitted, request, random);
  const { mirror } = workspace.definition.checks ?? {};
  const first = mirror && mirrored ? [mirroredWorld(mirror, mirrored, rowCount)] : [];
  const last = fitted.isConfident ? [] : [iterationLimit(iterations)];
  const failure = (reason: string): Finding => ({ threshold, iterations, warnings: [...first, ...last], reason });
  if (fitted.isChance) return failure(REASONS.chance);
  if (!found) return failure(REASONS.noModel);
  if (request.requiresVerified && ['too-few', 'too-noisy'].includes(found.standing)) return failure(REASONS.unverified);
  const collinear = collinearPoints(job, found);
  if (collinear)
    return failure(`The inliers' ${collinear} lie in a line, which leaves the model open. Add points off that line.`);

  const isSystematic = hasSystematicErrors(job, found);
  const noiseShare = (found.sigma * pixel) / normalisation.extent;
  if (request.isRobust && isSystematic && noiseShare > TUNING.chance.widestNoise) return failure(REASONS.misfit);

  const { model, squaredErrors } = measured(job, found.model, found.judge.matches);
  const uncertainty = uncertaintyOf(job, found, model);
  const own = ownRemarks(job, found, model, uncertainty.deviations);
  if (own.refusal) return failure(own.refusal);
  // Where nearly all of many matches fit, and their errors are independent, the noise is simply large.
  const isPlainNoise = isSystematic === false && found.inliers.count > NEARLY_ALL * found.squaredErrors.length;
  if (found.standing === 'too-noisy' && !isPlainNoise) first.push(tooNoisy(noiseShare));
  if (found.standing === 'too-few')
    first.push(unverified(found.inliers.count, rowCount, problem.sampleSize, found.rivals.length));
  // A minimal sample has no noise to judge its geometry by.
  const geometry = rowCount > problem.sampleSize ? geometryWarnings(job, found, uncertainty) : [];
  // The problem's own check may have named the cause.
  const systematic =
    isSystematic && !own.warnings.some(({ code }) => code === 'systematic-errors')
      ? [systematicErrors(workspace.definition.checks?.systematic)]
      : [];
  return {
    threshold: request.isRobust || asked.threshold ? threshold : widened(threshold, squaredErrors),
    iterations,
    warnings: [...first, ...own.warnings, ...geometry, ...systematic, ...last],
    notes: own.notes,
    model,
    squaredErrors,
    deviations: uncertainty.deviations,
    cameras: estimatedCameras(model, normalisation),
    alternatives: found.rivals.map((rival) => measured(job, rival, rows)),
    locate: locatorOf(job, found.model),
  };
}

/** Matches that stand still are left out of the search. If the others' model fits them too, they are only far away. */
export function estimateShared(job: Job, request: Request): Finding {
  const parts = request.isRobust ? staticMatchesOf(job) : undefined;
  if (!parts) return estimateAmong(job, request);
  const { still, moving } = parts;
  const ofMoving = estimateAmong(job, { ...request, requiresVerified: true }, moving);
  const areAll = 'reason' in ofMoving;
  const finding = areAll ? estimateAmong(job, request) : ofMoving;
  if ('reason' in finding) return finding;
  const fitting = still.filter((place) => finding.squaredErrors[place] <= finding.threshold ** 2).length;
  if (areAll ? fitting === 0 : fitting > NEARLY_ALL * still.length) return finding;
  return { ...finding, warnings: [staticMatches(still.length, areAll), ...finding.warnings] };
}
