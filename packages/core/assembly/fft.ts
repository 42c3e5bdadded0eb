/**
 * From the determinant's values on a circle to its coefficients, by a mixed-radix FFT.
 *
 * With N = 4P coefficients c[j], the 2P points are z = exp(iπ(4m + 1)/N). There z^(N/2) = i, so the real polynomial equals a
 * complex one of half its length, whose coefficients are c[j] + i·c[j + N/2]. Lane 0 has the even m and lane 1 the odd ones, so
 * each lane is a transform of length P. A complex number is a vector of real parts and then one of imaginary parts.
 */
import { splatAt } from './lanes';
import { Plan } from './plan';

/** One pass of Stockham's algorithm, which needs no reordering. `stride` is the product of the radices before it. */
function pass(plan: Plan, radix: i32, stride: i32, from: usize, to: usize): void {
  const length = plan.pointPairs;
  const gap = length / radix;
  for (let start = 0; start < gap; start += stride) {
    for (let k = 0; k < radix; k++) {
      for (let offset = 0; offset < stride; offset++, to += 32) {
        let re = f64x2.splat(0);
        let im = f64x2.splat(0);
        // The butterfly's root of unity and the twiddle factor are one power of exp(−2πi/P).
        for (let at = start + offset, power = k * start; at < length; at += gap, power += k * gap) {
          power -= length & ((length - 1 - power) >> 31);
          const cosine = splatAt(plan.unitRoots + 16 * power);
          const sine = splatAt(plan.unitRoots + 16 * power + 8);
          const valueRe = v128.load(from + 32 * at);
          const valueIm = v128.load(from + 32 * at, 16);
          re = f64x2.add(re, f64x2.add(f64x2.mul(valueRe, cosine), f64x2.mul(valueIm, sine)));
          im = f64x2.add(im, f64x2.sub(f64x2.mul(valueIm, cosine), f64x2.mul(valueRe, sine)));
        }
        v128.store(to, re);
        v128.store(to, im, 16);
      }
    }
  }
}

/** Transforms the values in `plan.samples`, which it overwrites, and leaves N/2 times the coefficients in `plan.spectrum`. */
export function inverseTransform(plan: Plan): void {
  const length = plan.pointPairs;
  let from = plan.samples;
  let to = from + 32 * length;
  for (let stride = 1, radices = plan.radices; stride < length; radices += 4) {
    pass(plan, load<i32>(radices), stride, from, to);
    stride *= load<i32>(radices);
    const written = to;
    to = from;
    from = written;
  }
  // The last butterfly, of radix 2, joins the lanes, and turns each back by its first point.
  for (let j = 0; j < 2 * length; j++) {
    const at = from + 32 * (j < length ? j : j - length);
    const cosine = v128.load(plan.twists + 32 * j);
    const sine = v128.load(plan.twists + 32 * j, 16);
    const re = f64x2.add(f64x2.mul(v128.load(at), cosine), f64x2.mul(v128.load(at, 16), sine));
    const im = f64x2.sub(f64x2.mul(v128.load(at, 16), cosine), f64x2.mul(v128.load(at), sine));
    const sums = f64x2.add(v128.shuffle<f64>(re, im, 0, 2), v128.shuffle<f64>(re, im, 1, 3));
    store<f64>(plan.spectrum + 8 * j, f64x2.extract_lane(sums, 0));
    store<f64>(plan.spectrum + 8 * (j + 2 * length), f64x2.extract_lane(sums, 1));
  }
}
