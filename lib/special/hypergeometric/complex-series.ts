// The series of 1F1 and 2F1 with complex arguments, in double-double, which absorbs a cancellation of fourteen digits.
import { Complex, hypot } from '../../core/complex.js';
import { NEGLIGIBLE } from '../kernel/constants.js';
import { DoubleDouble } from '../kernel/double-double.js';
import { ratioBound } from '../wide/hypergeometric.js';
import { MAX_CANCELLATION } from './series.js';

const MAX_TERMS = 1000;
const LARGEST_TERM = 1e250;

const first = new DoubleDouble();
const second = new DoubleDouble();

/** A mutable complex number of double-double parts. */
export class ComplexDoubleDouble {
  readonly re = new DoubleDouble();
  readonly im = new DoubleDouble();

  constructor(z: Complex) {
    this.re.set(z.re);
    this.im.set(z.im);
  }

  /** Sets this to z + k. */
  setShifted(z: ComplexDoubleDouble, k: number): this {
    this.re.set(z.re.hi, z.re.lo).add(k);
    this.im.set(z.im.hi, z.im.lo);
    return this;
  }

  add(re: number, im: number): this {
    this.re.add(re);
    this.im.add(im);
    return this;
  }

  /** Multiplies by z, or for `sign` −1 by its conjugate. */
  multiply({ re, im }: ComplexDoubleDouble, sign = 1): void {
    first.set(this.im.hi, this.im.lo).multiply(-sign * im.hi, -sign * im.lo);
    second.set(this.re.hi, this.re.lo).multiply(sign * im.hi, sign * im.lo);
    this.re.multiply(re.hi, re.lo).add(first.hi, first.lo);
    this.im.multiply(re.hi, re.lo).add(second.hi, second.lo);
  }

  /** Divides by n·z. */
  divide(z: ComplexDoubleDouble, n: number): void {
    const { re, im } = z;
    this.multiply(z, -1);
    second.set(im.hi, im.lo).multiply(im.hi, im.lo);
    first.set(re.hi, re.lo).multiply(re.hi, re.lo).add(second.hi, second.lo).multiply(n);
    this.re.divide(first.hi, first.lo);
    this.im.divide(first.hi, first.lo);
  }

  abs(): number {
    return hypot(this.re.hi, this.im.hi);
  }

  round(): Complex {
    return new Complex(this.re.hi, this.im.hi);
  }
}

/** The series with one lower parameter, or undefined if it is too long, cancels too much or leaves the range. */
export function extendedSeries(
  upper: readonly ComplexDoubleDouble[],
  lower: ComplexDoubleDouble,
  z: Complex,
): Complex | undefined {
  const [a, b] = [upper.map((p) => p.round()), [lower.round()]];
  if (!(ratioBound(a, b, z.abs(), MAX_TERMS) < 1 && lower.abs() > 1e-100)) return undefined;
  const [term, sum, factor, x] = [new Complex(1), new Complex(1), z, z].map((w) => new ComplexDoubleDouble(w));
  let largest = 1;
  for (let k = 0; k < MAX_TERMS && largest < LARGEST_TERM; k++) {
    for (const p of upper) term.multiply(factor.setShifted(p, k));
    const hasEnded = upper.some((p) => p.im.hi === 0 && p.re.hi === -k && p.re.lo === 0);
    term.multiply(x);
    term.divide(factor.setShifted(lower, k), k + 1);
    if (!hasEnded) {
      sum.re.add(term.re.hi, term.re.lo);
      sum.im.add(term.im.hi, term.im.lo);
      const size = term.abs();
      largest = Math.max(largest, size);
      if (size > NEGLIGIBLE * sum.abs()) continue;
      if (!(size < (1 - ratioBound(a, b, z.abs(), k + 1)) * NEGLIGIBLE * sum.abs())) {
        // A term that underflows may be followed by larger ones.
        if (size < 1 / LARGEST_TERM) break;
        continue;
      }
    }
    return largest < MAX_CANCELLATION * sum.abs() ? sum.round() : undefined;
  }
  return undefined;
}
