// Nonlinear least squares on a vector of residuals, computed by a callback or by the caller's own loop.
import { type MatrixReturn, type VectorReturn, takeMatrix, takeVector } from '../../core/callback.js';
import { checkCount, checkFunction } from '../../core/check.js';
import { type Matrix, type MatrixLike, toMatrix } from '../../core/matrix.js';
import { type OptionChecks, checkNamed, checkOptions } from '../../core/options.js';
import { type VectorLike, toVector } from '../../core/vector-input.js';
import { readColumn } from '../weighting.js';
import { levenbergMarquardt, solveProblem } from './levenberg-marquardt.js';
import { NONLINEAR_OPTIONS, type NonlinearFit, type NonlinearFitOptions } from './options.js';
import { Problem, type Residuals } from './problem.js';

/** Options of {@link leastSquaresSteps}. */
export interface LeastSquaresStepsOptions extends NonlinearFitOptions {
  /** The number of residuals. */
  size: number;
}

/** Options of {@link leastSquares}. */
export interface LeastSquaresOptions extends LeastSquaresStepsOptions {
  /** Fills a row of derivatives for each residual, or returns them; by default, finite differences. */
  jacobian?: (p: Float64Array, out: Matrix) => MatrixReturn;
}

/** What {@link leastSquaresSteps} must be told about each point that it yields. */
export interface Linearization {
  /** The residuals there. */
  residuals: VectorLike;
  /** Their derivatives, a row for each. */
  jacobian: MatrixLike;
}

const STEPS_OPTIONS = { ...NONLINEAR_OPTIONS, size: checkCount } satisfies OptionChecks<LeastSquaresStepsOptions>;
const OPTIONS = {
  ...STEPS_OPTIONS,
  jacobian: checkFunction<(p: Float64Array, out: Matrix) => MatrixReturn>,
} satisfies OptionChecks<LeastSquaresOptions>;
const ANSWER = { residuals: toVector, jacobian: toMatrix } satisfies OptionChecks<Linearization>;

/**
 * The parameters, from the start `p0`, that minimise the sum of squares of `size` residuals, by a trust-region
 * Levenberg-Marquardt method, optionally under bounds and linear constraints. The minimum is a local one.
 *
 * Nothing is evaluated outside the bounds, a start outside the constraints is moved in, and NaN shortens the step.
 * Without `sigma` or `covariance` the errors are scaled by the scatter, and are NaN with no degrees of freedom.
 *
 * @throws `ConvergenceError` if the fit stalls or reaches a limit; `ArgumentError` if a residual is not finite at the
 * start, or the constraints are contradictory.
 * @example
 * ```js
 * import { leastSquares } from 'householder/fit';
 * console.log(leastSquares(([a, b]) => [10 * (b - a * a), 1 - a], [-1.2, 1], { size: 2 }).parameters); // 1, 1
 * ```
 */
export function leastSquares(
  residuals: (p: Float64Array, out: Float64Array) => VectorReturn,
  p0: VectorLike,
  options: LeastSquaresOptions,
): NonlinearFit {
  const where = 'leastSquares';
  checkFunction(where, 'residuals', residuals);
  const start = readColumn(where, 'p0', p0);
  const settings = checkOptions(where, options, OPTIONS);
  const { jacobian } = settings;
  const copy = new Float64Array(start.length);
  const source: Residuals = {
    size: checkCount(where, 'size, the number of residuals,', settings.size),
    fill(x, out) {
      copy.set(x);
      // A residual that the callback forgets must not pass for a small one.
      takeVector(where, 'residuals', residuals(copy, out.fill(NaN)), out);
    },
    differentiate:
      jacobian &&
      ((x, out) => {
        copy.set(x);
        out.data.fill(0);
        takeMatrix(where, 'jacobian', jacobian(copy, out), out);
      }),
  };
  return solveProblem(new Problem(where, source, start, settings), (fit) => fit);
}

/**
 * {@link leastSquares} driven by the caller, for residuals that arrive asynchronously. The generator yields parameters,
 * is sent the residuals and their Jacobian there, and returns the fit.
 *
 * @example
 * ```js
 * import { leastSquaresSteps } from 'householder/fit';
 * const measure = async ([a]) => ({ residuals: [a * a - 2], jacobian: [[2 * a]] });
 * const steps = leastSquaresSteps([1], { size: 1 });
 * let next = steps.next();
 * while (!next.done) next = steps.next(await measure(next.value));
 * console.log(next.value.parameters); // √2
 * ```
 */
export function leastSquaresSteps(
  p0: VectorLike,
  options: LeastSquaresStepsOptions,
): Generator<Float64Array, NonlinearFit, Linearization> {
  const where = 'leastSquaresSteps';
  const start = readColumn(where, 'p0', p0);
  const settings = checkOptions(where, options, STEPS_OPTIONS);
  let answer: Linearization | undefined;
  const source: Residuals = {
    size: checkCount(where, 'size, the number of residuals,', settings.size),
    fill: (_, out) => takeVector(where, 'residuals', answer?.residuals, out),
    // With derivatives supplied, a Jacobian is only ever wanted at the point last evaluated.
    differentiate: (_, out) => takeMatrix(where, 'jacobian', answer?.jacobian, out),
  };
  const steps = levenbergMarquardt(new Problem(where, source, start, settings), (fit) => fit);
  return (function* (): Generator<Float64Array, NonlinearFit, Linearization> {
    let next = steps.next();
    for (; !next.done; next = steps.next()) {
      answer = checkNamed(where, yield next.value.slice(), ANSWER, ['residuals', 'jacobian']);
    }
    return next.value;
  })();
}
