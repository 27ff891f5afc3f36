// Linear systems of any orders by least-squares Chebyshev collocation (Picken, Algorithms for the solution of
// differential equations in Chebyshev-series by the selected points method, 1970). The conditions are met exactly, by
// working in their null space.
import { arrayOf, checkFinite, checkFunction, checkPositive, integerIn, invalid } from '../../core/check.js';
import { type FailureOptions, type Outcome, checkOnFailure, giveUp } from '../../core/convergence.js';
import { ArgumentError, SingularMatrixError } from '../../core/errors.js';
import { Matrix, checkFiniteEntries } from '../../core/matrix.js';
import { type Checked, type OptionChecks, checkNamed, objectOf } from '../../core/options.js';
import {
  type VectorLike,
  checkLength,
  copyFiniteVector,
  outputVector,
  toFinitePair,
  toFiniteVector,
} from '../../core/vector-input.js';
import { dot, maxAbs, norm2, scaleVector } from '../../core/vector.js';
import { lstsq } from '../../linalg/lstsq.js';
import { matmul } from '../../linalg/matmul.js';
import { qr } from '../../linalg/qr.js';
import { checkBetween } from '../ivp/options.js';
import { withMethods } from '../ivp/storage.js';
import { toOrders } from './solve-bvp.js';

/** The condition Σ coefficients[c] · (term c at x) = value. */
export interface LinearCondition {
  /** An end of the interval, or any point inside it. */
  x: number;
  /** One for each term. */
  coefficients: VectorLike;
  /** The right-hand side. The default is 0. */
  value?: number;
}

/** A linear problem. Its terms are each unknown in turn, followed by its derivatives up to and including its order. */
export interface LinearBvpProblem extends FailureOptions {
  /** The finite ends, in ascending order. */
  interval: VectorLike;
  /** The highest derivative of each unknown, from 0 to 12. There are as many equations as unknowns. */
  orders: VectorLike;
  /** Fills `coefficients`, which has a row for each equation and a column for each term, and `rhs`. Both start at zero. */
  equations: (x: number, coefficients: Matrix, rhs: Float64Array) => unknown;
  /** Normally as many as the sum of the orders. They hold exactly. */
  conditions: readonly LinearCondition[];
  /** The degree of every series. By default it is doubled, up to 512, until `rtol` is met. */
  degree?: number;
  /** With `degree`, the number of collocation points. The default is degree + 1. */
  collocationPoints?: number;
  /** Without `degree`, the error allowed relative to the size of each unknown. The default is 1e-10. */
  rtol?: number;
}

/** The result of `solveLinearBvp`. */
export interface LinearBvpResult extends Outcome {
  /** For each unknown, the cₖ of Σ cₖTₖ(t), where t maps the interval to [−1, 1]. The first is not halved. */
  coefficients: Float64Array[];
  /** The degree of the series. */
  degree: number;
  /** For each unknown, its distance from the series of half the degree, or with `degree` the size of its last two terms. */
  error: Float64Array;
  /** The unknowns at any x of the interval. */
  at: (x: number, out?: Float64Array) => Float64Array;
  /** Their derivatives of the given order, by default 1. */
  derivativeAt: (x: number, order?: number) => Float64Array;
}

const WHERE = 'solveLinearBvp';
const HIGHEST_ORDER = 12;
const FIRST_DEGREE = 16;
const LAST_DEGREE = 512;
/** The degree stops doubling before the coefficients of all unknowns outnumber this. */
const MOST_COEFFICIENTS = 2200;
/** An unknown below this share of the largest cannot be told from zero. */
const ZERO_SHARE = 1e-14;

const CONDITION = {
  x: checkFinite,
  coefficients: copyFiniteVector,
  value: checkFinite,
} satisfies OptionChecks<LinearCondition>;
const FIELDS = {
  interval: toFinitePair,
  orders: (where: string, name: string, value: unknown) => toOrders(where, name, value, 0, HIGHEST_ORDER),
  equations: checkFunction<LinearBvpProblem['equations']>,
  conditions: arrayOf(objectOf(CONDITION, ['x', 'coefficients'])),
  degree: integerIn(1, 4096),
  collocationPoints: integerIn(1, 16_384),
  rtol: checkPositive,
  onFailure: checkOnFailure,
} satisfies OptionChecks<LinearBvpProblem>;

type Problem = Checked<typeof FIELDS, 'interval' | 'orders' | 'equations' | 'conditions'>;

