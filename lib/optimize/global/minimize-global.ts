// A global search in a box: evolves a population until it agrees, then polishes the best point with a local method.
import { takeNumber } from '../../core/callback.js';
import { checkBoolean, checkFunction, checkNonNegative, integerIn, invalid } from '../../core/check.js';
import { Deadline, type FailureOptions, type Outcome, giveUp } from '../../core/convergence.js';
import { ArgumentError } from '../../core/errors.js';
import { type Checked, type OptionChecks, checkOptions } from '../../core/options.js';
import { type VectorLike, findNonFinite, toFiniteVector } from '../../core/vector-input.js';
import { RANDOM_OPTIONS, type RandomOptions, chooseRng } from '../../random/options.js';
import { type Limits, type LinearConstraints, toLimits } from '../limits.js';
import { Problem } from '../local/problem.js';
import { minimizeLocally } from '../minimize.js';
import { MINIMIZE_OPTIONS, type MinimizeProgress, type NonlinearConstraint, type Objective } from '../options.js';
import { Constraints } from '../sqp/constraints.js';
import { type Member, Population } from './evolution.js';

/** Options of {@link minimizeGlobal}. Without `seed` or `rng`, the seed is 0, so a run can be repeated. */
export interface GlobalOptions extends RandomOptions, FailureOptions {
  /** Linear constraints. */
  linear?: LinearConstraints;
  /** Nonlinear constraints. A random search suits inequalities far better than equalities. */
  constraints?: readonly NonlinearConstraint[];
  /** The number of points that evolve; more are slower and surer. Default 40 + 10n. */
  population?: number;
  /** The search goes on until the points agree to this share of the box, or their values to its square. Default 1e-4. */
  rtol?: number;
  /** Whether to finish with `minimize` from the best point. Without it, equalities hold only roughly. Default true. */
  polish?: boolean;
  /** The most generations. Default 2000 + 200n. */
  maxIterations?: number;
  /** The most calls of f. No limit by default. */
  maxEvaluations?: number;
  /** The most time for the search, in milliseconds, and again for the polish. */
  timeLimit?: number;
  /** Called with the best point after each generation. Return `false` to stop. */
  onProgress?: (progress: MinimizeProgress) => unknown;
}

/** What {@link minimizeGlobal} returns. */
export interface GlobalMinimum extends Outcome {
  /** The best point found. */
  x: Float64Array;
  /** f(x). */
  value: number;
  /** The largest violation of a constraint. */
  violation: number;
  /** Whether x passed the local test of optimality of `minimize`. */
  polished: boolean;
  /** The number of generations. */
  iterations: number;
  /** The number of calls of f. */
  evaluations: number;
}

const { linear, constraints, maxIterations, maxEvaluations, timeLimit, onProgress, onFailure } = MINIMIZE_OPTIONS;
const OPTIONS = {
  ...RANDOM_OPTIONS,
  ...{ linear, constraints, maxIterations, maxEvaluations, timeLimit, onProgress, onFailure },
  population: integerIn(4, 1e6),
  rtol: checkNonNegative,
  polish: checkBoolean,
} satisfies OptionChecks<GlobalOptions>;

type Settings = Checked<typeof OPTIONS>;

const WHERE = 'minimizeGlobal';
const STOPPED = 'onProgress asked to stop';
const SPENT = 'maxEvaluations or timeLimit was reached before the population agreed; raise it, or loosen rtol';
const INFEASIBLE = 'no feasible point was found; check the limits';

/** A population has gathered when its points, or its values, differ by this many times `rtol` of their own size. */
const GATHERED = 100;

/** One that agrees on the scale of the box, but has not gathered, runs for at most this many times as long. */
const OVERTIME = 3;

/** A population that has seen only one value searches on for this many generations, in case f has a narrow well. */
const LEVEL_GENERATIONS = 200;

/** Equalities are met to this share of their first spread during the search, and then exactly by the polish. */
const EQUALITY_SLACK = 1e-3;

