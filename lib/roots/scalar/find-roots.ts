// Several real roots: all those in an interval, or one near each guess.
import { takeNumber } from '../../core/callback.js';
import { checkCount, checkFunction, checkNonNegative, integerIn, invalid } from '../../core/check.js';
import { type FailureOptions, type Outcome, checkOnFailure, giveUp } from '../../core/convergence.js';
import { EPSILON } from '../../core/float.js';
import { type Checked, type OptionChecks, checkOptions } from '../../core/options.js';
import { patternless } from '../../core/per-variable.js';
import { type VectorLike, copyFiniteVector, toFinitePair } from '../../core/vector-input.js';
import { brent } from './brent.js';
import { FIRST_STEP, type Sample, Scanner, UNDERFLOWING, searchOutward } from './scan.js';
import { drive } from './open.js';
import { hasUnderflowed } from './underflow.js';

/** Options of {@link findRootsNear}. */
export interface RootsNearOptions extends FailureOptions {
  /** The relative tolerance on each root. By default, and at least, 4.4e-16. */
  rtol?: number;
  /** The absolute tolerance on each root. Default 0. */
  atol?: number;
  /** The most calls of f. Default 1,000,000. */
  maxEvaluations?: number;
}

/** Options of {@link findRoots}. */
export interface FindRootsOptions extends RootsNearOptions {
  /** The number of samples before any refinement; a feature narrower than their spacing may be missed. Default 400. */
  samples?: number;
}

/** What {@link findRoots} and {@link findRootsNear} return. */
export interface RootsResult extends Outcome {
  /** The roots: ascending from `findRoots`, and in the order of the guesses from `findRootsNear`. */
  roots: Float64Array;
  /** The number of calls of f. */
  evaluations: number;
}

const NEAR_OPTIONS = {
  rtol: checkNonNegative,
  atol: checkNonNegative,
  maxEvaluations: checkCount,
  onFailure: checkOnFailure,
} satisfies OptionChecks<RootsNearOptions>;

const OPTIONS = { ...NEAR_OPTIONS, samples: integerIn(4, 1e7) } satisfies OptionChecks<FindRootsOptions>;

/** A stretch is resolved once a parabola predicts f to this share of its size there. */
const RESOLUTION = 0.02;

/** Cells stay this wide, relative to x, so that a pole in one can be told from a root. */
const NARROWEST = 1e-10;

/** Where f underflows over more than this share of the interval, it hides any root. */
const WIDEST_UNDERFLOW = 1e-8;

const MAX_DEPTH = 40;
const SPENT = 'maxEvaluations was reached, so roots may be missing; raise it, or take a shorter interval';

function createScanner(where: string, f: (x: number) => number, settings: Checked<typeof NEAR_OPTIONS>): Scanner {
  const { rtol = 0, atol = 0, maxEvaluations = 1_000_000 } = settings;
  return new Scanner(where, f, { method: brent, rtol, atol, maxEvaluations, maxIterations: Infinity });
}

/**
 * All the roots of f in an interval, each once. f is sampled, ever more finely where it bends, and every sign change
 * and every dip of |f| is followed up, so close pairs and double roots are found, and poles and jumps left out. No
 * sampling can promise to see a spike between its points.
 *
 * @throws `ConvergenceError`, with the roots found, at `maxEvaluations`, if f is NaN throughout, or if it underflows
 * over an inner stretch.
 * @example
 * ```js
 * import { findRoots } from 'householder/roots';
 * console.log(findRoots((x) => Math.tan(x) - x, [1, 11]).roots); // 4.4934095, 7.7252518, 10.9041217
 * ```
 */
export function findRoots(f: (x: number) => number, interval: VectorLike, options?: FindRootsOptions): RootsResult {
  const where = 'findRoots';
  checkFunction(where, 'f', f);
  const [low, high] = toFinitePair(where, 'interval', interval).sort((a, b) => a - b);
  if (!(high > low && high - low < Infinity))
    throw invalid(where, 'the length of the interval', 'finite and above 0', high - low);
  const settings = checkOptions(where, options, OPTIONS);
  const scanner = createScanner(where, f, settings);
  const samples = sampleAdaptively(scanner, low, high, Math.ceil((settings.samples ?? 400) / 4));
  const roots: number[] = [];
  let blind: string | undefined;
  for (let k = 0; k < samples.length; k++) {
    const [before, here] = [samples[k - 1] as Sample | undefined, samples[k]];
    if (here.value === 0) {
      // A run of zeros is one root, unless f has merely underflowed.
      const first = k;
      while (samples[k + 1]?.value === 0) k++;
      const sides = [before?.value ?? NaN, samples[k + 1]?.value ?? NaN];
      const isUnderflow = k > first && sides.some((value) => Math.abs(value) < UNDERFLOWING);
      const [from, to] = [samples[first].x, samples[k].x];
      if (isUnderflow && sides.some(Number.isNaN)) continue;
      if (!isUnderflow || to - from <= WIDEST_UNDERFLOW * (high - low)) roots.push(samples[(first + k) >> 1].x);
      else
        blind = `f underflows to 0 from ${from} to ${to}, which hides any root there; rescale f, or search each side`;
    } else if (before && Number.isNaN(here.value) !== Number.isNaN(before.value)) {
      const [inside, outside] = Number.isNaN(here.value) ? [before, here] : [here, before];
      if (inside.value !== 0) roots.push(...scanner.beforeEdge(inside, outside.x).map(({ x }) => x));
    } else if (before) {
      const dip = k + 1 < samples.length ? scanner.dip(before, here, samples[k + 1]) : [];
      roots.push(...[...scanner.crossing(before, here), ...dip].map(({ x }) => x));
    }
  }
  const result = { roots: Float64Array.from(new Set(roots)).sort(), evaluations: scanner.evaluations, converged: true };
  if (scanner.isSpent) return giveUp(where, SPENT, result, settings.onFailure);
  if (blind) return giveUp(where, blind, result, settings.onFailure);
  const isBlank = samples.every(({ value }) => !(Math.abs(value) > 0));
  return isBlank
    ? giveUp(where, 'f is NaN or zero at every sample; check f and the interval', result, settings.onFailure)
    : result;
}

