/**
 * Exact nearest neighbours in both directions, from one pass over the squared distances |a|² + |b|² − 2·a·b.
 *
 * Descriptors are 16-bit. Those of set A lie one after another. Those of set B lie in panels of 16, two entries of each
 * at a time, so that a lane sums one pair's products and no sum crosses lanes. Each set has a table of four arrays of
 * 32-bit integers: squared lengths, then the least distance so far, the second least, and the nearest's index.
 */

/** Bytes in one array of a table. */
let spanA: usize = 0;
let spanB: usize = 0;

const products = memory.data(4 * 32, 16);

/** Updates four entries of B with their distances from descriptor `a`. */
function offerToB(entry: usize, distances: v128, a: v128): void {
  const least = v128.load(entry + spanB);
  v128.store(entry + spanB, i32x4.min_s(least, distances));
  v128.store(entry + 2 * spanB, i32x4.min_s(v128.load(entry + 2 * spanB), i32x4.max_s(least, distances)));
  v128.store(entry + 3 * spanB, v128.bitselect(a, v128.load(entry + 3 * spanB), i32x4.lt_s(distances, least)));
}

/** Updates an entry of A with its 16 distances. Each carries its place in its lowest four bits, so the least names itself. */
function offerToA(entry: usize, firstB: i32, d0: v128, d1: v128, d2: v128, d3: v128): void {
  const k0 = v128.or(i32x4.shl(d0, 4), i32x4(0, 1, 2, 3));
  const k1 = v128.or(i32x4.shl(d1, 4), i32x4(4, 5, 6, 7));
  const k2 = v128.or(i32x4.shl(d2, 4), i32x4(8, 9, 10, 11));
  const k3 = v128.or(i32x4.shl(d3, 4), i32x4(12, 13, 14, 15));
  // The second least of two groups is the greater of their leasts, or one of their seconds.
  let low = i32x4.min_s(k0, k1);
  let other = i32x4.min_s(k2, k3);
  let next = i32x4.min_s(i32x4.max_s(low, other), i32x4.min_s(i32x4.max_s(k0, k1), i32x4.max_s(k2, k3)));
  low = i32x4.min_s(low, other);
  other = v128.shuffle<i32>(low, low, 2, 3, 0, 1);
  next = i32x4.min_s(i32x4.max_s(low, other), i32x4.min_s(next, v128.shuffle<i32>(next, next, 2, 3, 0, 1)));
  low = i32x4.min_s(low, other);
  other = v128.shuffle<i32>(low, low, 1, 0, 3, 2);
  next = i32x4.min_s(i32x4.max_s(low, other), i32x4.min_s(next, v128.shuffle<i32>(next, next, 1, 0, 3, 2)));
  low = i32x4.min_s(low, other);

  const distance = i32x4.shr_s(low, 4);
  const least = v128.load32_zero(entry + spanA);
  const second = i32x4.min_s(v128.load32_zero(entry + 2 * spanA), i32x4.shr_s(next, 4));
  const index = i32x4.add(i32x4.splat(firstB), v128.and(low, i32x4.splat(15)));
  const nearest = v128.bitselect(index, v128.load32_zero(entry + 3 * spanA), i32x4.lt_s(distance, least));
  v128.store32_lane(entry + spanA, i32x4.min_s(least, distance), 0);
  v128.store32_lane(entry + 2 * spanA, i32x4.min_s(second, i32x4.max_s(least, distance)), 0);
  v128.store32_lane(entry + 3 * spanA, nearest, 0);
}

/**
 * Takes the 16 dot products at `dots`: of A's descriptor `a`, with B's from `firstB`. In a small set a distance is often
 * among the least so far, so there is no branch on that, which the processor would guess wrong.
 */
