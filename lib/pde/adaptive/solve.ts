// Time-dependent systems in two space dimensions, by local uniform grid refinement and BDF2 (Blom, Trompert and
// Verwer, ACM Trans. Math. Software 22, 1996).
import { checkFinite, invalid } from '../../core/check.js';
import { giveUp } from '../../core/convergence.js';
import { checkMemory } from '../../core/memory.js';
import { checkNamed, checkOptions } from '../../core/options.js';
import { findInterval, maxAbs } from '../../core/vector.js';
import { copyIncreasing } from '../one-dimension/lines/problem.js';
import { createBaseGrid } from './domain.js';
import type { Grid } from './grid.js';
import { checkLevelMemory } from './linearization.js';
import { March, type State } from './march.js';
import { ROUNDED_ZERO, SCALE_RANGE } from './monitors.js';
import { type AdaptiveProblem2d, type CheckedProblem, NEEDED, PROBLEM, RUN_OPTIONS, WHERE } from './problem.js';
import { type AdaptiveProfile, type AdaptiveSolution2d, SLACK, createProfile } from './solution.js';

const STOPPED = 'stopped by onProgress';
const ROUGH_RUN = { maxLevels: 1, timeTolerance: 0.2, maxSteps: 1000 };

/**
 * Solves F(t, x, y, u, u_t, u_x, u_y, u_xx, u_xy, u_yy) = 0, with G(t, x, y, u, u_t, u_x, u_y) = 0 on the boundary of a
 * rectangle or of any union of cells of its grid. The system should be parabolic, though some components may be
 * elliptic or algebraic; it must not be hyperbolic. At every step, nested subgrids of half the spacing are laid over
 * the cells where the solution bends most.
 *
 * The method is of second order in space and time. The tolerances bound monitors, not the error: that is roughly
 * proportional to `spaceTolerance` and to the square of `timeTolerance`. If `maxLevels` is too few, the run goes on,
 * and its result has `resolved: false` and a `warning`.
 *
 * @throws `ConvergenceError` if no step succeeds or a budget runs out; its `result` can be resumed. `LimitError` if a
 *   grid is too large for memory. `ArgumentError` for a domain that {@link checkAdaptiveDomain} refuses.
 * @example
 * // A hot spot spreads in a plate whose edges are kept cold.
 * const plate = solveAdaptive2d({
 *   components: 1,
 *   x: [-1, 1],
 *   y: [-1, 1],
 *   grid: [21, 21],
 *   times: [0, 0.01],
 *   maxLevels: 4,
 *   equation: ({ ut, uxx, uyy }, out) => (out[0] = ut[0] - uxx[0] - uyy[0]),
 *   boundary: ({ u }, out) => (out[0] = u[0]),
 *   initial: (x, y, out) => (out[0] = Math.exp(-25 * (x * x + y * y))),
 * });
 * console.log(plate.at(0, 0, 0.01)[0], plate.final.levels.length); // about 0.5
 */
export function solveAdaptive2d(problem: AdaptiveProblem2d): AdaptiveSolution2d {
  const checked = checkNamed(WHERE, problem, PROBLEM, NEEDED);
  checkLevelMemory(checked.grid[0] * checked.grid[1], checked.components);
  return run(checked, createBaseGrid(WHERE, checked), undefined);
}

/** A start from zero gives the default `scale` nothing to go by, so a rough run on the base grid finds a size first. */
function firstMarch(problem: CheckedProblem, base: Grid): March {
  const march = new March(problem, base, undefined);
  if (problem.scale !== undefined || maxAbs(march.state.levels[0].u) > ROUNDED_ZERO) return march;
  const began = performance.now();
  const rough = new March({ ...problem, ...ROUGH_RUN }, base, undefined);
  const end = problem.times[problem.times.length - 1];
  let unit = 0;
  for (let failure = rough.start(); failure === undefined; failure = rough.advance(end)) {
    unit = Math.max(unit, SCALE_RANGE * maxAbs(rough.state.levels[0].u));
    if (unit >= 1) return march;
    if (rough.state.t < end) continue;
    const timeLimit = Math.max((problem.timeLimit ?? Infinity) - (performance.now() - began), Number.MIN_VALUE);
    return unit > 0 ? new March({ ...problem, timeLimit }, base, undefined, unit) : march;
  }
  return march;
}

