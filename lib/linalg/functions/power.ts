// Powers and polynomials of a square matrix.
import { checkFinite, invalid } from '../../core/check.js';
import { type AnyMatrixLike, type ComplexMatrix, toComplexMatrix } from '../../core/complex-matrix.js';
import type { ComplexVectorLike } from '../../core/complex-vector.js';
import type { Grid } from '../../core/grid.js';
import type { Matrix, MatrixLike } from '../../core/matrix.js';
import type { VectorLike } from '../../core/vector-input.js';
import { combine, entryOf, zerosOf } from '../arithmetic.js';
import { Lu } from '../lu.js';
import { multiply } from '../matmul.js';
import {
  type AnyMatrix,
  checkFiniteOperand,
  identityLike,
  promote,
  readSquare,
  toFiniteResult,
  toOperand,
} from '../operands.js';
import { exponential } from './expm.js';
import { ofLogarithm } from './logm.js';

/** By repeated squaring, for a whole number of 0 or more. */
function wholePower(a: Grid, exponent: number): Grid {
  let result: Grid = identityLike('matrixPower', a.rows, a.rows, a.complex);
  for (let left = exponent, square = a; left > 0; left = Math.floor(left / 2)) {
    if (left % 2 === 1) result = multiply(result, square);
    if (left > 1) square = multiply(square, square);
  }
  return result;
}

/**
 * aᵖ for any real p: by repeated squaring for the whole part of p, times exp(f · log a) on the Schur form for a
 * fraction f, which gives the principal power.
 *
 * @throws SingularMatrixError if `a` is singular and p is negative or not whole.
 * @throws ArgumentError if `a` is real and its power is not.
 * @example
 * matrixPower([[1, 1], [1, 0]], 10).get(0, 1); // 55
 */
export function matrixPower(a: MatrixLike, p: number): Matrix;
export function matrixPower(a: AnyMatrixLike, p: number): ComplexMatrix;
export function matrixPower(a: unknown, p: number): AnyMatrix {
  const where = 'matrixPower';
  const matrix = readSquare(where, 'a', a);
  const whole = Math.trunc(checkFinite(where, 'p', p));
  const factors = whole < 0 ? Lu.of(where, matrix) : undefined;
  factors?.checkRegular(where);
  const power = wholePower(factors?.inverse() ?? matrix, Math.abs(whole));
  if (whole === p) return toFiniteResult(where, power);
  const fraction = ofLogarithm(where, matrix, (logarithm) => exponential(where, combine([p - whole, logarithm])));
  return toFiniteResult(where, multiply(power, fraction));
}

/**
 * Σ coefficients[k] · aᵏ, by Paterson and Stockmeyer's scheme, in about 2√degree products.
 *
 * @example
 * matrixPolynomial([-2, -5, 1], [[1, 2], [3, 4]]).toArray(); // [[0, 0], [0, 0]], by Cayley and Hamilton
 */
export function matrixPolynomial(coefficients: VectorLike, a: MatrixLike): Matrix;
export function matrixPolynomial(coefficients: ComplexVectorLike, a: AnyMatrixLike): ComplexMatrix;
export function matrixPolynomial(coefficients: unknown, a: unknown): AnyMatrix {
  const where = 'matrixPolynomial';
  const c = toOperand(where, 'coefficients', coefficients);
  if (!c.isVector) throw invalid(where, 'coefficients', 'a vector', coefficients);
  checkFiniteOperand(where, 'coefficients', c);
  const matrix = promote(readSquare(where, 'a', a), c.complex);
  const { rows: n, complex } = matrix;
  const stride = Math.max(Math.ceil(Math.sqrt(c.rows)), 1);
  const powers: Grid[] = [identityLike(where, n, n, complex), matrix];
  while (powers.length <= Math.min(stride, c.rows - 1)) powers.push(multiply(powers[powers.length - 1], matrix));
  const term = (k: number): [number, Grid] =>
    c.complex
      ? [1, toComplexMatrix(where, 'a', powers[k % stride]).scale(entryOf(c, k, 0))]
      : [c.data[k], powers[k % stride]];
  // Horner's rule in the highest stored power, whose coefficients are short polynomials.
  let sum: Grid | undefined;
  for (let first = Math.floor((c.rows - 1) / stride) * stride; first >= 0; first -= stride) {
    const terms = Array.from({ length: Math.min(stride, c.rows - first) }, (_, k) => term(first + k));
    sum = sum ? combine([1, multiply(sum, powers[stride])], ...terms) : combine(...terms);
  }
  return toFiniteResult(where, sum ?? zerosOf(n, n, complex));
}
