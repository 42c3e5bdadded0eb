/**
 * Brackets the real roots of a polynomial by Descartes' rule of signs in the Bernstein basis.
 *
 * With x = ±t / (1 − t), the numbers ±cⱼ / C(k, j) are the Bernstein coefficients, on t in [0, 1], of a half axis.
 * An interval is halved until its coefficients change sign at most once. Two are halved at a time, one to a lane.
 */
import { Plan } from './plan';

/** An interval's record: these four numbers, then its coefficients. */
const SIDE = 0;
const START = 8;
const WIDTH = 16;
const CHANGES = 24;
const HEADER = 32;

/** A bracket's record: the side (±1), then the low end, the high end and a first guess, as values of t. */
export const BRACKET_BYTES = 32;

/** Roots are sought as x / ROOT_UNIT, so that tidy ones such as 1 and 3 do not fall on the ends of intervals. */
export const ROOT_UNIT: f64 = 0.9712437;

const NARROWEST: f64 = 1e-12;

let pendingEnd: usize = 0;
let bracketCount = 0;

function addBracket(plan: Plan, side: f64, low: f64, high: f64, guess: f64): void {
  if (bracketCount >= plan.degree) return;
  const at = plan.brackets + BRACKET_BYTES * bracketCount++;
  store<f64>(at, side);
  store<f64>(at, low, 8);
  store<f64>(at, high, 16);
  store<f64>(at, guess, 24);
}

function isWanted(plan: Plan, side: f64, low: f64, high: f64): bool {
  const least = side > 0 ? load<f64>(plan.range) : -load<f64>(plan.range, 8);
  const greatest = side > 0 ? load<f64>(plan.range, 8) : -load<f64>(plan.range);
  return (high === 1 || ROOT_UNIT * high > least * (1 - high)) && ROOT_UNIT * low < greatest * (1 - low);
}

/** Brackets the root of an interval with one sign change, and keeps an interval with more for later. */
function settle(plan: Plan, source: usize, side: f64, start: f64, width: f64, changes: i32): void {
  if (changes === 0 || !isWanted(plan, side, start, start + width)) return;
  if (changes === 1 && width < 1) {
    let j = 0;
    while ((load<i64>(source + 16 * j) ^ load<i64>(source + 16 * j, 16)) >= 0) j++;
    const before = load<f64>(source + 16 * j);
    const crossing = (f64(j) + before / (before - load<f64>(source + 16 * j, 16))) / plan.degree;
    addBracket(plan, side, start, start + width, start + width * crossing);
    return;
  }
  const recordBytes = HEADER + 8 * (plan.degree + 1);
  if (width < NARROWEST || pendingEnd >= plan.intervals + (plan.degree + 2) * recordBytes) {
    addBracket(plan, side, start, start, start);
    return;
  }
  const record = pendingEnd;
  store<f64>(record, side, SIDE);
  store<f64>(record, start, START);
  store<f64>(record, width, WIDTH);
  store<i32>(record, changes, CHANGES);
  for (let j = 0; j <= plan.degree; j++) store<f64>(record + 8 * j, load<f64>(source + 16 * j), HEADER);
  pendingEnd += recordBytes;
}

function signChanges(coefficients: usize, degree: i32): v128 {
  let changes = i64x2.splat(0);
  for (let at = coefficients, end = at + 16 * degree; at < end; at += 16) {
    changes = i64x2.add(changes, i64x2.shr_u(v128.xor(v128.load(at), v128.load(at, 16)), 63));
  }
  return changes;
}

/**
 * Rounding can push two close real roots off the axis. Where halving made a pair vanish although the polynomial is
 * within its noise of zero, both halves get a guess, which polishing on the original equations confirms or drops.
 */
