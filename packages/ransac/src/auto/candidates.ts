/** The problems that suit what the caller knows, by their declarations. */
import { type Camera, hasDistortion, isCalibrated, toCamera } from '@geom/geometry/camera.ts';
import { problems } from '@geom/problems';
import type { CameraNeed, Layout, Problem } from '@geom/problems/catalogue.ts';
import { internalsOf, isPerRow } from '@geom/runtime/definition/define-problem.ts';
import type { EstimateOptions } from '../options.ts';

export interface Candidate {
  readonly problem: Problem;
  /** The degrees of freedom of its model. */
  readonly freedom: number;
  /** The equations that a row sets it: one for an epipolar model, and two for a map or a projection. */
  readonly equations: number;
  /** 0 for a pose that agrees with what is known of the cameras, 1 for another pose, and 2 for a model with none. */
  readonly doubt: number;
}

const SAME_FOCAL = 0.01;

const has = ({ modelFields }: Problem, field: Problem['modelFields'][number]): boolean => modelFields.includes(field);

/** Equal rough focal lengths are those of one camera, and unequal ones are not. */
function doubtOf(problem: Problem, { focalPrior1, focalPrior2 }: EstimateOptions): number {
  if (!has(problem, 'R')) return 2;
  if (!focalPrior1 || !focalPrior2) return 0;
  return +(
    Math.abs(Math.log(Number(focalPrior1) / Number(focalPrior2))) < SAME_FOCAL !==
    Boolean(problem.sharesCamera)
  );
}

function candidateOf(problem: Problem, options: EstimateOptions): Candidate {
  const { definition } = internalsOf(problem);
  const manifolds = isPerRow(definition) ? [] : Object.values(definition.parameters);
  const isEpipolar = problem.cameras.length === 2 && (has(problem, 't') || has(problem, 'F'));
  return {
    problem,
    doubt: doubtOf(problem, options),
    freedom: manifolds.reduce((sum, manifold) => sum + (manifold?.freedom ?? 0), 0),
    equations: isEpipolar ? 1 : problem.cameras.length === 0 ? 3 : 2,
  };
}

function camerasOf({ cameras }: Problem, { camera, camera1, camera2 }: EstimateOptions): (Camera | undefined)[] {
  const given =
    cameras.length === 1 ? { camera: camera ?? camera1 } : { camera1: camera1 ?? camera, camera2: camera2 ?? camera };
  const entries = Object.entries(given).slice(0, cameras.length);
  return entries.map(([name, value]) => (value === undefined || value === null ? undefined : toCamera(value, name)));
}

/** A lens that is known to bend lines serves only a problem that takes it out, or that estimates it. */
function isMet(need: CameraNeed, camera: Camera | undefined, estimatesDistortion: boolean): boolean {
  if (need === 'rpc' || need === 'rig') return true;
  if (!camera) return need === 'nothing';
  return need === 'calibrated' ? isCalibrated(camera) : !hasDistortion(camera) || estimatesDistortion;
}

function suitsCameras(problem: Problem, options: EstimateOptions): boolean {
  const cameras = camerasOf(problem, options);
  const [first, second] = cameras;
  // Images of one size may be from one camera, upright or on its side.
  const sizeOf = (camera?: Camera): string => [camera?.width, camera?.height].sort().join();
  if (problem.sharesCamera && sizeOf(first) !== sizeOf(second)) return false;
  const lambdas = cameras.length === 1 ? (['lambda'] as const) : (['lambda1', 'lambda2'] as const);
  return problem.cameras.every((need, image) => isMet(need, cameras[image], has(problem, lambdas[image])));
}

/** Keeps the problems that use what was given, if there are any. */
function preferring(list: readonly Problem[], uses: (problem: Problem) => boolean): readonly Problem[] {
  return list.some(uses) ? list.filter(uses) : list;
}

/** The most general first. Where none suits, the one that needs least, whose own error then says what is missing. */
export function candidatesFor(layout: Layout, options: EstimateOptions): Candidate[] {
  const isGiven = ({ name }: { name: string }): boolean => (options[name as keyof EstimateOptions] ?? null) !== null;
  const ownSettings = ({ settings }: Problem) => settings.filter(({ isOptional }) => !isOptional);
  const calibratedCount = ({ cameras }: Problem): number => cameras.filter((need) => need === 'calibrated').length;
  // A rolling shutter is not tried: nothing says that a camera has one, and its velocity would soak up other errors.
  const all = (Object.values(problems) as Problem[]).filter(
    (problem) => problem.layout === layout && !has(problem, 'velocity'),
  );

  // Gravity, a refracting plane or an RPC model is given on purpose, so a problem that takes it is what is wanted.
  const asked = all.filter((problem) => ownSettings(problem).some(isGiven));
  const plain = all.filter((problem) => ownSettings(problem).length === 0);
  const wanted = asked.length > 0 ? asked : plain.length > 0 ? plain : all;
  const suited = wanted.filter((problem) => suitsCameras(problem, options));
  if (suited.length === 0)
    return [candidateOf(preferring(wanted, (problem) => calibratedCount(problem) === 0)[0], options)];

  // What is calibrated is not estimated again. A map between the images needs no camera, and stays.
  const most = Math.max(...suited.map(calibratedCount));
  const kept = suited.filter((problem) => calibratedCount(problem) === most || has(problem, 'H'));
  // Problems that differ only in their solver give the same answer.
  const kindOf = ({ cameras, modelFields, sharesCamera }: Problem, freedom: number): string =>
    [cameras, modelFields, sharesCamera, freedom].join(';');
  const kinds = new Map(
    kept
      .map((problem) => candidateOf(problem, options))
      .reverse()
      .map((candidate) => [kindOf(candidate.problem, candidate.freedom), candidate]),
  );
  return [...kinds.values()].reverse().sort((a, b) => a.equations - b.equations || b.freedom - a.freedom);
}
