// Dense convex quadratic programs. A singular Hessian is handled by the proximal-point method (Rockafellar, 1976): a
// short run of strictly convex programs whose solutions converge to that of the original.
import { checkCount, checkFunction, checkLimit, invalid, oneOf } from '../../core/check.js';
import { Deadline, type FailureOptions, type Outcome, checkOnFailure, giveUp } from '../../core/convergence.js';
import { ArgumentError, NotPositiveDefiniteError } from '../../core/errors.js';
import { EPSILON } from '../../core/float.js';
import { checkShape } from '../../core/grid.js';
import { type Matrix, type MatrixLike, toFiniteMatrix } from '../../core/matrix.js';
import { allocate } from '../../core/memory.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { type VectorLike, copyFiniteVector } from '../../core/vector-input.js';
import { dot, maxAbs } from '../../core/vector.js';
import {
  type ByConstraint,
  REGION_OPTIONS,
  type RegionOptions,
  reportConstraints,
  toLimits,
  toRows,
} from '../limits.js';
import { DualActiveSet, type QuadraticStatus } from './dual-active-set.js';
import { factorShifted, factorWithLeastShift, rowDot } from './triangular.js';

/** What `onProgress` of {@link minimizeQuadratic} receives. */
export interface QuadraticProgress {
  /** A copy of the current point. The method is a dual one, so it meets all the constraints only at the end. */
  x: Float64Array;
  /** The number of constraints that have entered the active set. */
  iterations: number;
}

/** Options of {@link minimizeQuadratic}. */
export interface QuadraticOptions extends RegionOptions, FailureOptions {
  /** For a Hessian that is not positive semidefinite: `'throw'` (the default), or `'shift'` its diagonal until it is. */
  indefinite?: 'throw' | 'shift';
  /** The most constraints that may enter the active set. Default 100, plus 20 for each variable and row. */
  maxIterations?: number;
  /** The most time, in milliseconds. It is looked at between iterations. */
  timeLimit?: number;
  /** Called between iterations. Return `false` to stop. */
  onProgress?: (progress: QuadraticProgress) => unknown;
}

/** What {@link minimizeQuadratic} returns. */
export interface QuadraticMinimum extends Outcome {
  /** The minimiser. */
  x: Float64Array;
  /** cᵀx + ½ xᵀHx, without any shift. */
  value: number;
  /** How the run ended. */
  status: 'optimal' | 'infeasible' | 'unbounded' | 'limit' | 'stopped';
  /** The derivative of the optimal value by each active limit; zero for the others. */
  multipliers: ByConstraint<Float64Array>;
  /** The indices of the constraints that are held at a limit. */
  active: ByConstraint<number[]>;
  /** The multiple of the identity that `indefinite: 'shift'` added to H; otherwise 0. */
  shift: number;
  /** The number of constraints that entered the active set. */
  iterations: number;
}

const OPTIONS = {
  ...REGION_OPTIONS,
  indefinite: oneOf('throw', 'shift'),
  maxIterations: checkCount,
  timeLimit: checkLimit,
  onProgress: checkFunction<(progress: QuadraticProgress) => unknown>,
  onFailure: checkOnFailure,
} satisfies OptionChecks<QuadraticOptions>;

const WHERE = 'minimizeQuadratic';

/** Relative to the diagonal, eigenvalues nearer zero than this count as zero. */
const SINGULAR = 1e-12;

const FIRST_PROXIMAL_WEIGHT = 1e-6;
const MAX_PROXIMAL_STEPS = 200;

const REASONS = {
  infeasible: 'the constraints contradict each other; check their limits',
  unbounded: 'the objective is unbounded below along a direction in which the Hessian is zero; add bounds',
  limit: 'the iteration limit was reached; raise maxIterations, or rescale the problem',
  time: 'timeLimit was reached',
  stopped: 'onProgress asked to stop',
};

