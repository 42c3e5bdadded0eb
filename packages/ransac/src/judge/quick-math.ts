/** The noise model takes thousands of logarithms and exponentials in a call. These have seven digits, and need no call out of JavaScript. */

const bits = new Float64Array(1);
const words = new Int32Array(bits.buffer);
/** Which of a double's two words holds its sign, its exponent and its leading bits. */
export const HIGH_WORD = new Uint32Array(Float64Array.of(1).buffer)[0] === 0 ? 1 : 0;

/** The middle of each 64th of the mantissas, which run from 1 to 2: its inverse, and its logarithm. */
const INVERSES = Float64Array.from({ length: 64 }, (_, i) => 1 / (1 + (i + 0.5) / 64));
const LOGARITHMS = INVERSES.map((inverse) => -Math.log(inverse));
/** One over the powers of two from 2⁻¹²⁸ on. */
const SCALES = Float64Array.from({ length: 256 }, (_, i) => 2 ** (128 - i));

export function logarithm(x: number): number {
  bits[0] = x;
  const high = words[HIGH_WORD];
  const exponent = (high >> 20) - 1023;
  if (exponent < -128 || exponent > 127) return Math.log(x);
  const part = (high >> 14) & 63;
  const rest = x * SCALES[exponent + 128] * INVERSES[part] - 1;
  return exponent * Math.LN2 + LOGARITHMS[part] + rest * (1 + rest * (rest * (1 / 3) - 0.5));
}

const FARTHEST = 50;
const DECAYS = Float64Array.from({ length: 16 * FARTHEST }, (_, i) => Math.exp(-(i + 0.5) / 16));

/** e⁻ˣ for an x that is not negative. From x = 50 on it is 0. */
export function decay(x: number): number {
  if (!(x < FARTHEST)) return 0;
  const step = (16 * x) | 0;
  const rest = (step + 0.5) / 16 - x;
  return DECAYS[step] * (1 + rest * (1 + rest * (0.5 + rest * (1 / 6))));
}