/**
 * The least value of f in the box from `lower` to `upper`, sought by differential evolution and polished by
 * {@link minimize}. f need not be smooth, and NaN counts as high. No finite search can prove that a minimum is global:
 * `converged` means that the population agreed on it. Try other seeds, or a larger `population`, to gain confidence.
 *
 * @throws `ConvergenceError` at a limit, if f is seen to fall without limit, or if no feasible point with a finite value is found.
 * @example
 * ```js
 * import { minimizeGlobal } from 'householder/optimize';
 * const rastrigin = (x) => x.reduce((sum, v) => sum + v * v + 10 - 10 * Math.cos(2 * Math.PI * v), 0);
 * console.log(minimizeGlobal(rastrigin, [-5, -5, -5], [4, 4, 4], { seed: 1 }).value); // 0
 * ```
 */
export function minimizeGlobal(
  f: Objective,
  lower: VectorLike,
  upper: VectorLike,
  options?: GlobalOptions,
): GlobalMinimum {
  checkFunction(WHERE, 'f', f);
  const given = { lower: toFiniteVector(WHERE, 'lower', lower), upper: toFiniteVector(WHERE, 'upper', upper) };
  const box = toLimits(WHERE, '', given, given.lower.length);
  if (box.lower.length === 0) throw invalid(WHERE, 'lower', 'a vector with at least one entry', lower);
  if (findNonFinite(box.upper.map((high, i) => high - box.lower[i])) >= 0)
    throw new ArgumentError(`${WHERE}: the box is too wide for a double`);
  const settings = checkOptions(WHERE, options, OPTIONS);
  const search = new Search(f, box, settings);
  let failure = search.run();
  const result = search.result();
  if (!Number.isFinite(result.value)) failure ??= `the best value found is ${result.value}; check f and the box`;
  if (settings.polish !== false) failure ??= polish(f, box, settings, result);
  else if (search.population.best.violation > 0) failure ??= INFEASIBLE;
  return failure ? giveUp(WHERE, failure, result, failure === STOPPED ? 'return' : settings.onFailure) : result;
}

/** Improves the result with a local method. Returns why it is no minimum, if it proves not to be. */
function polish(f: Objective, box: Limits, settings: Settings, result: GlobalMinimum): string | undefined {
  const { linear, constraints, timeLimit, maxEvaluations = Infinity } = settings;
  const region = { ...box, linear, constraints, timeLimit, onFailure: 'return' } as const;
  // One evaluation is kept for the point that a projection may give.
  const budget = maxEvaluations - result.evaluations - 1;
  if (budget >= 1) {
    const local = minimizeLocally(WHERE, f, result.x, { ...region, maxEvaluations: budget });
    const { x, value, violation, converged } = local;
    result.evaluations += local.evaluations;
    if (converged || (violation <= result.violation && (value <= result.value || violation < result.violation)))
      Object.assign(result, { x, value, violation, polished: converged });
    if (local.status === 'unbounded') return 'f falls without limit inside the box, as at a pole; leave that point out';
  }
  if (result.polished || result.violation === 0) return undefined;
  if (budget < 0) return SPENT;

  // The search meets equalities only roughly. The nearest feasible point is a smooth problem, even if f is not smooth.
  const scale = box.upper.map((high, i) => high - box.lower[i] || 1);
  const distance: Objective = (x) => x.reduce((sum, entry, i) => sum + ((entry - result.x[i]) / scale[i]) ** 2, 0);
  const nearest = minimizeLocally(WHERE, distance, result.x, region);
  if (!nearest.converged) return INFEASIBLE;
  result.evaluations++;
  const value = takeNumber(WHERE, 'f', f(nearest.x.slice()));
  if (!Number.isFinite(value)) return INFEASIBLE;
  Object.assign(result, { x: nearest.x, value, violation: nearest.violation });
  return undefined;
}

class Search {
  readonly population: Population;
  readonly #f: Objective;
  readonly #settings: Settings;
  readonly #constraints: Constraints | undefined;
  readonly #deadline: Deadline;
  readonly #argument: Float64Array;
  /** The size of each constraint's violation in the first population. */
  readonly #scales: number[] = [];
  #iterations = 0;
  #evaluations = 0;

