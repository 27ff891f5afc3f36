// Regularised inversion of integral data dᵢ = ∫ Kᵢ(x) f(x) dx, with f a penalised spline (Tikhonov's method; Hansen,
// Discrete Inverse Problems, ch. 4–5). Integrals are taken by the trapezoidal rule on the grid of the kernels.
import { takeNumber } from '../../core/callback.js';
import { checkFinite, invalid } from '../../core/check.js';
import { checkShape } from '../../core/grid.js';
import { Matrix, type MatrixLike } from '../../core/matrix.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { type VectorLike, toIncreasingVector } from '../../core/vector-input.js';
import { norm2 } from '../../core/vector.js';
import { BSpline } from '../../interpolate/spline/b-spline.js';
import { checkDegree } from '../../interpolate/spline/spline.js';
import { matmul } from '../../linalg/matmul.js';
import { scatterOf } from '../result.js';
import { DATA_ERROR_OPTIONS, type DataErrorOptions, Weighting, readColumn, readRows } from '../weighting.js';
import { BandTriangle } from './band.js';
import { type SplineFit, reportSpline, solveCoefficients } from './coefficients.js';
import { CONSTRAINT_OPTIONS, type SplineConstraintOptions, constrain } from './constraints.js';
import { SMOOTHING_OPTIONS, type SmoothingOptions } from './smoothing.js';
import { SplineSpace, basisFor, checkBreaks } from './space.js';
import type { Knots } from './spline-fit.js';

/** Options of {@link regularizedInverse}. `smoothing` is `'gcv'` by default. */
export interface InversionOptions extends DataErrorOptions, SmoothingOptions, SplineConstraintOptions {
  /** The degree of the spline. Default 3. */
  degree?: number;
}

/** What {@link regularizedInverse} returns. `chiSquare` and `roughness` are the two terms of the L-curve. */
export interface Inversion extends SplineFit<BSpline> {
  /** The solution at each grid point. */
  values: Float64Array;
  /** The standard deviation that the noise in the data gives those values, ignoring inequalities; bias is not in it. */
  errors: Float64Array;
  /** The matrix that takes any data to `values` at this λ, if no constraint is active. */
  gain: Matrix;
}

const OPTIONS = {
  ...DATA_ERROR_OPTIONS,
  ...SMOOTHING_OPTIONS,
  ...CONSTRAINT_OPTIONS,
  degree: checkDegree,
} satisfies OptionChecks<InversionOptions>;

/** The grid, and the kernels times the weights of its trapezoidal rule. */
function readKernels(where: string, x: unknown, kernels: unknown): [Float64Array, Matrix] {
  const grid = toIncreasingVector(where, 'x', x).slice();
  if (grid.length < 2) throw invalid(where, 'x', 'at least two points', x);
  const table = readRows(where, 'kernels', kernels);
  checkShape(where, 'kernels', table, table.rows, grid.length);
  const weights = grid.map((_, j) => (grid[Math.min(j + 1, grid.length - 1)] - grid[Math.max(j - 1, 0)]) / 2);
  return [grid, table.map((entry, _, j) => entry * weights[j])];
}

/**
 * The integrals of `f`, a function or its values on the grid `x`, against each row of `kernels`, by the trapezoidal
 * rule. This is the forward problem of {@link regularizedInverse}.
 *
 * @example
 * ```js
 * import { integrateKernels } from 'householder/fit';
 * console.log(integrateKernels([0, 1, 3], [[1, 1, 1]], (x) => x)); // 4.5
 * ```
 */
export function integrateKernels(
  x: VectorLike,
  kernels: MatrixLike,
  f: VectorLike | ((x: number) => number),
): Float64Array {
  const where = 'integrateKernels';
  const [grid, operator] = readKernels(where, x, kernels);
  if (typeof f !== 'function') return matmul(operator, readColumn(where, 'f', f, grid.length));
  return matmul(
    operator,
    grid.map((point) => checkFinite(where, `f(${point})`, takeNumber(where, 'f', f(point)))),
  );
}

/**
 * Recovers f from noisy integrals of it against tabulated kernels, a row for each datum, as the spline on `knots` that
 * minimises chi-square + λ · roughness. `shape: 'nonnegative'` and the other constraints of {@link splineFit} apply.
 *
 * @throws `ArgumentError` for data that are not finite, or shapes that do not agree.
 * @example
 * ```js
 * import { integrateKernels, regularizedInverse } from 'householder/fit';
 * const x = Array.from({ length: 101 }, (_, i) => i / 100);
 * const kernels = Array.from({ length: 20 }, (_, k) => x.map((v) => Math.exp(-k * v)));
 * const data = integrateKernels(x, kernels, (v) => v * (1 - v));
 * console.log(regularizedInverse(x, kernels, data, 10, { sigma: 1e-6, smoothing: 1 }).spline.at(0.5)); // about 0.25
 * ```
 */
export function regularizedInverse(
  x: VectorLike,
  kernels: MatrixLike,
  data: VectorLike,
  knots: Knots,
  options?: InversionOptions,
): Inversion {
  const where = 'regularizedInverse';
  const [grid, operator] = readKernels(where, x, kernels);
  const observed = readColumn(where, 'data', data, operator.rows);
  const { degree = 3, smoothing = 'gcv', penaltyOrder = 2, ...settings } = checkOptions(where, options, OPTIONS);
  const basis = basisFor(where, grid, checkBreaks(where, 'knots', knots), degree);
  const [space, weighting] = [new SplineSpace(where, [basis]), new Weighting(where, settings, operator.rows)];
  const triangle = new BandTriangle(where, basis.size, basis.size);
  const onGrid = basis.designMatrix(grid);
  const design = matmul(operator, onGrid);
  weighting.apply(design.data);
  weighting.apply(observed.slice()).forEach((value, i) => triangle.add(0, design.row(i), value));
  const penalty = (): BandTriangle => space.roughness(penaltyOrder, basis.size);
  const constraints = constrain(space, settings);
  const solution = solveCoefficients(where, { data: triangle, penalty, smoothing, weighting, constraints });
  const values = matmul(onGrid, solution.x);
  const fit = reportSpline(
    new BSpline(basis.knots, solution.x, degree),
    solution,
    observed,
    matmul(operator, values),
    weighting,
  );
  const gain = matmul(
    onGrid,
    Matrix.from(Array.from({ length: design.rows }, (_, i) => solution.divide(design.row(i)))),
    { transposeB: true },
  );
  const deviation = weighting.isAbsolute ? 1 : scatterOf(norm2(fit.residuals), fit.degreesOfFreedom);
  const isLost = (j: number): boolean => fit.undetermined.some((k) => onGrid.get(j, k) !== 0);
  const errors = grid.map((_, j) => (isLost(j) ? Infinity : deviation * norm2(gain.row(j))));
  for (let j = 0; j < gain.rows; j++) weighting.applyTransposed(gain.data.subarray(j * gain.cols, (j + 1) * gain.cols));
  return Object.assign(fit, { values, errors, gain });
}
