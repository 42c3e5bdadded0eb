import { toRows } from '@geom/core/formula';
import { defineProblem } from '@geom/runtime/definition/define-problem.ts';
import { affineMap } from '../common/affine-map.ts';
import { collinearPixels } from '../common/two-view.ts';
import { affineSolver } from './solver.ts';

export const affine3 = defineProblem({
  id: 'affine3',
  summary: 'affine map',
  known: 'nothing',
  ...affineMap(
    6,
    (map) => toRows(map, 3),
    ([first, second]) => [...first, ...second],
  ),
  solvers: [affineSolver],
  checks: { collinear: collinearPixels },
});