/**
 * Minimises cᵀx + ½ xᵀHx under bounds and linear constraints, for a dense, symmetric, positive semidefinite H, by
 * Goldfarb and Idnani's dual method. Variables are free unless bounded. It is synchronous and takes O(n³) time.
 *
 * @throws `NotPositiveDefiniteError` if H is indefinite; `ConvergenceError` if the problem is infeasible or unbounded.
 * @example
 * ```js
 * import { minimizeQuadratic } from 'householder/optimize';
 * const linear = { matrix: [[1, 1]], upper: 1 };
 * console.log(minimizeQuadratic([[2, 0], [0, 2]], [-2, -4], { linear, lower: 0 }).x); // 0, 1
 * ```
 */
export function minimizeQuadratic(
  hessian: MatrixLike,
  objective: VectorLike,
  options?: QuadraticOptions,
): QuadraticMinimum {
  const c = copyFiniteVector(WHERE, 'objective', objective);
  const n = c.length;
  if (n === 0) throw invalid(WHERE, 'objective', 'a vector with at least one entry', objective);
  const h = toSymmetricMatrix(WHERE, 'hessian', hessian, n).data.slice();
  const settings = checkOptions(WHERE, options, OPTIONS);
  const rows = toRows(WHERE, settings.linear, n);
  const bounds = toLimits(WHERE, '', settings, n);
  const program = new DualActiveSet(WHERE, n, rows.matrix.rows);
  program.matrix.set(rows.matrix.data);
  for (const side of ['lower', 'upper'] as const) {
    program[side].set(bounds[side]);
    program[side].set(rows[side], n);
  }
  const deadline = new Deadline(settings.timeLimit);
  let interruption: 'time' | 'stopped' | undefined;
  program.mayContinue = () => {
    if (settings.onProgress?.({ x: program.x.slice(), iterations: program.totalIterations }) === false)
      interruption = 'stopped';
    else if (deadline.passed) interruption = 'time';
    return !interruption;
  };

  const factor = allocate(WHERE, n * n);
  const weights = diagonalWeights(h, c, program);
  const isDefinite = factorShifted(h, -SINGULAR, weights, factor) && factorShifted(h, 0, weights, factor);
  let shift = 0;
  if (!isDefinite && !factorShifted(h, SINGULAR * n, weights, factor)) {
    if (settings.indefinite !== 'shift') {
      throw new NotPositiveDefiniteError(`${WHERE}: hessian is indefinite; use minimize, or set indefinite: 'shift'`);
    }
    shift = maxAbs(h) * factorWithLeastShift(h, SINGULAR, weights.fill(maxAbs(h)), factor);
  }
  const status =
    isDefinite || shift > 0
      ? program.solve(factor, c, settings.maxIterations)
      : proximalPoint(program, h, c, weights, factor, settings.maxIterations);

  const [x, iterations] = [program.x.slice(), program.totalIterations];
  const value = x.reduce((sum, entry, i) => sum + entry * (c[i] + rowDot(h, i, x) / 2), 0);
  const isActive = (k: number): boolean => program.sides[k] !== 0 || program.lower[k] === program.upper[k];
  const report = reportConstraints(program.multipliers, n, rows.matrix.rows, isActive);
  const result: QuadraticMinimum = { x, value, status, ...report, shift, iterations, converged: true };
  if (status === 'optimal') return result;
  if (interruption === 'stopped') return giveUp(WHERE, REASONS.stopped, { ...result, status: interruption }, 'return');
  return giveUp(WHERE, REASONS[interruption ?? status], result, settings.onFailure);
}

/** A finite n × n matrix that is symmetric to within rounding. */
export function toSymmetricMatrix(where: string, name: string, value: unknown, n: number): Matrix {
  const matrix = toFiniteMatrix(where, name, value);
  checkShape(where, name, matrix, n, n);
  const h = matrix.data;
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) {
      const size = Math.abs(h[i * n + j]) + Math.sqrt(Math.abs(h[i * n + i])) * Math.sqrt(Math.abs(h[j * n + j]));
      if (Math.abs(h[i * n + j] - h[j * n + i]) <= 1e-8 * size) continue;
      throw new ArgumentError(`${where}: ${name} must be symmetric, but entries (${i}, ${j}) and (${j}, ${i}) differ`);
    }
  }
  return matrix;
}

