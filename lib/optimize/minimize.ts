// Local minimisation in several variables: checks the arguments, picks a method, and reports how it ended.
import { checkFunction, invalid } from '../core/check.js';
import { giveUp } from '../core/convergence.js';
import { ArgumentError } from '../core/errors.js';
import { checkOptions } from '../core/options.js';
import { type VectorLike, toFiniteVector } from '../core/vector-input.js';
import { NelderMead } from './direct/nelder-mead.js';
import { powell } from './direct/powell.js';
import { reportConstraints } from './limits.js';
import { Bfgs } from './local/bfgs.js';
import { descend } from './local/descent.js';
import { DENSE_LIMIT, NOISE_MARGIN } from './local/examiner.js';
import { ConjugateGradients, LimitedMemoryBfgs } from './local/low-memory.js';
import { Halt, Problem, UNBOUNDED } from './local/problem.js';
import { TrustRegion } from './local/trust-region.js';
import {
  MINIMIZE_OPTIONS,
  type MinimizeMethod,
  type MinimizeOptions,
  type Minimum,
  type Objective,
  type Settings,
} from './options.js';
import { Sqp } from './sqp/sqp.js';

/** A run that stalls after x has grown this much was on its way to infinity. */
const SUSPECT_GROWTH = 1e12;

/** Beyond this many variables, a simplex is too slow to fall back on, and too unreliable. */
const SIMPLEX_LIMIT = 20;

const DIRECT_ITERATIONS = 20;

const WITH_DERIVATIVES = ['bfgs', 'lbfgs', 'newton', 'cg', 'sqp'];

/** The options that only some methods can honour. */
const USERS = {
  linear: ['sqp'],
  constraints: ['sqp'],
  gradient: WITH_DERIVATIVES,
  hessian: WITH_DERIVATIVES,
  differences: WITH_DERIVATIVES,
  maxStep: WITH_DERIVATIVES,
  hessianGuess: ['bfgs', 'sqp'],
  memory: ['lbfgs'],
} satisfies Partial<Record<keyof Settings, string[]>>;

/**
 * A local minimum of f from the start `x0`, optionally under bounds and linear and nonlinear constraints.
 *
 * No function is ever called outside the bounds, a start outside them is moved in, and NaN or Infinity shortens the
 * step. The methods with derivatives report convergence only when a Hessian measured at x shows it to be feasible and
 * optimal, to `rtol` or to the noise in f. Given neither a method nor a gradient, a kink hands over to Nelder-Mead.
 *
 * @throws `ConvergenceError` if the problem is infeasible or unbounded, the method stalls, or a limit is reached;
 * `ArgumentError` if f is not finite at the start.
 * @example
 * ```js
 * import { minimize } from 'householder/optimize';
 * const rosenbrock = ([a, b]) => 100 * (b - a * a) ** 2 + (1 - a) ** 2;
 * console.log(minimize(rosenbrock, [-1.2, 1]).x); // 1, 1
 * console.log(minimize(rosenbrock, [0, 0], { constraints: [{ fn: ([a, b]) => a * a + b * b, upper: 1 }] }).x);
 * ```
 */
export function minimize(f: Objective, x0: VectorLike, options?: MinimizeOptions): Minimum {
  const where = 'minimize';
  checkFunction(where, 'f', f);
  const start = toFiniteVector(where, 'x0', x0);
  if (start.length === 0) throw invalid(where, 'x0', 'a vector with at least one entry', x0);
  return minimizeLocally(where, f, start, checkOptions(where, options, MINIMIZE_OPTIONS));
}

/** {@link minimize}, for checked arguments. */
export function minimizeLocally(where: string, f: Objective, start: Float64Array, settings: Settings): Minimum {
  const method = chooseMethod(where, start.length, settings);
  const problem = new Problem(where, f, start, settings);
  let run = new Run(problem, method);
  let halt = run.complete();
  let last = problem;
  // A bold step may have passed the valley and landed where f has levelled off, as sums of exponentials do.
  if (run.hasLeveledOff) {
    last = new Problem(where, f, start, settings, problem);
    const cautious = new Run(last, method);
    const ending = cautious.complete();
    if (last.value < problem.value - NOISE_MARGIN * problem.rounding && !last.violation)
      [run, halt] = [cautious, ending];
    else if (ending?.status === 'stopped') halt = ending;
  }
  const result = run.result();
  result.iterations = last.iterations;
  result.evaluations = last.evaluations;
  result.gradientEvaluations = last.gradientEvaluations;
  if (!halt) return result;
  result.status = halt.status;
  return giveUp(where, halt.message, result, halt.status === 'stopped' ? 'return' : settings.onFailure);
}

function chooseMethod(where: string, n: number, settings: Settings): MinimizeMethod {
  const isGiven = (name: keyof Settings): boolean =>
    name === 'constraints' ? Boolean(settings.constraints?.length) : settings[name] !== undefined;
  if (!settings.method) {
    if (isGiven('linear') || isGiven('constraints')) return 'sqp';
    if (settings.hessianGuess) return 'bfgs';
    return settings.hessian ? 'newton' : n <= DENSE_LIMIT && !settings.memory ? 'bfgs' : 'lbfgs';
  }
  for (const [name, methods] of Object.entries(USERS)) {
    if (!isGiven(name as keyof Settings) || methods.includes(settings.method)) continue;
    throw new ArgumentError(
      `${where}: method '${settings.method}' cannot use ${name}, which is for ${methods.join(', ')}`,
    );
  }
  return settings.method;
}

/** A sliver of the way from the start, and the share of the whole fall in f that only a pole packs into it. */
const SLIVER = 1e-8;
const PLUNGE = 0.05;