/** Row r holds the r-th derivatives by x of T₀ … T_degree. */
function chebyshevTable([a, b]: readonly number[], x: number, degree: number, highest: number): Float64Array[] {
  const t = (x - a - (b - x)) / (b - a);
  const stretch = 2 / (b - a);
  const rows: Float64Array[] = [];
  for (let r = 0; r <= highest; r++) {
    const row = new Float64Array(degree + 1);
    row[0] = r === 0 ? 1 : 0;
    for (let k = 0; k < degree; k++) {
      const product = t * row[k] + (r > 0 ? r * stretch * rows[r - 1][k] : 0);
      row[k + 1] = k === 0 ? product : 2 * product - row[k - 1];
    }
    rows.push(row);
  }
  return rows;
}

/** Writes Σ weights[c] · (term c) = value as row i in the Chebyshev coefficients, with its largest weight made 1. */
function writeRow(
  orders: number[],
  table: Float64Array[],
  weights: Float64Array,
  value: number,
  [a, b]: [Matrix, Float64Array],
  i: number,
): void {
  const unit = maxAbs(weights) || 1;
  const length = table[0].length;
  for (let u = 0, c = 0; u < orders.length; u++) {
    for (let r = 0; r <= orders[u]; r++, c++) {
      for (let k = 0; k < length; k++) a.data[i * a.cols + u * length + k] += (weights[c] / unit) * table[r][k];
    }
  }
  b[i] = value / unit;
}

function assemble(
  { interval, orders, equations, conditions }: Problem,
  degree: number,
  points: number,
): [Matrix, Float64Array][] {
  const n = orders.length;
  const highest = Math.max(...orders);
  const [inner, outer] = [n * points, conditions.length].map((rows): [Matrix, Float64Array] => [
    new Matrix(rows, n * (degree + 1)),
    new Float64Array(rows),
  ]);
  for (let j = 0; j < points; j++) {
    // The zeros of a Chebyshev polynomial avoid the ends, where coefficients may be singular.
    const x = interval[0] + (interval[1] - interval[0]) * Math.sin((Math.PI * (j + 0.5)) / (2 * points)) ** 2;
    const [weights, rhs] = [new Matrix(n, termsOf(orders)), new Float64Array(n)];
    equations(x, weights, rhs);
    checkFiniteEntries(WHERE, `at x = ${x}, coefficients`, weights);
    toFiniteVector(WHERE, `at x = ${x}, rhs`, rhs);
    const table = chebyshevTable(interval, x, degree, highest);
    for (let e = 0; e < n; e++) writeRow(orders, table, weights.row(e), rhs[e], inner, j * n + e);
  }
  conditions.forEach(({ x, coefficients, value = 0 }, i) =>
    writeRow(orders, chebyshevTable(interval, x, degree, highest), coefficients, value, outer, i),
  );
  return [inner, outer];
}

const termsOf = (orders: number[]): number => orders.reduce((sum, order) => sum + order + 1, 0);

/** The series of each unknown that minimises the residuals subject to the conditions. */
function solveAtDegree(problem: Problem, degree: number, points: number): Float64Array[] {
  const [[a, b], [c, d]] = assemble(problem, degree, points);
  const { cols } = a;
  // Differentiation makes the columns of high degree far larger than the others. Each unknown gets the envelope of its
  // columns' sizes as their units, since a column may also vanish by accident, or cancel.
  const units = new Float64Array(cols).map((_, k) => norm2(a.column(k)));
  for (let first = 0; first < cols; first += degree + 1) {
    const own = units.subarray(first, first + degree + 1);
    const lowest = maxAbs(own.subarray(0, Math.max(...problem.orders) + 2)) || 1;
    own.forEach((size, k) => (own[k] = Math.max(size, k > 0 ? own[k - 1] : lowest)));
  }
  for (const { data } of [a, c]) data.forEach((value, k) => (data[k] = value / units[k % cols]));

  const x = new Float64Array(cols);
  let free = Matrix.identity(cols);
  if (c.rows > 0) {
    for (let i = 0; i < c.rows; i++) {
      const row = c.data.subarray(i * cols, (i + 1) * cols);
      const size = norm2(row) || 1;
      scaleVector(1 / size, row);
      d[i] /= size;
    }
    const particular = lstsq(c, d);
    if (particular.rank < c.rows) throw new SingularMatrixError(`${WHERE}: the conditions are not independent`);
    x.set(particular.x);
    free = qr(c.transpose(), { full: true }).q.block(0, c.rows, cols, cols - c.rows);
  }
  const reached = matmul(a, x);
  const rest = lstsq(
    matmul(a, free),
    b.map((value, i) => value - reached[i]),
  );
  if (rest.rank < free.cols) {
    throw new SingularMatrixError(`${WHERE}: the equations and conditions do not determine a unique solution`);
  }
  matmul(free, rest.x).forEach((value, k) => (x[k] = (x[k] + value) / units[k]));
  return problem.orders.map((_, u) => x.slice(u * (degree + 1), (u + 1) * (degree + 1)));
}

