/** The option `initial`: a model in the user's coordinates, brought into the kernel's. */
import { orthonormalBasis } from '@geom/core/formula';
import { refuse, toMatrix3, toNumbers, toVector3 } from '@geom/geometry/arguments.ts';
import type { Matrix3 } from '@geom/geometry/models.ts';
import { determinant, dot } from '@geom/geometry/vectors.ts';
import { invalidArgument } from '@geom/runtime/arguments.ts';
import type { PackedModel } from '@geom/runtime/definition/parameters.ts';
import type { Job } from '@geom/runtime/job.ts';

/** A rotation that was printed with three decimals passes. */
const ORTHOGONALITY = 1e-2;

/** No step of the refiner would mend a matrix that is only nearly a rotation. */
function toRotation(value: unknown, name: string): Matrix3 {
  const R = toMatrix3(value, name);
  const isOrthogonal = R.every((a, i) => R.every((b, j) => Math.abs(dot(a, b) - Number(i === j)) < ORTHOGONALITY));
  if (!isOrthogonal || determinant(R) < 0) refuse(name, 'must be a rotation: orthonormal, with determinant 1.');
  return orthonormalBasis(R[0], R[1]) as Matrix3;
}

function checkedField(field: string, value: unknown): unknown {
  const name = `initial.${field}`;
  if (field === 'R') return toRotation(value, name);
  if (field === 'F' || field === 'H') return toMatrix3(value, name);
  if (field === 't' || field === 'velocity') return toVector3(value, name);
  if (Number.isFinite(value)) return value;
  const isNested = Array.isArray(value) && value.some(Array.isArray);
  return isNested ? value.map((row) => toNumbers(row, name)) : toNumbers(value, name);
}

/** Nearly always one model. A homography gives two, since its sign is not reported. */
export function initialModels({ problem, workspace, normalisation }: Job, initial: object): PackedModel[] {
  const { definition, fit } = workspace;
  if (definition.report && !definition.readModel)
    refuse('initial', `cannot be used with ${problem.id}, whose definition has a report and no readModel.`);
  const given = Object.entries(initial).filter(([field]) => problem.modelFields.includes(field));
  const model = Object.fromEntries(given.map(([field, value]) => [field, checkedField(field, value)]));
  const unusable = (): Error =>
    invalidArgument(
      'initial',
      `a model of ${problem.id}, such as a result's, with ${problem.modelFields.join(', ')}`,
      initial,
    );
  let packed: number[][];
  try {
    const models = definition.readModel?.(model, normalisation) ?? [model];
    packed = models.map((blocks) => fit.parameters.flatten(blocks) as number[]);
  } catch {
    // The fields that were given have been checked, so one that the problem reads is missing.
    throw unusable();
  }
  const isSound = (values: number[]): boolean => fit.parameters.isValid(fit.parameters.traced(values)) === true;
  if (!packed.every(isSound)) throw unusable();
  // A step of zeros puts the model on its manifold, as it makes an F of rank 2.
  return packed.map((values) => fit.moved(Float64Array.from(values), new Float64Array(fit.size)));
}
