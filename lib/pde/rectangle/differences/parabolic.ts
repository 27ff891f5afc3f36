// Linear parabolic equations on a rectangle: alternating direction steps, whose error is found by taking each twice,
// whole and in halves.
import {
  checkCount,
  checkFunction,
  checkLimit,
  checkNonNegative,
  checkPositive,
  invalid,
} from '../../../core/check.js';
import { Deadline, type FailureOptions, type Outcome, checkOnFailure, giveUp } from '../../../core/convergence.js';
import { ArgumentError } from '../../../core/errors.js';
import { EPSILON } from '../../../core/float.js';
import { allocate } from '../../../core/memory.js';
import { type OptionChecks, checkNamed } from '../../../core/options.js';
import { axpy, maxAbs } from '../../../core/vector.js';
import { type VectorLike, checkLength, copyFiniteVector, toIncreasingVector } from '../../../core/vector-input.js';
import type { EdgeCondition } from '../../conditions/edge-condition.js';
import { finiteOnPlane } from '../../conditions/fields.js';
import { RECTANGLE, type RectangleGrid, interpolator, rectangleAxes } from '../grid.js';
import { DouglasStepper, type Evolution, type LinearParabolicTerms, SplitOperator } from './alternating.js';
import { type ConvectionScheme, checkConvection } from './node-row.js';

/** The state of {@link solveLinearParabolic2d} after a step. */
export interface LinearParabolicProgress {
  /** The time reached. */
  t: number;
  /** The length of the step. */
  step: number;
  /** The work so far. */
  stats: LinearParabolicSolution2d['stats'];
}

/** The argument of {@link solveLinearParabolic2d}. */
export interface LinearParabolicProblem2d extends RectangleGrid, FailureOptions {
  /** The start, and then the ascending times at which the solution is kept. Steps end exactly on each. */
  times: VectorLike;
  /** Fills the terms, with uxx and uyy not negative. It is not called where u is given. */
  coefficients: (x: number, y: number, t: number, out: LinearParabolicTerms) => unknown;
  /** Fills the edge condition. A corner is asked once for each of its edges, and a Dirichlet condition prevails. */
  boundary: (x: number, y: number, t: number, out: EdgeCondition, normal: Float64Array) => unknown;
  /** u at the start: a function, or its values on the grid, such as the last of an earlier run. */
  initial: ((x: number, y: number) => number) | VectorLike;
  /** The differences for first derivatives, `'auto'` by default. */
  convection?: ConvectionScheme;
  /** The error of a step is kept within `atol` + `rtol`·(the greatest |u| so far). The default is 1e-6. */
  rtol?: number;
  /** The default is 0. */
  atol?: number;
  /**
   * In place of the tolerances: even steps of at most this size, with no control of the error. Very long ones can let
   * errors grow slowly where the diffusion is rough and there is a sink.
   */
  timeStep?: number;
  /** The most steps, rejected ones included; 100,000 by default. */
  maxSteps?: number;
  /** In milliseconds. */
  timeLimit?: number;
  /** Called after each step. Returning `false` stops the run. */
  onProgress?: (progress: LinearParabolicProgress) => unknown;
}

/** The result of {@link solveLinearParabolic2d}. */
export interface LinearParabolicSolution2d extends Outcome {
  /** The coordinates of the grid along x. */
  x: Float64Array;
  /** The coordinates along y. */
  y: Float64Array;
  /** The times kept. A run that ended early adds the time that it reached. */
  times: Float64Array;
  /** u at (x[i], y[j]) and times[k] is `values[k][i * y.length + j]`. */
  values: Float64Array[];
  /**
   * Interpolates bilinearly, at one of `times`, to a vector of one component, as the other time-dependent solvers do.
   * Throws `ArgumentError` at other times, or outside the rectangle.
   */
  at(x: number, y: number, t: number): Float64Array;
  /** The steps accepted and rejected. */
  stats: { steps: number; rejected: number };
}

const WHERE = 'solveLinearParabolic2d';

const ARGUMENTS = {
  ...RECTANGLE,
  times: (where: string, name: string, value: unknown) => toIncreasingVector(where, name, value).slice(),
  coefficients: checkFunction<Evolution['coefficients']>,
  boundary: checkFunction<Evolution['boundary']>,
  initial: (where: string, name: string, value: unknown) =>
    typeof value === 'function'
      ? checkFunction<(x: number, y: number) => number>(where, name, value)
      : copyFiniteVector(where, name, value),
  convection: checkConvection,
  rtol: checkNonNegative,
  atol: checkNonNegative,
  timeStep: checkPositive,
  maxSteps: checkCount,
  timeLimit: checkLimit,
  onProgress: checkFunction<(progress: LinearParabolicProgress) => unknown>,
  onFailure: checkOnFailure,
} satisfies OptionChecks<LinearParabolicProblem2d>;

