/** Bundle adjustment by Levenberg-Marquardt (Triggs, McLauchlan, Hartley and Fitzgibbon, 2000). */
import type { Pose, Vector3 } from '@geom/geometry/models.ts';
import { apply, length, plus, product, rotationAbout, scaled } from '@geom/geometry/vectors.ts';
import { type Lens, TERMS, type Terms } from '../lenses/lens.ts';
import type { Bundle } from './bundle.ts';
import { Equations } from './equations.ts';
import type { Kernel } from './kernel.ts';

export interface Effort {
  /** The scale of Cauchy's loss, in px. `Infinity` gives least squares. */
  readonly scale: number;
  readonly maxIterations: number;
  /** It ends once a step lowers the cost by less than this share. */
  readonly tolerance: number;
}

export interface Adjustment {
  readonly initialCost: number;
  readonly cost: number;
  readonly iterations: number;
  readonly isConverged: boolean;
}

/** In px²: a smaller change of the cost is only rounding. */
const ROUNDING = 1e-14;

/** No pose is held to fix the world's frame and scale. The least damping does that. */
const DAMPING = { first: 1e-7, least: 1e-10, most: 1e8 };
/**
 * A focal length, the angles between views and the depths trade along a curved valley, whose floor a long step leaves. So
 * after a step that fails, the points alone get up to this many steps to find it again, as in variable projection.
 */
const POINT_STEPS = 3;

function movedPose({ R, t }: Pose, solution: Float64Array, column: number): Pose {
  const part = (from: number): Vector3 => [-solution[from], -solution[from + 1], -solution[from + 2]];
  const angle = length(part(column));
  const turn = rotationAbout(angle > 0 ? scaled(part(column), 1 / angle) : [1, 0, 0], angle);
  return { R: product(turn, R), t: plus(apply(turn, t), part(column + 3)) };
}

/** Moves the poses and the lenses by minus `solution`. */
function move({ images }: Bundle, { layout }: Equations, solution: Float64Array): void {
  for (const [image, column] of layout.poseColumns.entries())
    if (column >= 0) images[image].pose = movedPose(images[image].pose, solution, column);
  for (const [lens, column] of layout.freeLenses) {
    lens.terms = { ...lens.terms };
    for (const [i, term] of TERMS.entries()) if (term in lens.deviations) lens.terms[term] -= solution[column + i];
  }
}

/** Returns the function that brings the bundle back to where it is now. */
function checkpoint({ images, points }: Bundle): () => void {
  const [states, places] = [images.map(({ pose, lens }) => ({ pose, terms: lens.terms })), points.slice()];
  return () => {
    points.set(places);
    for (const [image, { pose, terms }] of states.entries()) {
      images[image].pose = pose;
      images[image].lens.terms = terms;
    }
  };
}

/** Takes one step, and gives the cost after it. */
function costAfterStep(bundle: Bundle, equations: Equations, damping: number, toBeat: number): number {
  equations.linearise();
  const step = equations.solve(damping);
  if (!step) return Infinity;
  move(bundle, equations, step.solution);
  bundle.points.set(step.points);
  let cost = equations.cost(bundle.points);
  for (let i = 0; i < POINT_STEPS && cost > toBeat; i++) {
    equations.linearise();
    bundle.points.set(equations.solvePoints(damping));
    cost = equations.cost(bundle.points);
  }
  return cost;
}

export function adjust(kernel: Kernel, bundle: Bundle, { scale, maxIterations, tolerance }: Effort): Adjustment {
  const equations = new Equations(kernel, bundle, scale);
  const initialCost = equations.cost(bundle.points);
  let [cost, damping, iterations, isConverged] = [initialCost, DAMPING.first, 0, false];
  for (; iterations < maxIterations && !isConverged; iterations++) {
    const restore = checkpoint(bundle);
    const next = costAfterStep(bundle, equations, damping, (1 + tolerance) * cost);
    isConverged = Math.abs(cost - next) <= tolerance * cost + ROUNDING || damping > DAMPING.most;
    if (next < cost) [cost, damping] = [next, Math.max(DAMPING.least, damping / 5)];
    else {
      restore();
      equations.cost(bundle.points);
      damping *= 20;
    }
  }
  return { initialCost, cost, iterations, isConverged };
}

/** The standard deviation of each free term of these lenses, if the errors are independent and one px in size. */
export function deviationsOf(kernel: Kernel, bundle: Bundle, scale: number, lenses: readonly Lens[]): Partial<Terms>[] {
  const equations = new Equations(kernel, bundle, scale);
  equations.cost(bundle.points);
  equations.linearise();
  let damping = DAMPING.least;
  while (!equations.solve(damping) && damping < 1) damping *= 30;
  return lenses.map((lens) => {
    const column = equations.layout.freeLenses.get(lens);
    const free = TERMS.filter((term) => column !== undefined && term in lens.deviations);
    return Object.fromEntries(
      free.map((term) => [term, Math.sqrt(equations.varianceOf((column as number) + TERMS.indexOf(term)))]),
    );
  });
}
