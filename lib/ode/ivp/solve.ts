// The initial-value solvers.
import type { VectorReturn } from '../../core/callback.js';
import { checkFunction } from '../../core/check.js';
import { checkOptions } from '../../core/options.js';
import type { VectorLike } from '../../core/vector-input.js';
import type { DaeResidual } from '../implicit/system.js';
import { type OdeFunction, takeResult } from '../methods/system.js';
import { integrate } from './integrate.js';
import { DAE_OPTIONS, IVP_OPTIONS, SECOND_ORDER_OPTIONS, toSpan, toState } from './options.js';
import { daeProblem, odeProblem } from './problem.js';
import type { DaeOptions, IvpOptions, IvpResult, SecondOrderOptions } from './types.js';

/** The right-hand side of y″ = f(t, y, y′). It fills `out`, which starts at zero, or returns an array. */
export type SecondOrderFunction = (t: number, y: Float64Array, dydt: Float64Array, out: Float64Array) => VectorReturn;

/**
 * Solves y′ = f(t, y), or M·y′ = f(t, y), from y(span[0]) = y0 to span[1], forwards or backwards. f is never evaluated
 * beyond span[1], which may be infinite if an event is terminal. The default method notices stiffness by itself.
 *
 * The tolerances bound the error made in each step. The error of the solution is usually a modest multiple of them,
 * but grows where nearby solutions diverge: `globalError` measures it.
 *
 * @throws ConvergenceError on blow-up, NaN, a vanishing step or an exhausted budget. Its `result` holds the solution so
 * far.
 * @throws ArgumentError for a bad argument, or a singular `mass` with an explicit method.
 * @example
 * const { final } = solveIvp((t, y) => [y[1], -y[0]], [0, Math.PI], [0, 1], { rtol: 1e-10 });
 * final[1]; // -1.000000000
 */
export function solveIvp(f: OdeFunction, span: VectorLike, y0: VectorLike, options?: IvpOptions): IvpResult {
  const where = 'solveIvp';
  checkFunction(where, 'f', f);
  const ends = toSpan(where, span);
  const y = toState(where, 'y0', y0);
  const settings = checkOptions(where, options, IVP_OPTIONS);
  const problem = odeProblem(where, y.length, f, settings.method ?? 'auto', settings);
  return integrate(where, problem, ends, y, undefined, settings);
}

/**
 * Solves the differential-algebraic system F(t, y, y′) = 0, of index 1 at most, with the options and the result of
 * {@link solveIvp}. `yp0`, and the part of `y0` whose derivative does not appear in F, need only be guesses: they are
 * corrected to satisfy the equations, and the first row of the result holds the corrected values.
 *
 * @throws ConvergenceError if no consistent initial values are found, or as `solveIvp` does.
 * @example
 * // y₀ decays, and y₁ = y₀² is algebraic.
 * const residual = (t, y, yp) => [yp[0] + y[0], y[1] - y[0] * y[0]];
 * solveDae(residual, [0, 1], [1, 0], [0, 0]).final; // 0.36788, 0.13534
 */
export function solveDae(
  residual: DaeResidual,
  span: VectorLike,
  y0: VectorLike,
  yp0: VectorLike,
  options?: DaeOptions,
): IvpResult {
  const where = 'solveDae';
  checkFunction(where, 'residual', residual);
  const ends = toSpan(where, span);
  const y = toState(where, 'y0', y0);
  const yp = toState(where, 'yp0', yp0, y.length);
  const settings = checkOptions(where, options, DAE_OPTIONS);
  return integrate(where, daeProblem(where, y.length, residual, settings), ends, y, yp, settings);
}

/** The first-order form of y″ = f(t, y, y′) in n unknowns, whose state is y followed by y′. */
export function firstOrderForm(where: string, f: SecondOrderFunction, n: number): OdeFunction {
  const [position, velocity, acceleration] = [new Float64Array(n), new Float64Array(n), new Float64Array(n)];
  return (t, state, slope) => {
    for (let i = 0; i < n; i++) {
      position[i] = state[i];
      slope[i] = velocity[i] = state[n + i];
      acceleration[i] = 0;
    }
    takeResult(where, 'f', f, 4, f(t, position, velocity, acceleration), acceleration);
    for (let i = 0; i < n; i++) slope[n + i] = acceleration[i];
  };
}

/** y0 followed by dydt0. */
export function toSecondOrderState(where: string, y0: unknown, dydt0: unknown): Float64Array {
  const position = toState(where, 'y0', y0);
  const state = new Float64Array(2 * position.length);
  state.set(position);
  state.set(toState(where, 'dydt0', dydt0, position.length), position.length);
  return state;
}

/**
 * Solves y″ = f(t, y, y′), by default with a Runge-Kutta-Nyström pair of orders 5 and 4. Each row of the result, and
 * the vector that events and tolerances refer to, is y followed by y′. Otherwise it behaves as {@link solveIvp}.
 *
 * @throws ConvergenceError as `solveIvp` does.
 * @example
 * const pendulum = (t, [angle], [speed]) => [-Math.sin(angle) - 0.1 * speed];
 * const [angle, speed] = solveSecondOrder(pendulum, [0, 10], [1], [0]).final;
 */
export function solveSecondOrder(
  f: SecondOrderFunction,
  span: VectorLike,
  y0: VectorLike,
  dydt0: VectorLike,
  options?: SecondOrderOptions,
): IvpResult {
  const where = 'solveSecondOrder';
  checkFunction(where, 'f', f);
  const ends = toSpan(where, span);
  const state = toSecondOrderState(where, y0, dydt0);
  const settings = checkOptions(where, options, SECOND_ORDER_OPTIONS);
  const form = firstOrderForm(where, f, state.length / 2);
  const problem = odeProblem(where, state.length, form, settings.method ?? 'nystrom', settings);
  return integrate(where, problem, ends, state, undefined, settings);
}
