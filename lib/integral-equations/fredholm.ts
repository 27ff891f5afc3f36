// Linear Fredholm equations of the second kind. Between the nodes the solution comes from the equation itself, which
// keeps the full order of the Gauss rule (Nyström, 1930; Sloan, 1976).
import { checkFinite, integerIn, oneOf } from '../core/check.js';
import { giveUp } from '../core/convergence.js';
import { ArgumentError, SingularMatrixError } from '../core/errors.js';
import type { Matrix } from '../core/matrix.js';
import { type OptionChecks, checkOptions, objectOf } from '../core/options.js';
import { type VectorLike, checkLength, copyFiniteVector, toIncreasingVector } from '../core/vector-input.js';
import { maxAbs } from '../core/vector.js';
import type { QuadratureRule } from '../integrate/rules/rule.js';
import { solve } from '../linalg/solve.js';
import { Mesh, Operator } from './operator.js';
import {
  type Approximation,
  DEFAULT_RTOL,
  DISCRETIZATION_OPTIONS,
  type DiscretizationOptions,
  MAX_SIZE,
  type Problem,
  finiteMatrix,
  firstMesh,
  refineMesh,
} from './refine.js';
import { roughPoints } from './rough-points.js';
import { type EquationSolution, type Kernel, SolutionFunction, evenMesh, toFunction, toInterval } from './solution.js';

/** A fixed rule for Nyström's method. */
export type NystromRule =
  /** The Gauss panels of `points` and `order`, as they are. */
  | 'gauss'
  /** `size` equally spaced nodes. `'gregory'` is the trapezoidal rule with end corrections, of order 6. */
  | { kind: 'trapezoid' | 'simpson' | 'gregory'; size: number }
  /** Any rule on the interval, with ascending nodes. */
  | { nodes: VectorLike; weights: VectorLike };

/** Options of {@link solveFredholm}. */
export interface FredholmOptions extends DiscretizationOptions {
  /** The factor λ of the integral, 1 by default. */
  lambda?: number;
  /** Solves once with this rule, to no tolerance; `error` is then Infinity. */
  rule?: NystromRule;
}

const checkEven = objectOf({ kind: oneOf('trapezoid', 'simpson', 'gregory'), size: integerIn(2, MAX_SIZE) }, [
  'kind',
  'size',
]);
const checkGiven = objectOf({ nodes: toIncreasingVector, weights: copyFiniteVector }, ['nodes', 'weights']);
const OPTIONS = {
  ...DISCRETIZATION_OPTIONS,
  lambda: checkFinite,
  rule: (where: string, name: string, value: unknown) => {
    if (typeof value !== 'object' || value === null) return oneOf('gauss')(where, name, value);
    return 'kind' in value ? checkEven(where, name, value) : checkGiven(where, name, value);
  },
} satisfies OptionChecks<FredholmOptions>;

const WHERE = 'solveFredholm';
/** The first weights of Gregory's rule through fourth differences; the rest are 1. */
const GREGORY = [95 / 288, 317 / 240, 23 / 30, 793 / 720, 157 / 160];
/** Solutions are compared at the ends of their panels and of this many equal parts, a prime so that the two differ. */
const PROBES = 17;
/** The usual allowance for rounding covers an equation that amplifies by up to this factor. */
const AMPLIFYING = 10;

function evenRule(kind: 'trapezoid' | 'simpson' | 'gregory', size: number, a: number, b: number): QuadratureRule {
  if ((kind === 'simpson' && size % 2 === 0) || (kind === 'gregory' && size < 2 * GREGORY.length)) {
    throw new ArgumentError(`${WHERE}: rule.size must be ${kind === 'simpson' ? 'odd' : '10 or more'}, got ${size}`);
  }
  const nodes = Float64Array.from(evenMesh(a, b, size - 1));
  const weights = nodes.map((_, i) => {
    const inset = Math.min(i, size - 1 - i);
    if (kind === 'simpson') return (inset === 0 ? 1 : i % 2 ? 4 : 2) / 3;
    return (kind === 'gregory' ? GREGORY : [0.5])[inset] ?? 1;
  });
  return { nodes, weights: weights.map((weight) => (weight * (b - a)) / (size - 1)) };
}

function givenRule({ nodes, weights }: QuadratureRule, a: number, b: number): QuadratureRule {
  checkLength(WHERE, 'rule.weights', weights, integerIn(1, MAX_SIZE)(WHERE, 'the number of nodes', nodes.length));
  if (nodes[0] < a || nodes[nodes.length - 1] > b)
    throw new ArgumentError(`${WHERE}: rule.nodes must lie from ${a} to ${b}`);
  return { nodes: nodes.slice(), weights };
}

