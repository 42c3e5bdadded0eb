/**
 * The Schur complement: the points are eliminated from the normal equations, one at a time, which leaves a system in the
 * poses and lenses alone. For a point with the 3×3 block V = L·Lᵀ, each pose or lens that sees it has Z = L⁻¹·Jpointᵀ·J,
 * and each two of them lose Zᵀ·Z′ from their block.
 *
 * An observation is three 32-bit integers: the address of its residuals and Jacobians, and the columns of its pose and
 * its lens, which are −1 where those are held. `starts` has the first observation of each point.
 */

const OBSERVATION_BYTES = 12;
/** In the table that `linearisation` of `formulas.ts` writes, one number lies this far from the next. */
const CELL = 16;
const BY_POINT = 2 * CELL;
const BY_POSE = 8 * CELL;
const BY_LENS = 20 * CELL;
/** A block in the scratch space is its column and its size, then the three rows of Z. */
const Z0 = 16;
const Z1 = 80;
const Z2 = 144;
const BLOCK_BYTES = 208;
/** What is kept of each point: the lower triangle of L⁻¹. */
const FACTOR_BYTES = 48;

/** L⁻¹ times the gradients by the point of an observation's two residuals. */
const whitened = memory.data(48, 16);

/** Adds an observation's part to the Z of the block at `column`. Returns the new end of the blocks. */
function addToBlock(blocks: usize, end: usize, column: i32, size: i32, jacobian: usize): usize {
  let block = blocks;
  while (block < end && load<i32>(block) !== column) block += BLOCK_BYTES;
  const kept = i64x2.splat(block < end ? -1 : 0);
  store<i32>(block, column);
  store<i32>(block, size, 4);
  for (let c = 0; c < size; c += 2) {
    const at = jacobian + CELL * c;
    const ofU = f64x2(load<f64>(at), load<f64>(at, CELL));
    const ofV = f64x2(load<f64>(at + CELL * size), load<f64>(at + CELL * size, CELL));
    for (let k = 0; k < 3; k++) {
      const target = block + Z0 + 64 * k + 8 * c;
      const part = f64x2.add(
        f64x2.mul(v128.load64_splat(whitened + 8 * k), ofU),
        f64x2.mul(v128.load64_splat(whitened + 8 * k, 24), ofV),
      );
      v128.store(target, f64x2.add(v128.and(v128.load(target), kept), part));
    }
  }
  return block < end ? end : end + BLOCK_BYTES;
}

/** Subtracts from the two numbers at `target` the rows of two columns of Z, weighted by a, b and c. */
function subtractAt(target: usize, a: v128, b: v128, c: v128, z: usize): void {
  const sum = f64x2.add(f64x2.mul(a, v128.load(z, Z0)), f64x2.mul(b, v128.load(z, Z1)));
  v128.store(target, f64x2.sub(v128.load(target), f64x2.add(sum, f64x2.mul(c, v128.load(z, Z2)))));
}

/** Subtracts Zᵀ·Z′ for each two blocks, in the lower triangle. */
function subtractProducts(blocks: usize, end: usize, rows: usize): void {
  for (let own = blocks; own < end; own += BLOCK_BYTES) {
    const top = load<i32>(own);
    const height = load<i32>(own, 4);
    for (let other = blocks; other < end; other += BLOCK_BYTES) {
      const column = load<i32>(other);
      if (column > top) continue;
      const width: usize = 8 * load<i32>(other, 4);
      for (let r = 0; r < height; r += 2) {
        const z = own + 8 * r;
        const upper = load<usize>(rows + 4 * (top + r)) + 8 * column;
        const lower = load<usize>(rows + 4 * (top + r), 4) + 8 * column;
        const a0 = v128.load64_splat(z, Z0);
        const a1 = v128.load64_splat(z, Z1);
        const a2 = v128.load64_splat(z, Z2);
        const b0 = v128.load64_splat(z, Z0 + 8);
        const b1 = v128.load64_splat(z, Z1 + 8);
        const b2 = v128.load64_splat(z, Z2 + 8);
        for (let at: usize = 0; at < width; at += 16) {
          const z0 = v128.load(other + at, Z0);
          const z1 = v128.load(other + at, Z1);
          const z2 = v128.load(other + at, Z2);
          const ofUpper = f64x2.add(f64x2.add(f64x2.mul(a0, z0), f64x2.mul(a1, z1)), f64x2.mul(a2, z2));
          const ofLower = f64x2.add(f64x2.add(f64x2.mul(b0, z0), f64x2.mul(b1, z1)), f64x2.mul(b2, z2));
          v128.store(upper + at, f64x2.sub(v128.load(upper + at), ofUpper));
          v128.store(lower + at, f64x2.sub(v128.load(lower + at), ofLower));
        }
      }
    }
  }
}

