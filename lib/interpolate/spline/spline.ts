// The interface that the two representations of a spline share.
import { checkInteger } from '../../core/check.js';
import { LimitError } from '../../core/errors.js';
import { findNonFinite } from '../../core/vector-input.js';
import { Interpolant } from '../interpolant.js';

/** The highest degree of a spline. */
export const MAX_DEGREE = 50;

export function checkDegree(where: string, name: string, value: unknown): number {
  return checkInteger(where, name, value, 0, MAX_DEGREE);
}

/** Returns coefficients that we computed from finite data, unless they overflowed. */
export function checkRepresentable(where: string, coefficients: Float64Array): Float64Array {
  if (findNonFinite(coefficients) >= 0) {
    throw new LimitError(`${where}: the coefficients leave the range of a double; rescale the data`);
  }
  return coefficients;
}

/**
 * A function made of polynomial pieces: a `PiecewisePolynomial` or a `BSpline`. At a jump it takes the value on the
 * right.
 */
export abstract class Spline extends Interpolant {
  /** The degree of the pieces. */
  abstract readonly degree: number;

  /** The derivative of the given order (1 by default), in the same representation. */
  abstract derivative(order?: number): Spline;

  /** The integral from the start of the domain, in the same representation. */
  abstract antiderivative(): Spline;

  /** The points of the domain where the spline equals `level` (0 by default), ascending. */
  abstract roots(level?: number): Float64Array;

  /** The JSON form, which the class's `from` reads. */
  abstract toJSON(): object;

  /** The integral from `a` to `b`, exact but for rounding. Limits beyond the domain follow `outside`. */
  integrate(a: number, b: number): number {
    return this.integrateBy(a, b, (from, to) => this.integralOver(from, to));
  }

  /** @internal The integral from `a` to `b` > `a`, with the end pieces continued. */
  protected abstract integralOver(a: number, b: number): number;
}
