// Fredholm equations of the first kind, by Tikhonov's regularisation through the singular value decomposition. The
// parameter comes from Morozov's discrepancy principle or from generalised cross-validation (Hansen, 1998).
import { checkPositive, integerIn, invalid } from '../core/check.js';
import { type FailureOptions, type Outcome, checkOnFailure, giveUp } from '../core/convergence.js';
import { ArgumentError, SingularMatrixError } from '../core/errors.js';
import { Matrix } from '../core/matrix.js';
import { type OptionChecks, checkOptions, objectOf } from '../core/options.js';
import { type Smoothing, checkSmoothing } from '../core/smoothing.js';
import { type VectorLike, checkLength, copyFiniteVector, toFiniteVector } from '../core/vector-input.js';
import { dot, norm2 } from '../core/vector.js';
import { svd } from '../linalg/svd.js';
import { Mesh, Operator, checkOrder } from './operator.js';
import { type Kernel, SolutionFunction, evenMesh, toFunction, toInterval } from './solution.js';

/**
 * Options of {@link solveFredholmFirstKind}. The solution minimises chi-square + λ ∫u². Chi-square is the sum of the
 * squared residuals of measurements, or their mean for a right-hand side that is a function, in units of any `sigma`.
 */
export interface FirstKindOptions extends FailureOptions {
  /** The standard deviation of the noise in the right-hand side, one for all values or one each. */
  sigma?: number | VectorLike;
  /**
   * λ; `'gcv'` to choose it by cross-validation; or the chi-square that it should give. The default is `'gcv'`, or with
   * `sigma` the largest chi-square that the noise explains.
   */
  smoothing?: Smoothing;
  /** Where a right-hand side given as a function holds; the interval by default. */
  range?: VectorLike;
  /** The number of equal panels of the solution, 8 by default. */
  panels?: number;
  /** The Gauss nodes in each panel, 8 by default. */
  order?: number;
}

/** The result of {@link solveFredholmFirstKind}: a piecewise polynomial. */
export interface FirstKindSolution extends SolutionFunction, Outcome {
  /** The Gauss nodes of the panels. */
  nodes: Float64Array;
  /** The solution at `nodes`. */
  values: Float64Array;
  /** The λ that was used. */
  smoothing: number;
  /** The trace of the influence matrix: how many components of u the data determine. */
  effectiveParameters: number;
  /** Chi-square, as the options define it. */
  chiSquare: number;
  /** The number of calls of the kernel. */
  evaluations: number;
}

const OPTIONS = {
  sigma: (where: string, name: string, value: unknown) =>
    typeof value === 'number'
      ? checkPositive(where, name, value)
      : toFiniteVector(where, name, value).map((s, i) => checkPositive(where, `${name}[${i}]`, s)),
  smoothing: checkSmoothing,
  range: toInterval,
  panels: integerIn(1, 4096),
  order: checkOrder,
  onFailure: checkOnFailure,
} satisfies OptionChecks<FirstKindOptions>;

const WHERE = 'solveFredholmFirstKind';
const MAX_UNKNOWNS = 4096;
const checkData = objectOf({ x: copyFiniteVector, y: copyFiniteVector }, ['x', 'y']);

/** The candidates for α = √λ fall in these steps through this many decades from the largest singular value. */
const STEPS_PER_DECADE = 20;
const DECADES = 13;
/** A residual to be met is sought from this many decades above it too, where nothing is left of the solution. */
const DECADES_ABOVE = 8;
const BISECTIONS = 50;
/** Counting each degree of freedom this much keeps cross-validation from its occasional wild fits (Kim and Gu, 2004). */
const INFLATION = 1.4;

/** The problem in its singular basis, scaled so that the data and the largest singular value are 1. */
interface Spectrum {
  readonly s: Float64Array;
  readonly beta: Float64Array;
  /** The square of the part of the data that no solution can reach. */
  readonly outside: number;
  readonly count: number;
}

function fitAt({ s, beta, outside }: Spectrum, alpha: number): { residual: number; rank: number } {
  let [squares, rank] = [outside, 0];
  s.forEach((value, k) => {
    const kept = (value * value) / (value * value + alpha * alpha) || 0;
    const lost = value === 0 ? 1 : (alpha * alpha) / (value * value + alpha * alpha);
    squares += (lost * beta[k]) ** 2;
    rank += kept;
  });
  return { residual: Math.sqrt(squares), rank };
}

function crossValidate(spectrum: Spectrum): number {
  let best = { alpha: 1, score: Infinity };
  for (let step = -STEPS_PER_DECADE; step <= DECADES * STEPS_PER_DECADE; step++) {
    const alpha = 10 ** (-step / STEPS_PER_DECADE);
    const { residual, rank } = fitAt(spectrum, alpha);
    const score = residual / Math.max(spectrum.count - INFLATION * rank, 0);
    if (score < best.score) best = { alpha, score };
  }
  return best.alpha;
}

/** The largest α whose residual is at most `target`, if any is. The residual rises with α. */
function meetResidual(spectrum: Spectrum, target: number): number | undefined {
  const fits = (decades: number): boolean => fitAt(spectrum, 10 ** decades).residual <= target;
  let [low, high] = [-DECADES, DECADES_ABOVE];
  if (!fits(low)) return undefined;
  for (let k = 0; k < BISECTIONS; k++) {
    const middle = (low + high) / 2;
    if (fits(middle)) low = middle;
    else high = middle;
  }
  return 10 ** low;
}

