import seedrandom from 'seedrandom';
import type { Ring } from '../ring.ts';

/** An unsigned decimal literal as digits·10^exponent. */
export function splitDecimal(text: string): { digits: bigint; exponent: number } {
  const [mantissa, exponent = '0'] = text.toLowerCase().split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  return { digits: BigInt(whole + fraction), exponent: Number(exponent) - fraction.length };
}

/** `value` modulo `prime`, in [0, prime). Exact for |value| < 2⁵², and several times faster than `%` on doubles. */
export function modulo(value: number, prime: number): number {
  return value - Math.floor(value / prime) * prime;
}

/** The integers modulo a prime below 2²⁶, so that a product is exact in a double. Dividing by zero gives NaN. */
export class PrimeField implements Ring<number> {
  readonly prime: number;

  constructor(prime: number) {
    this.prime = prime;
  }

  literal(text: string): number {
    const { digits, exponent } = splitDecimal(text);
    return this.multiply(this.fromBigInt(digits), this.power(exponent < 0 ? this.invert(10) : 10, Math.abs(exponent)));
  }

  fromBigInt(value: bigint): number {
    return modulo(Number(value % BigInt(this.prime)), this.prime);
  }

  add(a: number, b: number): number {
    return modulo(a + b, this.prime);
  }

  subtract(a: number, b: number): number {
    return modulo(a - b, this.prime);
  }

  multiply(a: number, b: number): number {
    return modulo(a * b, this.prime);
  }

  divide(a: number, b: number): number {
    return this.multiply(a, this.invert(b));
  }

  negate(a: number): number {
    return modulo(this.prime - a, this.prime);
  }

  invert(a: number): number {
    return a === 0 ? Number.NaN : this.power(a, this.prime - 2);
  }

  power(base: number, exponent: number): number {
    let result = 1;
    for (let square = base, rest = exponent; rest > 0; rest = Math.floor(rest / 2)) {
      if (rest % 2 === 1) result = this.multiply(result, square);
      square = this.multiply(square, square);
    }
    return result;
  }

  /** A uniform non-zero element. */
  random(random: () => number): number {
    return 1 + Math.floor(random() * (this.prime - 1));
  }

  /** Non-zero elements that stand for generic values: the same on every call. */
  genericValues(count: number): number[] {
    const random = seedrandom(`generic ${this.prime}`);
    return Array.from({ length: count }, () => this.random(random));
  }
}

/** The fields of the `count` largest primes below 2²⁶, largest first. */
export function* primeFields(count: number): Generator<PrimeField> {
  for (let candidate = 2 ** 26 - 1, found = 0; found < count; candidate -= 2) {
    let divisor = 3;
    while (divisor * divisor <= candidate && candidate % divisor !== 0) divisor += 2;
    if (divisor * divisor <= candidate) continue;
    found++;
    yield new PrimeField(candidate);
  }
}
