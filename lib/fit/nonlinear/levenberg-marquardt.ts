// The trust-region iteration of Levenberg and Marquardt, with Moré's scaling. It is a generator that yields each point
// before it is evaluated, so that a caller may drive it.
import { Deadline, type Outcome, giveUp } from '../../core/convergence.js';
import { EPSILON, MIN_NORMAL } from '../../core/float.js';
import { createVectors } from '../../core/per-variable.js';
import { norm2 } from '../../core/vector.js';
import type { NonlinearFit } from './options.js';
import type { Problem } from './problem.js';
import { StepFinder } from './step.js';

const DEFAULT_RTOL = 1e-9;

/** A step must achieve this share of the predicted gain; below POOR the region shrinks, and above GOOD it grows. */
const SUFFICIENT = 1e-4;
const POOR = 0.25;
const GOOD = 0.75;

/** Central differences take over once a full step would gain less than this fraction. */
const NEARLY_DONE = 1e-7;

/** Where no step helps, the point is a minimum if a well-damped step promises less than this fraction. */
const STATIONARY = 1e-9;

/** Along a kink progress never quite ends, so the fit does, after this many steps in a row that gain so little. */
const IDLE_STEPS = 10;
const IDLE_GAIN = 1e-5;

const MAX_REJECTIONS = 100;

const ENDINGS = {
  undefined: 'the derivatives are not finite at these parameters; set bounds that keep the model defined',
  stalled:
    'no step reduces the residuals, yet this is no minimum; check any derivatives that you supply, ' +
    'or give `noise` if the model is inexact',
  blind: 'the loss rejects every point; start from a fit with a milder loss, or raise lossScale',
  iterations: 'maxIterations was reached; try a better start, or bounds',
  evaluations: 'maxEvaluations was reached',
  time: 'timeLimit was reached',
  stopped: 'onProgress stopped the fit',
};

type Ending = keyof typeof ENDINGS | 'converged';
type Steps<Result> = Generator<Float64Array, Result, void>;

class Descent {
  readonly #problem: Problem;
  readonly #deadline: Deadline;
  readonly #finder: StepFinder;
  /** The parameters are measured as x · scale. */
  readonly #scale: Float64Array;
  /** The greatest length that each column of the Jacobian has had. */
  readonly #longest: Float64Array;
  readonly #trial: Float64Array;
  readonly #typical: Float64Array | undefined;
  #radius = NaN;
  #idleSteps = 0;
  /** The gain promised before the last step that was too small to check. */
  #lastBlindGain = Infinity;

  constructor(problem: Problem, deadline: Deadline, typical: Float64Array | undefined) {
    this.#problem = problem;
    this.#deadline = deadline;
    this.#typical = typical;
    this.#finder = new StepFinder(problem.where, problem.region);
    [this.#scale, this.#longest, this.#trial] = createVectors(problem.where, 3, problem.x.length);
  }

  *run(start: Float64Array): Steps<Ending> {
    const problem = this.#problem;
    const { differences, settings } = problem;
    yield start;
    problem.begin(start);
    for (let isStopped = false; ;) {
      if (!problem.linearize()) return 'undefined';
      if (isStopped) return 'stopped';
      if (problem.isBlind) return 'blind';
      const ending = yield* this.#advance();
      if (ending === undefined) {
        const { x, norm, evaluations } = problem;
        const iterations = ++problem.iterations;
        const progress = settings.onProgress?.({
          parameters: x.slice(),
          chiSquare: norm * norm,
          iterations,
          evaluations,
        });
        isStopped = progress === false;
      } else if (differences && !differences.central && (ending === 'converged' || ending === 'stalled')) {
        problem.sharpen();
        this.#radius = NaN;
        this.#lastBlindGain = Infinity;
      } else return ending;
    }
  }

  #exhausted(): Ending | undefined {
    const { iterations, evaluations, settings, x } = this.#problem;
    if (iterations >= (settings.maxIterations ?? 1000 + 200 * x.length)) return 'iterations';
    if (evaluations >= (settings.maxEvaluations ?? Infinity)) return 'evaluations';
    return this.#deadline.passed ? 'time' : undefined;
  }

  /** Poses the step problem, with parameters measured by `typical`, or else by their effect on the residuals. */
  #pose(typical: Float64Array | undefined): void {
    const { x, triangle, resolution, norm, region } = this.#problem;
    for (let j = 0; j < x.length; j++) {
      this.#longest[j] = Math.max(this.#longest[j], triangle.norms[j]);
      this.#scale[j] = typical ? 1 / typical[j] : this.#longest[j] / norm || 1 / (Math.abs(x[j]) || 1);
    }
    region.center(x, this.#scale, true);
    this.#finder.load(triangle, resolution, this.#scale, norm);
  }

