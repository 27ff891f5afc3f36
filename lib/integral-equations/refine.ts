// The refinement loop of the Fredholm solvers: Nyström's method on ever more equal panels, or collocation on panels
// that are halved where the solution is rough. Either stops when halving every panel changes little.
import { integerIn, invalid, oneOf, checkLimit, checkNonNegative } from '../core/check.js';
import { Deadline, type FailureOptions, checkOnFailure } from '../core/convergence.js';
import { ArgumentError } from '../core/errors.js';
import type { Matrix } from '../core/matrix.js';
import type { Checked, OptionChecks } from '../core/options.js';
import { type VectorLike, findNonFinite, toIncreasingVector } from '../core/vector-input.js';
import { checkLater, perAxis } from '../integrate/multiple/product.js';
import type { QuadratureRule } from '../integrate/rules/rule.js';
import { Mesh, type Operator, checkOrder } from './operator.js';

/** How a Fredholm equation is discretised. */
export interface DiscretizationOptions extends FailureOptions {
  /** The tolerance, relative to the largest value sought; 1e-8 by default. */
  rtol?: number;
  /** The absolute tolerance, 0 by default. */
  atol?: number;
  /**
   * `'nystrom'` is quickest for a smooth kernel. `'collocation'` also takes one with a kink, a jump or an integrable
   * singularity at t = x, and grades its panels. `'auto'`, the default, tries the first and then the second.
   */
  method?: 'auto' | 'nystrom' | 'collocation';
  /** The inner ends of the first panels, ascending. Give any t, other than x, at which the kernel is rough. */
  points?: VectorLike;
  /** The Gauss nodes in every first panel, or in each; 8 by default. Halves inherit their number. */
  order?: number | VectorLike;
  /** The most unknowns, 2048 by default. */
  maxSize?: number;
  /** No new discretisation starts after this many milliseconds. */
  timeLimit?: number;
}

export const MAX_SIZE = 20_000;

export const DISCRETIZATION_OPTIONS = {
  rtol: checkNonNegative,
  atol: checkNonNegative,
  method: oneOf('auto', 'nystrom', 'collocation'),
  points: toIncreasingVector,
  order: checkLater,
  maxSize: integerIn(1, MAX_SIZE),
  timeLimit: checkLimit,
  onFailure: checkOnFailure,
} satisfies OptionChecks<DiscretizationOptions>;

export type Settings = Checked<typeof DISCRETIZATION_OPTIONS>;

export const DEFAULT_RTOL = 1e-8;
const DEFAULT_SIZE = 2048;
/** Fewer unknowns than this agree too easily by chance. */
const LEAST_SIZE = 16;
/** From this size on, `'auto'` keeps to Nyström's method only while each doubling gains this factor. */
const TRIAL_SIZE = 128;
const SMOOTH_GAIN = 30;
/** Until the relative change is this small, a smooth kernel may merely be unresolved, and has two more doublings. */
const RESOLVED = 1e-3;
/** The error as a multiple of the last change, which allows for convergence as slow as √h. */
const SAFETY = 3;
const ROUNDING = 1e-14;
const MAX_ROUNDS = 200;

export function firstMesh(where: string, [a, b]: [number, number], { points, order = 8 }: Settings): Mesh {
  const edges = [a, ...(points ?? []), b];
  const bad = points?.find((x) => x <= a || x >= b);
  if (bad !== undefined) throw invalid(where, 'each of points', `between ${a} and ${b}`, bad);
  const orders = perAxis(where, 'order', order, edges.length - 1).map((n) => checkOrder(where, 'order', n));
  integerIn(1, MAX_SIZE)(
    where,
    'the number of nodes',
    orders.reduce((sum, n) => sum + n),
  );
  return Mesh.of(where, edges, orders);
}

/** What one discretisation yields. */
export interface Approximation {
  readonly rule: QuadratureRule;
  readonly isProduct: boolean;
  /** The functions, at the nodes, that the panels must resolve. */
  readonly functions: Float64Array[];
  /** The size that the relative tolerance refers to. */
  readonly scale: number;
}

export interface Problem<A extends Approximation> {
  solve(matrix: Matrix, rule: QuadratureRule, isProduct: boolean): A;
  distance(coarse: A, fine: A): number;
  /** The error that an error of 1 in a weight causes. */
  sensitivity(approximation: A): number;
  /** The size that rounding errors are in proportion to. */
  rounding(approximation: A): number;
}

/** The operator's matrix on a rule, which must be finite. */
export function finiteMatrix(operator: Operator, matrix: Matrix, rule: QuadratureRule): Matrix {
  const bad = findNonFinite(matrix.data);
  if (bad < 0) return matrix;
  const [x, t] = [rule.nodes[Math.floor(bad / matrix.cols)], rule.nodes[bad % matrix.cols]];
  throw new ArgumentError(
    `${operator.where}: kernel(${x}, ${t}) is not finite; a singular kernel needs the method 'collocation'`,
  );
}

/** The finest approximation, its error, and why that is too large if it is. */
export function refineMesh<A extends Approximation>(
  operator: Operator,
  start: Mesh,
  problem: Problem<A>,
  settings: Settings,
): { best: A; error: number; reason?: string } {
  const { rtol = DEFAULT_RTOL, atol = 0, method = 'auto', maxSize = DEFAULT_SIZE } = settings;
  let [mesh, isProduct, isComplete] = [start, method === 'collocation', false];
  let best: A | undefined;
  let change = Infinity;
  const deadline = new Deadline(settings.timeLimit);
  for (let round = 0; ; round++) {
    const matrix = operator.matrix(mesh.nodes, mesh, isProduct);
    const mayChange = method === 'auto' && !isProduct;
    const latest =
      mayChange && findNonFinite(matrix.data) >= 0
        ? undefined
        : problem.solve(finiteMatrix(operator, matrix, mesh), mesh, isProduct);
    const earlier = change;
    change = best && latest ? problem.distance(best, latest) : Infinity;
    const size = mesh.nodes.length;
    const isResolved = size >= 4 * TRIAL_SIZE || earlier < RESOLVED * (latest?.scale ?? 0);
    const isSlow = size >= TRIAL_SIZE && isResolved && SMOOTH_GAIN * change > earlier;
    const isSmall = latest !== undefined && SAFETY * change <= Math.max(atol, rtol * latest.scale);
    if (!latest || (mayChange && !isSmall && (isSlow || Number.isNaN(change)))) {
      [mesh, isProduct, isComplete, best, change] = [start, true, false, undefined, Infinity];
      continue;
    }
    best = latest;
    const floor = operator.error * problem.sensitivity(best) + ROUNDING * problem.rounding(best);
    const error = Number.isNaN(change) ? Infinity : SAFETY * change + floor;
    if (isComplete && size > LEAST_SIZE && error <= Math.max(atol, rtol * best.scale)) return { best, error };
    const isStuck = isComplete && size > LEAST_SIZE && change <= floor;
    isComplete = isSmall || !isProduct || change <= floor;
    mesh = mesh.refined(isComplete ? [] : best.functions);
    if (
      isStuck ||
      mesh.nodes.length > maxSize ||
      mesh.nodes.length === size ||
      round >= MAX_ROUNDS ||
      deadline.passed
    ) {
      const advice = isStuck
        ? 'rounding allows no better; raise rtol'
        : 'raise rtol, maxSize or timeLimit, or give points';
      return { best, error, reason: `the error is ${error.toPrecision(2)} with ${size} unknowns; ${advice}` };
    }
  }
}
