/** The reprojection error of one image's observations, and its Jacobians, for the formula compiler. */
import {
  add,
  apply,
  cross,
  dot,
  formula,
  lowerTriangle,
  mul,
  plus,
  product,
  type Scalar,
  scaled,
  squaredNorm,
  toRows,
  transpose,
  type Vector,
} from '@geom/core/formula';
import { jacobianAtZero } from '@geom/core/formula/derivatives.ts';
import type { Formula } from '@geom/core/formula/routine.ts';
import { inputs } from '@geom/core/formula/scalar.ts';
import { TERMS } from '../lenses/lens.ts';

/** An observation's row: X, Y, Z, u, v and the factor on its error. */
export const ROW_COLUMNS = 6;
/** An image's arguments: R, t, the lens's terms, a 1 or a 0 for each term that is free or held, and 1 / the loss's scale². */
export const IMAGE_ARGUMENTS = 12 + 2 * TERMS.length + 1;

/** The residuals, and their gradients by the point, the pose and the first `lensSize` terms. */
export const linearColumns = (lensSize: number): number => 2 * (1 + 3 + 6 + lensSize);

/** A step is three numbers for the point, then a small turn and a shift of the camera's frame, then the lens's terms. */
function residualsAt(image: Vector, row: Vector, step: Vector): Scalar[] {
  const part = (from: number, count: number): Scalar[] => Array.from({ length: count }, (_, i) => step[from + i] ?? 0);
  const seen = plus(apply(toRows(image.slice(0, 9), 3), plus(row.slice(0, 3), part(0, 3))), image.slice(9, 12));
  const [X, Y, Z] = plus(seen, cross(part(3, 3), seen), part(6, 3));
  const [focal, k1, k2, aspect, cx, cy, p1, p2] = part(9, TERMS.length).map((change, i) =>
    add(image[12 + i], mul(image[12 + TERMS.length + i], change)),
  );
  const [x, y] = [formula`${X} / ${Z}`, formula`${Y} / ${Z}`];
  const r2 = squaredNorm([x, y]);
  const gain = formula`1 + ${r2}*(${k1} + ${r2}*${k2}) + 2*(${p1}*${y} + ${p2}*${x})`;
  const [u, v, weight] = row.slice(3);
  return [
    formula`${weight} * (${focal}*(${x}*${gain} + ${p2}*${r2}) + ${cx} - ${u})`,
    formula`${weight} * (${mul(aspect, focal)}*(${y}*${gain} + ${p1}*${r2}) + ${cy} - ${v})`,
  ];
}

export function squaredErrors(): Formula {
  const residuals = residualsAt(inputs('first', IMAGE_ARGUMENTS), inputs('row', ROW_COLUMNS), []);
  return { columns: ROW_COLUMNS, rowResults: [squaredNorm(residuals)] };
}

/**
 * Writes each observation's residuals and Jacobians, weighted for Cauchy's loss. Its sums are the image's own part of the
 * normal equations: the gradient by the pose and the lens, and the lower triangle of JᵀJ.
 */
export function linearisation(lensSize: number): Formula {
  const [image, row] = [inputs('first', IMAGE_ARGUMENTS), inputs('row', ROW_COLUMNS)];
  const plain = residualsAt(image, row, []);
  const { byShared, sharedByStep } = jacobianAtZero(9 + lensSize, (step) => residualsAt(image, row, step));
  const root = formula`1 / sqrt(1 + ${squaredNorm(plain)} * ${image[IMAGE_ARGUMENTS - 1]})`;
  const residuals = scaled(plain, root);
  const jacobian = product(byShared, sharedByStep).map((gradient) => scaled(gradient, root));
  const between = (from: number, to: number): Scalar[] => jacobian.flatMap((gradient) => gradient.slice(from, to));
  const columns = transpose(jacobian).slice(3);
  return {
    columns: ROW_COLUMNS,
    rowResults: [...residuals, ...between(0, 3), ...between(3, 9), ...between(9, 9 + lensSize)],
    sums: [
      ...columns.map((column) => dot(column, residuals)),
      ...lowerTriangle(columns.length, (i, j) => dot(columns[i], columns[j])),
    ],
  };
}
