/** The normal equations of the Geman-McClure loss e² / (1 + e²/scale²), which is held constant beyond the cutoff. */
import {
  add,
  and,
  apply,
  dot,
  formula,
  inputs,
  less,
  lowerTriangle,
  type Matrix,
  mul,
  product,
  type Scalar,
  select,
  sqrt,
  squaredNorm,
  transpose,
  type Vector,
} from '@geom/core/formula';
import { jacobianAtZero } from '@geom/core/formula/derivatives.ts';
import { type ColumnPair, type Formula, toTape } from '@geom/core/formula/routine.ts';
import { WEIGHT } from '../definition/row-layout.ts';
import { triangleSize } from './cholesky.ts';
import { readConstants } from './constants.ts';
import { fullError, type LaidOutModel, type Measured, tracedModel } from './model.ts';

/** `sum` runs over the rows. `project` reads its sums as the second argument, and gives the cost, then Jᵀ·W·r, then the lower triangle of Jᵀ·W·J. */
export interface NormalFormulas {
  readonly sum: Formula;
  readonly project: Formula;
}

/** The most derivatives that a residual may keep by the values that all rows share, rather than by the step. */
const MOST_SHARED = 21;

/** Bounds on the columns of the table that `sum` writes, and on the number of its sums. */
export function sizesOfSum({ parameters, dimensions, rowPriors }: LaidOutModel): { columns: number; sums: number } {
  const [residuals, width] = [dimensions + rowPriors, 1 + Math.max(MOST_SHARED, parameters.freedom)];
  return { columns: residuals * width, sums: 1 + residuals * triangleSize(width) };
}

const allResiduals = ({ residuals, priors }: Measured): Vector => [...residuals, ...priors];

/** About how many instructions a row takes. */
const rowCost = (traced: Formula): number =>
  toTape(traced).instructions.filter(({ varies }) => varies).length + 2 * (traced.products?.length ?? 0);

/**
 * Each row of `weighted` is a residual's weighted derivatives, and then the weighted residual itself. This gives the sums of
 * products that their Gram matrix needs, and its entries from those sums, which start at the second.
 */
function gramOf(weighted: Matrix): { rowResults: Vector; products: ColumnPair[]; gram: Matrix } {
  const rowResults = [...new Set(weighted.flat().filter((value) => value !== 0))];
  const products: ColumnPair[] = [];
  const places = new Map<string, number>();
  const size = weighted[0].length - 1;
  const placeOf = (a: Scalar, b: Scalar): number => {
    const pair = [rowResults.indexOf(a), rowResults.indexOf(b)].sort((i, j) => i - j) as [number, number];
    if (!places.has(pair.join())) places.set(pair.join(), products.push(pair));
    return places.get(pair.join()) as number;
  };
  const terms = Array.from({ length: size + 1 }, (_, i) =>
    Array.from({ length: size }, (_, j) =>
      weighted.filter((row) => row[i] !== 0 && row[j] !== 0).map((row) => placeOf(row[i], row[j])),
    ),
  );
  const totals = inputs('second', 1 + products.length);
  return { rowResults, products, gram: terms.map((row) => row.map((entry) => add(...entry.map((at) => totals[at])))) };
}

/**
 * The chain rule from the shared values to the step goes into whichever of the two formulas makes a row cheaper. Rough
 * equations leave out the cheirality test, and weigh their curvature less, which makes longer steps.
 */
export function normalFormulas(model: LaidOutModel, isRough = false): NormalFormulas {
  const { parameters, rows, settings } = model;
  const [columns, size] = [rows.width, parameters.freedom];
  const [blocks, row, constants] = [tracedModel(model), inputs('row', columns), readConstants(settings)];
  const measureAt = (step: Vector): Measured => model.measure(parameters.moved(blocks, step), row, constants);
  const measured = measureAt(new Array(size).fill(0));
  const { byShared, sharedByStep } = jacobianAtZero(size, (step) => allResiduals(measureAt(step)));

  const squaredError = isRough ? measured.squaredError : fullError(measured);
  const isUsed = and(measured.isVisible, less(squaredError, constants.squaredCutoff));
  const capped = select(isUsed, squaredError, constants.squaredCutoff);
  const damping = formula`1 / (1 + ${capped} / ${constants.squaredScale})`;
  const priorCost = squaredNorm(measured.priors);
  const hasPriors = less(priorCost, Infinity);
  const priorWeight = mul(row[WEIGHT], constants.squaredNoise);
  const cost = add(mul(row[WEIGHT], capped, damping), mul(priorWeight, select(hasPriors, priorCost, 0)));
  // The weight of a residual is weight·damping², and that of a rough curvature weight·damping³.
  const root = sqrt(isRough ? mul(row[WEIGHT], damping) : row[WEIGHT]);
  const [ofSlope, ofValue] = [mul(root, damping), isRough ? root : mul(root, damping)];

  const formulasOf = (jacobian: Matrix, chain?: Matrix): NormalFormulas => {
    const weighted = allResiduals(measured).map((residual, i) =>
      i < measured.residuals.length
        ? [...jacobian[i].map((slope) => mul(slope, ofSlope)), mul(residual, ofValue)].map((value) =>
            select(isUsed, value, 0),
          )
        : [...jacobian[i], residual].map((value) => select(hasPriors, mul(value, sqrt(priorWeight)), 0)),
    );
    const { rowResults, products, gram } = gramOf(weighted);
    const [curvature, slope] = [gram.slice(0, -1), gram[gram.length - 1]];
    const half = chain ? product(chain, curvature) : curvature;
    const results = [
      inputs('second', 1)[0],
      ...(chain ? apply(chain, slope) : slope),
      ...lowerTriangle(size, (i, j) => (chain ? dot(half[i], chain[j]) : half[i][j])),
    ];
    return { sum: { single: isRough, columns, sums: [cost], rowResults, products }, project: { results } };
  };
  const early = formulasOf(product(byShared, sharedByStep));
  const late = sharedByStep.length <= MOST_SHARED ? formulasOf(byShared, transpose(sharedByStep)) : early;
  return rowCost(late.sum) < rowCost(early.sum) ? late : early;
}
