// Linear fits in the 1-norm and the maximum norm. Both are linear programs, posed in an orthonormal basis of the
// design's range, on the residuals of the least-squares fit.
import { checkCount, checkNonNegative } from '../../core/check.js';
import { type FailureOptions, type Outcome, checkOnFailure, giveUp } from '../../core/convergence.js';
import { formatNumber } from '../../core/inspect.js';
import type { Matrix } from '../../core/matrix.js';
import { type Checked, type OptionChecks, checkOptions } from '../../core/options.js';
import { checkNumbers } from '../../core/per-variable.js';
import type { VectorLike } from '../../core/vector-input.js';
import { axpy, maxAbs } from '../../core/vector.js';
import { MinimaxProgram, factorRows } from '../../approx/minimax/dual-simplex.js';
import { DenseLu } from '../../linalg/kernels/lu.js';
import { matmul } from '../../linalg/matmul.js';
import { qr } from '../../linalg/qr.js';
import { extend } from '../../linalg/refine/extended.js';
import { Region } from '../kernels/region.js';
import { printedAs } from '../result.js';
import { Weighting, readColumn } from '../weighting.js';
import { type Vertex, minimizeAbsolute } from './absolute-simplex.js';
import { type Design, readDesign } from './linear-fit.js';
import { residualsOf, solveLinear } from './solve.js';

/** Options of {@link minimaxFit} and {@link leastAbsoluteFit}. */
export interface NormFitOptions extends FailureOptions {
  /** Each residual is divided by its sigma. */
  sigma?: number | VectorLike;
  /** The most exchanges for `leastAbsoluteFit`, or rounds of them for `minimaxFit`. Default 1000 + 100 per column. */
  maxIterations?: number;
}

/** Options of {@link minimaxFit}. */
export interface MinimaxFitOptions extends NormFitOptions {
  /** Stop as soon as the largest residual is within this fraction of the least possible. Default 1e-12. */
  rtol?: number;
}

/** What {@link minimaxFit} and {@link leastAbsoluteFit} return. */
export interface NormFit extends Outcome {
  /** The fitted values. */
  parameters: Float64Array;
  /** Data minus fit, divided by sigma. */
  residuals: Float64Array;
  /** What was minimised: the sum of the absolute residuals, or the largest. */
  residualNorm: number;
  /** The rank of the design. */
  rank: number;
  /** True if the solution is certainly the only one. */
  unique: boolean;
  /** The count that `maxIterations` limits. */
  iterations: number;
}

const OPTIONS = {
  sigma: checkNumbers,
  maxIterations: checkCount,
  onFailure: checkOnFailure,
} satisfies OptionChecks<NormFitOptions>;
const MINIMAX_OPTIONS = { ...OPTIONS, rtol: checkNonNegative } satisfies OptionChecks<MinimaxFitOptions>;

/** A smaller multiplier may be zero, which would allow other solutions. */
const LEAST_MULTIPLIER = 1e-11;

/** The rounding error of a residual, for data of size 1 and each column of the design. */
const ROUNDING = 1e-14;

/** A correction this many times the size of the fit is followed by another. Each gains about fifteen digits. */
const LONG_WAY = 16;
const MAX_PASSES = 25;

type Method = (a: Matrix, b: Float64Array, basis: number[], maxIterations: number) => Vertex;

function fitInNorm(
  where: string,
  design: unknown,
  y: unknown,
  settings: Checked<typeof OPTIONS>,
  method: Method,
  norm: (residuals: Float64Array) => number,
): NormFit {
  const a = readDesign(where, design).clone();
  const weighting = new Weighting(where, settings, a.rows);
  const b = weighting.apply(readColumn(where, 'y', y, a.rows));
  weighting.apply(a.data);
  const start = solveLinear(where, a, b, new Region(where, {}, a.cols));
  const { root, rank } = start.spectrum;
  const parameters = start.x.high;
  const { maxIterations = 1000 + 100 * a.cols } = settings;
  let vertex: Omit<Vertex, 'x'> = { isOptimal: true, isUnique: true, iterations: 0 };
  if (rank > 0 && rank < a.rows) {
    const range = matmul(a, root);
    const basis = Array.from(qr(range.transpose(), { pivot: true }).columnOrder.subarray(0, rank));
    for (let pass = 0, left = start.residuals; pass < MAX_PASSES && maxAbs(left) > 0; pass++) {
      const size = maxAbs(left);
      const right = left.map((value) => value / size);
      const found = method(range, right, basis, maxIterations - vertex.iterations);
      vertex = { ...found, iterations: vertex.iterations + found.iterations };
      axpy(size, matmul(root, found.x), parameters);
      // A wild value drags the least-squares fit far off, and the way back leaves its rounding in the parameters.
      if (!found.isOptimal || size * maxAbs(matmul(range, found.x)) <= LONG_WAY * maxAbs(matmul(a, parameters))) break;
      left = residualsOf(a, b, extend(parameters));
    }
  }
  const residuals = matmul(a, parameters).map((value, i) => b[i] - value);
  const { isOptimal, isUnique, iterations } = vertex;
  const unique = isUnique && rank === a.cols;
  const fit: NormFit = {
    parameters,
    residuals,
    residualNorm: norm(residuals),
    rank,
    unique,
    iterations,
    converged: true,
  };
  printedAs(fit, ({ residualNorm, message }) => {
    const lines = Array.from(parameters, (value, j) => `p${j}  ${formatNumber(value)}`);
    return [
      ...lines,
      message ?? `residual norm ${formatNumber(residualNorm)}${unique ? '' : ', perhaps not unique'}`,
    ].join('\n');
  });
  return isOptimal ? fit : giveUp(where, 'the exchanges did not end; raise maxIterations', fit, settings.onFailure);
}

