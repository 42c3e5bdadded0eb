import type { GeomError } from '../errors.ts';
import type { ResultantShape } from '../resultant-layout.ts';
import { LIMITS } from '../system/limits.ts';
import type { Template } from '../template.ts';
import { BasisSearch, MAX_START_SIZE } from './basis-search.ts';
import { type Budget, tooLarge } from './budget.ts';
import type { Instance } from './instance.ts';
import { ModularResultant } from './resultant.ts';
import type { Univariate } from './univariate.ts';

/** What the search finds: the part of a template that is about the matrix. */
export type Plan = ResultantShape &
  Pick<Template, 'degree' | 'lowestDegree' | 'solutionCount' | 'deletedRow' | 'deletedColumn'>;

export interface PlanRequest {
  readonly instance: Instance;
  readonly hidden: number;
  /** Has one simple root for each solution: its value of the hidden unknown. */
  readonly trueFactor: Univariate;
  readonly restarts: number;
  /** Restarts end early once they have taken this many steps and found a plan. */
  readonly patience: number;
  readonly random: () => number;
  readonly budget: Budget;
  readonly onRestart?: (done: number) => void;
}

export interface PricedPlan {
  readonly plan: Plan;
  readonly cost: number;
}

const ROW_CHOICES = 4;

/**
 * Multiplications in one solve, roughly: the c constant columns once, ⌊k/2⌋ + 1 complex determinants of size N − c,
 * and the roots. Each extraneous root costs accuracy too, so it adds a share of the whole.
 */
function costOf(size: number, constantColumns: number, degree: number, solutionCount: number): number {
  const determinants = (Math.floor(degree / 2) + 1) * (4 / 3) * (size - constantColumns) ** 3;
  const work = 3 * constantColumns * size ** 2 + determinants + size ** 3 + 20 * degree ** 2;
  return work * (1 + (degree - solutionCount) / solutionCount);
}

/** The cheapest matrix found for one hidden unknown that passes the GCD test. */
export function findPlan(request: PlanRequest): PricedPlan | undefined {
  const { restarts, budget } = request;
  const search = new BasisSearch(request.instance, request.hidden, request.random, budget);
  if (!search.widen()) return undefined;
  const deadline = budget.spent + request.patience;
  const seen = new Set<string>();
  let best: PricedPlan | undefined;
  for (let restart = 0; restart < restarts && !(best && budget.spent > deadline); restart++) {
    // A start of higher degree holds bases that are long in one unknown and short in the others.
    if (restart === Math.ceil(restarts / 2)) search.widen();
    const block = search.shrink(best ? deadline : Number.POSITIVE_INFINITY);
    for (let choice = 0; choice < ROW_CHOICES; choice++) {
      const shape = search.square(block);
      const key = JSON.stringify([shape?.basis, shape?.rows]);
      if (!shape || seen.has(key)) continue;
      seen.add(key);
      best = planBelow(best?.cost ?? Number.POSITIVE_INFINITY, shape, request) ?? best;
      if (best && budget.spent > deadline) break;
    }
    request.onRestart?.(restart + 1);
  }
  return best;
}

function planBelow(ceiling: number, shape: ResultantShape, request: PlanRequest): PricedPlan | undefined {
  const resultant = new ModularResultant(request.instance, shape, request.budget);
  const solutionCount = request.trueFactor.length - 1;
  const constantColumns = resultant.columnDegrees.filter((degree) => degree === 0).length;
  if (costOf(shape.basis.length, constantColumns, solutionCount, solutionCount) >= ceiling) return undefined;

  const determinant = resultant.determinant();
  const degree = determinant.length - 1;
  const cost = costOf(shape.basis.length, constantColumns, degree, solutionCount);
  if (cost >= ceiling || degree > LIMITS.determinantDegree) return undefined;

  const deletion = resultant.findDeletion(determinant, request.trueFactor);
  if (!deletion) return undefined;
  const lowestDegree = determinant.findIndex((coefficient) => coefficient !== 0);
  const { row: deletedRow, column: deletedColumn } = deletion;
  return { plan: { ...shape, degree, lowestDegree, solutionCount, deletedRow, deletedColumn }, cost };
}

export function noMatrixFound(): GeomError {
  return tooLarge(`no matrix of up to ${LIMITS.matrixSize} rows was found among ${MAX_START_SIZE} monomials`);
}

/** A weight for a shear: a multiple of 1/256, so exact in binary and in decimal, of modulus between 1/4 and 1. */
export function randomWeight(random: () => number): number {
  return ((random() < 0.5 ? -1 : 1) * (64 + Math.floor(192 * random()))) / 256;
}
