// The zeros of an analytic function in a region: how many, their power sums, and where.
import { checkCount, checkFunction, checkInteger } from '../../core/check.js';
import { Complex } from '../../core/complex.js';
import { ComplexVector } from '../../core/complex-vector.js';
import { ConvergenceError } from '../../core/errors.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { takeScaledComplex } from '../scaled.js';
import { Contour, type Logarithm } from './contour.js';
import type { ComplexFunction } from './find-complex-root.js';
import { Locator, SUM_ERROR } from './locator.js';
import { type ComplexRegion, type Region, toRegion } from './region.js';

/** Options of {@link complexZeros}, {@link countZeros} and {@link zeroPowerSums}. */
export interface ContourOptions {
  /** The most calls of f. Default 2,000,000. */
  maxEvaluations?: number;
}

const OPTIONS = { maxEvaluations: checkCount } satisfies OptionChecks<ContourOptions>;

const MAX_ORDER = 100;

interface Survey {
  readonly f: (z: Complex) => unknown;
  readonly logOf: Logarithm;
  readonly region: Region;
  readonly contour: Contour;
}

/** Checks the arguments, and follows f round the boundary. `partial` supplies the result of any error. */
function survey(
  where: string,
  given: ComplexFunction,
  shape: unknown,
  options: unknown,
  partial?: () => unknown,
): Survey {
  checkFunction(where, 'f', given);
  const region = toRegion(where, shape);
  const { maxEvaluations = 2_000_000 } = checkOptions(where, options, OPTIONS);
  let evaluations = 0;
  const f = (z: Complex): unknown => {
    if (evaluations++ < maxEvaluations) return given(new Complex(z.re, z.im));
    throw new ConvergenceError(`${where}: maxEvaluations was reached; raise it, or take a smaller region`, partial?.());
  };
  const logOf = (z: Complex): Complex => {
    const { mantissa, exponent } = takeScaledComplex(where, 'f', f(z));
    return new Complex(Math.log(mantissa.abs()) + exponent * Math.LN2, mantissa.arg());
  };
  const contour = new Contour(logOf, region);
  if (!contour.obstacle) return { f, logOf, region, contour };
  const reason = `f has a zero, a singularity or no finite value on the boundary, near ${contour.obstacle.toString()}`;
  throw new ConvergenceError(`${where}: ${reason}; move the boundary a little`, partial?.());
}

/**
 * The number of zeros of an analytic function in a disc or polygon, with multiplicity, less the number of any poles.
 * f is called on the boundary only, and no derivative is needed.
 *
 * @throws `ConvergenceError` if a zero, a singularity or a branch cut is on the boundary, or within rounding of it.
 * @example
 * ```js
 * import { countZeros } from 'householder/roots';
 * console.log(countZeros((z) => z.exp().subtract(z), { center: 0, radius: 9 })); // 4
 * ```
 */
export function countZeros(f: ComplexFunction, region: ComplexRegion, options?: ContourOptions): number {
  return survey('countZeros', f, region, options).contour.count;
}

/**
 * The sums Σ zᵖ over the zeros in a region, less those over any poles, for p from 0 to `order` (at most 100). Each is
 * good to about 1e-10 of the largest |z|ᵖ on the boundary.
 *
 * @throws As {@link countZeros}.
 * @example
 * ```js
 * import { zeroPowerSums } from 'householder/roots';
 * console.log(zeroPowerSums((z) => z.subtract(1).multiply(z.subtract(2)), { radius: 3 }, 2)); // 2, 3, 5
 * ```
 */
export function zeroPowerSums(
  f: ComplexFunction,
  region: ComplexRegion,
  order: number,
  options?: ContourOptions,
): ComplexVector {
  checkInteger('zeroPowerSums', 'order', order, 0, MAX_ORDER);
  return ComplexVector.from(survey('zeroPowerSums', f, region, options).contour.powerSums(order, new Complex(0), 1));
}

/**
 * Every zero of an analytic function in a disc or polygon, repeated by multiplicity and ascending by real part. It
 * needs no guess and no derivative, and never calls f outside the region. Simple zeros come out to nearly full
 * precision, and multiple ones to about ten digits of the region's size.
 *
 * @throws `ConvergenceError`, with the zeros found, if f vanishes on the boundary or is not analytic inside.
 * @example
 * ```js
 * import { complexZeros } from 'householder/roots';
 * console.log(complexZeros((z) => z.exp().subtract(z), { center: { re: 0, im: 0 }, radius: 9 }));
 * ```
 */
export function complexZeros(f: ComplexFunction, region: ComplexRegion, options?: ContourOptions): ComplexVector {
  const where = 'complexZeros';
  const state: { locator?: Locator } = {};
  const found = (): ComplexVector =>
    ComplexVector.from(state.locator?.zeros.toSorted((a, b) => a.re - b.re || a.im - b.im) ?? []);
  const surveyed = survey(where, f, region, options, found);
  const { count } = surveyed.contour;
  const sums = surveyed.contour.powerSums(4);
  const locator = (state.locator = new Locator(where, surveyed.f, surveyed.logOf, surveyed.region));
  locator.run(sums);
  if (locator.zeros.length < count) {
    throw new ConvergenceError(`${where}: found ${locator.zeros.length} of ${count} zeros; split the region`, found());
  }
  // A pole hides a zero from the count, but the two do not cancel in the higher sums.
  if (locator.remainder(sums).every((sum) => sum.abs() <= 10 * SUM_ERROR * (1 + Math.abs(count)))) return found();
  throw new ConvergenceError(
    `${where}: f has poles in the region, or is not analytic there; multiply them out of f`,
    found(),
  );
}
