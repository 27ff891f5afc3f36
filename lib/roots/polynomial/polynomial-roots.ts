// The roots of real and complex polynomials.
import { checkCount, invalid } from '../../core/check.js';
import { Complex, type ComplexLike, toFiniteComplex } from '../../core/complex.js';
import { ComplexVector, type ComplexVectorLike, toFiniteComplexVector } from '../../core/complex-vector.js';
import { type FailureOptions, type Outcome, checkOnFailure, giveUp } from '../../core/convergence.js';
import { ArgumentError, ConvergenceError, LimitError } from '../../core/errors.js';
import { EPSILON } from '../../core/float.js';
import { type Checked, type OptionChecks, checkOptions } from '../../core/options.js';
import { patternless } from '../../core/per-variable.js';
import { type VectorLike, checkLength, toFiniteVector } from '../../core/vector-input.js';
import { aberth, startingPoints } from './aberth.js';
import { type Disc, enclose, mirror } from './discs.js';
import { Evaluator } from './evaluator.js';

/** Options of {@link polynomialRootsWithBounds}. */
export interface PolynomialRootsOptions extends FailureOptions {
  /** A first guess at each root, such as the roots of a nearby polynomial. */
  guess?: ComplexVectorLike;
  /** The most sweeps over the roots, in each of the two precisions. Default 500. */
  maxIterations?: number;
}

/** What {@link polynomialRootsWithBounds} returns. */
export interface BoundedRoots extends Outcome {
  /** Ascending by real part, then imaginary part, and repeated by multiplicity. */
  roots: ComplexVector;
  /** The exact roots of the given coefficients can be matched to `roots` so that none is farther than its radius. */
  radii: Float64Array;
}

/** What {@link solveCubic} and {@link solveQuartic} return. */
export interface ClassifiedRoots {
  /** All the roots, ascending by real part. */
  roots: ComplexVector;
  /** The real ones, ascending, and repeated by multiplicity. */
  real: Float64Array;
  /** c[n]^(2n − 2) · Π (z[i] − z[j])² over i < j: zero at a multiple root, negative with exactly one complex pair. */
  discriminant: number;
}

const OPTIONS = {
  guess: toFiniteComplexVector,
  maxIterations: checkCount,
  onFailure: checkOnFailure,
} satisfies OptionChecks<PolynomialRootsOptions>;

/** The time grows as the square of the degree, and is some minutes here. */
const MAX_DEGREE = 50_000;

/** The interleaved coefficients, without zero leading ones. */
function toCoefficients(where: string, value: unknown): Float64Array {
  const { data } = toFiniteComplexVector(where, 'coefficients', value);
  const last = data.findLastIndex((part) => part !== 0) >> 1;
  if (last < 0) throw new ArgumentError(`${where}: coefficients must have an entry that is not zero`);
  if (last > MAX_DEGREE) throw new LimitError(`${where}: the degree may be at most ${MAX_DEGREE}, got ${last}`);
  return data.subarray(0, 2 * last + 2);
}

function solve(where: string, value: unknown, settings: Checked<typeof OPTIONS> = {}): BoundedRoots {
  const { guess, maxIterations = 500, onFailure } = settings;
  const coefficients = toCoefficients(where, value);
  const degree = coefficients.length / 2 - 1;
  const zeros = coefficients.findIndex((part) => part !== 0) >> 1;
  if (guess) checkLength(where, 'guess', guess, degree);
  let discs: Disc[] = [];
  let converged = true;
  if (zeros < degree) {
    const polynomial = new Evaluator(coefficients.subarray(2 * zeros));
    const roots = startingPoints(where, polynomial);
    // Guesses that are real, or that coincide, would stay so for ever.
    guess
      ?.toArray()
      .sort((a, b) => a.abs() - b.abs())
      .slice(zeros)
      .forEach((z, i) => {
        const { re, im } = z.add(Complex.fromPolar(1e-6 * z.abs(), 1 + 2.4 * i));
        if (z.abs() > 1e-290 && z.abs() < 1e290) roots.set([re, im], 2 * i);
      });
    aberth(polynomial, roots, false, maxIterations);
    converged = aberth(polynomial, roots, true, maxIterations);
    discs = enclose(polynomial, roots);
    if (converged && coefficients.every((part, k) => k % 2 === 0 || part === 0)) mirror(polynomial, discs);
  }
  for (let k = 0; k < zeros; k++) discs.push({ center: new Complex(0), radius: 0 });
  discs.sort((a, b) => a.center.re - b.center.re || a.center.im - b.center.im);
  const roots = ComplexVector.from(discs.map(({ center }) => center));
  const result = { roots, radii: Float64Array.from(discs, ({ radius }) => radius), converged };
  return converged ? result : giveUp(where, 'some roots were still moving; raise maxIterations', result, onFailure);
}

/**
 * All the roots of a real or complex polynomial, whose coefficients ascend in degree; zero leading ones are dropped.
 * They are as accurate as if found in twice the precision and then rounded, and ascend by real part. With real
 * coefficients, real roots are exactly real and the others exactly conjugate. The time grows as the degree squared.
 *
 * @throws `ArgumentError` for the zero polynomial; `LimitError` for a root outside 1e±290.
 * @example
 * ```js
 * import { polynomialRoots } from 'householder/roots';
 * console.log(polynomialRoots([5, -2, 1])); // 1 − 2i, 1 + 2i
 * ```
 */
export function polynomialRoots(coefficients: ComplexVectorLike): ComplexVector {
  return solve('polynomialRoots', coefficients).roots;
}