interface Solved extends Approximation {
  /** The size of the solution, or more if the equation amplifies its rounding errors. */
  readonly amplified: number;
}

/** Solves (I − λK)u = g, overwriting the matrix. */
function solveSystem(matrix: Matrix, lambda: number, rhs: Float64Array): Omit<Solved, 'rule' | 'isProduct'> {
  const { data, cols } = matrix;
  for (let k = 0; k < data.length; k++) data[k] = (k % (cols + 1) === 0 ? 1 : 0) - lambda * data[k];
  try {
    const values = solve(matrix, rhs);
    const scale = maxAbs(values);
    // Rounding disturbs the equations in proportion to u, and near an eigenvalue that grows again as g did.
    const response = scale > AMPLIFYING * maxAbs(rhs) ? maxAbs(solve(matrix, values)) : 0;
    return { functions: [values], scale, amplified: Math.max(scale, response / AMPLIFYING) };
  } catch (error) {
    if (!(error instanceof SingularMatrixError)) throw error;
    throw new SingularMatrixError(
      `${WHERE}: 1/lambda = ${1 / lambda} is an eigenvalue of the kernel, so there is no unique solution`,
      error,
    );
  }
}

/**
 * Solves u(x) = rhs(x) + λ ∫ kernel(x, t) u(t) dt on a finite interval, refining until `error` meets the tolerance.
 * The kernel may have a kink, a jump or an integrable singularity at t = x.
 *
 * @throws `SingularMatrixError` if 1/λ is an eigenvalue; `ConvergenceError` if it nearly is, or the tolerance is missed.
 * @example
 * const u = solveFredholm((x, t) => x * t, (x) => x, [0, 1]);
 * u.at(0.5); // 0.75
 */
export function solveFredholm(
  kernel: Kernel,
  rhs: (x: number) => number,
  interval: VectorLike,
  options?: FredholmOptions,
): EquationSolution {
  const settings = checkOptions(WHERE, options, OPTIONS);
  const { lambda = 1, rule: fixed, rtol = DEFAULT_RTOL, onFailure } = settings;
  const operator = new Operator(WHERE, kernel, rtol);
  const g = toFunction(WHERE, 'rhs', rhs);
  const [a, b] = toInterval(WHERE, 'interval', interval);
  const given = firstMesh(WHERE, [a, b], settings);
  const mesh = fixed ? given : given.cut((ends) => roughPoints(WHERE, rhs, ends, rtol));
  const integralAt = (x: number, u: Approximation): number =>
    lambda * operator.apply(x, u.rule, u.isProduct, u.functions[0]);
  const problem: Problem<Solved> = {
    solve: (matrix, rule, isProduct) => ({ rule, isProduct, ...solveSystem(matrix, lambda, rule.nodes.map(g)) }),
    distance(coarse, fine) {
      const probes = [...evenMesh(a, b, PROBES), ...(fine.rule instanceof Mesh ? fine.rule.edges : [])];
      return probes.reduce((largest, x) => Math.max(largest, Math.abs(integralAt(x, fine) - integralAt(x, coarse))), 0);
    },
    sensitivity: ({ scale }) => Math.abs(lambda) * scale,
    rounding: ({ amplified }) => amplified,
  };
  const solveOnce = (rule: QuadratureRule): { best: Approximation; error: number; reason?: string } => {
    if ((settings.rtol ?? settings.atol ?? settings.method ?? settings.maxSize) !== undefined) {
      throw new ArgumentError(`${WHERE}: a fixed rule takes no rtol, atol, method or maxSize`);
    }
    const matrix = finiteMatrix(operator, operator.matrix(rule.nodes, rule, false), rule);
    return { best: problem.solve(matrix, rule, false), error: Infinity };
  };
  const { best, error, reason } = !fixed
    ? refineMesh(operator, mesh, problem, settings)
    : solveOnce(
        fixed === 'gauss' ? mesh : 'kind' in fixed ? evenRule(fixed.kind, fixed.size, a, b) : givenRule(fixed, a, b),
      );
  operator.remembers = false;
  const at = (x: number): number => g(x) + integralAt(x, best);
  const nodes = best.rule.nodes.slice();
  const values = best.functions[0].slice();
  const solution = Object.assign(new SolutionFunction(mesh.edges, at), {
    nodes,
    values,
    error,
    evaluations: operator.evaluations,
    converged: true,
  });
  return reason ? giveUp(WHERE, `${reason}, and check that 1/lambda is no eigenvalue`, solution, onFailure) : solution;
}
