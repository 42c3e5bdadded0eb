/** The coefficients of det M(x), from its values on a circle and an inverse FFT. */
import { inverseTransform } from './fft';
import { splatAt, swapRows } from './lanes';
import { Plan } from './plan';

/** A second circle is sampled when the first or the last coefficient has fewer good digits than this leaves. */
const WANTED_PRECISION: f64 = 1e-7;
/** Single roots nearer to zero than the first are left to polishing. A range beyond the second counts as unbounded. */
const NEAR: f64 = 1e-3;
const FAR: f64 = 1e3;
const MOST_EXTRA_CIRCLES = 2;

/** The reduced M(z) at two points, each entry a vector of real parts and a vector of imaginary parts. */
function evaluateAt(plan: Plan, powers: usize): void {
  const constants = plan.constantColumns;
  const size = plan.size - constants;
  const rowBytes: usize = plan.rowBytes;
  const stride: usize = 32 * size;
  const end = plan.work + stride * size;
  let source = plan.tensor + constants * rowBytes + 8 * constants;
  for (let column = 0; column < size; column++) {
    const terms = load<i32>(plan.columnTerms + 4 * column);
    const linearRe = v128.load(powers, 32);
    const linearIm = v128.load(powers, 48);
    for (let from = source, to = plan.work + 32 * column; to < end; from += rowBytes, to += stride) {
      const linear = splatAt(from + 8);
      let re = f64x2.add(splatAt(from), f64x2.mul(linear, linearRe));
      let im = f64x2.mul(linear, linearIm);
      for (let power = 2; power < terms; power++) {
        const coefficient = splatAt(from + 8 * power);
        re = f64x2.add(re, f64x2.mul(coefficient, v128.load(powers + 32 * power)));
        im = f64x2.add(im, f64x2.mul(coefficient, v128.load(powers + 32 * power, 16)));
      }
      v128.store(to, re);
      v128.store(to, im, 16);
    }
    source += 8 * terms;
  }
}

function productRe(aRe: v128, aIm: v128, bRe: v128, bIm: v128): v128 {
  return f64x2.sub(f64x2.mul(aRe, bRe), f64x2.mul(aIm, bIm));
}

function productIm(aRe: v128, aIm: v128, bRe: v128, bIm: v128): v128 {
  return f64x2.add(f64x2.mul(aRe, bIm), f64x2.mul(aIm, bRe));
}

function squaredModulus(entry: usize): v128 {
  const re = v128.load(entry);
  const im = v128.load(entry, 16);
  return f64x2.add(f64x2.mul(re, re), f64x2.mul(im, im));
}

/**
 * Subtracts the pivot row, which starts at `corner`, from the rows below it. Their first entries hold the multipliers.
 * Two rows at a time share the loads; an odd one out is paired with the spare row below the matrix.
 */
function eliminateBelow(corner: usize, bytes: usize, stride: usize, end: usize): void {
  const stop = corner + bytes;
  let row = corner + stride;
  do {
    const re1 = v128.load(row);
    const im1 = v128.load(row, 16);
    const re2 = v128.load(row + stride);
    const im2 = v128.load(row + stride, 16);
    let from = corner + 32;
    let to = row + 32;
    do {
      const a = v128.load(from);
      const b = v128.load(from, 16);
      const below = to + stride;
      v128.store(to, f64x2.sub(v128.load(to), productRe(re1, im1, a, b)));
      v128.store(to, f64x2.sub(v128.load(to, 16), productIm(re1, im1, a, b)), 16);
      v128.store(below, f64x2.sub(v128.load(below), productRe(re2, im2, a, b)));
      v128.store(below, f64x2.sub(v128.load(below, 16), productIm(re2, im2, a, b)), 16);
      from += 32;
      to += 32;
    } while (from < stop);
    row += 2 * stride;
  } while (row < end);
}

/** A row is swapped up only if that gains more than this factor in the pivot's squared modulus. */
const PIVOT_THRESHOLD: f64 = 16;

/**
 * Complex LU with threshold row pivoting of the two matrices at `matrix`. Writes their determinants to `out`.
 * Its loops test at the end, or V8 moves their invariants, a division among them, inside.
 */
function determinants(matrix: usize, size: i32, out: usize): void {
  const stride: usize = 32 * size;
  const end = matrix + stride * size;
  for (let at = end; at < end + stride; at += 16) v128.store(at, f64x2.splat(0));
  v128.store(out, f64x2.splat(1));
  v128.store(out, f64x2.splat(0), 16);
  for (let corner = matrix, bytes = stride; ; corner += stride + 32, bytes -= 32) {
    let largest = f64x2.mul(squaredModulus(corner), f64x2.splat(PIVOT_THRESHOLD));
    const unmoved = i64x2.splat(corner);
    let pivots = unmoved;
    for (let row = corner + stride; row < end; row += stride) {
      const candidate = squaredModulus(row);
      pivots = v128.bitselect(i64x2.splat(row), pivots, f64x2.lt(largest, candidate));
      largest = f64x2.pmax(largest, candidate);
    }
    const isMoved = i64x2.ne(pivots, unmoved);
    if (v128.any_true(isMoved)) swapRows(corner, i32x4.extract_lane(pivots, 0), i32x4.extract_lane(pivots, 2), bytes);
    const pivotRe = v128.load(corner);
    const pivotIm = v128.load(corner, 16);
    const re = v128.xor(v128.load(out), i64x2.shl(isMoved, 63));
    const im = v128.xor(v128.load(out, 16), i64x2.shl(isMoved, 63));
    v128.store(out, productRe(re, im, pivotRe, pivotIm));
    v128.store(out, productIm(re, im, pivotRe, pivotIm), 16);
    if (bytes === 32) return;

    const scale = f64x2.div(f64x2.splat(1), f64x2.pmax(squaredModulus(corner), f64x2.splat(1e-300)));
    const inverseRe = f64x2.mul(pivotRe, scale);
    const inverseIm = f64x2.neg(f64x2.mul(pivotIm, scale));
    let row = corner + stride;
    do {
      const leadRe = v128.load(row);
      const leadIm = v128.load(row, 16);
      v128.store(row, productRe(leadRe, leadIm, inverseRe, inverseIm));
      v128.store(row, productIm(leadRe, leadIm, inverseRe, inverseIm), 16);
      row += stride;
    } while (row < end);
    eliminateBelow(corner, bytes, stride, end);
  }
}