/** Writes L⁻¹ to `factor`, for the damped block of the point with these observations. It is zero if they fix no point. */
function factorPoint(from: usize, to: usize, damping: f64, factor: usize): void {
  let xx = 0.0;
  let xy = 0.0;
  let xz = 0.0;
  let yy = 0.0;
  let yz = 0.0;
  let zz = 0.0;
  for (let observation = from; observation < to; observation += OBSERVATION_BYTES) {
    for (let residual = 0; residual < 2; residual++) {
      const at = load<usize>(observation) + BY_POINT + 3 * CELL * residual;
      const x = load<f64>(at);
      const y = load<f64>(at, CELL);
      const z = load<f64>(at, 2 * CELL);
      xx += x * x;
      xy += x * y;
      xz += x * z;
      yy += y * y;
      yz += y * z;
      zz += z * z;
    }
  }
  // The damping is the same along every axis, so that it does not depend on how the world is turned.
  const extra = (damping * 0.01 + 1e-13) * (xx + yy + zz);
  const m00 = 1 / sqrt(xx + extra);
  const l10 = xy * m00;
  const l20 = xz * m00;
  const m11 = 1 / sqrt(yy + extra - l10 * l10);
  const l21 = (yz - l20 * l10) * m11;
  const m22 = 1 / sqrt(zz + extra - l20 * l20 - l21 * l21);
  const m10 = -l10 * m00 * m11;
  store<f64>(factor, m00);
  store<f64>(factor, m10, 8);
  store<f64>(factor, m11, 16);
  store<f64>(factor, -(l20 * m00 + l21 * m10) * m22, 24);
  store<f64>(factor, -l21 * m11 * m22, 32);
  store<f64>(factor, m22, 40);
  if (!(m00 + m11 + m22 < Infinity)) memory.fill(factor, 0, FACTOR_BYTES);
}

function whiten(factor: usize, gradient: usize, out: usize): void {
  const x = load<f64>(gradient);
  const y = load<f64>(gradient, CELL);
  const z = load<f64>(gradient, 2 * CELL);
  store<f64>(out, load<f64>(factor) * x);
  store<f64>(out, load<f64>(factor, 8) * x + load<f64>(factor, 16) * y, 8);
  store<f64>(out, load<f64>(factor, 24) * x + load<f64>(factor, 32) * y + load<f64>(factor, 40) * z, 16);
}

