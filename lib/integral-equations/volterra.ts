// Volterra equations of both kinds, linear or not. Each mesh is solved twice, the second time with halved steps; the
// difference is the error, and the steps that resolve the solution worst are divided.
import { takeNumber } from '../core/callback.js';
import {
  checkCount,
  checkFinite,
  checkFunction,
  checkLimit,
  checkNonNegative,
  integerIn,
  invalid,
  oneOf,
} from '../core/check.js';
import { Deadline, type FailureOptions, checkOnFailure, giveUp } from '../core/convergence.js';
import { ArgumentError, SingularMatrixError } from '../core/errors.js';
import { EPSILON } from '../core/float.js';
import { type Checked, type OptionChecks, checkOptions } from '../core/options.js';
import type { VectorLike } from '../core/vector-input.js';
import { maxAbs } from '../core/vector.js';
import { DEFAULT_RTOL } from './refine.js';
import { cutAt, roughPoints } from './rough-points.js';
import { type EquationSolution, type Kernel, SolutionFunction, evenMesh, toFunction, toInterval } from './solution.js';
import { Pass, Scheme, type VolterraEquation } from './volterra-steps.js';

/** Options of {@link solveVolterra}. */
export interface VolterraOptions extends FailureOptions {
  /** 2 (the default) solves u(x) = rhs(x) + ∫ₐˣ; 1 solves ∫ₐˣ = rhs(x), which needs rhs(a) = 0. */
  kind?: 1 | 2;
  /** α from 0 to below 1: the integrand has the further factor (x − t)^−α, as in Abel's equation. 0 by default. */
  singularity?: number;
  /** The tolerance, relative to the largest |u|; 1e-8 by default. */
  rtol?: number;
  /** The absolute tolerance, 0 by default. */
  atol?: number;
  /** The collocation points in each step, which is the order of convergence; 8 by default. */
  order?: number;
  /** Takes this many equal steps, to no tolerance; `error` is still estimated. Few steps of low order smooth noisy data. */
  steps?: number;
  /** The most calls of the kernel, a hundred million by default. A pass costs the square of its steps. */
  maxEvaluations?: number;
  /** No new step starts after this many milliseconds. */
  timeLimit?: number;
}

/** Options of {@link solveNonlinearVolterra}. */
export interface NonlinearVolterraOptions extends VolterraOptions {
  /** For the first kind, a guess at u(a), which selects among several solutions; 1 by default. */
  guess?: number;
}

const MAX_STEPS = 20_000;

function checkSingularity(where: string, name: string, value: unknown): number {
  if (typeof value !== 'number' || !(value >= 0 && value < 1)) throw invalid(where, name, 'from 0 to below 1', value);
  return value;
}

const OPTIONS = {
  kind: oneOf(1, 2),
  singularity: checkSingularity,
  rtol: checkNonNegative,
  atol: checkNonNegative,
  order: integerIn(1, 16),
  steps: integerIn(1, MAX_STEPS),
  maxEvaluations: checkCount,
  timeLimit: checkLimit,
  onFailure: checkOnFailure,
} satisfies OptionChecks<VolterraOptions>;
const NONLINEAR_OPTIONS = { ...OPTIONS, guess: checkFinite } satisfies OptionChecks<NonlinearVolterraOptions>;

const FIRST_STEPS = 4;
/** The error as a multiple of the change on halving the steps, which allows for convergence as slow as h^0.3. */
const SAFETY = 5;
/** A rough first step is cut at this many successive halves at once, since solutions are often singular there. */
const GRADING = 4;
/** Refinement ends after this many rounds in a row without a smaller error. */
const PATIENCE = 12;
/** No step is narrower than this fraction of its distance from the start. */
const NARROWEST = 1e-10;
const MAX_ROUNDS = 300;

const halved = (edges: readonly number[]): number[] =>
  edges.flatMap((s, k) => (k > 0 ? [(edges[k - 1] + s) / 2, s] : [s]));

/** The largest difference in each step of the coarse pass, at its start and at the nodes of the fine one. */
function differences(coarse: Pass, fine: Pass): number[] {
  const count = fine.nodes.length / coarse.steps;
  return Array.from({ length: coarse.steps }, (_, k) => {
    let largest = Math.abs(coarse.at(coarse.edges[k], k) - fine.at(coarse.edges[k], 2 * k));
    for (let i = k * count; i < (k + 1) * count; i++)
      largest = Math.max(largest, Math.abs(coarse.at(fine.nodes[i], k) - fine.values[i]));
    return largest;
  });
}

