// A minimisation in progress: the user's functions behind their budgets, the bounds, and the current point.
import { takeMatrix, takeNumber, takeVector } from '../../core/callback.js';
import { checkPositive } from '../../core/check.js';
import { hypot } from '../../core/complex.js';
import { Deadline } from '../../core/convergence.js';
import { ArgumentError } from '../../core/errors.js';
import { EPSILON, MIN_NORMAL } from '../../core/float.js';
import type { Matrix } from '../../core/matrix.js';
import { createVectors, patternless, spread } from '../../core/per-variable.js';
import { findNonFinite } from '../../core/vector-input.js';
import { maxAbs } from '../../core/vector.js';
import { toLimits } from '../limits.js';
import type { Gradient, MinimizeStatus, Objective, Settings } from '../options.js';
import { Differences } from './differences.js';

/** Unwinds a run that cannot go on. It never leaves the library. */
export class Halt extends Error {
  readonly status: Exclude<MinimizeStatus, 'optimal'>;

  constructor(status: Exclude<MinimizeStatus, 'optimal'>, reason: string) {
    super(reason);
    this.status = status;
  }
}

export const UNBOUNDED = 'f seems to be unbounded below; add bounds or constraints, or check its sign';

/** A point this many times larger than the start has run off to infinity. */
const RUNAWAY = 1e30;

/** Below this share of its typical size, a variable is found to absolute rather than relative accuracy. */
const ZERO_ZONE = 0.01;

/** Starting values that differ by less than this factor say nothing about the variables' scales. */
const SAME_SCALE = 1e3;

/** The share of each variable that is the first step of a cautious run. */
const CAUTION = 0.01;

/** The most noise, relative to f, that is believed without being declared. */
const MAX_NOISE = 1e-5;

/** f has fallen by this factor only if it is about to underflow. */
const UNDERFLOWING = 1e-200;

export class Problem {
  readonly where: string;
  readonly settings: Settings;
  readonly n: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly isBounded: boolean;
  readonly start: Float64Array;
  readonly x: Float64Array;
  readonly gradient: Float64Array;
  /** A cautious guess at each variable's size, for tolerances. */
  readonly typical: Float64Array;
  /** A bolder one, which shapes the first steps. */
  readonly metric: Float64Array;
  readonly differences: Differences;
  readonly rtol: number;
  /** The relative error of the values of f. */
  readonly precision: number;
  value = NaN;
  firstValue = NaN;
  violation = 0;
  iterations = 0;
  evaluations = 0;
  gradientEvaluations = 0;
  maxIterations: number;
  /** What the last test of optimality saw. */
  curvature: { hessian: Matrix; definite: boolean } | undefined;

  readonly #f: Objective;

  readonly #argument: Float64Array;
  readonly #output: Float64Array;
  readonly #deadline: Deadline;
  readonly #maxEvaluations: number;
  readonly #startSize: number;

  /** Given a run that `overshot`, this one starts again with shorter steps, on what is left of its budgets. */
  constructor(where: string, f: Objective, start: Float64Array, settings: Settings, overshot?: Problem) {
    const n = (this.n = start.length);
    this.where = where;
    this.settings = settings;
    this.#f = f;
    ({ lower: this.lower, upper: this.upper } = toLimits(where, '', settings, n));
    this.isBounded = settings.lower !== undefined || settings.upper !== undefined;
    [this.x, this.gradient, this.typical, this.metric, this.start, this.#argument, this.#output] = createVectors(
      where,
      7,
      n,
    );
    for (let i = 0; i < n; i++) this.start[i] = this.x[i] = this.clamp(i, start[i]);
    this.gradient.fill(NaN);
    this.#guessScales();
    if (overshot) {
      const travel = maxAbs(overshot.x.map((entry, i) => entry - this.start[i]));
      for (let i = 0; i < n; i++)
        this.metric[i] = CAUTION * Math.min(this.metric[i], Math.abs(this.x[i]) || travel, travel);
      this.iterations = overshot.iterations;
      this.evaluations = overshot.evaluations;
      this.gradientEvaluations = overshot.gradientEvaluations;
    }
    this.rtol = Math.max(settings.rtol ?? 1e-10, EPSILON);
    this.precision = Math.max(settings.noise ?? 0, EPSILON);
    this.maxIterations = settings.maxIterations ?? 2000 + 200 * n;
    this.#maxEvaluations = settings.maxEvaluations ?? Infinity;
    this.#deadline = overshot ? overshot.#deadline : new Deadline(settings.timeLimit);
    this.#startSize = Math.max(1, maxAbs(this.x), maxAbs(this.metric));
    this.differences = new Differences(this, settings.differences === 'central' || settings.noise !== undefined);
  }