/** The points and values of the right-hand side, and the weight of each in chi-square. */
function readData(
  rhs: unknown,
  range: [number, number] | undefined,
  interval: [number, number],
  panels: number,
  order: number,
): Record<'x' | 'y' | 'shares', Float64Array> {
  if (typeof rhs !== 'function') {
    const { x, y } = checkData(WHERE, 'rhs', rhs);
    checkLength(WHERE, 'rhs.y', y, x.length);
    if (x.length === 0) throw invalid(WHERE, 'rhs.x', 'one or more points', x);
    if (range) throw new ArgumentError(`${WHERE}: range is for a right-hand side that is a function`);
    return { x, y, shares: x.map(() => 1) };
  }
  const g = toFunction(WHERE, 'rhs', rhs);
  const [c, d] = range ?? interval;
  // Twice as many equations as unknowns leave a residual from which to judge the noise.
  const { nodes, weights } = Mesh.of(WHERE, evenMesh(c, d, 2 * panels), new Array<number>(2 * panels).fill(order));
  return { x: nodes, y: nodes.map((x) => g(x)), shares: weights.map((weight) => weight / (d - c)) };
}

/**
 * A regularised solution of ∫ kernel(x, t) u(t) dt = rhs(x), where `rhs` is a function or measurements `{ x, y }`. The
 * problem is ill-posed: the result is the small u that fits to within the noise, and no error bound exists.
 * `effectiveParameters` says how much the data determine.
 *
 * @throws `ConvergenceError` if no solution fits to within `sigma` or `chiSquare`; `SingularMatrixError` if the kernel is zero.
 * @example
 * const u = solveFredholmFirstKind((x, t) => Math.exp(x * t), (x) => Math.expm1(x + 1) / (x + 1), [0, 1]);
 * u.at(0.5); // about exp(0.5)
 */
export function solveFredholmFirstKind(
  kernel: Kernel,
  rhs: ((x: number) => number) | { x: VectorLike; y: VectorLike },
  interval: VectorLike,
  options?: FirstKindOptions,
): FirstKindSolution {
  const { sigma, smoothing, range, panels = 8, order = 8, onFailure } = checkOptions(WHERE, options, OPTIONS);
  const operator = new Operator(WHERE, kernel, 1e-11);
  const [a, b] = toInterval(WHERE, 'interval', interval);
  integerIn(1, MAX_UNKNOWNS)(WHERE, 'panels · order', panels * order);
  const { x, y, shares } = readData(rhs, range, [a, b], panels, order);
  if (typeof sigma === 'object') checkLength(WHERE, 'sigma', sigma, x.length);
  const mesh = Mesh.of(WHERE, evenMesh(a, b, panels), new Array<number>(panels).fill(order));
  operator.remembers = false;
  const rowScales = shares.map((share, i) => Math.sqrt(share) / (typeof sigma === 'object' ? sigma[i] : (sigma ?? 1)));
  const roots = mesh.weights.map(Math.sqrt);
  const matrix = operator.matrix(x, mesh, true);
  const { u, s, vt } = svd(
    Matrix.fromFunction(matrix.rows, matrix.cols, (i, j) => (rowScales[i] * matrix.get(i, j)) / roots[j]),
  );
  if (s[0] === 0) throw new SingularMatrixError(`${WHERE}: the kernel is zero at every node`);

  const scaled = y.map((value, i) => value * rowScales[i]);
  const size = norm2(scaled) || 1;
  const data = scaled.map((value) => value / size);
  const beta = s.map((_, k) => dot(u.column(k), data));
  const outside = norm2(data.map((value, i) => value - dot(u.row(i), beta))) ** 2;
  const spectrum = { s: s.map((value) => value / s[0]), beta, outside, count: x.length };
  // The mean square of the noise itself is 1, give or take √(2/m); aiming below it would fit the noise.
  const explained = (1 + 2 * Math.sqrt(2 / x.length)) * (typeof rhs === 'function' ? 1 : x.length);
  const rule = smoothing ?? (sigma === undefined ? 'gcv' : { chiSquare: explained });
  const met = typeof rule === 'object' ? meetResidual(spectrum, Math.sqrt(rule.chiSquare) / size) : undefined;
  const alpha = typeof rule === 'number' ? Math.sqrt(rule) / s[0] : (met ?? crossValidate(spectrum));
  const filtered = spectrum.s.map(
    (value, k) => ((value * beta[k]) / (value * value + alpha * alpha) || 0) * (size / s[0]),
  );
  const values = roots.map((root, j) => dot(vt.column(j), filtered) / root);
  const { residual, rank } = fitAt(spectrum, alpha);
  const solution = Object.assign(new SolutionFunction(mesh.edges, mesh.interpolant(values.slice())), {
    nodes: mesh.nodes,
    values,
    smoothing: typeof rule === 'number' ? rule : (alpha * s[0]) ** 2,
    effectiveParameters: rank,
    chiSquare: (residual * size) ** 2,
    evaluations: operator.evaluations,
    converged: true,
  });
  if (typeof rule !== 'object' || met !== undefined) return solution;
  const goal = smoothing ? 'chiSquare' : 'sigma';
  return giveUp(
    WHERE,
    `no solution fits to within ${goal}; raise it or panels, or check the kernel`,
    solution,
    onFailure,
  );
}