/**
 * {@link polynomialRoots}, with a bound on the error of each root, and optional first guesses.
 *
 * @throws As `polynomialRoots`, and `ConvergenceError` at `maxIterations`, when the bounds still hold.
 * @example
 * ```js
 * import { polynomialRootsWithBounds } from 'householder/roots';
 * console.log(polynomialRootsWithBounds([-2, 0, 1]).radii); // about 5e-16 each
 * ```
 */
export function polynomialRootsWithBounds(
  coefficients: ComplexVectorLike,
  options?: PolynomialRootsOptions,
): BoundedRoots {
  const where = 'polynomialRootsWithBounds';
  return solve(where, coefficients, checkOptions(where, options, OPTIONS));
}

function classify(where: string, value: unknown, degree: number): ClassifiedRoots {
  const coefficients = toFiniteVector(where, 'coefficients', value);
  checkLength(where, 'coefficients', coefficients, degree + 1);
  const leading = coefficients[degree];
  if (leading === 0) throw invalid(where, `coefficients[${degree}]`, 'other than zero', leading);
  const { roots } = solve(where, coefficients);
  const list = roots.toArray();
  // Multiplying out the roots' differences cannot cancel, as the formula in the coefficients does.
  const gaps = list.flatMap((a, i) => list.slice(0, i).map((b) => a.subtract(b)));
  const product = gaps.reduce(
    (total, gap, k) => total.multiply(k < degree - 1 ? gap.multiply(leading) : gap),
    new Complex(1),
  );
  const real = Float64Array.from(
    list.filter(({ im }) => im === 0),
    ({ re }) => re,
  );
  const size = product.abs() ** 2;
  return { roots, real, discriminant: degree - real.length === 2 && size > 0 ? -size : size };
}

/**
 * The roots of the real cubic c[0] + c[1] x + c[2] x² + c[3] x³, with its discriminant. Unlike Cardano's formula, it
 * stays accurate for nearly equal roots and for roots of very different sizes.
 *
 * @throws `ArgumentError` unless there are four finite coefficients and the last is not zero.
 * @example
 * ```js
 * import { solveCubic } from 'householder/roots';
 * console.log(solveCubic([-6, 11, -6, 1]).real); // 1, 2, 3
 * ```
 */
export function solveCubic(coefficients: VectorLike): ClassifiedRoots {
  return classify('solveCubic', coefficients, 3);
}

/**
 * The roots of a real quartic, as {@link solveCubic}. The discriminant of a monic quartic is also that of its
 * resolvent cubic.
 *
 * @throws `ArgumentError` unless there are five finite coefficients and the last is not zero.
 * @example
 * ```js
 * import { solveQuartic } from 'householder/roots';
 * console.log(solveQuartic([-1, 0, 0, 0, 1]).real); // −1, 1
 * ```
 */
export function solveQuartic(coefficients: VectorLike): ClassifiedRoots {
  return classify('solveQuartic', coefficients, 4);
}

const LAGUERRE_STEPS = 500;

/** Every so many steps one is shortened at random, which breaks the rare cycles of Laguerre's method. */
const CYCLE_BREAK = 10;

/**
 * One root of a real or complex polynomial, by Laguerre's iteration from `start`, in twice the precision. It reaches
 * complex roots from a real start, and polishes a root that came from a deflated polynomial.
 *
 * @throws `ArgumentError` for a constant; `ConvergenceError` if the iteration does not settle.
 * @example
 * ```js
 * import { refinePolynomialRoot } from 'householder/roots';
 * console.log(refinePolynomialRoot([-2, 0, 0, 1], 1).re); // 1.2599210498948732
 * ```
 */
export function refinePolynomialRoot(coefficients: ComplexVectorLike, start: number | ComplexLike): Complex {
  const where = 'refinePolynomialRoot';
  const polynomial = new Evaluator(toCoefficients(where, coefficients));
  const n = polynomial.degree;
  if (n === 0) throw new ArgumentError(`${where}: a constant has no root`);
  const derivative = polynomial.derivative();
  let z = toFiniteComplex(where, 'start', start);
  // Relative accuracy is never reached on the way to a multiple root at zero.
  const negligible = polynomial.logModulus(0) === -Infinity ? EPSILON * EPSILON * z.abs() : 0;
  for (let k = 1; k <= LAGUERRE_STEPS; k++) {
    if (z.abs() < negligible) return new Complex(0);
    const { vanishes, correction, size, exponent } = polynomial.evaluate(z.re, z.im, true);
    if (vanishes) return z;
    if (correction.abs() <= 2 * EPSILON * z.abs()) return z.subtract(correction);
    const ratio = correction.divide(derivative.evaluate(z.re, z.im, true).correction);
    const root = (ratio.abs() < Infinity ? ratio : new Complex(0))
      .multiply(-n)
      .add(n - 1)
      .multiply(n - 1)
      .sqrt();
    let step = correction.multiply(n).divide(root.add(1));
    // Some root is no farther than the geometric mean of the distances to all of them.
    const reach = Math.exp((Math.log(size) + exponent * Math.LN2 - polynomial.logModulus(n)) / n);
    if (!(step.abs() <= 2 * reach)) step = Complex.fromPolar(reach, step.abs() < Infinity ? step.arg() : k);
    z = z.subtract(k % CYCLE_BREAK === 0 ? step.multiply(0.5 + patternless(k) / 3) : step);
  }
  throw new ConvergenceError(`${where}: the iteration did not settle; use polynomialRoots`, z);
}
