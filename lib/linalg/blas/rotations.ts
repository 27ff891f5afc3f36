// Plane rotations: Givens's, and Gentleman's form without square roots (J. Inst. Maths Applics 12, 1973).
import { checkFinite, checkNonNegative } from '../../core/check.js';
import { Complex, type ComplexLike, hypot, toFiniteComplex } from '../../core/complex.js';
import { LimitError } from '../../core/errors.js';
import { exponentOf, scaleByPowerOfTwo } from '../../core/float.js';
import { Matrix } from '../../core/matrix.js';

/** The rotation that takes (x, y) to (c x + s y, c y − conj(s) x). */
export interface Rotation<Scalar = number> {
  /** The cosine. */
  c: number;
  /** The sine. */
  s: Scalar;
}

/** The result of `givens`. */
export interface GivensResult<Scalar = number> extends Rotation<Scalar> {
  /** What the first component becomes. */
  r: Scalar;
}

/** The result of `modifiedGivens`. */
export interface ModifiedGivensResult {
  /** The 2 × 2 matrix that takes (x, y) to (r, 0), for `VectorView.transform`. */
  transform: Matrix;
  /** The new weights. */
  weights: [number, number];
  /** What the first component becomes. */
  r: number;
}

/** A weight that leaves the range from 2⁻²⁴ to 2²⁴ is brought back, as in the BLAS. */
const WEIGHT_EXPONENT = 24;

export function rotationOf(x: Complex, y: Complex): GivensResult<Complex> {
  if (y.equals(0)) return { c: 1, s: y, r: x };
  const exponent = exponentOf(Math.max(Math.abs(x.re), Math.abs(x.im), Math.abs(y.re), Math.abs(y.im)));
  const scaled = (z: Complex, by: number): Complex =>
    new Complex(scaleByPowerOfTwo(z.re, by), scaleByPowerOfTwo(z.im, by));
  const [a, b] = [scaled(x, -exponent), scaled(y, -exponent)];
  const length = hypot(a.abs(), b.abs());
  const direction = x.equals(0) ? new Complex(1) : scaled(x, -exponentOf(Math.max(Math.abs(x.re), Math.abs(x.im))));
  const phase = direction.divide(direction.abs());
  return {
    c: a.abs() / length,
    s: phase.multiply(b.conjugate()).divide(length),
    r: scaled(phase.multiply(length), exponent),
  };
}

/**
 * The rotation that takes (x, y) to (r, 0), with c ≥ 0, free of needless overflow and underflow.
 *
 * @example
 * givens(3, 4); // { c: 0.6, s: 0.8, r: 5 }
 */
export function givens(x: number, y: number): GivensResult;
export function givens(x: number | ComplexLike, y: number | ComplexLike): GivensResult<Complex>;
export function givens(x: unknown, y: unknown): GivensResult<number | Complex> {
  const { c, s, r } = rotationOf(toFiniteComplex('givens', 'x', x), toFiniteComplex('givens', 'y', y));
  return typeof x === 'number' && typeof y === 'number' ? { c, s: s.re, r: r.re } : { c, s, r };
}

/**
 * The rotation that zeroes the second component of (√d₁ · x, √d₂ · y), in factored form: with H the `transform`,
 * diag(√weights) · H · diag(√d₁, √d₂)⁻¹ is orthogonal. The weights d₁ and d₂ must not be negative.
 *
 * @throws LimitError if d₁x² or d₂y² overflows.
 * @example
 * const { weights, r } = modifiedGivens(1, 1, 4, 3);
 * Math.sqrt(weights[0]) * r; // 5
 */
export function modifiedGivens(d1: number, d2: number, x: number, y: number): ModifiedGivensResult {
  const where = 'modifiedGivens';
  const p = checkNonNegative(where, 'd1', d1) * checkFinite(where, 'x', x);
  const q = checkNonNegative(where, 'd2', d2) * checkFinite(where, 'y', y);
  if (!Number.isFinite(p * x + q * y)) throw new LimitError(`${where}: the result overflows the range of a double`);
  if (q === 0) return { transform: Matrix.identity(2), weights: [d1, d2], r: x };
  // The ratio of the two weighted squares, formed so that their underflow does no harm.
  const ratio = p === 0 ? Infinity : (q / p) * (y / x);
  const keepsOrder = ratio < 1;
  const growth = 1 + (keepsOrder ? ratio : 1 / ratio);
  const h = Float64Array.from(keepsOrder ? [1, q / p, -y / x, 1] : [p / q, 1, -1, x / y]);
  const weights: [number, number] = keepsOrder ? [d1 / growth, d2 / growth] : [d2 / growth, d1 / growth];
  let r = (keepsOrder ? x : y) * growth;
  for (const row of [0, 1]) {
    const exponent = weights[row] > 0 ? exponentOf(weights[row]) : 0;
    if (Math.abs(exponent) <= WEIGHT_EXPONENT) continue;
    const half = Math.trunc(exponent / 2);
    weights[row] = scaleByPowerOfTwo(weights[row], -2 * half);
    for (const k of [2 * row, 2 * row + 1]) h[k] = scaleByPowerOfTwo(h[k], half);
    if (row === 0) r = scaleByPowerOfTwo(r, half);
  }
  return { transform: new Matrix(2, 2, h), weights, r };
}