function divided(edges: readonly number[], isMarked: (k: number) => boolean): number[] {
  return edges.flatMap((s, end) => {
    if (end === 0 || !isMarked(end - 1) || s - edges[end - 1] < NARROWEST * s) return [s];
    if (end > 1) return [(edges[end - 1] + s) / 2, s];
    return Array.from({ length: GRADING + 1 }, (_, j) => s / 2 ** (GRADING - j));
  });
}

type Settings = Checked<typeof NONLINEAR_OPTIONS>;
type Attempt = { pass: Pass; error: number; reason?: string };

function refineSteps(
  equation: VolterraEquation,
  a: number,
  first: number[],
  settings: Settings,
  isSpent: () => boolean,
): Attempt {
  const { rtol = DEFAULT_RTOL, atol = 0, order = 8, steps } = settings;
  const scheme = new Scheme(equation, order);
  let edges = first;
  let best: Attempt | undefined;
  for (let round = 0, lastGain = 0; ; round++) {
    const coarse = new Pass(equation, scheme, edges, isSpent);
    const fine = coarse.isComplete ? new Pass(equation, scheme, halved(edges), isSpent) : coarse;
    const changes = fine.isComplete ? differences(coarse, fine) : [Infinity];
    const scale = maxAbs(fine.values);
    const error = SAFETY * Math.max(...changes) + (16 * EPSILON * scale || 0);
    if (steps && fine.isComplete) return { pass: coarse, error };
    if (error <= Math.max(atol, rtol * scale)) return { pass: fine, error };
    if (!best || error < best.error || best.error === Infinity) [best, lastGain] = [{ pass: fine, error }, round];

    // Errors made early are carried along, so steps are judged by their own roughness; all are divided if that stalls.
    const tails = changes.map((change, k) => (order > 2 ? scheme.basis.tail(coarse.values, k * order) : change));
    const threshold = round - lastGain > PATIENCE / 2 && round % 3 === 0 ? 0 : Math.max(...tails) / 16;
    const failed = fine === coarse ? coarse.steps : fine.steps >> 1;
    const next = divided(edges, (k) => (fine.isComplete ? tails[k] >= threshold : k === failed));
    const isStuck = next.length === edges.length || round - lastGain >= PATIENCE || round >= MAX_ROUNDS;
    if (steps || isStuck || isSpent() || next.length > MAX_STEPS) {
      const state = `with an error of ${best.error.toPrecision(2)}`;
      if (isSpent()) return { ...best, reason: `maxEvaluations or timeLimit ran out ${state}; raise it, or rtol` };
      const place = a + edges[fine.isComplete ? tails.indexOf(Math.max(...tails)) : failed];
      const cause = fine.isComplete ? `refinement stalls ${state}` : 'no step can be taken';
      return { ...best, reason: `${cause} near x = ${place}; the solution may be unbounded there, or rtol too small` };
    }
    edges = next;
  }
}

type Integrand = (x: number, t: number, u: number) => number;

function solveEquation(
  where: string,
  integrand: Integrand,
  isLinear: boolean,
  rhs: (x: number) => number,
  [a, b]: number[],
  settings: Settings,
): EquationSolution {
  const { kind = 2, singularity = 0, guess = 1, maxEvaluations = 1e8, onFailure } = settings;
  if (settings.steps && (settings.rtol ?? settings.atol) !== undefined)
    throw new ArgumentError(`${where}: give steps or a tolerance, not both`);
  const g = toFunction(where, 'rhs', rhs);
  // Noisy data, which fixed steps are for, need not start at exactly 0.
  if (
    kind === 1 &&
    !settings.steps &&
    Math.abs(g(a)) > 1e-12 * Math.max(...evenMesh(a, b, 7).map((x) => Math.abs(g(x))))
  ) {
    throw invalid(where, `rhs(${a})`, '0 in an equation of the first kind', g(a));
  }
  let evaluations = 0;
  const toX = (s: number): number => Math.min(a + s, b);
  const counted: Integrand = (s, t, u) => {
    evaluations++;
    return integrand(toX(s), toX(t), u);
  };
  const slope = (s: number, t: number, u: number, size: number): number => {
    if (isLinear) return counted(s, t, 1);
    const step = u + Math.sqrt(EPSILON) * (size || 1) - u;
    return (counted(s, t, u + step) - counted(s, t, u)) / step;
  };
  // A right-hand side that switches at b itself is taken from the left.
  const last = Math.max(a, b - EPSILON * Math.abs(b || a));
  const equation = {
    where,
    kind,
    singularity,
    integrand: counted,
    slope,
    rhs: (s: number) => g(Math.min(a + s, last)),
    guess: isLinear ? 0 : guess,
  };
  // The first kind differentiates the right-hand side, so its kinks are located as closely as rounding allows.
  const rtol = kind === 1 ? 0 : (settings.rtol ?? DEFAULT_RTOL);
  const rough = settings.steps ? [] : roughPoints(where, rhs, [a, b], rtol);
  // The last point of a step is its end, which must not round to the far side of a jump.
  const cuts = rough.map((x) => (toX(x - a) > x ? (x - a) * (1 - EPSILON) : x - a));
  const first = cutAt(evenMesh(0, b - a, settings.steps ?? FIRST_STEPS), cuts);
  const deadline = new Deadline(settings.timeLimit);
  const { pass, error, reason } = refineSteps(
    equation,
    a,
    first,
    settings,
    () => evaluations >= maxEvaluations || deadline.passed,
  );
  const at = (x: number): number => pass.at(x - a);
  const fields = { nodes: pass.nodes.map(toX), values: pass.values.slice(), error, evaluations, converged: true };
  const solution = Object.assign(new SolutionFunction(Array.from(pass.edges, toX), at), fields);
  return reason ? giveUp(where, reason, solution, onFailure) : solution;
}