  #guessScales(): void {
    const { x, typical, metric, lower, upper, where, settings } = this;
    if (settings.scale !== undefined) {
      return typical.set(spread(where, 'scale', settings.scale, metric, checkPositive));
    }
    let [least, most] = [Infinity, 0];
    for (let i = 0; i < x.length; i++) {
      metric[i] = Math.max(Math.abs(x[i]) || Math.min(upper[i] - lower[i], 1) || 1, 1e-150);
      typical[i] = Math.min(metric[i], 1);
      least = Math.min(least, metric[i]);
      most = Math.max(most, metric[i]);
    }
    if (most < SAME_SCALE * least) metric.fill(most);
  }

  /** f at a point within the bounds; Infinity where it is NaN. */
  readonly valueAt = (point: Float64Array): number => {
    if (this.evaluations >= this.#maxEvaluations)
      throw new Halt('limit', 'maxEvaluations was reached; raise it, or loosen rtol');
    if (this.evaluations > 0 && this.#deadline.passed)
      throw new Halt('limit', 'timeLimit was reached; raise it, or loosen rtol');
    this.evaluations++;
    const value = this.call('f', this.#f, point);
    if (value === -Infinity && this.evaluations > 1) throw new Halt('unbounded', UNBOUNDED);
    return Number.isNaN(value) ? Infinity : value;
  };

  /** Calls a user's function on a copy of the point. */
  call(name: string, f: Objective, point: Float64Array): number {
    const argument = this.#argument;
    for (let i = 0; i < argument.length; i++) argument[i] = point[i];
    return takeNumber(this.where, name, f(argument));
  }

  /** Calls a user's gradient on a copy of the point. Returns whether it is finite. */
  callGradient(name: string, gradient: Gradient, point: Float64Array, out: Float64Array): boolean {
    const argument = this.#argument;
    const output = this.#output;
    for (let i = 0; i < argument.length; i++) {
      argument[i] = point[i];
      output[i] = 0;
    }
    takeVector(this.where, name, gradient(argument, output), output);
    for (let i = 0; i < output.length; i++) out[i] = output[i];
    return findNonFinite(out) < 0;
  }

  /** The gradient at a point where f has the given value. Returns whether it is finite. */
  gradientAt(point: Float64Array, value: number, out: Float64Array): boolean {
    const { gradient } = this.settings;
    if (!gradient) return this.differences.gradient(this.valueAt, point, value, out);
    this.gradientEvaluations++;
    return this.callGradient('gradient', gradient, point, out);
  }

  /** The Hessian at x, from the best source there is. Returns whether it is finite. */
  hessianAt(out: Matrix): boolean {
    const { hessian, gradient } = this.settings;
    if (!hessian) {
      return gradient
        ? this.differences.hessianFromGradient(
            (point, slopes) => this.gradientAt(point, NaN, slopes),
            this.gradient,
            out,
          )
        : this.differences.hessianFromValues(this.valueAt, this.value, out);
    }
    this.#argument.set(this.x);
    out.data.fill(0);
    takeMatrix(this.where, 'hessian', hessian(this.#argument, out), out);
    return findNonFinite(out.data) < 0;
  }

  /** Evaluates f, and its gradient if wanted, at the start. */
  begin(needsGradient: boolean): void {
    this.value = this.firstValue = this.valueAt(this.x);
    if (!Number.isFinite(this.value)) throw new ArgumentError(`${this.where}: f must be finite at the start`);
    if (needsGradient && !this.gradientAt(this.x, this.value, this.gradient)) {
      throw new ArgumentError(`${this.where}: the gradient must be finite at the start`);
    }
  }

  moveTo(point: Float64Array, value: number, gradient?: Float64Array): void {
    this.x.set(point);
    this.value = value;
    if (gradient) this.gradient.set(gradient);
  }

  /** Closes an iteration: reports it, and halts at a limit. */
  advance(): void {
    const { x, value, violation, evaluations } = this;
    const iterations = ++this.iterations;
    this.curvature = undefined;
    if (this.settings.onProgress?.({ x: x.slice(), value, violation, iterations, evaluations }) === false) {
      throw new Halt('stopped', 'onProgress asked to stop');
    }
    if (this.growth > RUNAWAY || value < -1e300) throw new Halt('unbounded', UNBOUNDED);
    if (value > 0 && value < UNDERFLOWING * Math.min(this.firstValue, 1) && this.growth > 1) {
      throw new Halt('unbounded', 'f fades to zero as x runs off, and has no minimum at a finite point; add bounds');
    }
    if (iterations >= this.maxIterations) {
      throw new Halt('limit', 'maxIterations was reached; raise it, give a gradient, or rescale the variables');
    }
  }

  /** How many times larger x is than at the start, in the variables that no bound will stop. */
  get growth(): number {
    const { x, lower, upper } = this;
    if (!this.isBounded) return maxAbs(x) / this.#startSize;
    let largest = 0;
    for (let i = 0; i < x.length; i++) {
      if ((x[i] > 0 ? upper[i] : -lower[i]) === Infinity) largest = Math.max(largest, Math.abs(x[i]));
    }
    return largest / this.#startSize;
  }

  /** A change in f that is lost in rounding. */
  get rounding(): number {
    return 2 * this.precision * Math.abs(this.value);
  }

  /** The measured noise in a function like f. A figure near the size of f itself is structure, not noise. */
  noiseIn(f: Objective): number {
    const noise = this.differences.measureNoise(f);
    return noise <= MAX_NOISE * Math.max(Math.abs(this.value), Math.abs(this.firstValue)) ? noise : 0;
  }

  clamp(i: number, coordinate: number): number {
    return Math.min(Math.max(coordinate, this.lower[i]), this.upper[i]);
  }

  /** out = x + length · direction, projected on the bounds. A step that is meant to reach a bound does so exactly. */
  stepTo(length: number, direction: Float64Array, out: Float64Array): void {
    const { x, lower, upper } = this;
    for (let i = 0; i < x.length; i++) {
      const step = length * direction[i];
      out[i] = step <= lower[i] - x[i] ? lower[i] : step >= upper[i] - x[i] ? upper[i] : this.clamp(i, x[i] + step);
    }
  }

  /** Whether variable i is at a bound that the given slope presses it against. */
  isPinned(i: number, slope: number): boolean {
    const { x, lower, upper } = this;
    return (x[i] === lower[i] && (slope > 0 || x[i] === upper[i])) || (x[i] === upper[i] && slope < 0);
  }

  /** Entry i of a direction with no pattern, except that it leads away from any bound at x. */
  inward(i: number): number {
    const entry = patternless(i);
    return this.x[i] === this.lower[i] ? Math.abs(entry) : this.x[i] === this.upper[i] ? -Math.abs(entry) : entry;
  }

  /** The distance over which variable i matters. */
  sizeOf(i: number): number {
    return Math.max(Math.abs(this.x[i]), this.metric[i]);
  }

  /** The error that is acceptable in variable i: less, if f has been seen to vary over a far shorter distance. */
  toleranceOf(i: number): number {
    const size = Math.abs(this.x[i]);
    const { atol } = this.settings;
    const length = atol === undefined ? size + ZERO_ZONE * this.typical[i] : size;
    // At a degenerate minimum the measured length shrinks without end, so the distance travelled puts a floor under it.
    const cap = Math.max(this.differences.measured[i] / ZERO_ZONE, ZERO_ZONE * this.#travel(i));
    return this.rtol * Math.min(length, cap) + (atol ?? 0) + EPSILON * size + MIN_NORMAL;
  }

  #travel(i: number): number {
    return Math.min(Math.abs(this.x[i] - this.start[i]), this.typical[i]);
  }

  /** The largest entry of a direction, in units of the neighbourhood in which x should be the lowest point. */
  inNeighborhoods(direction: Float64Array): number {
    let largest = 0;
    for (let i = 0; i < direction.length; i++) {
      const reach = Math.max(Math.min(this.differences.lengthOf(i), this.sizeOf(i)), this.#travel(i));
      largest = Math.max(largest, Math.abs(direction[i]) / reach);
    }
    return largest;
  }

  /** The largest entry of a step, in units of the tolerances. */
  inTolerances(step: Float64Array): number {
    let largest = 0;
    for (let i = 0; i < step.length; i++) largest = Math.max(largest, Math.abs(step[i]) / this.toleranceOf(i));
    return largest;
  }

  /** The multiple of `direction` that is the first step. */
  firstStep(direction: Float64Array): number {
    const { step } = this.settings;
    const isChosen = step !== undefined && this.iterations === 0;
    let length = 0;
    for (let i = 0; i < this.n; i++) length = hypot(length, direction[i] / (isChosen ? step : this.metric[i]));
    return 1 / length;
  }
}
