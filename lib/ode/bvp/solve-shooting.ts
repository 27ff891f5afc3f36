// Two-point boundary-value problems by multiple shooting.
import { checkCount, checkFunction, checkLimit, invalid } from '../../core/check.js';
import { giveUp } from '../../core/convergence.js';
import { ArgumentError } from '../../core/errors.js';
import { Matrix } from '../../core/matrix.js';
import { allocate } from '../../core/memory.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { type VectorLike, checkLength, outputVector, toVector } from '../../core/vector-input.js';
import { findInterval, scaleVector } from '../../core/vector.js';
import { checkBetween, checkMethod } from '../ivp/options.js';
import { withMethods } from '../ivp/storage.js';
import type { IvpResult } from '../ivp/types.js';
import { MIN_RTOL } from '../methods/system.js';
import { COMMON_OPTIONS, Conditions, Session, toGuess } from './equations.js';
import { solveByNewton } from './newton.js';
import { ShootingSystem } from './shooting-system.js';
import type { BoundaryConditions, BvpGuess, ShootingFunction, ShootingOptions, ShootingResult } from './types.js';

const OPTIONS = {
  ...COMMON_OPTIONS,
  method: checkMethod,
  maxStep: checkLimit,
  maxSteps: checkCount,
  feasible: checkFunction<(p: Float64Array) => boolean>,
  maxNorm: checkLimit,
} satisfies OptionChecks<ShootingOptions>;

/** The integrations are this much more accurate than the tolerance, and each repetition this much more again. */
const TIGHTENING = 0.01;

/** A segment may miss the next node by this many times the tolerance. */
const LARGEST_GAP = 10;

/** The points in each segment at which the error is estimated. */
const SAMPLES = 13;

/** The first nodes, and the function that gives later ones, which must keep their number and their direction. */
function readNodes(
  where: string,
  nodes: unknown,
  p0: Float64Array,
): [Float64Array, (p: Float64Array) => Float64Array | undefined] {
  const read = (p: Float64Array): Float64Array =>
    toVector(where, 'nodes', typeof nodes === 'function' ? (nodes as (p: Float64Array) => unknown)(p) : nodes).slice();
  const first = read(p0.slice());
  const direction = Math.sign(first[1] - first[0]);
  const isOrdered = (points: Float64Array): boolean =>
    points.every((x, i) => Number.isFinite(x) && (i === 0 || direction * (x - points[i - 1]) > 0));
  if (first.length < 2 || !isOrdered(first))
    throw invalid(where, 'nodes', 'at least two finite points, in order', first);
  const later = (p: Float64Array): Float64Array | undefined => {
    const points = read(p);
    checkLength(where, 'nodes', points, first.length);
    return isOrdered(points) ? points : undefined;
  };
  return [first, typeof nodes === 'function' ? later : () => first];
}

/** The most unknowns, counting the parameters at every node, for which a dense SVD is worth trying. */
const SVD_LIMIT = 400;

/**
 * Newton's method. Should it fail, steps from a truncated SVD lead away from a guess at which the Jacobian is singular.
 * They also come to rest where there is no solution, so the plain method has the last word.
 */
function solveSafeguarded(system: ShootingSystem, x: Float64Array, session: Session): string | undefined {
  const trial = x.slice();
  const failure = solveByNewton(system, x, session);
  if (failure === undefined || session.halt || system.points * session.scales.typical.length > SVD_LIMIT)
    return failure;
  system.truncates = true;
  solveByNewton(system, trial, session);
  system.truncates = false;
  if (solveByNewton(system, trial, session) !== undefined) return session.halt ?? failure;
  x.set(trial);
  return undefined;
}

/** Solves at ever tighter tolerances of integration until x stops changing. `error` receives the last change. */
function solveTightening(
  system: ShootingSystem,
  x: Float64Array,
  error: Float64Array,
  session: Session,
): string | undefined {
  const { states, scales } = session;
  const [change, weights] = [x.slice(), x.slice()];
  system.rtol = Math.max(TIGHTENING * scales.tightestRtol, 10 * MIN_RTOL);
  error.fill(Infinity);
  let failure = solveSafeguarded(system, x, session);
  while (failure === undefined) {
    if (system.rtol === MIN_RTOL)
      return 'the tolerance is beyond the accuracy of the integrations; loosen rtol, or add nodes';
    const before = x.slice();
    system.rtol = Math.max(TIGHTENING * system.rtol, MIN_RTOL);
    failure = solveByNewton(system, x, session);
    x.forEach((value, k) => (change[k] = value - before[k]));
    system.weigh(x, change, weights);
    error.fill(0);
    for (let k = 0; k < system.points * states; k++)
      error[k % states] = Math.max(error[k % states], Math.abs(change[k]));
    if (change.every((value, k) => Math.abs(value) <= weights[k])) break;
  }
  return failure;
}

