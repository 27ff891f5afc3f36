// The least-squares fit of a model to points in one or more coordinates.
import { type VectorReturn, takeVector } from '../../core/callback.js';
import { checkFunction } from '../../core/check.js';
import type { Matrix, MatrixLike } from '../../core/matrix.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import type { VectorLike } from '../../core/vector-input.js';
import { type PointFunction, Points } from '../points.js';
import { readColumn } from '../weighting.js';
import { solveProblem } from './levenberg-marquardt.js';
import { NONLINEAR_OPTIONS, type NonlinearFit, type NonlinearFitOptions } from './options.js';
import { Problem } from './problem.js';

/** Options of {@link curveFit}. */
export interface CurveFitOptions<X = number> extends NonlinearFitOptions {
  /** Fills `out` with the model's derivatives by the parameters at one point; by default, finite differences. */
  gradient?: (x: X, p: Float64Array, out: Float64Array) => VectorReturn;
}

/** What {@link curveFit} returns. */
export interface CurveFit extends NonlinearFit {
  /** The model at each point. */
  fitted: Float64Array;
}

const OPTIONS = {
  ...NONLINEAR_OPTIONS,
  gradient: checkFunction<(x: number | Float64Array, p: Float64Array, out: Float64Array) => VectorReturn>,
} satisfies OptionChecks<CurveFitOptions>;

/** Copies a short vector, faster than `set` does. */
function restore(source: Float64Array, copy: Float64Array): Float64Array {
  for (let j = 0; j < source.length; j++) copy[j] = source[j];
  return copy;
}

function subtractFrom(data: Float64Array, out: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = data[i] - out[i];
}

/**
 * Fits `model(x, p)` to the points (xs, ys) from the start `p0`, by the method of {@link leastSquares}. If `xs` is a
 * matrix, the model gets one row at a time. Memory grows as points × parameters.
 *
 * @throws `ArgumentError` if the data, or the model at the start, are not finite, naming the row; `ConvergenceError`
 * if the fit stalls or reaches a limit.
 * @example
 * ```js
 * import { curveFit } from 'householder/fit';
 * const decay = (t, [amount, rate]) => amount * Math.exp(-rate * t);
 * console.log(curveFit(decay, [0, 1, 2, 3], [9.9, 6.1, 3.6, 2.3], [1, 1], { sigma: 0.1, names: ['amount', 'rate'] }));
 * ```
 */
export function curveFit(
  model: (x: number, p: Float64Array) => number,
  xs: VectorLike,
  ys: VectorLike,
  p0: VectorLike,
  options?: CurveFitOptions,
): CurveFit;
export function curveFit(
  model: (x: Float64Array, p: Float64Array) => number,
  xs: MatrixLike,
  ys: VectorLike,
  p0: VectorLike,
  options?: CurveFitOptions<Float64Array>,
): CurveFit;
export function curveFit(model: unknown, xs: unknown, ys: VectorLike, p0: VectorLike, options?: unknown): CurveFit {
  const where = 'curveFit';
  const f = checkFunction<PointFunction<Float64Array>>(where, 'model', model);
  const points = new Points(where, 'xs', xs);
  const data = readColumn(where, 'ys', ys, points.count);
  const start = readColumn(where, 'p0', p0);
  const settings = checkOptions(where, options, OPTIONS);
  const { gradient } = settings;
  const [copy, row] = [start.slice(), start.slice()];
  const predict = (p: Float64Array, out: Float64Array): Float64Array => points.map(where, 'model', f, p, out);
  const fill = (p: Float64Array, out: Float64Array): void => subtractFrom(data, predict(p, out));
  const differentiate =
    gradient &&
    ((p: Float64Array, out: Matrix): void => {
      for (let i = 0; i < out.rows; i++) {
        takeVector(where, 'gradient', gradient(points.at(i), restore(p, copy), row.fill(0)), row);
        for (let j = 0; j < row.length; j++) out.data[i * row.length + j] = -row[j];
      }
    });
  const source = { size: points.count, fill, differentiate, data };
  return solveProblem(new Problem(where, source, start, settings), (fit) =>
    Object.assign(fit, { fitted: predict(fit.parameters, data.slice()) }),
  );
}