/** Within rounding of a pole, f looks like a very sharp minimum to every local test. */
function isPole(problem: Problem): boolean {
  const { x, start, value, firstValue } = problem;
  if (!(value < -10 * Math.abs(firstValue))) return false;
  const path = x.map((entry, i) => entry - start[i]);
  const point = new Float64Array(x.length);
  return [-SLIVER, SLIVER].every((share) => {
    problem.stepTo(share, path, point);
    const rise = problem.valueAt(point) - value;
    return rise > PLUNGE * (firstValue - value) && rise < Infinity;
  });
}

/** The share of each variable over which a plateau is level, and the share of the whole fall in f that counts as level. */
const PLATEAU_WIDTH = 0.01;
const PLATEAU_RELIEF = 1e-12;

/** Whether the run has come down to a place where f, though not zero, has stopped depending on x. */
function isPlateau(problem: Problem): boolean {
  const { x, value, firstValue, curvature } = problem;
  if (curvature?.definite || !(value < firstValue) || problem.violation > 0) return false;
  const relief = PLATEAU_RELIEF * Math.min(firstValue - value, Math.abs(value));
  const point = new Float64Array(x.length);
  problem.stepTo(
    PLATEAU_WIDTH,
    x.map((entry, i) => problem.inward(i) * Math.min(Math.abs(entry), Math.abs(entry - problem.start[i]))),
    point,
  );
  return (
    point.some((entry, i) => entry !== x[i]) && Math.abs(problem.valueAt(point) - value) < relief + problem.rounding
  );
}

class Run {
  method: MinimizeMethod;
  hasLeveledOff = false;
  readonly #problem: Problem;
  #sqp: Sqp | undefined;
  #simplex: NelderMead | undefined;

  constructor(problem: Problem, method: MinimizeMethod) {
    this.#problem = problem;
    this.method = method;
  }

  /** Runs the method, and a simplex if that stalls and nothing else was asked for. Returns why it failed, if it did. */
  complete(): Halt | undefined {
    const { settings, n } = this.#problem;
    const halt = this.#attempt();
    const mayFallBack = !settings.method && !settings.gradient && this.method !== 'sqp' && n <= SIMPLEX_LIMIT;
    if (halt?.status !== 'stalled' || !mayFallBack) return halt;
    this.method = 'nelder-mead';
    return this.#attempt();
  }

  #attempt(): Halt | undefined {
    try {
      this.#dispatch();
      this.hasLeveledOff = isPlateau(this.#problem);
      return isPole(this.#problem)
        ? new Halt('unbounded', 'f falls into a pole at x; add bounds that leave it out')
        : undefined;
    } catch (error) {
      if (!(error instanceof Halt)) throw error;
      const isRunaway = error.status !== 'stopped' && this.#problem.growth > SUSPECT_GROWTH;
      return isRunaway && this.#problem.value < this.#problem.firstValue ? new Halt('unbounded', UNBOUNDED) : error;
    }
  }

  #dispatch(): void {
    const { method } = this;
    const problem = this.#problem;
    if (method === 'sqp') return (this.#sqp = new Sqp(problem)).run();
    const isDirect = !WITH_DERIVATIVES.includes(method);
    if (Number.isNaN(problem.firstValue)) problem.begin(!isDirect);
    if (isDirect) {
      if (!problem.settings.maxIterations) problem.maxIterations *= DIRECT_ITERATIONS;
      problem.curvature = undefined;
      // Line searches can all fail on a ridge, so a simplex has the last word on Powell's method too.
      if (method === 'powell') powell(problem);
      (this.#simplex = new NelderMead(problem)).run();
      if (problem.growth > SUSPECT_GROWTH ** 2) throw new Halt('unbounded', UNBOUNDED);
    } else if (method === 'newton') new TrustRegion(problem).run();
    else if (method === 'bfgs') descend(problem, new Bfgs(problem));
    else descend(problem, method === 'cg' ? new ConjugateGradients(problem) : new LimitedMemoryBfgs(problem));
  }

  result(): Minimum {
    const { method } = this;
    const problem = this.#problem;
    const { n, x, value, gradient, lower, upper, violation, iterations, evaluations, gradientEvaluations } = problem;
    const isDirect = !WITH_DERIVATIVES.includes(method);
    const constraints = this.#sqp?.constraints;
    const multipliers = this.#sqp?.search.multipliers ?? new Float64Array(n);
    const isAtBound = (i: number): boolean => x[i] === lower[i] || x[i] === upper[i];
    for (let i = 0; i < n; i++) {
      if (!isAtBound(i)) multipliers[i] = 0;
      // Differences cannot see the slope in a variable that has no room to move.
      else if (isDirect || (lower[i] === upper[i] && !problem.settings.gradient)) multipliers[i] = NaN;
      else if (!constraints && problem.isPinned(i, gradient[i])) multipliers[i] = gradient[i];
    }
    const isActive = (k: number): boolean =>
      k < n ? isAtBound(k) : multipliers[k] !== 0 || Boolean(constraints?.isAtLimit(k - n));
    const report = reportConstraints(multipliers, n, constraints?.linearCount ?? 0, isActive);
    const result: Minimum = {
      x: x.slice(),
      value,
      status: 'optimal',
      method,
      multipliers: report.multipliers,
      active: report.active,
      violation,
      iterations,
      evaluations,
      gradientEvaluations,
      converged: true,
    };
    if (!isDirect) result.gradient = gradient.slice();
    if (method === 'nelder-mead') result.simplexSize = this.#simplex?.size;
    if (problem.curvature) {
      result.hessian = problem.curvature.hessian.clone();
      result.definite = problem.curvature.definite;
    }
    return result;
  }
}