function present({ interval }: Problem, series: Float64Array[], errors: number[]): LinearBvpResult {
  const degree = series[0].length - 1;
  const evaluate = (name: string, x: number, order: number, out?: Float64Array): Float64Array => {
    const row = chebyshevTable(interval, checkBetween(name, 'x', x, ...interval), degree, order)[order];
    const value = outputVector(name, out, series.length);
    series.forEach((coefficients, u) => (value[u] = dot(coefficients, row)));
    return value;
  };
  return withMethods(
    { coefficients: series.map((c) => c.slice()), degree, error: Float64Array.from(errors), converged: true },
    {
      at: (x: number, out?: Float64Array) => evaluate('at', x, 0, out),
      derivativeAt: (x: number, order = 1) =>
        evaluate('derivativeAt', x, integerIn(0, HIGHEST_ORDER)('derivativeAt', 'order', order)),
    },
  );
}

const sumOfSizes = (values: Float64Array): number => values.reduce((sum, value) => sum + Math.abs(value), 0);

/**
 * Solves a linear system of differential equations, of any and mixed orders, as Chebyshev series. The conditions may be
 * at the ends or inside the interval. For smooth coefficients the error falls geometrically with the degree, to near
 * rounding level; the cost grows as its cube, so use {@link solveBvp} for thin layers and jumps.
 *
 * @throws SingularMatrixError if the solution is not unique, or the conditions are dependent.
 * @throws ConvergenceError if `degree` is left out and no degree meets `rtol`.
 * @example
 * // y″ + y = 0 with y(0) = 0 and y(1) = 1. The terms are y, y′ and y″.
 * const { at } = solveLinearBvp({
 *   interval: [0, 1], orders: [2], equations: (x, a) => a.data.set([1, 0, 1]),
 *   conditions: [{ x: 0, coefficients: [1, 0, 0] }, { x: 1, coefficients: [1, 0, 0], value: 1 }],
 * });
 * at(0.5)[0]; // sin(0.5) / sin(1)
 */
export function solveLinearBvp(problem: LinearBvpProblem): LinearBvpResult {
  const checked = checkNamed(WHERE, problem, FIELDS, ['interval', 'orders', 'equations', 'conditions']);
  const { interval, orders, conditions, degree, collocationPoints: points, rtol = 1e-10 } = checked;
  if (!(interval[0] < interval[1])) throw invalid(WHERE, 'interval[1]', `above ${interval[0]}`, interval[1]);
  conditions.forEach(({ x, coefficients }, i) => {
    checkBetween(WHERE, `conditions[${i}].x`, x, ...interval);
    checkLength(WHERE, `conditions[${i}].coefficients`, coefficients, termsOf(orders));
  });
  if (degree === undefined ? points !== undefined : checked.rtol !== undefined) {
    throw new ArgumentError(`${WHERE}: give either degree, perhaps with collocationPoints, or rtol`);
  }
  if (conditions.length >= orders.length * ((degree ?? FIRST_DEGREE) + 1)) {
    throw new ArgumentError(
      `${WHERE}: ${conditions.length} conditions leave no coefficient free; give a higher degree`,
    );
  }
  if (degree !== undefined) {
    const series = solveAtDegree(checked, degree, points ?? degree + 1);
    return present(
      checked,
      series,
      series.map((c) => sumOfSizes(c.subarray(-2))),
    );
  }
  let last = solveAtDegree(checked, FIRST_DEGREE, FIRST_DEGREE + 1);
  for (let trial = 2 * FIRST_DEGREE; ; trial *= 2) {
    const series = solveAtDegree(checked, trial, trial + 1);
    const errors = series.map((c, u) => sumOfSizes(c.map((value, k) => value - (last[u].at(k) ?? 0))));
    const sizes = series.map(sumOfSizes);
    const result = present(checked, series, errors);
    if (errors.every((error, u) => error <= rtol * sizes[u] + ZERO_SHARE * Math.max(...sizes))) return result;
    if (trial === LAST_DEGREE || 2 * trial * orders.length > MOST_COEFFICIENTS) {
      const reason = `the series still change by ${Math.max(...errors).toPrecision(2)} at degree ${trial}; loosen rtol, or use solveBvp`;
      return giveUp(WHERE, reason, result, checked.onFailure);
    }
    last = series;
  }
}
