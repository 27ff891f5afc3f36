// Linear least squares on a design matrix or on basis functions, with the errors of the parameters.
import { takeNumber } from '../../core/callback.js';
import { arrayOf, checkFinite, checkFunction, checkNonNegative, invalid, isObject } from '../../core/check.js';
import { Matrix, type MatrixLike } from '../../core/matrix.js';
import { type Checked, type OptionChecks, checkOptions, objectOf } from '../../core/options.js';
import type { VectorLike } from '../../core/vector-input.js';
import { dot, norm2 } from '../../core/vector.js';
import { isNested } from '../../interpolate/samples.js';
import { matmul } from '../../linalg/matmul.js';
import { REGION_OPTIONS, type RegionOptions } from '../../optimize/limits.js';
import { Region } from '../kernels/region.js';
import { Points } from '../points.js';
import {
  type Fit,
  NAME_OPTIONS,
  type NameOptions,
  findLimits,
  judge,
  nameParameters,
  printable,
  scatterOf,
} from '../result.js';
import { DATA_ERROR_OPTIONS, type DataErrorOptions, Weighting, readColumn, readRows } from '../weighting.js';
import { type LinearSolution, solveLinear } from './solve.js';

/** A matrix with a row for each point and a column for each parameter, or basis functions and the points. */
export type Design =
  | MatrixLike
  | { x: VectorLike; basis: readonly ((x: number) => number)[] }
  | { x: MatrixLike; basis: readonly ((x: Float64Array) => number)[] };

/** Options of {@link linearFit}. */
export interface LinearFitOptions extends DataErrorOptions, RegionOptions, NameOptions {
  /** Singular values of the weighted design, with unit columns, count only above this. By default, rounding level. */
  rtol?: number;
}

/** What {@link linearFit} returns. */
export interface LinearFit extends Fit {
  /** The fit at each point. */
  fitted: Float64Array;
  /** The singular values of the weighted design with its columns scaled to unit length, descending. */
  singularValues: Float64Array;
}

const OPTIONS = {
  ...DATA_ERROR_OPTIONS,
  ...REGION_OPTIONS,
  ...NAME_OPTIONS,
  rtol: checkNonNegative,
} satisfies OptionChecks<LinearFitOptions>;

const checkBasis = objectOf(
  {
    x: (where: string, name: string, value: unknown) => new Points(where, name, value),
    basis: arrayOf(checkFunction<(x: number | Float64Array) => unknown>),
  },
  ['x', 'basis'],
);

/** The design matrix, which may share the argument's data. */
export function readDesign(where: string, design: unknown): Matrix {
  if (!isObject(design) || !('basis' in design)) return readRows(where, 'design', design);
  const { x, basis } = checkBasis(where, 'design', design);
  if (basis.length === 0) throw invalid(where, 'design.basis', 'at least one function', basis);
  return Matrix.fromFunction(x.count, basis.length, (i, j) => {
    const value = takeNumber(where, 'a basis function', basis[j](x.at(i)));
    return Number.isFinite(value) ? value : checkFinite(where, `basis[${j}] at row ${i}`, value);
  });
}

/** The fit of checked data, which are left unchanged, with the solution behind it. */
export function fitDesign(
  where: string,
  design: Matrix,
  y: Float64Array,
  settings: Checked<typeof OPTIONS>,
  weighting = new Weighting(where, settings, design.rows),
): { fit: LinearFit; solution: LinearSolution; deviation: number } {
  const { rows, cols } = design;
  const names = nameParameters(where, settings.names, cols);
  const region = new Region(where, settings, cols);
  const isPlain = !weighting.factors && !weighting.isAbsolute;
  const a = isPlain ? design : new Matrix(rows, cols, weighting.apply(design.data.slice()));
  const solution = solveLinear(where, a, isPlain ? y : weighting.apply(y.slice()), region, settings.rtol);
  const { x, residuals, spectrum, singularValues } = solution;
  const goodness = judge(dot(residuals, residuals), weighting.count - spectrum.rank, weighting.isAbsolute);
  const scatter = scatterOf(norm2(residuals), goodness.degreesOfFreedom);
  const deviation = weighting.isAbsolute ? 1 : scatter;
  const fit = printable({
    parameters: x.high,
    names,
    ...spectrum.errors(deviation),
    ...findLimits(x.high, region),
    ...goodness,
    scatter,
    rank: spectrum.rank,
    residuals,
    fitted: matmul(design, x.high),
    singularValues,
  });
  return { fit, solution, deviation };
}

/**
 * The parameters p that minimise the weighted squares of y − design · p, optionally under bounds (`lower: 0` is
 * non-negative least squares) and linear equalities and inequalities. A matrix `y` gives a fit for each column.
 *
 * Refinement makes the parameters correct to nearly full precision for the design as given, whatever the units of its
 * columns. Dependent columns are listed in `undetermined` and get infinite errors.
 *
 * @throws `ArgumentError` for data that are not finite, naming the row, and for contradictory constraints.
 * @example
 * ```js
 * import { linearFit } from 'householder/fit';
 * console.log(linearFit([[1, 0], [1, 1], [1, 2]], [1.1, 2.9, 5.2], { sigma: 0.1 }));
 * console.log(linearFit({ x: [0, 1, 2, 3], basis: [Math.sin, Math.cos] }, [1, 1.4, 0.5, -0.8], { lower: 0 }));
 * ```
 */
export function linearFit(design: Design, y: VectorLike, options?: LinearFitOptions): LinearFit;
export function linearFit(design: Design, y: MatrixLike, options?: LinearFitOptions): LinearFit[];
export function linearFit(design: Design, y: unknown, options?: LinearFitOptions): LinearFit | LinearFit[] {
  const where = 'linearFit';
  const settings = checkOptions(where, options, OPTIONS);
  const matrix = readDesign(where, design);
  return forEachColumn(where, y, matrix.rows, (column) => fitDesign(where, matrix, column, settings).fit);
}

/** Applies `fit` to a copy of a vector `y`, or of each column of a matrix. */
export function forEachColumn<T>(where: string, y: unknown, rows: number, fit: (y: Float64Array) => T): T | T[] {
  if (!isNested(y)) return fit(readColumn(where, 'y', y, rows));
  const sets = readRows(where, 'y', y);
  if (sets.rows !== rows) throw invalid(where, 'y', `a matrix with a row for each of the ${rows} points`, sets);
  return Array.from({ length: sets.cols }, (_, j) => fit(sets.column(j)));
}