/** Takes each point out of the matrix at `rows` and the vector at `gradient`. `blocks` is scratch space. */
export function eliminatePoints(
  pointCount: i32,
  starts: usize,
  observations: usize,
  lensSize: i32,
  damping: f64,
  factors: usize,
  blocks: usize,
  rows: usize,
  gradient: usize,
): void {
  for (let point = 0; point < pointCount; point++) {
    const from = observations + OBSERVATION_BYTES * load<i32>(starts + 4 * point);
    const to = observations + OBSERVATION_BYTES * load<i32>(starts + 4 * point, 4);
    const factor = factors + FACTOR_BYTES * point;
    factorPoint(from, to, damping, factor);
    let end = blocks;
    let g0 = 0.0;
    let g1 = 0.0;
    let g2 = 0.0;
    for (let observation = from; observation < to; observation += OBSERVATION_BYTES) {
      const cells = load<usize>(observation);
      whiten(factor, cells + BY_POINT, whitened);
      whiten(factor, cells + BY_POINT + 3 * CELL, whitened + 24);
      const u = load<f64>(cells);
      const v = load<f64>(cells, CELL);
      g0 += u * load<f64>(whitened) + v * load<f64>(whitened, 24);
      g1 += u * load<f64>(whitened, 8) + v * load<f64>(whitened, 32);
      g2 += u * load<f64>(whitened, 16) + v * load<f64>(whitened, 40);
      const pose = load<i32>(observation, 4);
      const lens = load<i32>(observation, 8);
      if (pose >= 0) end = addToBlock(blocks, end, pose, 6, cells + BY_POSE);
      if (lens >= 0) end = addToBlock(blocks, end, lens, lensSize, cells + BY_LENS);
    }
    for (let block = blocks; block < end; block += BLOCK_BYTES)
      for (let c = 0; c < load<i32>(block, 4); c += 2)
        subtractAt(
          gradient + 8 * (load<i32>(block) + c),
          f64x2.splat(g0),
          f64x2.splat(g1),
          f64x2.splat(g2),
          block + 8 * c,
        );
    subtractProducts(blocks, end, rows);
  }
}

/** One row of a Jacobian, times the entries of `vector` from `column` on. */
function times(jacobian: usize, size: i32, vector: usize, column: i32): f64 {
  let sum = 0.0;
  if (column >= 0)
    for (let c = 0; c < size; c++) sum += load<f64>(jacobian + CELL * c) * load<f64>(vector + 8 * (column + c));
  return sum;
}

/** Writes to `moved` where the points go when the poses and the lenses move by minus `solution`. */
export function movePoints(
  pointCount: i32,
  starts: usize,
  observations: usize,
  lensSize: i32,
  factors: usize,
  solution: usize,
  points: usize,
  moved: usize,
): void {
  for (let point = 0; point < pointCount; point++) {
    const to = observations + OBSERVATION_BYTES * load<i32>(starts + 4 * point, 4);
    const factor = factors + FACTOR_BYTES * point;
    let g0 = 0.0;
    let g1 = 0.0;
    let g2 = 0.0;
    for (let at = observations + OBSERVATION_BYTES * load<i32>(starts + 4 * point); at < to; at += OBSERVATION_BYTES) {
      const cells = load<usize>(at);
      for (let residual = 0; residual < 2; residual++) {
        const left =
          load<f64>(cells + CELL * residual) -
          times(cells + BY_POSE + 6 * CELL * residual, 6, solution, load<i32>(at, 4)) -
          times(cells + BY_LENS + lensSize * CELL * residual, lensSize, solution, load<i32>(at, 8));
        whiten(factor, cells + BY_POINT + 3 * CELL * residual, whitened);
        g0 += left * load<f64>(whitened);
        g1 += left * load<f64>(whitened, 8);
        g2 += left * load<f64>(whitened, 16);
      }
    }
    const place = 24 * point;
    const x = load<f64>(factor) * g0 + load<f64>(factor, 8) * g1 + load<f64>(factor, 24) * g2;
    const y = load<f64>(factor, 16) * g1 + load<f64>(factor, 32) * g2;
    store<f64>(moved + place, load<f64>(points + place) - x);
    store<f64>(moved + place, load<f64>(points + place, 8) - y, 8);
    store<f64>(moved + place, load<f64>(points + place, 16) - load<f64>(factor, 40) * g2, 16);
  }
}

/** What `movePoints` needs of `eliminatePoints`, for a step in which the poses and the lenses are held. */
export function factorPoints(pointCount: i32, starts: usize, observations: usize, damping: f64, factors: usize): void {
  for (let point = 0; point < pointCount; point++) {
    const from = observations + OBSERVATION_BYTES * load<i32>(starts + 4 * point);
    const to = observations + OBSERVATION_BYTES * load<i32>(starts + 4 * point, 4);
    factorPoint(from, to, damping, factors + FACTOR_BYTES * point);
  }
}