/** Raises `error` to the distance, between the nodes, of the solution from one integrated less accurately. */
function noteInnerError(
  system: ShootingSystem,
  x: Float64Array,
  runs: (IvpResult | undefined)[],
  error: Float64Array,
): void {
  system.rtol /= TIGHTENING;
  runs.forEach((run, i) => {
    const rough = run?.converged ? system.shoot(x, i, true) : undefined;
    if (!run || !rough?.converged) return;
    for (let k = 0; k < SAMPLES; k++) {
      const theta = (k + 0.5) / SAMPLES;
      const other = rough.at(theta);
      run.at(theta).forEach((value, j) => (error[j] = Math.max(error[j], Math.abs(value - other[j]))));
    }
  });
}

/** The result, and whether its segments join up. In an unstable segment, a start right to the last digit may not do. */
function present(
  system: ShootingSystem,
  x: Float64Array,
  error: Float64Array,
  nodes: Float64Array,
  session: Session,
): [ShootingResult, boolean] {
  const { states, scales } = session;
  const runs = Array.from({ length: system.points - 1 }, (_, i) => system.shoot(x, i, true));
  let isJoined = true;
  runs.forEach((run, i) => {
    for (let j = 0; j < states; j++) {
      const gap = run?.converged ? Math.abs(run.final[j] - x[(i + 1) * states + j]) : Infinity;
      // An entry may vanish at every node, and have its size only between them.
      const size = Math.max(scales.typical[j], run?.converged ? Math.abs(run.at(0.5)[j]) : 0);
      error[j] = Math.max(error[j], gap);
      isJoined &&= gap <= LARGEST_GAP * scales.tolerance(j, size);
    }
  });
  noteInnerError(system, x, runs, error);
  const direction = Math.sign(nodes[1] - nodes[0]);
  const ascending = nodes.map((point) => direction * point);
  const evaluator = (name: 'at' | 'derivativeAt') => (point: number, out?: Float64Array) => {
    const i = findInterval(ascending, direction * checkBetween(name, 'x', point, nodes[0], nodes[nodes.length - 1]));
    const [run, length, value] = [runs[i], nodes[i + 1] - nodes[i], outputVector(name, out, states)];
    const theta = Math.abs((point - nodes[i]) / length);
    if (!run || theta > run.finalTime) return value.fill(NaN);
    run[name](theta, value);
    if (name === 'derivativeAt') scaleVector(1 / length, value);
    return value;
  };
  const data = {
    mesh: nodes.slice(),
    y: new Matrix(nodes.length, states, x.slice(0, nodes.length * states)),
    parameters: x.slice(nodes.length * states),
    error,
    iterations: session.iterations,
    evaluations: session.evaluations,
    converged: true,
  };
  return [withMethods(data, { at: evaluator('at'), derivativeAt: evaluator('derivativeAt') }), isJoined];
}

/**
 * Solves the first-order problem of {@link solveBvp} by multiple shooting: it integrates from each node to the next,
 * and adjusts the values at the nodes, and the parameters, until the pieces join and the conditions hold. Two nodes give
 * simple shooting. The nodes may ascend or descend, and may be a function of the parameters, so that an end, or a point
 * where the equations change, can be unknown. Equations in the parameters alone are simply further conditions.
 *
 * @throws ConvergenceError if an integration or Newton's iteration fails, or a segment is too unstable to cross.
 * @example
 * // How long does a stone thrown up at 10 m/s take to land?
 * const fall = (t, y) => [y[1], -9.8];
 * const bc = (ya, yb) => [ya[0], ya[1] - 10, yb[0]];
 * solveShooting(fall, bc, (p) => [0, p[0]], [0, 10], { parameters: [3] }).parameters[0]; // 2.040816
 */
export function solveShooting(
  f: ShootingFunction,
  bc: BoundaryConditions,
  nodes: VectorLike | ((p: Float64Array) => VectorLike),
  guess: BvpGuess,
  options?: ShootingOptions,
): ShootingResult {
  const where = 'solveShooting';
  checkFunction(where, 'f', f);
  checkFunction(where, 'bc', bc);
  const settings = checkOptions(where, options, OPTIONS);
  const { parameters = new Float64Array(0) } = settings;
  const [first, nodesOf] = readNodes(where, nodes, parameters);
  const values = Array.from(first, toGuess(where, guess));
  const states = values[0].length;
  const session = new Session(where, states, settings);
  const system = new ShootingSystem(session, f, new Conditions(session, bc), [first.length, nodesOf], settings);
  if (!system.nodesAt(parameters))
    throw new ArgumentError(`${where}: the first guess at the parameters is not feasible`);

  const x = allocate(where, first.length * states + parameters.length);
  [...values, parameters].forEach((value, i) => x.set(value, i * states));
  const error = new Float64Array(states);
  let reached = 1;
  let failure = session.follow((isFirst) => {
    const trial = x.slice();
    const reason = solveTightening(system, trial, error, session);
    if (isFirst || reason === undefined) {
      x.set(trial);
      reached = session.s;
    }
    return reason;
  });
  session.s = reached;
  const [result, isJoined] = present(system, x, error, nodesOf(x.slice(first.length * states)) ?? first, session);
  if (!isJoined) failure ??= 'a segment is too unstable for the pieces to join; add nodes, or use solveBvp';
  return failure === undefined
    ? result
    : giveUp(where, failure, result, session.isCancelled ? 'return' : settings.onFailure);
}