function record(dots: usize, tableA: usize, a: i32, tableB: usize, firstB: i32): void {
  const entryA = tableA + 4 * a;
  const entryB = tableB + 4 * firstB;
  const length = v128.load32_splat(entryA);
  const d0 = i32x4.sub(i32x4.add(length, v128.load(entryB)), i32x4.shl(v128.load(dots), 1));
  const d1 = i32x4.sub(i32x4.add(length, v128.load(entryB, 16)), i32x4.shl(v128.load(dots, 16), 1));
  const d2 = i32x4.sub(i32x4.add(length, v128.load(entryB, 32)), i32x4.shl(v128.load(dots, 32), 1));
  const d3 = i32x4.sub(i32x4.add(length, v128.load(entryB, 48)), i32x4.shl(v128.load(dots, 48), 1));
  const index = i32x4.splat(a);
  inline.always(offerToB(entryB, d0, index));
  inline.always(offerToB(entryB + 16, d1, index));
  inline.always(offerToB(entryB + 32, d2, index));
  inline.always(offerToB(entryB + 48, d3, index));
  offerToA(entryA, firstB, d0, d1, d2, d3);
}

/** The dot products of two descriptors with a panel: eight sums, which fit the registers. */
function multiply(pair: usize, panel: usize): void {
  let p0 = i32x4.splat(0);
  let p1 = p0;
  let p2 = p0;
  let p3 = p0;
  let q0 = p0;
  let q1 = p0;
  let q2 = p0;
  let q3 = p0;
  const end = pair + 256;
  do {
    const first = v128.load32_splat(pair);
    const second = v128.load32_splat(pair, 256);
    let four = v128.load(panel);
    p0 = i32x4.add(p0, i32x4.dot_i16x8_s(first, four));
    q0 = i32x4.add(q0, i32x4.dot_i16x8_s(second, four));
    four = v128.load(panel, 16);
    p1 = i32x4.add(p1, i32x4.dot_i16x8_s(first, four));
    q1 = i32x4.add(q1, i32x4.dot_i16x8_s(second, four));
    four = v128.load(panel, 32);
    p2 = i32x4.add(p2, i32x4.dot_i16x8_s(first, four));
    q2 = i32x4.add(q2, i32x4.dot_i16x8_s(second, four));
    four = v128.load(panel, 48);
    p3 = i32x4.add(p3, i32x4.dot_i16x8_s(first, four));
    q3 = i32x4.add(q3, i32x4.dot_i16x8_s(second, four));
    pair += 4;
    panel += 64;
  } while (pair < end);
  v128.store(products, p0);
  v128.store(products, p1, 16);
  v128.store(products, p2, 32);
  v128.store(products, p3, 48);
  v128.store(products, q0, 64);
  v128.store(products, q1, 80);
  v128.store(products, q2, 96);
  v128.store(products, q3, 112);
}

/** Compares all of A with the panel of B that starts at descriptor `b`. Both counts are multiples of 16. */
export function findNeighbours(
  setA: usize,
  tableA: usize,
  countA: i32,
  setB: usize,
  tableB: usize,
  countB: i32,
  b: i32,
): void {
  spanA = 4 * countA;
  spanB = 4 * countB;
  for (let a = 0; a < countA; a += 2) {
    multiply(setA + 256 * a, setB + 256 * b);
    record(products, tableA, a, tableB, b);
    record(products + 64, tableA, a + 1, tableB, b);
  }
}

/** Lays the `count` descriptors that `members` lists out as a set, with `lanes` side by side, and writes their squared lengths. */
export function packDescriptors(bytes: usize, members: usize, count: i32, lanes: i32, set: usize, table: usize): void {
  const step: usize = 4 * lanes;
  for (let index = 0; index < count; index++) {
    const lane = index % lanes;
    let out = set + 256 * (index - lane) + 4 * lane;
    let squares = i32x4.splat(0);
    const first = bytes + 128 * load<i32>(members + 4 * index);
    for (let from = first; from < first + 128; from += 8, out += 4 * step) {
      const eight = v128.load8x8_u(from);
      squares = i32x4.add(squares, i32x4.dot_i16x8_s(eight, eight));
      v128.store32_lane(out, eight, 0);
      v128.store32_lane(out + step, eight, 1);
      v128.store32_lane(out + 2 * step, eight, 2);
      v128.store32_lane(out + 3 * step, eight, 3);
    }
    const halves = i32x4.add(squares, v128.shuffle<i32>(squares, squares, 2, 3, 0, 1));
    store<i32>(table + 4 * index, i32x4.extract_lane(halves, 0) + i32x4.extract_lane(halves, 1));
  }
}
