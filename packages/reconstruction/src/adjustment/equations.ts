/** A bundle in the kernel's memory: its cost, and its normal equations. */
import type { Routine } from '@geom/core/formula/routine.ts';
import type { Pose, Vector3 } from '@geom/geometry/models.ts';
import { apply, length, plus } from '@geom/geometry/vectors.ts';
import { type Lens, TERMS } from '../lenses/lens.ts';
import type { Bundle, Fix } from './bundle.ts';
import { IMAGE_ARGUMENTS, linearColumns, linearisation, ROW_COLUMNS, squaredErrors } from './formulas.ts';
import type { Kernel } from './kernel.ts';
import { type Layout, layoutOf } from './layout.ts';

/** The sizes that `assembly/schur.ts` works with. */
const BLOCK_BYTES = 208;
const FACTOR_BYTES = 48;
/** A column whose diagonal is zero belongs to a term that is held, or to an image that sees nothing. */
const LEAST_DIAGONAL = 1e-9;

/** In a table, rows lie in pairs, and each column has the two numbers side by side. In doubles. */
const placeOf = (row: number, columns: number): number => (row >> 1) * 2 * columns + (row & 1);

/** The fix in the camera's frame. A step's shift adds to it, and its turn keeps its length. */
const offsetOf = ({ R, t }: Pose, { place }: Fix): Vector3 => plus(apply(R, place), t);

export class Equations {
  readonly layout: Layout;
  private readonly kernel: Kernel;
  private readonly bundle: Bundle;
  private readonly scale: number;
  /** The first row of each image, which is even, and the row of each observation. */
  private readonly firstRows: Int32Array;
  private readonly rowOf: Int32Array;
  private readonly sumCount: number;
  private readonly at: Record<
    'table' | 'linear' | 'errors' | 'image' | 'sums' | 'starts' | 'observations' | 'factors' | 'blocks',
    number
  > &
    Record<'matrix' | 'matrixEnd' | 'rows' | 'firsts' | 'vector' | 'points' | 'moved', number>;

  /** `scale` is that of Cauchy's loss, in px. `Infinity` gives least squares. It takes over the kernel's memory. */
  constructor(kernel: Kernel, bundle: Bundle, scale: number) {
    const { images, points, starts, seenBy } = bundle;
    this.kernel = kernel;
    this.bundle = bundle;
    this.scale = scale;
    this.layout = layoutOf(bundle);
    const { size, lensSize, firsts, ends } = this.layout;
    const counts = new Int32Array(images.length);
    this.rowOf = seenBy.map((image) => counts[image]++);
    this.firstRows = new Int32Array(images.length + 1);
    for (const [image, count] of counts.entries())
      this.firstRows[image + 1] = this.firstRows[image] + count + (count & 1);
    for (let i = 0; i < seenBy.length; i++) this.rowOf[i] += this.firstRows[seenBy[i]];
    this.sumCount = ((6 + lensSize) * (9 + lensSize)) / 2;

    kernel.clear();
    const rowCount = this.firstRows[images.length];
    const matrixBytes = 8 * ends.reduce((sum, end, row) => sum + end - firsts[row], 0);
    const matrix = kernel.allocate(matrixBytes);
    let next = matrix;
    const rows = firsts.map((first, row) => {
      next += 8 * (ends[row] - first);
      return next - 8 * ends[row];
    });
    this.at = {
      matrix,
      matrixEnd: matrix + matrixBytes,
      rows: kernel.storeIntegers(rows),
      firsts: kernel.storeIntegers(firsts),
      vector: kernel.allocate(8 * size),
      table: kernel.allocate(8 * ROW_COLUMNS * rowCount),
      linear: kernel.allocate(8 * linearColumns(lensSize) * rowCount),
      errors: kernel.allocate(8 * rowCount),
      image: kernel.allocate(8 * IMAGE_ARGUMENTS),
      sums: kernel.allocate(8 * this.sumCount * images.length),
      starts: kernel.storeIntegers(starts),
      observations: kernel.allocate(12 * seenBy.length),
      factors: kernel.allocate((FACTOR_BYTES * points.length) / 3),
      blocks: kernel.allocate(BLOCK_BYTES * (2 * images.length + 1)),
      points: kernel.allocate(8 * points.length),
      moved: kernel.allocate(8 * points.length),
    };
    this.storeObservations(counts);
  }

