/** The real roots of a cubic by Cardano's method and of a quartic by Ferrari's, where those can vouch for their number. */

/** A bound, with a wide margin, on the rounding error of a coefficient that comes from equations of unit length. */
const NOISE: f64 = 1e-12;

/** The greatest real root of t³ + 3p·t − 2q. */
function greatestCubicRoot(p: f64, q: f64): f64 {
  const discriminant = q * q + p * p * p;
  if (discriminant >= 0) {
    const term = Math.cbrt(q + copysign(sqrt(discriminant), q));
    return term - p / term;
  }
  // With t = √−p·(1 + 2d), the cubic reads d²·(3 + 2d) = w², for w in [0, 1]. Newton starts from Hermite's cubic for d(w).
  const radius = sqrt(-p);
  const squared = 0.5 - (0.5 * q) / (p * radius);
  const w = sqrt(squared);
  let d = w * (0.57735 + w * (0.021795 * w - 0.099145));
  d -= (d * d * (3 + 2 * d) - squared) / (6 * d * (1 + d));
  return radius * (1 + 2 * d);
}

/** Like `quarticRoots`. A single root fills both lanes of its block. */
export function cubicRoots(coefficients: usize, out: usize, blockBytes: usize): i32 {
  const scale = 1 / load<f64>(coefficients, 24);
  const a = scale * load<f64>(coefficients, 16);
  const b = scale * load<f64>(coefficients, 8);
  const c = scale * load<f64>(coefficients);
  const shift = a * (1.0 / 3);
  let root = greatestCubicRoot(b * (1.0 / 3) - shift * shift, 0.5 * (shift * b - c) - shift * shift * shift) - shift;
  root -= (c + root * (b + root * (a + root))) / (b + root * (2 * a + 3 * root));

  // The other factor is (x − vertex)² − spread, and must reproduce the cubic's value at that vertex.
  const vertex = -0.5 * (a + root);
  const spread = vertex * vertex - b - root * (a + root);
  const value = c + vertex * (b + vertex * (a + vertex));
  const size = 1 + abs(vertex);
  const doubt = NOISE * abs(scale) * size * size * size + 1e3 * abs(value + (vertex - root) * spread);
  if (!(doubt < abs(value))) return -1;
  const offset = sqrt(abs(spread));
  const pairs = i32(spread > 0);
  v128.store(out, f64x2(vertex - offset, vertex + offset));
  v128.store(out + blockBytes * pairs, f64x2.splat(root));
  return 1 + 2 * pairs;
}

/** The monic quartic with these lower coefficients. */
function valueAt(x: v128, a: f64, b: f64, c: f64, d: f64): v128 {
  const square = f64x2.mul(x, x);
  const upper = f64x2.add(f64x2.add(square, f64x2.splat(b)), f64x2.mul(x, f64x2.splat(a)));
  return f64x2.add(f64x2.mul(upper, square), f64x2.add(f64x2.mul(x, f64x2.splat(c)), f64x2.splat(d)));
}

/**
 * Writes each pair of real roots to the start of a block of `out`, and returns their count. Returns −1 where a pair is
 * too near a double root to tell whether it is real. The coefficients rise in degree.
 */
export function quarticRoots(coefficients: usize, out: usize, blockBytes: usize): i32 {
  const scale = 1 / load<f64>(coefficients, 32);
  const a = scale * load<f64>(coefficients, 24);
  const b = scale * load<f64>(coefficients, 16);
  const c = scale * load<f64>(coefficients, 8);
  const d = scale * load<f64>(coefficients);

  // With y = x + shift, the quartic is y⁴ + p·y² + q·y + r = (y² + s·y + u)·(y² − s·y + v), and m = s² solves a cubic.
  const shift = 0.25 * a;
  const p = b - 6 * shift * shift;
  const q = c + shift * (8 * shift * shift - 2 * b);
  const r = d + shift * (shift * (b - 3 * shift * shift) - c);
  const third = p * (1.0 / 3);
  const linear = p * p - 4 * r;
  let m = greatestCubicRoot(-third * third - r * (4.0 / 3), third * (third * third - 4 * r) + 0.5 * q * q) - 2 * third;
  m -= (m * (m * (m + 2 * p) + linear) - q * q) / (m * (3 * m + 4 * p) + linear);
  const s = sqrt(m);
  const tilt = (0.5 * q) / s;

  // One factor to a lane, as (x − vertex)² − spread.
  const vertex = f64x2(-0.5 * s - shift, 0.5 * s - shift);
  const middle = -0.25 * m - 0.5 * p;
  const spread = f64x2(middle + tilt, middle - tilt);
  // The quartic's sign at a vertex decides whether that pair is real, so the factors must reproduce the value there.
  const value = valueAt(vertex, a, b, c, d);
  const factored = f64x2.mul(spread, f64x2.sub(v128.shuffle<f64>(spread, spread, 1, 0), f64x2.splat(m)));
  const size = f64x2.add(f64x2.splat(1), f64x2.mul(vertex, vertex));
  const noise = f64x2.mul(f64x2.splat(NOISE * abs(scale)), f64x2.mul(size, size));
  const doubt = f64x2.add(noise, f64x2.mul(f64x2.splat(1e3), f64x2.abs(f64x2.sub(value, factored))));
  if (!i64x2.all_true(f64x2.lt(doubt, f64x2.abs(value)))) return -1;

  const offset = f64x2.sqrt(f64x2.abs(spread));
  const low = f64x2.sub(vertex, offset);
  const high = f64x2.add(vertex, offset);
  const firstPairs = i32(f64x2.extract_lane(spread, 0) > 0);
  v128.store(out, v128.shuffle<f64>(low, high, 0, 2));
  v128.store(out + blockBytes * firstPairs, v128.shuffle<f64>(low, high, 1, 3));
  return 2 * (firstPairs + i32(f64x2.extract_lane(spread, 1) > 0));
}
