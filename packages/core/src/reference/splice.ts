import type { CircleFit } from './resultant-matrix.ts';

/** A real polynomial whose coefficient j is mantissas[j]·2^exponents[j], so that its range is not that of a double. */
export interface WidePolynomial {
  readonly mantissas: Float64Array;
  readonly exponents: Float64Array;
}

const MAX_CIRCLES_EACH_WAY = 8;
/** A coefficient within this many bits of its noise may be a zero. */
const NOISE_BITS = 3;
/** How far to move, as log₂ of the radius, when no coefficient gives a hint. */
const BLIND_STEP = 16;

/**
 * The coefficients of det M(x), each from the circle that measures it best.
 *
 * A circle of radius ρ gives every |c[j]|·ρʲ the same absolute error, so it loses the coefficients that govern roots
 * far from ρ. Circles are added outwards until the top coefficient has `wantedBits` good bits, and inwards for the
 * bottom one. What is then still in the noise at either end is set to zero.
 */
export function spliceCircles(
  fitCircle: (log2Radius: number) => CircleFit,
  lowestDegree: number,
  wantedBits: number,
): WidePolynomial {
  const unit = fitCircle(0);
  const degree = unit.coefficients.length - 1;
  const mantissas = new Float64Array(degree + 1);
  const exponents = new Float64Array(degree + 1);
  const log2Errors = new Float64Array(degree + 1).fill(Number.POSITIVE_INFINITY);
  const log2Size = (power: number): number => Math.log2(Math.abs(mantissas[power])) + exponents[power];
  const goodBits = (power: number): number => log2Size(power) - log2Errors[power];

  function merge(fit: CircleFit): void {
    const log2Noise = Math.log2(fit.noise);
    if (!Number.isFinite(log2Noise + fit.exponent)) return;
    for (let power = lowestDegree; power <= degree; power++) {
      const exponent = fit.exponent - power * fit.log2Radius;
      if (log2Noise + exponent >= log2Errors[power]) continue;
      log2Errors[power] = log2Noise + exponent;
      mantissas[power] = fit.coefficients[power];
      exponents[power] = exponent;
    }
  }

  /** The move of log₂ ρ that brings the outermost known coefficient level with the one that now dominates. */
  function stepTowards(end: number, direction: number, log2Radius: number): number {
    const height = (power: number): number => log2Size(power) + power * log2Radius;
    let peak = -1;
    let outermost = -1;
    for (let power = lowestDegree + degree - end; power !== end + direction; power += direction) {
      if (!(goodBits(power) > NOISE_BITS)) continue;
      if (peak < 0 || height(power) > height(peak)) peak = power;
      outermost = power;
    }
    if (peak === outermost) return outermost === end ? 2 : BLIND_STEP;
    return Math.max(1, Math.round((height(peak) - height(outermost)) / Math.abs(outermost - peak)));
  }

  merge(unit);
  for (const [end, direction] of [
    [degree, 1],
    [lowestDegree, -1],
  ]) {
    let log2Radius = 0;
    for (let circle = 0; circle < MAX_CIRCLES_EACH_WAY && !(goodBits(end) >= wantedBits); circle++) {
      const bitsBefore = goodBits(end);
      log2Radius += direction * stepTowards(end, direction, log2Radius);
      merge(fitCircle(log2Radius));
      if (bitsBefore > NOISE_BITS && goodBits(end) < bitsBefore + 1) break;
    }
  }
  for (let power = degree; power >= 0 && !(goodBits(power) > NOISE_BITS); power--) mantissas[power] = 0;
  for (let power = 0; power <= degree && !(goodBits(power) > NOISE_BITS); power++) mantissas[power] = 0;
  return { mantissas, exponents };
}