  /** The loss over all observations, with the points at `points`, and the priors. In px². */
  cost(points: Float64Array): number {
    const { kernel, at, scale, firstRows } = this;
    this.storePoints(points);
    const routine = kernel.routine('squaredErrors', squaredErrors);
    for (const image of this.bundle.images.keys()) this.runOn(image, routine, at.sums, at.errors, 1);
    const errors = kernel.f64.subarray(at.errors / 8, at.errors / 8 + firstRows[firstRows.length - 1]);
    const squaredScale = scale * scale;
    let sum = 0;
    if (scale === Infinity) for (let row = 0; row < errors.length; row++) sum += errors[row];
    // One logarithm serves two rows.
    else
      for (let row = 0; row < errors.length; row += 2)
        sum += squaredScale * Math.log((1 + errors[row] / squaredScale) * (1 + errors[row + 1] / squaredScale));
    for (const { terms, prior, deviations } of this.layout.freeLenses.keys())
      for (const term of TERMS) sum += ((terms[term] - prior[term]) / (deviations[term] ?? Infinity)) ** 2;
    for (const { pose, fix } of this.bundle.images) if (fix) sum += (length(offsetOf(pose, fix)) / fix.deviation) ** 2;
    return sum;
  }

  /** At the bundle as it stands, whose `cost` must have been the last one taken. */
  linearise(): void {
    const { kernel, at, sumCount } = this;
    const { lensSize } = this.layout;
    const routine = kernel.routine(`linearisation ${lensSize}`, () => linearisation(lensSize));
    kernel.f64.set(this.bundle.points, at.points / 8);
    for (const image of this.bundle.images.keys())
      this.runOn(image, routine, at.sums + 8 * sumCount * image, at.linear, linearColumns(lensSize));
  }

  /**
   * The step of Levenberg-Marquardt: what to subtract from the poses and the lenses, and where the points go. Both hold
   * until the next call. It is `undefined` if the system is not positive definite at this damping.
   */
  solve(damping: number): { solution: Float64Array; points: Float64Array } | undefined {
    const { kernel, at } = this;
    const { size, lensSize } = this.layout;
    const { length } = this.bundle.points;
    const ofPoints = [length / 3, at.starts, at.observations, lensSize];
    this.assemble(damping);
    kernel.run.eliminatePoints(...ofPoints, damping, at.factors, at.blocks, at.rows, at.vector);
    if (!kernel.run.factorise(size, at.rows, at.firsts)) return undefined;
    kernel.run.substitute(size, at.rows, at.firsts, at.vector);
    kernel.run.movePoints(...ofPoints, at.factors, at.vector, at.points, at.moved);
    return {
      solution: kernel.f64.subarray(at.vector / 8, at.vector / 8 + size),
      points: kernel.f64.subarray(at.moved / 8, at.moved / 8 + length),
    };
  }

  /** Where the points go in a step that holds all else. It holds until the next call. */
  solvePoints(damping: number): Float64Array {
    const { kernel, at } = this;
    const { size, lensSize } = this.layout;
    const { length } = this.bundle.points;
    kernel.f64.fill(0, at.vector / 8, at.vector / 8 + size);
    kernel.run.factorPoints(length / 3, at.starts, at.observations, damping, at.factors);
    kernel.run.movePoints(length / 3, at.starts, at.observations, lensSize, at.factors, at.vector, at.points, at.moved);
    return kernel.f64.subarray(at.moved / 8, at.moved / 8 + length);
  }

  /** After a `solve`: the variance of the parameter in this column, for errors of one px. */
  varianceOf(column: number): number {
    const { kernel, at } = this;
    const { size } = this.layout;
    kernel.f64.fill(0, at.vector / 8, at.vector / 8 + size)[at.vector / 8 + column] = 1;
    kernel.run.substitute(size, at.rows, at.firsts, at.vector);
    return kernel.f64[at.vector / 8 + column];
  }