/** Leaves in `plan.spectrum` the coefficients of det M(radius·z), from its values on the unit circle. */
function sampleCircle(plan: Plan, radius: f64): void {
  const scaledPowers = plan.vector;
  for (let pair = 0; pair < plan.pointPairs; pair++) {
    const powers = plan.powers + 32 * (plan.highestPower + 1) * pair;
    let scale = f64x2.splat(1);
    for (let at = 32; at <= 32 * plan.highestPower; at += 32) {
      scale = f64x2.mul(scale, f64x2.splat(radius));
      v128.store(scaledPowers + at, f64x2.mul(scale, v128.load(powers + at)));
      v128.store(scaledPowers + at, f64x2.mul(scale, v128.load(powers + at, 16)), 16);
    }
    evaluateAt(plan, scaledPowers);
    determinants(plan.work, plan.size - plan.constantColumns, plan.samples + 32 * pair);
  }
  inverseTransform(plan);
}

function spectrumAt(plan: Plan, power: i32): f64 {
  return load<f64>(plan.spectrum + 8 * power);
}

/**
 * Samples one circle, and takes from it each coefficient that it gives more exactly than the circles before.
 * The powers that the determinant cannot have are zero but for rounding, so they measure the noise.
 */
function spliceCircle(plan: Plan, radius: f64, isFirst: bool): void {
  sampleCircle(plan, radius);
  const lowest = plan.lowestDegree;
  let noise: f64 = 0;
  for (let power = 0; power < 4 * plan.pointPairs; power++) {
    const isSpare = power < lowest || power > lowest + plan.degree;
    noise += abs(spectrumAt(plan, power)) * (isSpare ? 1 : 1e-16);
  }
  const shrink = 1 / radius;
  let scale: f64 = 1;
  for (let power = 0; power < lowest; power++) scale *= shrink;
  for (let j = 0; j <= plan.degree; j++, scale *= shrink) {
    if (isFirst || noise * scale < load<f64>(plan.noise + 8 * j)) {
      store<f64>(plan.noise + 8 * j, noise * scale);
      store<f64>(plan.coefficients + 8 * j, spectrumAt(plan, lowest + j) * scale);
    }
  }
}

/**
 * The size of the roots that the coefficient at `end` (0 or the degree) stands for, or 0 if it is exact enough: the
 * slope of the Newton polygon from the nearest coefficient that is.
 */
function radiusFor(plan: Plan, end: i32, inwards: i32): f64 {
  const outermost = abs(load<f64>(plan.coefficients + 8 * end)) + load<f64>(plan.noise + 8 * end);
  for (let steps = 0; steps <= plan.degree; steps++) {
    const at = 8 * (end + inwards * steps);
    const size = abs(load<f64>(plan.coefficients + at));
    if (size * WANTED_PRECISION > load<f64>(plan.noise + at)) {
      return steps === 0 ? 0 : (size / outermost) ** (-f64(inwards) / steps);
    }
  }
  return 0;
}

/** Whether the polynomial has the wanted precision on the circle |x| = radius. */
function isExactAt(plan: Plan, radius: f64): bool {
  let margin: f64 = 0;
  for (let at = 8 * plan.degree; at >= 0; at -= 8) {
    margin = margin * radius + abs(load<f64>(plan.coefficients + at)) * WANTED_PRECISION - load<f64>(plan.noise + at);
  }
  return margin > 0;
}

/** Leaves the coefficients, up to a common factor, in `plan.coefficients`, and their error bounds in `plan.noise`. */
export function interpolateDeterminant(plan: Plan): void {
  spliceCircle(plan, 1, true);
  const reach = max(abs(load<f64>(plan.range)), abs(load<f64>(plan.range, 8)));
  for (let circle = 0, last: f64 = 1; circle < MOST_EXTRA_CIRCLES; circle++) {
    if (reach < FAR && isExactAt(plan, reach)) break;
    const radius = min(min(radiusFor(plan, plan.degree, -1), reach), 100 * last);
    if (!(radius > 1.5 * last)) break;
    spliceCircle(plan, radius, false);
    last = radius;
  }
  for (let circle = 0, last: f64 = 1; circle < MOST_EXTRA_CIRCLES; circle++) {
    if (isExactAt(plan, NEAR * last)) break;
    const wanted = radiusFor(plan, 0, 1);
    if (!(wanted > 0 && wanted < last / 1.5)) break;
    last = max(wanted, last / 100);
    spliceCircle(plan, last, false);
  }
}