function sampleAdaptively(scanner: Scanner, low: number, high: number, cells: number): Sample[] {
  // Uneven cells cannot keep step with a periodic f.
  const edges = Array.from({ length: cells + 1 }, (_, k) =>
    scanner.sample(k === 0 ? low : k === cells ? high : low + (high - low) * ((k + 0.3 * patternless(k)) / cells)),
  );
  const sizes = edges
    .map(({ value }) => Math.abs(value))
    .filter(Number.isFinite)
    .sort((a, b) => a - b);
  const noise = 256 * EPSILON * (sizes[sizes.length >> 1] ?? 0);
  const samples = [edges[0]];
  const between = (a: Sample, b: Sample, share: number): Sample => scanner.sample(a.x + share * (b.x - a.x));
  // Refining the rounding errors around a multiple root would never end, and would turn up false roots.
  const isNoise = (from: Sample, towards: Sample, size: number): boolean => {
    const [first, second] = [1e-3, 2e-3].map((share) => between(from, towards, share).value - from.value);
    return first === 0 || Math.abs(second - 2 * first) > 1e-3 * size;
  };
  const refine = (a: Sample, middle: Sample, b: Sample, floor: number, depth: number): void => {
    const [left, right] = [between(a, middle, 0.47), between(middle, b, 0.56)];
    const five = [a, left, middle, right, b];
    const size = Math.max(...five.map(({ value }) => Math.abs(value)));
    const misfit = Math.max(...[left, right].map(({ x, value }) => Math.abs(value - parabolaAt(a, middle, b, x))));
    // A dip in the last cell has no sample beyond it, so a turning point near zero is resolved like a misfit.
    const hidesDip = (a.x === low || b.x === high) && Math.min(Math.abs(a.value), Math.abs(b.value)) < size / 4;
    const isResolved =
      (misfit <= RESOLUTION * size && size < Infinity && !hidesDip) || (size <= floor && isNoise(middle, b, size));
    const isFinest = depth === MAX_DEPTH || b.x - a.x <= NARROWEST * Math.abs(a.x) || scanner.isSpent;
    if (isResolved || isFinest || size < UNDERFLOWING || !five.some(({ value }) => Number.isFinite(value)))
      samples.push(left, middle, right, b);
    else {
      refine(a, left, middle, floor, depth + 1);
      refine(middle, right, b, floor, depth + 1);
    }
  };
  for (let k = 1; k <= cells; k++) {
    const [a, b] = [edges[k - 1], edges[k]];
    refine(a, between(a, b, 0.5), b, Math.min(noise, 1e-4 * Math.max(Math.abs(a.value), Math.abs(b.value))) || 0, 0);
  }
  return samples;
}

function parabolaAt(a: Sample, b: Sample, c: Sample, x: number): number {
  const weight = (own: Sample, p: Sample, q: Sample): number =>
    ((x - p.x) / (own.x - p.x)) * ((x - q.x) / (own.x - q.x));
  return a.value * weight(a, b, c) + b.value * weight(b, a, c) + c.value * weight(c, a, b);
}

/**
 * One real root of f near each guess, with no bracket. Each is divided out before the next is sought, so equal guesses
 * give different roots, and a multiple root may be found as often as its multiplicity.
 *
 * @throws `ConvergenceError`, with the roots found, if any guess leads to none.
 * @example
 * ```js
 * import { findRootsNear } from 'householder/roots';
 * console.log(findRootsNear((x) => x * x + 2 * x - 6, [1, 1]).roots); // 1.6457513, −3.6457513
 * ```
 */
export function findRootsNear(f: (x: number) => number, guesses: VectorLike, options?: RootsNearOptions): RootsResult {
  const where = 'findRootsNear';
  checkFunction(where, 'f', f);
  const starts = copyFiniteVector(where, 'guesses', guesses);
  const settings = checkOptions(where, options, NEAR_OPTIONS);
  const roots: number[] = [];
  const quotient = (x: number): number =>
    roots.reduce((value, root) => value / (x - root), takeNumber(where, 'f', f(x)));
  const scanner = createScanner(
    where,
    (x) => quotient(roots.includes(x) ? x + 4 * EPSILON * (Math.abs(x) || 1e-100) : x),
    settings,
  );
  for (const guess of starts) {
    const step = FIRST_STEP * (Math.abs(guess) || 1);
    const start = scanner.sample(roots.some((root) => Math.abs(root - guess) < step / 8) ? guess + step / 3 : guess);
    if (start.value === 0 && drive(hasUnderflowed(start.x, step), (x) => scanner.sample(x).value)) continue;
    const found = start.value === 0 ? start : searchOutward(scanner, start, step, -Infinity, Infinity);
    if (found) roots.push(found.x);
  }
  const result = { roots: Float64Array.from(roots), evaluations: scanner.evaluations, converged: true };
  const reason = `only ${roots.length} of the ${starts.length} guesses led to a new root; try others, or findRoots`;
  return roots.length === starts.length
    ? result
    : giveUp(where, scanner.isSpent ? SPENT : reason, result, settings.onFailure);
}
