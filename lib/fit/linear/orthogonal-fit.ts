// Least squares in polynomials that are orthogonal over the data, on a line or on a grid.
import { checkSize } from '../../core/check.js';
import type { Matrix, MatrixLike } from '../../core/matrix.js';
import { checkOptions } from '../../core/options.js';
import type { VectorLike } from '../../core/vector-input.js';
import { axpy, dot, norm2 } from '../../core/vector.js';
import { perAxis, spread } from '../../interpolate/grid/tensor-product.js';
import { mapAxes, readGridData } from '../kernels/lines.js';
import { type Goodness, describeGoodness, judge, printedAs, scatterOf } from '../result.js';
import { WEIGHT_OPTIONS, type WeightOptions, Weighting, readColumn } from '../weighting.js';
import { forEachColumn } from './linear-fit.js';
import { OrthogonalSeries, orthogonalize } from './orthogonal-series.js';

/** What {@link orthogonalGridFit} returns. */
export interface OrthogonalGridFit extends Goodness {
  /** The fitted polynomial, with its coefficients and recurrences. */
  series: OrthogonalSeries;
  /** Its value at each point. */
  fitted: Float64Array;
  /** The standard error of every coefficient: the basis is orthonormal, so they are equal and uncorrelated. */
  standardError: number;
}

/** What {@link orthogonalFit} returns. */
export interface OrthogonalFit extends OrthogonalGridFit {
  /** Chi-square for each degree from 0 up. The fit of a lower degree has the leading coefficients of this one. */
  chiSquares: Float64Array;
}

/** The coefficients of `values`, which are replaced by what is left. A second pass mends lost orthogonality. */
function project({ rows, cols, data }: Matrix, values: Float64Array): Float64Array {
  const coefficients = new Float64Array(rows);
  for (let step = 0; step < 2 * rows; step++) {
    const k = step % rows;
    const row = data.subarray(k * cols, (k + 1) * cols);
    const share = dot(row, values);
    coefficients[k] += share;
    axpy(-share, row, values);
  }
  return coefficients;
}

function report(
  series: OrthogonalSeries,
  fitted: Float64Array,
  goodness: Goodness,
  residuals: Float64Array,
  isAbsolute: boolean,
): OrthogonalGridFit {
  const standardError = isAbsolute ? 1 : scatterOf(norm2(residuals), goodness.degreesOfFreedom);
  const degrees = series.recurrences.map(({ a }) => a.length - 1).join(' × ');
  const text = `orthogonal polynomial of degree ${degrees}\n${describeGoodness(goodness)}`;
  return printedAs({ series, fitted, standardError, ...goodness }, () => text);
}

/**
 * The least-squares polynomial in the basis that is orthonormal over the weighted points, which stays accurate at high
 * degree and gives the fits of all lower degrees too. A matrix `y` gives a fit for each column.
 *
 * @throws `ArgumentError` unless the degree is below the number of distinct points; `LimitError` if it is so high that
 * the recurrence is unstable, as it is beyond about 6√n for n equally spaced points.
 * @example
 * ```js
 * import { orthogonalFit } from 'householder/fit';
 * const { series, chiSquares } = orthogonalFit([0, 1, 2, 3], [1, 2, 5, 10], 2);
 * console.log(series.at(4), series.gradient(4), chiSquares); // 17, 8, and 49, 4, 0
 * ```
 */
export function orthogonalFit(x: VectorLike, y: VectorLike, degree: number, options?: WeightOptions): OrthogonalFit;
export function orthogonalFit(x: VectorLike, y: MatrixLike, degree: number, options?: WeightOptions): OrthogonalFit[];
export function orthogonalFit(
  x: VectorLike,
  y: unknown,
  degree: number,
  options?: WeightOptions,
): OrthogonalFit | OrthogonalFit[] {
  const where = 'orthogonalFit';
  const xs = readColumn(where, 'x', x);
  const weighting = new Weighting(where, checkOptions(where, options, WEIGHT_OPTIONS), xs.length);
  const { recurrence, basis } = orthogonalize(where, xs, weighting.factors, checkSize(where, 'degree', degree));
  return forEachColumn(where, y, xs.length, (residuals) => {
    const coefficients = project(basis, weighting.apply(residuals));
    const chiSquares = new Float64Array(degree + 1).fill(dot(residuals, residuals));
    for (let k = degree; k > 0; k--) chiSquares[k - 1] = chiSquares[k] + coefficients[k] * coefficients[k];
    const series = new OrthogonalSeries([recurrence], coefficients);
    const goodness = judge(chiSquares[degree], weighting.count - degree - 1, weighting.isAbsolute);
    return Object.assign(report(series, series.evaluateGrid([xs]), goodness, residuals, weighting.isAbsolute), {
      chiSquares,
    });
  });
}

/**
 * The least-squares polynomial, of a given degree in each variable, for values on a grid in any number of dimensions
 * (row-major, or a matrix in two). It is fitted an axis at a time, in orthogonal polynomials.
 *
 * @throws as {@link orthogonalFit} does.
 * @example
 * ```js
 * import { orthogonalGridFit } from 'householder/fit';
 * const { series } = orthogonalGridFit([[0, 1, 2], [0, 1]], [[0, 0], [0, 1], [0, 4]], [2, 1]); // x² y
 * console.log(series.at([3, 2]), series.gradient([3, 2]), series.hessian([3, 2]));
 * ```
 */
export function orthogonalGridFit(
  axes: readonly VectorLike[],
  values: VectorLike | MatrixLike,
  degree: number | ArrayLike<number>,
): OrthogonalGridFit {
  const where = 'orthogonalGridFit';
  const [lists, data] = readGridData(where, axes, values);
  const degrees = spread(where, 'degree', perAxis(checkSize)(where, 'degree', degree), lists.length);
  const families = lists.map((x, k) => orthogonalize(where, x, undefined, degrees[k]));
  const maps = families.map(({ basis }) => ({
    from: basis.cols,
    to: basis.rows,
    apply: (line: Float64Array) => project(basis, line.slice()),
  }));
  const series = new OrthogonalSeries(
    families.map(({ recurrence }) => recurrence),
    mapAxes(where, data, maps),
  );
  const fitted = series.evaluateGrid(lists);
  axpy(-1, fitted, data);
  return report(series, fitted, judge(dot(data, data), data.length - series.coefficients.length, false), data, false);
}