  constructor(f: Objective, box: Limits, settings: Settings) {
    const { linear, constraints, population = 40 + 10 * box.lower.length } = settings;
    this.#f = f;
    this.#settings = settings;
    this.#deadline = new Deadline(settings.timeLimit);
    this.#argument = box.lower.slice();
    this.population = new Population(WHERE, population, box, chooseRng(WHERE, settings, 0));
    if (!linear && !constraints) return;
    const rows = (this.#constraints = new Constraints(new Problem(WHERE, f, box.lower, { linear, constraints })));
    const samples = this.population.members.map(({ x }) => {
      rows.evaluate(x, rows.values);
      return rows.values.map((_, row) => rows.violation(row));
    });
    for (let row = 0; row < rows.count; row++) {
      const sizes = samples.map((violations) => violations[row]).filter((size) => size > 0 && size < Infinity);
      this.#scales.push(sizes.sort((a, b) => a - b)[sizes.length >> 1] ?? 1);
    }
  }

  readonly #score = (member: Member): boolean => {
    const { maxEvaluations = Infinity } = this.#settings;
    if (this.#evaluations >= maxEvaluations || (this.#evaluations > 0 && this.#deadline.passed)) return false;
    const [f, rows] = [this.#f, this.#constraints];
    this.#evaluations++;
    this.#argument.set(member.x);
    const value = takeNumber(WHERE, 'f', f(this.#argument));
    member.value = Number.isNaN(value) ? Infinity : value;
    member.violation = member.value === Infinity || (rows && !rows.evaluate(member.x, rows.values)) ? Infinity : 0;
    if (!rows || member.violation > 0) return true;
    this.#scales.forEach((scale, row) => {
      member.violation += Math.max(
        rows.violation(row) / scale - (rows.lower[row] === rows.upper[row] ? EQUALITY_SLACK : 0),
        0,
      );
    });
    return true;
  };

  /** Returns why the search failed, if it did. */
  run(): string | undefined {
    const { population } = this;
    const { rtol = 1e-4, maxIterations = 2000 + 200 * this.#argument.length, onProgress } = this.#settings;
    if (!population.members.every(this.#score)) return SPENT;
    // A quartile, since the worst first values may be astronomical.
    const typical = population.members.map(({ value }) => value).sort((a, b) => a - b || 0)[
      population.members.length >> 2
    ];
    let agreedAt = Infinity;
    while (this.#iterations < Math.min(maxIterations, OVERTIME * agreedAt)) {
      if (!population.evolve(this.#score)) return agreedAt < Infinity ? undefined : SPENT;
      this.#iterations++;
      if (onProgress) {
        const { x, value, violation, iterations, evaluations } = this.result();
        if (onProgress({ x, value, violation, iterations, evaluations }) === false) return STOPPED;
      }
      const { best } = population;
      const range = Math.abs(typical - best.value);
      const gap = rtol * rtol * (range < Infinity ? range : Math.abs(best.value));
      const agrees = population.members.every(
        ({ value, violation }) => violation === best.violation && !(value - best.value > gap),
      );
      const hasSeenChange = best.value !== typical || this.#iterations >= LEVEL_GENERATIONS;
      if (best.value === -Infinity) return undefined;
      if (!(agrees && hasSeenChange) && population.spread > rtol) continue;
      // In a box that is far too wide, a tiny share of it can still hold many minima.
      if (population.hasGathered(GATHERED * rtol)) return undefined;
      agreedAt = Math.min(agreedAt, this.#iterations);
    }
    return agreedAt < Infinity
      ? undefined
      : 'maxIterations was reached before the population agreed; raise it, or loosen rtol';
  }

  result(): GlobalMinimum {
    const { x, value } = this.population.best;
    const rows = this.#constraints;
    rows?.evaluate(x, rows.values);
    const counts = { iterations: this.#iterations, evaluations: this.#evaluations };
    return {
      x: x.slice(),
      value,
      violation: rows?.largestViolation() ?? 0,
      polished: false,
      ...counts,
      converged: true,
    };
  }
}
