import { bitLength, magnitudeOf } from './exact-system.ts';

/** (re + i·im)·2^exponent, where the larger part has about `PRECISION` bits. */
export interface BigComplex {
  readonly re: bigint;
  readonly im: bigint;
  readonly exponent: number;
}

/** Small enough that the mantissa of a product still converts to a finite double, which is how its size is read. */
const PRECISION = 400;

export const ZERO: BigComplex = { re: 0n, im: 0n, exponent: 0 };
export const ONE: BigComplex = { re: 1n << BigInt(PRECISION), im: 0n, exponent: -PRECISION };

export const isZero = (a: BigComplex): boolean => a.re === 0n && a.im === 0n;

/** log₂ of the modulus: −∞ for zero. */
export const log2Of = (a: BigComplex): number => Math.log2(Math.hypot(Number(a.re), Number(a.im))) + a.exponent;

function normalised(re: bigint, im: bigint, exponent: number): BigComplex {
  const size = Math.abs(Number(re)) + Math.abs(Number(im));
  if (size === 0) return ZERO;
  const excess = Math.round(Math.log2(size)) - PRECISION;
  const shift = BigInt(excess);
  return { re: re >> shift, im: im >> shift, exponent: exponent + excess };
}

export function fromInteger(value: bigint): BigComplex {
  const excess = Math.max(0, bitLength(value) - PRECISION);
  return normalised(value >> BigInt(excess), 0n, excess);
}

/** Both parts must be finite. */
export function fromParts(re: number, im: number): BigComplex {
  const size = Math.max(Math.abs(re), Math.abs(im));
  if (size === 0) return ZERO;
  const exponent = Math.ceil(Math.log2(size)) - 64;
  const mantissa = (part: number): bigint => BigInt(Math.round(timesPowerOfTwo(part, -exponent)));
  return normalised(mantissa(re), mantissa(im), exponent);
}

/** In two halves, since 2^exponent alone may be out of range. */
function timesPowerOfTwo(value: number, exponent: number): number {
  return value === 0 ? 0 : value * 2 ** (exponent >> 1) * 2 ** (exponent - (exponent >> 1));
}

export const realPart = (a: BigComplex): number => timesPowerOfTwo(Number(a.re), a.exponent);
export const imaginaryPart = (a: BigComplex): number => timesPowerOfTwo(Number(a.im), a.exponent);
export const conjugate = (a: BigComplex): BigComplex => ({ re: a.re, im: -a.im, exponent: a.exponent });
export const scale = (a: BigComplex, log2Factor: number): BigComplex => ({
  re: a.re,
  im: a.im,
  exponent: a.exponent + log2Factor,
});

/** Sets a part to zero if it is below 2^−bits of the modulus. */
export function dropNegligiblePart(a: BigComplex, bits: number): BigComplex {
  const threshold = 1n << BigInt(PRECISION - bits);
  return {
    re: magnitudeOf(a.re) < threshold ? 0n : a.re,
    im: magnitudeOf(a.im) < threshold ? 0n : a.im,
    exponent: a.exponent,
  };
}

export function add(a: BigComplex, b: BigComplex): BigComplex {
  if (isZero(a)) return b;
  if (isZero(b)) return a;
  if (a.exponent < b.exponent) return add(b, a);
  const gap = BigInt(Math.min(a.exponent - b.exponent, 2 * PRECISION));
  return normalised(a.re + (b.re >> gap), a.im + (b.im >> gap), a.exponent);
}

export function subtract(a: BigComplex, b: BigComplex): BigComplex {
  return add(a, { re: -b.re, im: -b.im, exponent: b.exponent });
}

export function multiply(a: BigComplex, b: BigComplex): BigComplex {
  return normalised(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re, a.exponent + b.exponent);
}

/** `b` must not be zero. */
export function divide(a: BigComplex, b: BigComplex): BigComplex {
  const squared = b.re * b.re + b.im * b.im;
  const re = ((a.re * b.re + a.im * b.im) << BigInt(PRECISION)) / squared;
  const im = ((a.im * b.re - a.re * b.im) << BigInt(PRECISION)) / squared;
  return normalised(re, im, a.exponent - b.exponent - PRECISION);
}

/** Σ a[i]·b[i], with no conjugation. */
export function dot(a: readonly BigComplex[], b: readonly BigComplex[]): BigComplex {
  return a.reduce((sum, entry, index) => add(sum, multiply(entry, b[index])), ZERO);
}