function keepNearMiss(plan: Plan, middle: f64, side: f64, start: f64, width: f64): void {
  const t = start + width / 2;
  let bound: f64 = 0;
  let power: f64 = 1;
  for (let j = 0; j <= plan.degree; j++, power *= t) bound = bound * (1 - t) + load<f64>(plan.noise + 8 * j) * power;
  if (abs(middle) > 30 * bound || !isWanted(plan, side, start, start + width)) return;
  for (let guess = start + width / 4; guess < start + width; guess += width / 2) {
    addBracket(plan, side, guess, guess, guess);
  }
}

/** De Casteljau's halving of the intervals in `first` and `second`, which may be the same record. */
function halve(plan: Plan, first: usize, second: usize): void {
  const degree = plan.degree;
  const right = plan.work;
  const left = right + 16 * (degree + 1);
  for (let j = 0; j <= degree; j++) {
    v128.store(right + 16 * j, f64x2(load<f64>(first + 8 * j, HEADER), load<f64>(second + 8 * j, HEADER)));
  }
  const half = f64x2.splat(0.5);
  for (let level = 0, end = right + 16 * degree; level <= degree; level++, end -= 16) {
    let current = v128.load(right);
    v128.store(left + 16 * level, current);
    for (let at = right; at < end; at += 16) {
      const next = v128.load(at, 16);
      v128.store(at, f64x2.mul(f64x2.add(current, next), half));
      current = next;
    }
  }
  // The children overwrite their parents' records, so the headers move out first.
  const saved = plan.vector;
  v128.store(saved, v128.load(first));
  v128.store(saved, v128.load(first, 16), 16);
  v128.store(saved, v128.load(second), 32);
  v128.store(saved, v128.load(second, 16), 48);
  v128.store(saved, signChanges(left, degree), 64);
  v128.store(saved, signChanges(right, degree), 80);
  for (let lane = 0; lane < (first === second ? 1 : 2); lane++) {
    const header = saved + HEADER * lane;
    const side = load<f64>(header, SIDE);
    const start = load<f64>(header, START);
    const width = load<f64>(header, WIDTH);
    const leftChanges = load<i32>(saved + 8 * lane, 64);
    const rightChanges = load<i32>(saved + 8 * lane, 80);
    settle(plan, left + 8 * lane, side, start, width / 2, leftChanges);
    settle(plan, right + 8 * lane, side, start + width / 2, width / 2, rightChanges);
    if (width < 0.1 && leftChanges + rightChanges < load<i32>(header, CHANGES)) {
      keepNearMiss(plan, load<f64>(right + 8 * lane), side, start, width);
    }
  }
}

/** Rewrites the coefficients for `ROOT_UNIT`, fills `plan.brackets`, and returns their count. None straddles t = ½. */
export function isolateRoots(plan: Plan): i32 {
  pendingEnd = plan.intervals;
  bracketCount = 0;
  let magnitude: f64 = 0;
  let unit: f64 = 1;
  for (let j = 0; j <= plan.degree; j++, unit *= ROOT_UNIT) {
    store<f64>(plan.coefficients + 8 * j, load<f64>(plan.coefficients + 8 * j) * unit);
    const value = load<f64>(plan.coefficients + 8 * j) * load<f64>(plan.inverseBinomials + 8 * j);
    v128.store(plan.work + 16 * j, f64x2(value, j & 1 ? -value : value));
    magnitude += abs(value);
  }
  if (!(magnitude > 0 && magnitude < Infinity)) return 0;
  const changes = signChanges(plan.work, plan.degree);
  settle(plan, plan.work, 1, 0, 1, i32x4.extract_lane(changes, 0));
  settle(plan, plan.work + 8, -1, 0, 1, i32x4.extract_lane(changes, 2));

  const recordBytes = HEADER + 8 * (plan.degree + 1);
  while (pendingEnd > plan.intervals) {
    const first = pendingEnd - recordBytes;
    pendingEnd = first > plan.intervals ? first - recordBytes : first;
    halve(plan, first, pendingEnd);
  }
  return bracketCount;
}
