// Steps of a given length by the classical formulas, without error control.
import { checkCount, checkFinite, checkFunction, oneOf } from '../../core/check.js';
import { ConvergenceError, LimitError } from '../../core/errors.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { type VectorLike, checkFloat64Array, findNonFinite, outputVector } from '../../core/vector-input.js';
import { maxAbs } from '../../core/vector.js';
import { combinationsOf } from '../methods/combination.js';
import { FixedAdams, FixedBdf, HISTORY } from '../methods/fixed-multistep.js';
import { ExplicitSystem, type OdeFunction, vectors } from '../methods/system.js';
import { integrate } from './integrate.js';
import { toState } from './options.js';
import { odeProblem } from './problem.js';
import { type SecondOrderFunction, firstOrderForm, toSecondOrderState } from './solve.js';

/** The options of `fixedStepSecondOrder`. */
export interface FixedStepSecondOrderOptions {
  /** How many steps of length h to take, up to 10⁹. The default is 1. */
  steps?: number;
  /** Receives the result. It may be the starting vector. */
  out?: Float64Array;
}

/** The options of `fixedStep`. */
export interface FixedStepOptions extends FixedStepSecondOrderOptions {
  /**
   * `'euler'` has order 1; `'midpoint'` and `'heun'` order 2; `'rk4'`, the default, order 4. So have the multistep
   * formulas `'adams'` and, for stiff problems, `'bdf'`, whose first three points come from an adaptive method.
   */
  method?: 'euler' | 'midpoint' | 'heun' | 'rk4' | 'adams' | 'bdf';
}

const COMMON = { steps: checkCount, out: checkFloat64Array } satisfies OptionChecks<FixedStepSecondOrderOptions>;
const OPTIONS = {
  ...COMMON,
  method: oneOf('euler', 'midpoint', 'heun', 'rk4', 'adams', 'bdf'),
} satisfies OptionChecks<FixedStepOptions>;

const MAX_STEPS = 1e9;

/** The last row of each `a` holds the weights. */
const FORMULAS = {
  euler: { c: [0], a: [[], [1]] },
  midpoint: { c: [0, 1 / 2], a: [[], [1 / 2], [0, 1]] },
  heun: { c: [0, 1], a: [[], [1], [1 / 2, 1 / 2]] },
  rk4: { c: [0, 1 / 2, 1 / 2, 1], a: [[], [1 / 2], [0, 1 / 2], [0, 0, 1], [1 / 6, 1 / 3, 1 / 3, 1 / 6]] },
};

/** Nyström's method of 1925 treats y′ as `rk4` does, and adds h² times these combinations of y″ to y + c·h·y′. */
const NYSTROM_POSITIONS = [[], [1 / 8], [1 / 8], [0, 0, 1 / 2], [1 / 6, 1 / 6, 1 / 6]];

const NOT_FINITE = 'gives NaN or an infinity';

function failedStep(where: string, t: number, reason: string, y: Float64Array): ConvergenceError {
  return new ConvergenceError(`${where}: the step from t = ${t} ${reason}; try a shorter one`, y);
}

/** The first time and the step. */
function toGrid(where: string, t: number, h: number, steps: number): [number, number] {
  if (steps > MAX_STEPS) throw new LimitError(`${where}: steps must be ${MAX_STEPS} at most, got ${steps}`);
  checkFinite(where, 'the last t', checkFinite(where, 't', t) + steps * checkFinite(where, 'h', h));
  return [t, h];
}

/** Takes the steps from `y`, which it overwrites. With `positions`, the first half of the state follows those instead. */
function march(
  system: ExplicitSystem,
  [t0, h]: [number, number],
  y: Float64Array,
  steps: number,
  { c, a }: { c: number[]; a: number[][] },
  positions?: number[][],
): void {
  const { where, size } = system;
  const rows = combinationsOf(a);
  const stages = new Float64Array(c.length * size);
  const stage = vectors(where, c.length, size, stages);
  const work = new Float64Array(size);
  for (let step = 0; step < steps; step++) {
    const t = t0 + step * h;
    for (let s = 0; s <= c.length; s++) {
      rows[s].apply(y, h, stages, work);
      for (let i = 0, half = size / 2; positions && i < half; i++) {
        let sum = 0;
        for (let j = 0; j < positions[s].length; j++) sum += positions[s][j] * stage[j][half + i];
        work[i] = y[i] + h * ((s < c.length ? c[s] : 1) * y[half + i] + h * sum);
      }
      if (s < c.length) system.consume(t + c[s] * h, work, stage[s]);
    }
    if (findNonFinite(work) >= 0) throw failedStep(where, t, NOT_FINITE, y);
    y.set(work);
  }
}

