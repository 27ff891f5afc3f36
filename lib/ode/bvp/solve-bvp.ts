// Two-point boundary-value problems by adaptive Gauss collocation.
import { checkCount, checkFunction, checkInteger, integerIn, invalid } from '../../core/check.js';
import { giveUp } from '../../core/convergence.js';
import { ArgumentError } from '../../core/errors.js';
import { Matrix } from '../../core/matrix.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { type VectorLike, outputVector, toIncreasingVector, toVector } from '../../core/vector-input.js';
import { checkBetween } from '../ivp/options.js';
import { withMethods } from '../ivp/storage.js';
import { type Attempt, type MeshRules, solveAdaptively } from './adapt.js';
import { COMMON_OPTIONS, Conditions, Session, toGuess } from './equations.js';
import { unknownError } from './estimate.js';
import { Field } from './field.js';
import { MAX_ORDER, Piecewise } from './piecewise.js';
import type { BoundaryConditions, BvpFunction, BvpGuess, BvpOptions, BvpResult } from './types.js';

const DEFAULT_MAX_POINTS = 20_000;
const RETRIES = 4;

/** The Gauss points that are about cheapest at a tolerance. */
export function defaultPoints(rtol: number): number {
  return rtol > 1e-5 ? 5 : rtol > 1e-7 ? 6 : 7;
}

/** A list of at least one integer from `min` to `max`. */
export function toOrders(where: string, name: string, value: unknown, min = 1, max = MAX_ORDER): number[] {
  const orders = Array.from(toVector(where, name, value), (order, e) =>
    checkInteger(where, `${name}[${e}]`, order, min, max),
  );
  if (orders.length === 0) throw invalid(where, name, 'an array of at least one order', value);
  return orders;
}

const OPTIONS = {
  ...COMMON_OPTIONS,
  orders: toOrders,
  jacobian: checkFunction<NonNullable<BvpOptions['jacobian']>>,
  boundaryJacobian: checkFunction<NonNullable<BvpOptions['boundaryJacobian']>>,
  mass: checkFunction<NonNullable<BvpOptions['mass']>>,
  breakpoints: toIncreasingVector,
  collocationPoints: integerIn(2, 8),
  maxPoints: checkCount,
} satisfies OptionChecks<BvpOptions>;

/** The first mesh with the breakpoints in it, and the rules for later ones. */
export function planMesh(
  where: string,
  given: unknown,
  { breakpoints = new Float64Array(0), maxPoints }: { breakpoints?: Float64Array; maxPoints?: number },
): [Float64Array, MeshRules] {
  const points = toIncreasingVector(where, 'mesh', given);
  if (points.length < 2) throw invalid(where, 'mesh', 'an array of at least two points', given);
  const [a, b] = [points[0], points[points.length - 1]];
  if (!Number.isFinite(b - a)) throw invalid(where, 'the length of the mesh', 'finite', b - a);
  breakpoints.forEach((point, k) => checkBetween(where, `breakpoints[${k}]`, point, a, b));
  // A mesh point that differs from a breakpoint only by rounding would leave a useless interval beside it.
  const isClear = (point: number): boolean =>
    breakpoints.every((other) => Math.abs(point - other) > 1e-14 * Math.abs(other));
  const mesh = Float64Array.from(new Set([a, ...points.filter(isClear), ...breakpoints, b])).sort();
  maxPoints ??= Math.max(DEFAULT_MAX_POINTS, 4 * mesh.length);
  if (maxPoints < mesh.length)
    throw invalid(where, 'maxPoints', `at least the ${mesh.length} of the first mesh`, maxPoints);
  return [mesh, { breakpoints: new Set(breakpoints), maxPoints, retries: RETRIES }];
}

function present({ solution, estimate }: Attempt, { iterations, evaluations }: Session): BvpResult {
  const { mesh, states, stride, x } = solution;
  const evaluator = (name: string, shift: number) => (point: number, out?: Float64Array) =>
    solution.at(checkBetween(name, 'x', point, mesh[0], mesh[mesh.length - 1]), outputVector(name, out, states), shift);
  const data = {
    mesh: mesh.slice(),
    y: Matrix.fromFunction(mesh.length, states, (i, j) => x[i * stride + j]),
    parameters: solution.parameters.slice(),
    error: estimate.error,
    worst: estimate.worst,
    iterations,
    evaluations,
    converged: true,
  };
  return withMethods(data, { at: evaluator('at', 0), derivativeAt: evaluator('derivativeAt', 1) });
}

/**
 * Solves y′ = f(x, y, p) with conditions bc(y(a), y(b), p) = 0, which may couple the ends, as periodic ones do. `mesh`
 * ascends from a to b, and is changed until the estimated error of the solution, anywhere in the interval, is within
 * the tolerance. f is never evaluated at a mesh point, so it may be singular at the ends. With `orders`, equations of
 * order up to 4 are solved as they stand. The cost is linear in the number of mesh points.
 *
 * To continue from an earlier result, pass its `mesh`, itself as the guess, and its `parameters`.
 *
 * @throws ConvergenceError if Newton's iteration fails, or the tolerance needs more than `maxPoints`. Its `result` is
 * the best solution found.
 * @example
 * // Bratu's equation y″ + exp(y) = 0 with y(0) = y(1) = 0.
 * const { at } = solveBvp((x, y) => [y[1], -Math.exp(y[0])], (ya, yb) => [ya[0], yb[0]], [0, 0.5, 1], [0, 0]);
 * at(0.5)[0]; // 0.140539
 */
export function solveBvp(
  f: BvpFunction,
  bc: BoundaryConditions,
  mesh: VectorLike,
  guess: BvpGuess,
  options?: BvpOptions,
): BvpResult {
  const where = 'solveBvp';
  checkFunction(where, 'f', f);
  checkFunction(where, 'bc', bc);
  const settings = checkOptions(where, options, OPTIONS);
  const [firstMesh, rules] = planMesh(where, mesh, settings);
  const source = toGuess(where, guess);
  const states = source(firstMesh[0]).length;
  const { orders = Array<number>(states).fill(1) } = settings;
  const total = orders.reduce((sum, order) => sum + order);
  if (total !== states)
    throw new ArgumentError(`${where}: the orders add up to ${total}, but the guess has length ${states}`);
  if (settings.mass && settings.jacobian) throw new ArgumentError(`${where}: give mass or jacobian, not both`);

  const session = new Session(where, states, settings);
  const { collocationPoints = defaultPoints(session.scales.tightestRtol) } = settings;
  const field = new Field(session, orders.length, f, settings);
  const equations = { session, field, conditions: new Conditions(session, bc, settings.boundaryJacobian) };
  const sample = (points: Float64Array): Piecewise =>
    new Piecewise(where, points, collocationPoints, orders, session.parameters).sample(source);
  const first = sample(firstMesh);
  let kept: Attempt = { solution: first, estimate: unknownError(first) };
  const failure = session.follow((isFirst) => {
    const { solution } = kept;
    const attempt = isFirst
      ? solveAdaptively(equations, firstMesh, sample, rules)
      : solveAdaptively(equations, solution.mesh, (points) => solution.resample(where, points), {
          ...rules,
          retries: 0,
        });
    if (isFirst || attempt.failure === undefined) kept = attempt;
    return attempt.failure;
  });
  const result = present(kept, session);
  return failure === undefined
    ? result
    : giveUp(where, failure, result, session.isCancelled ? 'return' : settings.onFailure);
}