  /** The part of the equations in the poses and the lenses alone, damped, before the points are eliminated. */
  private assemble(damping: number): void {
    const { at, sumCount } = this;
    const { f64, i32 } = this.kernel;
    const { size, lensSize, poseColumns, lensColumns, freeLenses } = this.layout;
    const vector = at.vector / 8;
    const entry = (row: number, column: number): number => i32[at.rows / 4 + row] / 8 + column;
    f64.fill(0, at.matrix / 8, at.matrixEnd / 8).fill(0, vector, vector + size);
    for (let image = 0; image < poseColumns.length; image++) {
      const columnOf = (i: number): number =>
        i < 6
          ? poseColumns[image] < 0
            ? -1
            : poseColumns[image] + i
          : lensColumns[image] < 0
            ? -1
            : lensColumns[image] + i - 6;
      const sums = at.sums / 8 + sumCount * image;
      for (let i = 0; i < 6 + lensSize; i++) {
        const row = columnOf(i);
        if (row < 0) continue;
        f64[vector + row] += f64[sums + i];
        const products = sums + 6 + lensSize + (i * (i + 1)) / 2;
        for (let j = 0; j <= i; j++) if (columnOf(j) >= 0) f64[entry(row, columnOf(j))] += f64[products + j];
      }
    }
    for (const [{ terms, prior, deviations }, column] of freeLenses)
      for (const [i, term] of TERMS.slice(0, lensSize).entries()) {
        const precision = (deviations[term] ?? Infinity) ** -2;
        f64[entry(column + i, column + i)] += precision;
        f64[vector + column + i] += precision * (terms[term] - prior[term]);
      }
    for (const [image, { pose, fix }] of this.bundle.images.entries()) {
      if (!fix || poseColumns[image] < 0) continue;
      for (const [axis, offset] of offsetOf(pose, fix).entries()) {
        const row = poseColumns[image] + 3 + axis;
        f64[entry(row, row)] += fix.deviation ** -2;
        f64[vector + row] += offset * fix.deviation ** -2;
      }
    }
    for (let row = 0; row < size; row++) f64[entry(row, row)] = f64[entry(row, row)] * (1 + damping) + LEAST_DIAGONAL;
  }

  private runOn(image: number, routine: Routine, sums: number, out: number, columns: number): void {
    const { kernel, at, firstRows } = this;
    const [from, to] = [firstRows[image], firstRows[image + 1]];
    const { pose, lens } = this.bundle.images[image];
    kernel.f64.set(
      [...pose.R[0], ...pose.R[1], ...pose.R[2], ...pose.t, ...argumentsOf(lens), this.scale ** -2],
      at.image / 8,
    );
    routine(at.image, 0, sums, at.table + 8 * ROW_COLUMNS * from, (to - from) / 2, out + 8 * columns * from);
  }

  private storePoints(points: Float64Array): void {
    const { rowOf } = this;
    const { f64 } = this.kernel;
    const { starts } = this.bundle;
    const table = this.at.table / 8;
    for (let point = 0; point + 1 < starts.length; point++)
      for (let i = starts[point]; i < starts[point + 1]; i++) {
        const cell = table + placeOf(rowOf[i], ROW_COLUMNS);
        f64[cell] = points[3 * point];
        f64[cell + 2] = points[3 * point + 1];
        f64[cell + 4] = points[3 * point + 2];
      }
  }

  private storeObservations(counts: Int32Array): void {
    const { at, rowOf, firstRows } = this;
    const { f64, i32 } = this.kernel;
    const { images, seenBy, pixels } = this.bundle;
    const { lensSize, poseColumns, lensColumns } = this.layout;
    for (let i = 0; i < seenBy.length; i++) {
      const cell = at.table / 8 + placeOf(rowOf[i], ROW_COLUMNS);
      for (let k = 0; k < 3; k++) f64[cell + 6 + 2 * k] = pixels[3 * i + k];
      const record = at.observations / 4 + 3 * i;
      i32[record] = at.linear + 8 * placeOf(rowOf[i], linearColumns(lensSize));
      i32[record + 1] = poseColumns[seenBy[i]];
      i32[record + 2] = lensColumns[seenBy[i]];
    }
    // A row that only fills a pair has no weight, and a point ahead of the camera.
    for (const [image, { pose }] of images.entries()) {
      if (counts[image] % 2 === 0) continue;
      const cell = at.table / 8 + placeOf(firstRows[image + 1] - 1, ROW_COLUMNS);
      const ahead = pose.R[2].map((along) => along * 1e6 * (1 + Math.abs(pose.t[2])));
      for (const [k, value] of [...ahead, 0, 0, 0].entries()) f64[cell + 2 * k] = value;
    }
  }
}

function argumentsOf({ terms, deviations }: Lens): number[] {
  return [...TERMS.map((term) => terms[term]), ...TERMS.map((term) => +(term in deviations))];
}