/** The diagonal of H; where that is zero, the curvature that would stop a variable at about the size of the limits. */
function diagonalWeights(h: Float64Array, c: Float64Array, { lower, upper }: DualActiveSet): Float64Array {
  const finiteSize = (limits: Float64Array): number => maxAbs(limits.filter(Number.isFinite));
  const fallback = maxAbs(h) || maxAbs(c) / (Math.max(finiteSize(lower), finiteSize(upper)) || 1) || 1;
  return c.map((_, i) => Math.abs(h[i * (c.length + 1)]) || fallback);
}

function proximalPoint(
  program: DualActiveSet,
  h: Float64Array,
  c: Float64Array,
  weights: Float64Array,
  factor: Float64Array,
  maxIterations?: number,
): QuadraticStatus | 'unbounded' {
  const center = new Float64Array(c.length);
  let pull = FIRST_PROXIMAL_WEIGHT;
  factorShifted(h, pull, weights, factor);
  for (let k = 0; k < MAX_PROXIMAL_STEPS; k++) {
    const status = program.solve(
      factor,
      c.map((entry, i) => entry - pull * weights[i] * center[i]),
      maxIterations === undefined ? undefined : maxIterations - program.totalIterations,
    );
    const step = program.x.map((entry, i) => entry - center[i]);
    center.set(program.x);
    // The proximal term is all that separates x from optimality, so it is measured against the gradient's own terms.
    const scaledNorm = (entry: (i: number) => number): number =>
      maxAbs(c.map((_, i) => entry(i) / Math.sqrt(weights[i])));
    const terms = scaledNorm((i) => Math.abs(c[i]) + Math.abs(h[i * (c.length + 1)] * center[i]));
    const residual = scaledNorm((i) => pull * weights[i] * step[i]);
    const isStill = scaledNorm((i) => weights[i] * step[i]) <= SINGULAR * scaledNorm((i) => weights[i] * center[i]);
    if (status !== 'optimal') return status;
    if (k > 0 && isFreeRay(program, h, c, weights, step)) return 'unbounded';
    if (isStill || residual <= 16 * c.length * EPSILON * terms) return status;
    if (program.mayContinue?.() === false) break;
    if (k > 1 && factorShifted(h, pull / 10, weights, factor) && pull > SINGULAR) pull /= 10;
    factorShifted(h, pull, weights, factor);
  }
  return 'limit';
}

/** Whether the objective falls along `ray` without curvature, and no constraint ever stops it. */
function isFreeRay(
  program: DualActiveSet,
  h: Float64Array,
  c: Float64Array,
  weights: Float64Array,
  ray: Float64Array,
): boolean {
  const n = ray.length;
  const slack = Math.sqrt(EPSILON);
  const length = maxAbs(ray.map((entry, i) => entry * Math.sqrt(weights[i])));
  const sizes = weights.map((weight) => length / Math.sqrt(weight));
  if (!(dot(c, ray) < -slack * dot(c.map(Math.abs), sizes))) return false;
  if (ray.some((_, i) => Math.abs(rowDot(h, i, ray)) > SINGULAR * weights[i] * sizes[i])) return false;
  const magnitudes = program.matrix.map(Math.abs);
  return program.lower.every((lower, k) => {
    const rate = k < n ? ray[k] : rowDot(program.matrix, k - n, ray);
    const noise = SINGULAR * (k < n ? sizes[k] : rowDot(magnitudes, k - n, sizes));
    return (rate >= -noise || lower === -Infinity) && (rate <= noise || program.upper[k] === Infinity);
  });
}
