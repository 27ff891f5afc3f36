// Collocation of a Fredholm equation in a basis that the caller chooses.
import { takeNumber } from '../core/callback.js';
import { checkFinite, checkFunction, integerIn, invalid, oneOf } from '../core/check.js';
import { ArgumentError, ConvergenceError, SingularMatrixError } from '../core/errors.js';
import { Matrix } from '../core/matrix.js';
import { type OptionChecks, checkNamed } from '../core/options.js';
import { type VectorLike, copyFiniteVector } from '../core/vector-input.js';
import { dot, norm2 } from '../core/vector.js';
import { integrateTerms } from '../integrate/quad-vector.js';
import { gaussChebyshev } from '../integrate/rules/classical.js';
import { moveRule } from '../integrate/rules/rule.js';
import { lstsq } from '../linalg/lstsq.js';
import { type Kernel, SolutionFunction, toFunction, toInterval } from './solution.js';

/** A family of functions, numbered from 0. */
export type FunctionFamily = (j: number, x: number) => number;

/** Options of {@link collocateFredholm}. */
export interface CollocationOptions {
  /** The basis functions φⱼ(x). */
  basis: FunctionFamily;
  /** How many of them to use. */
  size: number;
  /** Where the equation must hold; `size` Chebyshev points by default. More than `size` give a least-squares fit. */
  points?: VectorLike;
  /** 2 (the default) solves u = rhs + λ ∫ K u; 1 solves λ ∫ K u = rhs, which only a small basis regularises. */
  kind?: 1 | 2;
  /** The factor λ of the integral, 1 by default. */
  lambda?: number;
  /** ∫ kernel(x, t) φⱼ(t) dt, if it is known. The kernel is then never called. */
  integrals?: FunctionFamily;
}

/** The result of {@link collocateFredholm}. */
export interface CollocationSolution extends SolutionFunction {
  /** The coefficient of each basis function. */
  coefficients: Float64Array;
  /** The 2-norm of the residuals at the points. */
  residualNorm: number;
}

const OPTIONS = {
  basis: checkFunction<FunctionFamily>,
  size: integerIn(1, 4096),
  points: copyFiniteVector,
  kind: oneOf(1, 2),
  lambda: checkFinite,
  integrals: checkFunction<FunctionFamily>,
} satisfies OptionChecks<CollocationOptions>;

const WHERE = 'collocateFredholm';
/** The integrals are sought to the first accuracy, and accepted at the second where rounding allows no better. */
const WANTED = 1e-13;
const ACCEPTED = 1e-8;

/**
 * Solves a linear Fredholm equation with u = Σ cⱼ φⱼ. The integrals of the kernel against the basis are adaptive and
 * break at t = x, so the kernel may be singular there, or vanish for t > x as a Volterra kernel does. The accuracy is
 * that of the basis; compare two sizes to judge it.
 *
 * @throws `SingularMatrixError` if the points do not determine the coefficients; `ConvergenceError` if an integral fails.
 * @example
 * collocateFredholm((x, t) => x * t, (x) => x, [0, 1], { basis: (j, x) => x ** j, size: 2 }).coefficients; // [0, 1.5]
 */
export function collocateFredholm(
  kernel: Kernel,
  rhs: (x: number) => number,
  interval: VectorLike,
  options: CollocationOptions,
): CollocationSolution {
  checkFunction(WHERE, 'kernel', kernel);
  const g = toFunction(WHERE, 'rhs', rhs);
  const [a, b] = toInterval(WHERE, 'interval', interval);
  const settings = checkNamed(WHERE, options, OPTIONS, ['basis', 'size']);
  const {
    basis,
    size,
    kind = 2,
    lambda = 1,
    integrals,
    points = moveRule(gaussChebyshev(size), a, b).nodes,
  } = settings;
  if (points.length < size) throw invalid(WHERE, 'points', `${size} or more numbers`, points);
  const tabulate = (name: string, family: FunctionFamily, x: number): Float64Array =>
    new Float64Array(size).map((_, j) => takeNumber(WHERE, name, family(j, x)));
  const integralsAt = (x: number): Float64Array => {
    if (integrals) return tabulate('integrals', integrals, x);
    const fill = (t: number, out: Float64Array): void => {
      const factor = takeNumber(WHERE, 'kernel', kernel(x, t));
      for (let j = 0; j < size; j++) out[j] = factor * takeNumber(WHERE, 'basis', basis(j, t));
    };
    const goal = { points: Float64Array.of(Math.min(Math.max(x, a), b)), rtol: WANTED, onFailure: 'return' as const };
    const { value, error, message } = integrateTerms(WHERE, [{ fill, a, b }], size, goal);
    if (message && !(error <= ACCEPTED * norm2(value)))
      throw new ConvergenceError(`${message} (integrating kernel(${x}, ·))`, undefined);
    return value;
  };
  const matrix = new Matrix(points.length, size);
  points.forEach((x, i) => {
    const own = kind === 2 ? tabulate('basis', basis, x) : undefined;
    const row = integralsAt(x).map((integral, j) => (own ? own[j] - lambda * integral : lambda * integral));
    if (!row.every(Number.isFinite))
      throw new ArgumentError(`${WHERE}: the basis and its integrals must be finite at x = ${x}`);
    matrix.data.set(row, i * size);
  });
  const {
    x: coefficients,
    rank,
    residualNorm,
  } = lstsq(
    matrix,
    points.map((x) => g(x)),
  );
  if (rank < size)
    throw new SingularMatrixError(
      `${WHERE}: the points determine only ${rank} of ${size} coefficients; use a smaller basis`,
    );
  const at = (x: number): number => dot(tabulate('basis', basis, x), coefficients);
  return Object.assign(new SolutionFunction([a, b], at), { coefficients: coefficients.slice(), residualNorm });
}
