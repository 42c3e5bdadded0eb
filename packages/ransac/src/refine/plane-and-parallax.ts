/**
 * Rows on one plane fit a whole family of epipolar geometries, F = [e]×·H. Two rows off the plane fix the epipole e, where
 * their lines of parallax meet. So pairs are searched, which is far quicker than whole samples.
 */
import { copyOf, doubles, indices } from '@geom/core/pooled-arrays.ts';
import type { Vector3 } from '@geom/geometry/models.ts';
import { cross } from '@geom/geometry/vectors.ts';
import type { PackedModel } from '@geom/runtime/definition/parameters.ts';
import type { Job } from '@geom/runtime/job.ts';
import { refining } from '@geom/runtime/kernel/fit.ts';
import type { MatchSet } from '../input/match-set.ts';
import { draw, type Random } from '../input/random.ts';
import { allRows, countWithin, partitioned, picked, thinned } from '../input/rows.ts';
import type { DominantPlane } from '../judge/dominant-plane.ts';
import type { Hypothesis, Judge } from '../judge/judge.ts';
import type { Sampling } from '../search/sampling.ts';
import type { SearchSpace } from '../search/search-space.ts';
import { TUNING } from '../tuning.ts';

/** With q = H·ray1: for each row, ray2 × q, du × q and dv × q. Its distance from the line q × e is linear in these. */
function parallaxLines({ workspace }: Job, { table }: MatchSet, plane: DominantPlane, rows: Uint32Array): Float64Array {
  const { definition, homography: tools, rows: layout } = workspace;
  const blocks = tools?.plane.parameters.unpack(plane.homography) ?? {};
  const lines = doubles(9 * rows.length);
  rows.forEach((row, i) => {
    const rays = definition.checks?.homography?.raysOf(blocks, table.read(row, layout));
    const { transferred, seen } = rays as NonNullable<typeof rays>;
    for (const [k, vector] of [seen.ray, seen.du, seen.dv].entries())
      lines.set(cross(vector as Vector3, transferred as Vector3), 9 * i + 3 * k);
  });
  return lines;
}

/** The support of the epipole where two rows' lines meet. `members` gets the rows that it fits. */
function supportOf(lines: Float64Array, first: number, second: number, width: number, members?: number[]): number {
  const [a, b] = [9 * first, 9 * second];
  const x = lines[a + 1] * lines[b + 2] - lines[a + 2] * lines[b + 1];
  const y = lines[a + 2] * lines[b] - lines[a] * lines[b + 2];
  const z = lines[a] * lines[b + 1] - lines[a + 1] * lines[b];
  let support = 0;
  for (let at = 0; at < lines.length; at += 9) {
    const violation = lines[at] * x + lines[at + 1] * y + lines[at + 2] * z;
    const byU = lines[at + 3] * x + lines[at + 4] * y + lines[at + 5] * z;
    const byV = lines[at + 6] * x + lines[at + 7] * y + lines[at + 8] * z;
    const limit = width * width * (byU * byU + byV * byV);
    if (!(violation * violation < limit)) continue;
    support += 1 - (violation * violation) / limit;
    members?.push(at / 9);
  }
  return support;
}

/** The positions of the rows that agree on the best epipole. */
function bestConsensus(lines: Float64Array, width: number, confidence: number, random: Random): Uint32Array {
  const pool = allRows(lines.length / 9);
  const pair = indices(2);
  let [best, support, needed] = [[0, 1], 0, Math.min(TUNING.plane.mostPairTests / pool.length, 2 * pool.length ** 2)];
  for (let i = 0; i < needed; i++) {
    // Every other pair comes from the best-scored rows.
    draw(pair, 0, 2, pool, i % 2 === 0 ? pool.length : Math.min(pool.length, 8 + (i >> 2)), random);
    const found = supportOf(lines, pair[0], pair[1], width);
    if (found <= support) continue;
    [best, support] = [[pair[0], pair[1]], found];
    needed = Math.min(
      needed,
      (2 * -Math.log1p(-confidence)) / (TUNING.search.goodSampleShare * (found / pool.length) ** 2),
    );
  }
  const members: number[] = [];
  supportOf(lines, best[0], best[1], width, members);
  return Uint32Array.from(members);
}

/** The model of the plane and of the epipole that most rows off it agree on, if `known` misses some of those. */
export function searchParallax(
  { job, matches: rows, request: { limits } }: Judge,
  plane: DominantPlane,
  known: Hypothesis,
  space: SearchSpace<PackedModel>,
  { prosac, random }: Sampling,
): PackedModel[] {
  const { fit } = job.workspace;
  const { sampleSize } = job.problem;
  const offsets = plane.squaredOffsets;
  const [onPlane] = partitioned(prosac.order, offsets, plane.width);
  const offPlane = partitioned(prosac.order, offsets, 2 * plane.width)[1].subarray(0, TUNING.plane.mostRowsOff);
  if (offPlane.length < 3 || onPlane.length < sampleSize) return [];
  const agreeing = picked(
    offPlane,
    bestConsensus(parallaxLines(job, rows, plane, offPlane), plane.width, limits.confidence, random),
  );
  if (agreeing.length < 3 || partitioned(agreeing, known.squaredErrors, plane.reach)[1].length < 2) return [];

  const planar = thinned(onPlane, 100);
  const table = rows.table.subset([...agreeing, ...planar]);
  const sample = indices(sampleSize);
  const taken = Math.min(agreeing.length, Math.ceil(sampleSize / 2));
  const { reach } = plane;
  let best: { model: PackedModel; support: number } | undefined;
  for (let i = 0; i < TUNING.plane.draws; i++) {
    draw(sample, 0, taken, agreeing, agreeing.length, random);
    draw(sample, taken, sampleSize, onPlane, onPlane.length, random);
    for (const model of space.solve(sample)) {
      const errors = fit.squaredErrors(model, table);
      const [off, on] = [errors.subarray(0, agreeing.length), errors.subarray(agreeing.length)];
      const support = countWithin(off, 2 * reach) * countWithin(on, 2 * reach);
      if (support > (best?.support ?? 0)) best = { model: copyOf(model), support };
    }
  }
  if (!best) return [];
  const refined = [4 * reach, reach].reduce(
    (model, scale) => fit.refine(model, table, refining({ scale, cutoff: 4 * scale }, 15, 0.01 * reach * reach)),
    best.model,
  );
  return [refined];
}