/** The basis and one more row, each with the sign that makes its multiplier positive. Row 2i + 1 is −row i. */
function firstReference(a: Matrix, b: Float64Array, basis: number[]): number[] {
  const extra = b.reduce(
    (best, value, i) => (!basis.includes(i) && (best < 0 || Math.abs(value) > Math.abs(b[best])) ? i : best),
    -1,
  );
  const lu = new DenseLu(a.cols);
  const combination = a.row(extra);
  factorRows(a, basis, lu, true);
  lu.solve(combination);
  return [...basis.map((row, k) => 2 * row + (combination[k] > 0 ? 1 : 0)), 2 * extra];
}

/** Each round solves the program on the last reference and the worst points, whose level bounds the optimum below. */
function minimizeLargest(a: Matrix, b: Float64Array, basis: number[], maxIterations: number, rtol: number): Vertex {
  const n = a.cols;
  let reference = firstReference(a, b, basis);
  let candidates: number[] = [];
  for (let iterations = 1; ; iterations++) {
    const rows = [...reference, ...candidates];
    const program = new MinimaxProgram(rows.length, n + 1);
    rows.forEach((row, k) => {
      const sign = row % 2 === 0 ? 1 : -1;
      program.rows.data.set([...a.row(row >> 1).map((entry) => sign * entry), -1], k * (n + 1));
      program.limits[k] = sign * b[row >> 1];
    });
    const places = reference.map((_, k) => k);
    const z = program.solve(places);
    const [x, level] = [z.slice(0, n), z[n]];
    const excess = matmul(a, x).map((value, i) => value - b[i]);
    const largest = maxAbs(excess);
    const isExact = largest <= level + ROUNDING * (n + 1);
    const isOptimal = isExact || largest <= level * (1 + rtol);
    if (isOptimal || iterations >= maxIterations) {
      const isUnique = isExact && (program.multipliers(places)?.every((value) => value > LEAST_MULTIPLIER) ?? false);
      return { x, isOptimal, isUnique, iterations };
    }
    reference = places.map((k) => rows[k]);
    candidates = worstInBlocks(excess, 8 * (n + 1)).map((i) => 2 * i + (excess[i] > 0 ? 0 : 1));
  }
}

/** The index of the largest magnitude in each of `count` stretches. */
function worstInBlocks(values: Float64Array, count: number): number[] {
  const length = Math.ceil(values.length / count);
  const worst: number[] = [];
  values.forEach((value, i) => {
    if (i % length === 0) worst.push(i);
    else if (Math.abs(value) > Math.abs(values[worst[worst.length - 1]])) worst[worst.length - 1] = i;
  });
  return worst;
}

/**
 * The parameters p that minimise Σ |y − design · p|, a fit that outliers in y barely move. The design may have any rank.
 *
 * @throws `ArgumentError` for data that are not finite; `ConvergenceError` at `maxIterations`.
 * @example
 * ```js
 * import { leastAbsoluteFit } from 'householder/fit';
 * const x = [0, 1, 2, 3, 4];
 * console.log(leastAbsoluteFit(x.map((v) => [1, v]), [1, 3, 50, 7, 9]).parameters); // 1, 2
 * ```
 */
export function leastAbsoluteFit(design: Design, y: VectorLike, options?: NormFitOptions): NormFit {
  const where = 'leastAbsoluteFit';
  const total = (residuals: Float64Array): number => residuals.reduce((sum, r) => sum + Math.abs(r), 0);
  return fitInNorm(where, design, y, checkOptions(where, options, OPTIONS), minimizeAbsolute, total);
}

/**
 * The parameters p that minimise the largest of |y − design · p|: Chebyshev's solution. The design may have any rank.
 *
 * @throws `ArgumentError` for data that are not finite; `ConvergenceError` at `maxIterations`.
 * @example
 * ```js
 * import { minimaxFit } from 'householder/fit';
 * console.log(minimaxFit([[1, 0], [1, 1], [1, 2]], [0, 1, 4]).parameters); // -0.5, 2
 * ```
 */
export function minimaxFit(design: Design, y: VectorLike, options?: MinimaxFitOptions): NormFit {
  const where = 'minimaxFit';
  const { rtol = 1e-12, ...settings } = checkOptions(where, options, MINIMAX_OPTIONS);
  return fitInNorm(where, design, y, settings, (...problem) => minimizeLargest(...problem, rtol), maxAbs);
}