function run(problem: CheckedProblem, base: Grid, past: State | undefined): AdaptiveSolution2d {
  // A profile has its values twice, and the places and cells of its points.
  checkMemory(WHERE, problem.times.length * base.size * (16 * problem.components + 32));
  const march = past ? new March(problem, base, past) : firstMarch(problem, base);
  const profiles: AdaptiveProfile[] = [];
  const failure = march.start() ?? advance(march, problem, profiles);
  const { state, shortfall } = march;
  if (profiles.at(-1)?.t !== state.t) profiles.push(createProfile(state.t, state.levels));
  const times = Float64Array.from(profiles, ({ t }) => t);
  const profile = (t: number): AdaptiveProfile => profiles[findTime(times, t)];
  const solution: AdaptiveSolution2d = {
    converged: true,
    resolved: shortfall.monitor === 0,
    times: times.slice(),
    final: profiles[profiles.length - 1],
    stats: march.stats,
    at: (x, y, t) => profile(t).at(x, y),
    profile,
    resume: (later, options) => run(continuation(problem, state.t, later, options), base, state),
  };
  if (!solution.resolved) solution.warning = describeShortfall(shortfall.monitor, shortfall.since);
  if (failure === undefined) return solution;
  if (failure === STOPPED) return giveUp(WHERE, `${STOPPED} at t = ${state.t}`, solution, 'return');
  return giveUp(WHERE, failure, solution, problem.onFailure);
}

/** Steps to the last time, keeping profiles on the way. Returns the reason for ending early. */
function advance(march: March, { times, onProgress }: CheckedProblem, profiles: AdaptiveProfile[]): string | undefined {
  profiles.push(createProfile(march.state.t, march.state.levels));
  while (profiles.length < times.length) {
    const failure = march.advance(times[profiles.length]);
    if (failure !== undefined) return failure;
    const { t, step, levels } = march.state;
    const isOutput = t === times[profiles.length];
    if (isOutput) profiles.push(createProfile(t, levels));
    if (!onProgress) continue;
    const nextStep = march.plan(times.at(profiles.length) ?? t);
    const answer = onProgress({ t, step, nextStep, isOutput, profile: createProfile(t, levels), stats: march.stats });
    if (answer === false && profiles.length < times.length) return STOPPED;
  }
  return undefined;
}

function findTime(times: Float64Array, t: number): number {
  const before = findInterval(times, checkFinite(WHERE, 't', t));
  const nearest = Math.abs(times[before + 1] - t) < Math.abs(times[before] - t) ? before + 1 : before;
  if (Math.abs(times[nearest] - t) <= SLACK * Math.abs(t)) return nearest;
  throw invalid(WHERE, 't', `one of the times that were kept, such as ${times[nearest]}`, t);
}

function continuation(problem: CheckedProblem, t: number, later: unknown, options: unknown): CheckedProblem {
  const where = `${WHERE}(…).resume`;
  const ahead = copyIncreasing(where, 'times', later);
  if (!(ahead[0] >= t && ahead[ahead.length - 1] > t)) throw invalid(where, 'times[0]', `after ${t}`, ahead[0]);
  const times = PROBLEM.times(where, 'times', [t, ...ahead.filter((time) => time > t)]);
  return { ...problem, firstStep: undefined, ...checkOptions(where, options, RUN_OPTIONS), times };
}

function describeShortfall(monitor: number, since: number): string {
  // Each level divides the second differences of a smooth solution by four.
  const missing = Math.ceil(Math.log2(monitor) / 2);
  return (
    `${WHERE}: maxLevels was too few, first at t = ${since}: the space monitor reached ${monitor.toPrecision(3)} ` +
    `times its limit; raise maxLevels by at least ${missing}, or loosen spaceTolerance`
  );
}
