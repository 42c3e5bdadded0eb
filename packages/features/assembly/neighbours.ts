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

function offer(entry: usize, span: usize, distance: i32, index: i32): void {
  if (distance >= load<i32>(entry + 2 * span)) return;
  const least = load<i32>(entry + span);
  store<i32>(entry + 2 * span, max(least, distance));
  if (distance >= least) return;
  store<i32>(entry + span, distance);
  store<i32>(entry + 3 * span, index);
}

const products = memory.data(4 * 32, 16);

/** Takes the 16 dot products at `dots`: of A's descriptor `a`, with B's from `firstB`. */
function record(dots: usize, tableA: usize, a: i32, tableB: usize, firstB: i32): void {
  const entryA = tableA + 4 * a;
  for (let b = firstB; b < firstB + 16; b += 4, dots += 16) {
    const entryB = tableB + 4 * b;
    const distances = i32x4.sub(i32x4.add(v128.load32_splat(entryA), v128.load(entryB)), i32x4.shl(v128.load(dots), 1));
    const bar = i32x4.max_s(v128.load32_splat(entryA + 2 * spanA), v128.load(entryB + 2 * spanB));
    if (!v128.any_true(i32x4.lt_s(distances, bar))) continue;
    v128.store(dots, distances);
    for (let lane = 0; lane < 4; lane++) {
      const distance = load<i32>(dots + 4 * lane);
      offer(entryA, spanA, distance, b + lane);
      offer(entryB + 4 * lane, spanB, distance, a);
    }
  }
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

/** Lays `count` descriptors of bytes out as a set, with `lanes` side by side, and writes their squared lengths. */
export function packDescriptors(bytes: usize, count: i32, lanes: i32, set: usize, table: usize): void {
  const step: usize = 4 * lanes;
  for (let index = 0; index < count; index++) {
    const lane = index % lanes;
    let out = set + 256 * (index - lane) + 4 * lane;
    let squares = i32x4.splat(0);
    for (let from = bytes + 128 * index, end = from + 128; from < end; from += 8, out += 4 * step) {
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
