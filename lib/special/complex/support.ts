// Small pieces that the complex functions share.
import { Complex, type ComplexLike } from '../../core/complex.js';
import { DoubleDouble } from '../kernel/double-double.js';

export const NOT_A_NUMBER = Object.freeze(new Complex(NaN, NaN));

const sum = new DoubleDouble();

export function isFiniteComplex(z: ComplexLike): boolean {
  return Number.isFinite(z.re) && Number.isFinite(z.im);
}

/** Whether x is negative or −0. */
export function hasSignBit(x: number): boolean {
  return x < 0 || Object.is(x, -0);
}

/** Whether z is below the real axis, or on its lower side. */
export function isLowerHalf(z: ComplexLike): boolean {
  return hasSignBit(z.im);
}

/** iz, exactly. */
export function timesI(z: ComplexLike): Complex {
  return new Complex(-z.im, z.re);
}

/** −iz, exactly. */
export function timesMinusI(z: ComplexLike): Complex {
  return new Complex(z.im, -z.re);
}

/** Σ cₖ zᵏ for real cₖ, by Horner's rule. */
export function complexPolynomial(c: readonly number[], z: ComplexLike): Complex {
  let re = 0;
  let im = 0;
  for (let k = c.length - 1; k >= 0; k--) {
    const next = re * z.re - im * z.im + c[k];
    im = re * z.im + im * z.re;
    re = next;
  }
  return new Complex(re, im);
}

/** ln(1 + z), each part with its own relative accuracy. */
export function log1pOf(z: Complex): Complex {
  const { re, im } = z;
  const shifted = z.add(1);
  const modulus = shifted.abs();
  if (!(modulus > 0.5 && modulus < 2)) return shifted.log();
  const excess = sum
    .set(2 * re)
    .addProduct(re, re)
    .addProduct(im, im).hi;
  return new Complex(Math.log1p(excess) / 2, shifted.arg());
}

/** zⁿ for an integer 0 ≤ n < 2³¹, by repeated squaring. */
export function integerPower(z: Complex, n: number): Complex {
  if (n <= 1) return n === 0 ? new Complex(1) : z;
  const root = integerPower(z, n >> 1);
  const square = root.multiply(root);
  return n & 1 ? square.multiply(z) : square;
}

/** 1 − z, with the sign of a zero imaginary part reversed as it should be. */
export function oneMinus(z: ComplexLike): Complex {
  return new Complex(1 - z.re, -z.im);
}

/** factor · eᶻ, whose parts overflow or underflow only if their true values do. */
export function expTimes(z: ComplexLike, factor: Complex): Complex {
  if (z.re < -1500) return new Complex(0, 0);
  const { re, im } = factor.multiply(Complex.fromPolar(1, z.im));
  sum.set(z.re);
  return new Complex(re === 0 ? re : sum.expTimes(re), im === 0 ? im : sum.expTimes(im));
}