const WORK_ARRAYS = 32;

/** Steps stay below this share of the run, so that data which start to change after a quiet spell are seen. */
const LONGEST_STEP = 0.05;
const SAFETY = 0.8;
const MOST_GROWTH = 3;
const MOST_SHRINKAGE = 0.1;
/** The halves of a second-order step have a third of the error by which they differ from the whole. */
const RICHARDSON = 3;
/** The halves have a quarter of the splitting error of the whole, and that is overstated. */
const SPLITTING_MARGIN = 10;
const ROUGH_AGREEMENT = 0.2;
/** No step resolves a jump in the boundary values, so one that is this much of the run is always accepted. */
const NEGLIGIBLE_STEP = 1e-12;

/** The solution as it advances. */
class March {
  t: number;
  u: Float64Array;
  /** The size for the next step. */
  step: number;
  #now: SplitOperator;
  #next: SplitOperator;
  #middle: SplitOperator | undefined;
  #halves: Float64Array;
  #size: number;
  readonly #whole: Float64Array;
  readonly #problem: Evolution;
  readonly #stepper: DouglasStepper;

  constructor(problem: Evolution, t: number, u: Float64Array, step: number) {
    [this.#problem, this.t, this.u, this.step] = [problem, t, u, step];
    [this.#now, this.#next] = [new SplitOperator(problem), new SplitOperator(problem)];
    [this.#whole, this.#halves] = [allocate(WHERE, u.length), allocate(WHERE, u.length)];
    this.#stepper = new DouglasStepper(problem);
    this.#now.sample(t);
    const { isGiven, constant } = this.#now;
    for (let p = 0; p < u.length; p++) if (isGiven[p]) u[p] = constant[p];
    this.#size = maxAbs(u);
  }

  /** Steps to `end`. False if the step is too long for the growth of u to be followed, or overflows. */
  takeFixed(end: number): boolean {
    this.#next.sample(end);
    this.#stepper.advance(this.#now, this.#next, end - this.t, this.u, this.#halves);
    if (!(this.#next.growth * (end - this.t) < 2 && maxAbs(this.#halves) < Infinity)) return false;
    this.#accept(end);
    return true;
  }

  /** Tries to step to `end`, and chooses the next size. */
  takeControlled(end: number, rtol: number, atol: number, negligible: number): boolean {
    const tau = end - this.t;
    const middle = (this.#middle ??= new SplitOperator(this.#problem));
    middle.sample(this.t + tau / 2);
    this.#next.sample(end);
    this.#stepper.advance(this.#now, this.#next, tau, this.u, this.#whole);
    const splitting = this.#stepper.splittingError(this.#next, tau);
    this.#stepper.advance(this.#now, middle, tau / 2, this.u, this.#halves);
    this.#stepper.advance(middle, this.#next, tau / 2, this.#halves, this.#halves);
    axpy(-1, this.#halves, this.#whole);
    const size = Math.max(this.#size, maxAbs(this.#halves));
    const error = Math.max(maxAbs(this.#whole) / RICHARDSON, splitting / SPLITTING_MARGIN);
    const ratio = error === 0 ? 0 : error / (atol + Math.max(rtol, EPSILON) * size);
    const isAccepted = ratio <= 1 || (tau <= negligible && error < Infinity);
    const factor = Math.max(SAFETY / Math.cbrt(ratio) || 0, isAccepted ? SAFETY : MOST_SHRINKAGE);
    this.step = Math.min(tau * factor, this.step * MOST_GROWTH);
    // Even a rough trial shows the size that u is about to have, which spares a start from rest many tiny steps.
    if (isAccepted || error < ROUGH_AGREEMENT * size) this.#size = size;
    if (isAccepted) this.#accept(end);
    return isAccepted;
  }

  #accept(end: number): void {
    [this.t, this.u, this.#halves] = [end, this.#halves, this.u];
    [this.#now, this.#next] = [this.#next, this.#now];
  }
}

function initialValues({ axes: [x, y] }: Evolution, initial: Float64Array | ((x: number, y: number) => number)) {
  const ny = y.nodes.length;
  if (typeof initial !== 'function') {
    checkLength(WHERE, 'initial', initial, x.nodes.length * ny);
    return initial;
  }
  const f = finiteOnPlane(WHERE, 'initial', initial);
  return allocate(WHERE, x.nodes.length * ny).map((_, p) => f(x.nodes[Math.floor(p / ny)], y.nodes[p % ny]));
}

function present(
  { axes }: Evolution,
  times: number[],
  values: Float64Array[],
  stats: LinearParabolicSolution2d['stats'],
) {
  const where = `${WHERE}(…).at`;
  const fields = values.map((u) => interpolator(where, axes, u));
  const slack = 4 * EPSILON * Math.max(Math.abs(times[0]), Math.abs(times[times.length - 1]));
  const at = (x: number, y: number, t: number): Float64Array => {
    const k = times.includes(t)
      ? times.indexOf(t)
      : times.findIndex((time) => typeof t === 'number' && Math.abs(time - t) <= slack);
    if (k < 0) throw invalid(where, 't', 'one of the times kept', t);
    return Float64Array.of(fields[k]([x, y]));
  };
  const [x, y] = axes.map(({ nodes }) => nodes.slice());
  return { x, y, times: Float64Array.from(times), values, at, stats, converged: true };
}

/**
 * Solves u_t = uxx·u_xx + uyy·u_yy + ux·u_x + uy·u_y + u·u + source on a rectangle, with a·u + b·∂u/∂n = c on its
 * edge, where every term may vary in space and time. The alternating direction implicit steps are of second order in
 * time and space, and each costs time in proportion to the points. The tolerances control the error in time only.
 *
 * @throws `ConvergenceError`, with the solution so far, on overflow or an exhausted budget; `LimitError` if the grid
 * does not fit in memory.
 * @example
 * const heat = solveLinearParabolic2d({
 *   x: [0, Math.PI], y: [0, Math.PI], grid: [33, 33], times: [0, 0.5],
 *   coefficients(x, y, t, out) { out.uxx = out.uyy = 1; },
 *   boundary(x, y, t, out) { out.a = 1; },
 *   initial: (x, y) => Math.sin(x) * Math.sin(y),
 * });
 * heat.at(Math.PI / 2, Math.PI / 2, 0.5)[0]; // about 1/e
 */
export function solveLinearParabolic2d(problem: LinearParabolicProblem2d): LinearParabolicSolution2d {
  const checked = checkNamed(WHERE, problem, ARGUMENTS, [
    'x',
    'y',
    'grid',
    'times',
    'coefficients',
    'boundary',
    'initial',
  ]);
  const { times, coefficients, boundary, convection = 'auto', timeStep, onProgress } = checked;
  const { rtol = 1e-6, atol = 0, maxSteps = 100_000 } = checked;
  if (times.length < 2) throw invalid(WHERE, 'times', 'the start and one or more later times', times);
  if (timeStep !== undefined && (checked.rtol ?? checked.atol) !== undefined) {
    throw new ArgumentError(`${WHERE}: give timeStep or tolerances, not both`);
  }
  const axes = rectangleAxes(WHERE, checked, WORK_ARRAYS + times.length);
  const evolution = { where: WHERE, axes, convection, coefficients, boundary };
  const span = times[times.length - 1] - times[0];
  const deadline = new Deadline(checked.timeLimit);
  const march = new March(evolution, times[0], initialValues(evolution, checked.initial), LONGEST_STEP * span);
  const [kept, values] = [[march.t], [march.u.slice()]];
  const stats = { steps: 0, rejected: 0 };
  const keep = (): void => {
    kept.push(march.t);
    values.push(march.u.slice());
  };
  const stop = (reason: string, onFailure = checked.onFailure): LinearParabolicSolution2d => {
    if (march.t > kept[kept.length - 1]) keep();
    return giveUp(WHERE, `at t = ${march.t}, ${reason}`, present(evolution, kept, values, stats), onFailure);
  };
  while (kept.length < times.length) {
    if (stats.steps + stats.rejected >= maxSteps) return stop('maxSteps was reached; raise it, or loosen rtol');
    if (deadline.passed) return stop('timeLimit was reached');
    const target = times[kept.length];
    const negligible = Math.max(NEGLIGIBLE_STEP * span, 16 * EPSILON * Math.abs(march.t));
    const size = timeStep ?? Math.max(Math.min(march.step, LONGEST_STEP * span), negligible / 2);
    // The slack keeps rounding from adding a step to an interval that holds a whole number of them.
    const count = Math.ceil(((target - march.t) / size) * (1 - 1e-9));
    const end = count <= 1 ? target : march.t + (target - march.t) / count;
    const step = end - march.t;
    if (timeStep === undefined ? march.takeControlled(end, rtol, atol, negligible) : march.takeFixed(end)) {
      stats.steps++;
      if (end === target) keep();
      if (onProgress?.({ t: end, step, stats: { ...stats } }) === false)
        return stop('onProgress stopped the run', 'return');
    } else if (timeStep !== undefined) return stop('u grows too fast for timeStep; reduce it');
    else if (size < negligible) return stop('the solution overflows');
    else stats.rejected++;
  }
  return present(evolution, kept, values, stats);
}
