// Function values given as mantissa · 2^exponent, such as determinants, which may lie far outside the doubles.
// Root finders need only their signs and ratios.
import { invalid, isObject } from '../core/check.js';
import { Complex, type ComplexLike, isComplexLike } from '../core/complex.js';
import { exponentOf, scaleByPowerOfTwo } from '../core/float.js';

/** The number mantissa · 2^exponent. */
export interface Scaled<Mantissa = number> {
  /** Any number; it need not be normalised. */
  readonly mantissa: Mantissa;
  /** The power of two, an integer. */
  readonly exponent: number;
}

/** What a real function may return. */
export type RealValue = number | Scaled;

/** What a complex function may return. */
export type ComplexValue = number | ComplexLike | Scaled<number | ComplexLike>;

function split(returned: unknown): Scaled<unknown> {
  const isScaled = isObject(returned) && Number.isInteger(returned.exponent);
  return isScaled ? (returned as unknown as Scaled<unknown>) : { mantissa: returned, exponent: 0 };
}

const shiftOf = (size: number): number => (size > 0 && size < Infinity ? exponentOf(size) : 0);

/** Checks what the real callback `name` returned, and brings the mantissa near 1. */
export function takeScaled(where: string, name: string, returned: unknown): Scaled {
  const { mantissa, exponent } = split(returned);
  if (typeof mantissa !== 'number') {
    throw invalid(where, `the result of ${name}`, 'a number or { mantissa, exponent }', returned);
  }
  const shift = shiftOf(Math.abs(mantissa));
  return { mantissa: scaleByPowerOfTwo(mantissa, -shift), exponent: exponent + shift };
}

/** Checks what the complex callback `name` returned, and brings the mantissa near 1. */
export function takeScaledComplex(where: string, name: string, returned: unknown): Scaled<Complex> {
  const { mantissa, exponent } = split(returned);
  if (typeof mantissa === 'number') return normalized(new Complex(mantissa), exponent);
  if (isComplexLike(mantissa)) return normalized(mantissa, exponent);
  throw invalid(where, `the result of ${name}`, '{ re, im } or { mantissa, exponent }', returned);
}

/** z · 2^exponent, with a mantissa near 1. */
export function normalized(z: ComplexLike, exponent: number): Scaled<Complex> {
  const shift = shiftOf(Math.max(Math.abs(z.re), Math.abs(z.im)));
  return { mantissa: shifted(z, -shift), exponent: exponent + shift };
}

/** z · 2ⁿ. */
export function shifted({ re, im }: ComplexLike, n: number): Complex {
  return new Complex(scaleByPowerOfTwo(re, n), scaleByPowerOfTwo(im, n));
}

export function ratio(a: Scaled, b: Scaled): number {
  return scaleByPowerOfTwo(a.mantissa / b.mantissa, a.exponent - b.exponent);
}

export function complexRatio(a: Scaled<Complex>, b: Scaled<Complex>): Complex {
  return shifted(a.mantissa.divide(b.mantissa), a.exponent - b.exponent);
}
