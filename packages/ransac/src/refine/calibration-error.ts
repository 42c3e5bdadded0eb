/**
 * A focal length is estimated on the assumption that the principal point is where it was said to be, and that any other
 * camera's calibration is exact. Neither holds, and more matches do not average that away. Near a critical motion it
 * moves the focal length far, and it always turns the pose. So each assumption is shifted by a plausible error, and the model is refitted.
 */
import type { PackedModel } from '@geom/runtime/definition/parameters.ts';
import type { Job } from '@geom/runtime/job.ts';
import { refining } from '@geom/runtime/kernel/fit.ts';
import { RowTable } from '@geom/runtime/kernel/row-table.ts';
import { singleTableOf } from '@geom/runtime/kernel/single-table.ts';
import { allRows, rowsWithin, thinned } from '../input/rows.ts';
import { TUNING } from '../tuning.ts';
import { type FinalFit, leastSquaresLoss } from './final-fit.ts';

const MOST_ROWS_REFITTED = 200;

/** It multiplies the normalised x and y of these pixels by 1 + `zoom`, and adds `shift` to them. */
interface Miscalibration {
  readonly cells: readonly number[];
  readonly shift: readonly [number, number];
  readonly zoom: number;
}

function miscalibrationsOf({ workspace: { rows, fit } }: Job): Miscalibration[] {
  const { assumedCentre, calibratedCentre, calibratedFocal } = TUNING.calibrationError;
  const cellsOf = (image: number): number[] =>
    rows.fields.filter(({ field }) => field.role === 'pixel' && field.space === image).map(({ at }) => at);
  const shifts = (cells: number[], size: number): Miscalibration[] => [
    { cells, shift: [size, 0], zoom: 0 },
    { cells, shift: [0, size], zoom: 0 },
  ];
  const isOneCamera = fit.parameters.blocks.some(({ name }) => name === 'focal');
  if (isOneCamera)
    return shifts(
      rows.forms.flatMap((_, image) => cellsOf(image)),
      assumedCentre,
    );
  return rows.forms.flatMap((form, image) => {
    const cells = cellsOf(image);
    return form === 'centred'
      ? shifts(cells, assumedCentre)
      : [...shifts(cells, calibratedCentre), { cells, shift: [0, 0], zoom: calibratedFocal }];
  });
}

/** How one plausible error moves the model: from `from` to `to`. */
export interface Response {
  readonly from: PackedModel;
  readonly to: PackedModel;
}

/** One response for each error. There are none for a problem that estimates no focal length. */
export function miscalibrationSteps(job: Job, { model, table: inliers, loss, sigma }: FinalFit): Response[] {
  const { fit } = job.workspace;
  if (fit.parameters.lensBlocks('focal').length === 0) return [];
  const rows = thinned(rowsWithin(fit.squaredErrors(model, inliers), loss.scale), MOST_ROWS_REFITTED);
  const [exact, shifted] = [inliers.subset(rows), new RowTable(inliers.machine, inliers.columns, rows.length)];
  // The prior keeps its weight against the rows that are left.
  const refinement = refining(
    leastSquaresLoss((loss.noise ?? sigma) * Math.sqrt(rows.length / inliers.count)),
    8,
    1e-3 * sigma * sigma,
  );
  // Single precision leaves out the cheirality test, by which one far point would hold the model in place.
  const base = fit.refine(model, singleTableOf(exact), refinement);
  return miscalibrationsOf(job).map(({ cells, shift, zoom }) => {
    shifted.gather(exact, allRows(exact.count));
    for (const cell of cells)
      for (const axis of [0, 1]) shifted.changeColumn(cell + axis, (value) => value + shift[axis] + zoom * value);
    return { from: base, to: fit.refine(base, singleTableOf(shifted), refinement) };
  });
}