const DIAGONAL_SAMPLES = 64;

/** An equation of the first kind is solved, in effect, by dividing its derivative by the kernel's diagonal. */
function checkDiagonal(where: string, integrand: Integrand, a: number, b: number): void {
  const points = evenMesh(a, b, DIAGONAL_SAMPLES);
  const signs = points.map((x) => Math.sign(integrand(x, x, 1)));
  const bad = signs.findIndex((sign, i) => sign === 0 || sign === -signs[i - 1]);
  if (bad < 0) return;
  throw new SingularMatrixError(
    `${where}: kernel(x, x) vanishes near x = ${points[bad]}; differentiate the equation until it does not`,
  );
}

/**
 * Solves u(x) = rhs(x) + ∫ₐˣ kernel(x, t) u(t) dt on [a, b], or the equation of the first kind. The kernel is smooth and
 * called only for t ≤ x; a weak singularity goes in `singularity`. The result is a piecewise polynomial, and must be bounded.
 *
 * @throws `SingularMatrixError` if kernel(x, x) vanishes in an equation of the first kind; `ConvergenceError`, naming
 * the place, if the tolerance is missed.
 * @example
 * solveVolterra((x, t) => t - x, (x) => x, [0, 10]).at(2); // sin 2
 */
export function solveVolterra(
  kernel: Kernel,
  rhs: (x: number) => number,
  interval: VectorLike,
  options?: VolterraOptions,
): EquationSolution {
  const where = 'solveVolterra';
  checkFunction(where, 'kernel', kernel);
  const [a, b] = toInterval(where, 'interval', interval);
  const settings = checkOptions(where, options, OPTIONS);
  const integrand: Integrand = (x, t, u) => takeNumber(where, 'kernel', kernel(x, t)) * u;
  if (settings.kind === 1) checkDiagonal(where, integrand, a, b);
  const solution = solveEquation(where, integrand, true, rhs, [a, b], settings);
  if (settings.kind === 1) solution.evaluations += DIAGONAL_SAMPLES + 1;
  return solution;
}

/**
 * Solves u(x) = rhs(x) + ∫ₐˣ integrand(x, t, u(t)) dt on [a, b], or the equation of the first kind, as `solveVolterra`
 * does, with Newton's method in each step.
 *
 * @throws `ConvergenceError`, naming the place, if the solution blows up or the tolerance is missed.
 * @example
 * solveNonlinearVolterra((x, t, u) => 1 + u * u, () => 0, [0, 1]).at(1); // tan 1
 */
export function solveNonlinearVolterra(
  integrand: (x: number, t: number, u: number) => number,
  rhs: (x: number) => number,
  interval: VectorLike,
  options?: NonlinearVolterraOptions,
): EquationSolution {
  const where = 'solveNonlinearVolterra';
  checkFunction(where, 'integrand', integrand);
  const checked: Integrand = (x, t, u) => takeNumber(where, 'integrand', integrand(x, t, u));
  return solveEquation(
    where,
    checked,
    false,
    rhs,
    toInterval(where, 'interval', interval),
    checkOptions(where, options, NONLINEAR_OPTIONS),
  );
}