  /** Takes one step, or says why not. */
  *#advance(): Steps<Ending | undefined> {
    const [problem, finder, scale] = [this.#problem, this.#finder, this.#scale];
    const { x, norm, noise, differences, settings } = problem;
    const { rtol = DEFAULT_RTOL, step = 1 } = settings;
    if (norm < MIN_NORMAL / EPSILON) return 'converged';
    if (problem.isKinked && this.#idleSteps >= IDLE_STEPS) return 'converged';
    this.#pose(this.#typical);
    finder.solve(0);
    const isRough = differences !== undefined && !differences.central;
    const { gain, z } = finder;
    if (Math.abs(gain) <= Math.max(isRough ? NEARLY_DONE : 0, rtol * rtol)) return 'converged';
    // The fraction of the sum of squares that rounding hides.
    const hidden = (4 * noise) / norm;
    const isSmall = z.every((change, j) => Math.abs(change) <= rtol * Math.abs(x[j] * scale[j]));
    if (isSmall && gain <= Math.max(hidden, NEARLY_DONE)) return 'converged';
    if (Math.abs(gain) <= hidden) return isRough ? 'converged' : yield* this.#stepBlindly(hidden);
    if (Number.isNaN(this.#radius)) this.#radius = step * Math.max(norm2(x.map((value, j) => value * scale[j])), 1);
    const ending = yield* this.#search(hidden);
    if (ending !== 'stalled') return ending;
    if (problem.isKinked) return 'converged';
    this.#pose(undefined);
    finder.solve(1);
    return finder.gain <= Math.max(STATIONARY, 4 * hidden) ? 'converged' : 'stalled';
  }

  /** The cost no longer shows progress, but the gradient does: full steps go on while they shrink quickly. */
  *#stepBlindly(hidden: number): Steps<Ending | undefined> {
    const [problem, { gain, z }] = [this.#problem, this.#finder];
    if (!(gain > 0 && gain < GOOD * this.#lastBlindGain) || this.#exhausted()) return 'converged';
    this.#lastBlindGain = gain;
    yield problem.region.place(problem.x, this.#scale, z, this.#trial);
    const norm = problem.evaluate(this.#trial);
    if (!(norm <= problem.norm * (1 + Math.min(hidden, 1)))) return 'converged';
    problem.accept(this.#trial, norm);
    return undefined;
  }

  /** Shrinks the trust region until a step succeeds. The finder holds the full step on entry. */
  *#search(hidden: number): Steps<Ending | undefined> {
    const [problem, finder, trial] = [this.#problem, this.#finder, this.#trial];
    for (let rejections = 0; rejections < MAX_REJECTIONS; rejections++) {
      const limit = this.#exhausted();
      if (limit) return limit;
      if (!(finder.length <= this.#radius)) finder.solveWithin(this.#radius);
      const { gain, slope, length, z } = finder;
      if (!(gain > hidden / 4)) {
        if (rejections > 0 || !(length > this.#radius / 2)) break;
        // The region is too small for any step in it to show, as at a start far smaller than the solution.
        this.#radius *= 1000;
        finder.solve(0);
        if (this.#radius < Infinity) rejections--;
        continue;
      }
      yield problem.region.place(problem.x, this.#scale, z, trial);
      const norm = problem.evaluate(trial);
      const achieved = (1 - norm / problem.norm) * (1 + norm / problem.norm);
      const ratio = achieved / gain;
      if (ratio > GOOD) this.#radius = Math.max(this.#radius, 2 * length);
      else if (!(ratio > POOR)) {
        // The minimum of the parabola through the two costs and the first slope.
        const fraction = slope / (2 * slope - achieved);
        this.#radius = length * (fraction > 0.1 ? Math.min(fraction, 0.5) : 0.1);
      }
      if (ratio > SUFFICIENT) {
        this.#idleSteps = achieved < IDLE_GAIN ? this.#idleSteps + 1 : 0;
        // Moré's scale is relative to the residuals.
        if (!this.#typical) this.#radius *= problem.norm / norm;
        problem.accept(trial, norm);
        return undefined;
      }
    }
    return 'stalled';
  }
}

/**
 * Runs a fit. Moré's scaling lets a parameter with little effect at the start run off to where it has none, so a run that
 * stalls or loses a parameter is repeated with each parameter measured against its starting size.
 * `complete` adds the caller's own fields to the result, whether it is returned or thrown.
 */
export function* levenbergMarquardt<Result extends Outcome>(
  problem: Problem,
  complete: (fit: NonlinearFit) => Result,
): Steps<Result> {
  const { where, settings, typical } = problem;
  const deadline = new Deadline(settings.timeLimit);
  const start = problem.x.slice();
  let ending = yield* new Descent(problem, deadline, typical).run(start);
  let fit = problem.result(ending !== 'undefined');
  const isDoubtful = ending === 'converged' ? fit.undetermined.length > 0 : ['stalled', 'undefined'].includes(ending);
  if (isDoubtful && !typical && problem.iterations > 0 && problem.norm > problem.noise) {
    const { norm } = problem;
    const sizes = start.map((value) => Math.abs(value) || 1);
    const second = yield* new Descent(problem, deadline, sizes).run(start);
    const margin = second === 'converged' && ending !== 'converged' ? NEARLY_DONE : -NEARLY_DONE;
    if (problem.norm < norm * (1 + margin)) [ending, fit] = [second, problem.result(second !== 'undefined')];
    else if (second === 'stopped') ending = second;
    fit.iterations = problem.iterations;
    fit.evaluations = problem.evaluations;
  }
  const row = ending === 'stopped' ? -1 : problem.overwhelmingRow;
  if (row >= 0) {
    const reason = `the residual in row ${row} is so large that its rounding hides the others; leave that point out`;
    return giveUp(where, reason, complete(fit), settings.onFailure);
  }
  if (ending === 'converged') return complete(fit);
  return giveUp(where, ENDINGS[ending], complete(fit), ending === 'stopped' ? 'return' : settings.onFailure);
}

/** Runs a fit whose residuals are computed on demand. */
export function solveProblem<Result extends Outcome>(
  problem: Problem,
  complete: (fit: NonlinearFit) => Result,
): Result {
  const steps = levenbergMarquardt(problem, complete);
  let next = steps.next();
  while (!next.done) next = steps.next();
  return next.value;
}