/** The relative tolerance of the starting values of a multistep formula, and the share of y below which it is absolute. */
const START_RTOL = 1e-12;
const START_FLOOR = 1e-3;

/** As `march`, by a multistep formula. */
function marchMultistep(
  f: OdeFunction,
  system: ExplicitSystem,
  [t0, h]: [number, number],
  y: Float64Array,
  steps: number,
  method: 'adams' | 'bdf',
): void {
  const { where, size } = system;
  const formula = method === 'adams' ? new FixedAdams(system, h) : new FixedBdf(system, h);
  const starter = odeProblem(where, size, f, 'auto', {});
  const work = y.slice();
  for (let step = 0; step < steps; step++) {
    const t = t0 + step * h;
    const next = t0 + (step + 1) * h;
    formula.remember(t, y);
    if (step + 1 < HISTORY) {
      const atol = START_RTOL * START_FLOOR * (maxAbs(y) || Math.abs(h) || 1);
      const settings = { rtol: START_RTOL, atol, times: new Float64Array(0), onFailure: 'return' as const };
      const start = integrate(where, starter, [t, next], y, undefined, settings);
      if (!start.converged) throw failedStep(where, t, 'cannot be taken accurately enough to start from', y);
      work.set(start.final);
    } else if (!formula.advance(next, work)) throw failedStep(where, t, "defeats Newton's iteration", y);
    if (findNonFinite(work) >= 0) throw failedStep(where, t, NOT_FINITE, y);
    y.set(work);
  }
}

/**
 * The solution of y′ = f(t, y) after one step of length h from (t, y), or after `steps` of them, by a classical
 * Runge-Kutta or multistep formula. h may be negative. The error is neither estimated nor controlled.
 *
 * @throws ConvergenceError if a step gives NaN or an infinity, or cannot be solved for. Its `result` is the last finite solution.
 * @example
 * fixedStep((t, y) => [y[0]], 0, [1], 0.1, { steps: 10 })[0]; // 2.71828
 */
export function fixedStep(
  f: OdeFunction,
  t: number,
  y: VectorLike,
  h: number,
  options?: FixedStepOptions,
): Float64Array {
  const where = 'fixedStep';
  const state = toState(where, 'y', y);
  const system = new ExplicitSystem(where, state.length, checkFunction<OdeFunction>(where, 'f', f));
  const { steps = 1, out, method = 'rk4' } = checkOptions(where, options, OPTIONS);
  const grid = toGrid(where, t, h, steps);
  const result = outputVector(where, out, state.length);
  if (method === 'adams' || method === 'bdf') marchMultistep(f, system, grid, state, steps, method);
  else march(system, grid, state, steps, FORMULAS[method]);
  result.set(state);
  return result;
}

/**
 * As {@link fixedStep} for y″ = f(t, y, y′), by Nyström's method of order 4. The result is y followed by y′.
 *
 * @throws ConvergenceError if a step gives NaN or an infinity.
 * @example
 * fixedStepSecondOrder((t, y) => [-y[0]], 0, [0], [1], 0.1); // 0.099833, 0.995004
 */
export function fixedStepSecondOrder(
  f: SecondOrderFunction,
  t: number,
  y0: VectorLike,
  dydt0: VectorLike,
  h: number,
  options?: FixedStepSecondOrderOptions,
): Float64Array {
  const where = 'fixedStepSecondOrder';
  checkFunction(where, 'f', f);
  const state = toSecondOrderState(where, y0, dydt0);
  const system = new ExplicitSystem(where, state.length, firstOrderForm(where, f, state.length / 2));
  const { steps = 1, out } = checkOptions(where, options, COMMON);
  const result = outputVector(where, out, state.length);
  march(system, toGrid(where, t, h, steps), state, steps, FORMULAS.rk4, NYSTROM_POSITIONS);
  result.set(state);
  return result;
}
