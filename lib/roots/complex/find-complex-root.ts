// Complex zeros from guesses.
import {
  checkCount,
  checkFunction,
  checkLimit,
  checkNonNegative,
  checkPositive,
  invalid,
  oneOf,
} from '../../core/check.js';
import { type Complex, type ComplexLike, isComplexLike, toFiniteComplex } from '../../core/complex.js';
import { ComplexVector, type ComplexVectorLike, toFiniteComplexVector } from '../../core/complex-vector.js';
import { type FailureOptions, type Outcome, checkOnFailure, giveUp } from '../../core/convergence.js';
import { ArgumentError } from '../../core/errors.js';
import { type Checked, type OptionChecks, checkOptions } from '../../core/options.js';
import { drive } from '../scalar/open.js';
import type { ComplexValue } from '../scaled.js';
import { ComplexIteration, startsAround } from './iteration.js';

/** A function of a complex variable. It may return `{ mantissa, exponent }` for values beyond a double's range. */
export type ComplexFunction = (z: Complex) => ComplexValue;

/** Options of {@link findComplexRoot}, {@link findComplexRoots} and {@link complexRootSteps}. */
export interface ComplexRootOptions extends FailureOptions {
  /** By default `'newton'` with a `derivative`, and otherwise `'muller'`. */
  method?: 'muller' | 'secant' | 'newton';
  /** f′, for Newton's method. */
  derivative?: ComplexFunction;
  /** Zeros that are already known, which are divided out of f. */
  known?: ComplexVectorLike;
  /** f is never called where |z| is larger. */
  maxModulus?: number;
  /** The distance from a guess to the other starting points. By default a tenth of the guess, or 0.1 at zero. */
  step?: number;
  /** The relative tolerance on z. Default 1e-14. */
  rtol?: number;
  /** The absolute tolerance on z. By default only enough to end the search for a zero at the origin. */
  atol?: number;
  /** The most iterations for one zero. Default 500. */
  maxIterations?: number;
}

/** What {@link findComplexRoot} returns. */
export interface ComplexRootResult extends Outcome {
  /** The zero. */
  x: Complex;
  /** f(x). */
  value: Complex;
  /** An estimate of the error in x. */
  error: number;
  /** Whether noise in f ended the iteration short of the tolerance, as at a multiple zero; see `error`. */
  roundingLimited: boolean;
  /** The last points, oldest first. The three of Muller's method can start another run. */
  iterates: ComplexVector;
  /** The number of iterations. */
  iterations: number;
  /** The number of calls of f. */
  evaluations: number;
}

/** What {@link findComplexRoots} returns. */
export interface ComplexRootsResult extends Outcome {
  /** The zeros that were found, in the order of their guesses. */
  roots: ComplexVector;
  /** An estimate of the error in each. */
  errors: Float64Array;
  /** The number of calls of f. */
  evaluations: number;
}

const OPTIONS = {
  method: oneOf('muller', 'secant', 'newton'),
  derivative: checkFunction<ComplexFunction>,
  known: toFiniteComplexVector,
  maxModulus: checkLimit,
  step: checkPositive,
  rtol: checkNonNegative,
  atol: checkNonNegative,
  maxIterations: checkCount,
  onFailure: checkOnFailure,
} satisfies OptionChecks<ComplexRootOptions>;

type Settings = Checked<typeof OPTIONS>;
type Steps = Generator<Complex, ComplexRootResult, unknown>;

/** Checks the start at once, and returns the iteration. */
function begin(where: string, start: unknown, settings: Settings, known = settings.known?.toArray() ?? []): Steps {
  const { derivative, method = derivative ? 'newton' : 'muller', maxModulus = Infinity } = settings;
  const { rtol = 1e-14, atol, maxIterations = 500, onFailure } = settings;
  if ((method === 'newton') !== (derivative !== undefined)) {
    throw new ArgumentError(`${where}: method 'newton' needs a derivative, and no other method takes one`);
  }
  const isAllowed = (z: Complex): boolean => z.abs() <= maxModulus;
  let starts: Complex[];
  if (typeof start === 'number' || isComplexLike(start)) {
    const guess = toFiniteComplex(where, 'start', start);
    if (!isAllowed(guess)) throw invalid(where, '|start|', `at most maxModulus = ${maxModulus}`, guess.abs());
    const { step = Math.min(guess.abs() || 1, maxModulus) / 10 } = settings;
    starts = startsAround(
      guess,
      step,
      (z) => isAllowed(z) && known.every((zero) => z.subtract(zero).abs() > step / 100),
    );
  } else {
    starts = toFiniteComplexVector(where, 'start', start).toArray();
    if (starts.length !== 3 || starts.some((z, k) => z.equals(starts[(k + 1) % 3]))) {
      throw invalid(where, 'start', 'one guess or three distinct points', start);
    }
  }
  const iteration = new ComplexIteration({ where, method, derivative, known, isAllowed, rtol, atol, maxIterations });
  return (function* (): Steps {
    const { z, iterates, failure, ...rest } = yield* iteration.run(starts);
    const result = { x: z, ...rest, iterates: ComplexVector.from(iterates), converged: true };
    return failure ? giveUp(where, failure, result, onFailure) : result;
  })();
}

/**
 * A zero of an analytic function, from one guess or three starting points. A simple zero comes out to nearly full
 * precision. Muller's method needs no derivative, and reaches complex zeros from a real guess.
 *
 * @throws `ConvergenceError` if the iteration does not end at a zero.
 * @example
 * ```js
 * import { findComplexRoot } from 'householder/roots';
 * console.log(findComplexRoot((z) => z.exp().subtract(z), { re: 0, im: 1 }).x); // 0.3181315 + 1.3372357i
 * ```
 */
export function findComplexRoot(
  f: ComplexFunction,
  start: number | ComplexLike | ComplexVectorLike,
  options?: ComplexRootOptions,
): ComplexRootResult {
  const where = 'findComplexRoot';
  checkFunction(where, 'f', f);
  return drive(begin(where, start, checkOptions(where, options, OPTIONS)), f);
}

/**
 * {@link findComplexRoot}, driven by the caller: the generator yields each z, takes f(z) as the argument of `next`,
 * and returns the result. Use it when f is asynchronous.
 *
 * @throws `ConvergenceError`, from `next`, if the iteration does not end at a zero.
 * @example
 * ```js
 * import { complexRootSteps } from 'householder/roots';
 * const steps = complexRootSteps({ re: 1, im: 1 });
 * let state = steps.next();
 * while (!state.done) state = steps.next(state.value.multiply(state.value).add(1));
 * console.log(state.value.x); // i
 * ```
 */
export function complexRootSteps(
  start: number | ComplexLike | ComplexVectorLike,
  options?: ComplexRootOptions,
): Generator<Complex, ComplexRootResult, ComplexValue> {
  return begin('complexRootSteps', start, checkOptions('complexRootSteps', options, OPTIONS));
}

/**
 * One zero of an analytic function for each guess. Each is divided out before the next is sought, so equal guesses
 * give different zeros, and a multiple zero may be found as often as its multiplicity.
 *
 * @throws `ConvergenceError`, with the zeros that were found, if any guess leads to none.
 * @example
 * ```js
 * import { findComplexRoots } from 'householder/roots';
 * console.log(findComplexRoots((z) => z.multiply(z).multiply(z).subtract(1), [0, 0, 0]).roots); // the cube roots of 1
 * ```
 */
export function findComplexRoots(
  f: ComplexFunction,
  guesses: ComplexVectorLike,
  options?: ComplexRootOptions,
): ComplexRootsResult {
  const where = 'findComplexRoots';
  checkFunction(where, 'f', f);
  const settings = checkOptions(where, options, OPTIONS);
  const known = settings.known?.toArray() ?? [];
  const found: ComplexRootResult[] = [];
  const missed: number[] = [];
  let evaluations = 0;
  for (const [k, guess] of toFiniteComplexVector(where, 'guesses', guesses).toArray().entries()) {
    const root = drive(begin(where, guess, { ...settings, onFailure: 'return' }, known), f);
    evaluations += root.evaluations;
    if (root.converged) {
      found.push(root);
      known.push(root.x);
    } else missed.push(k);
  }
  const roots = ComplexVector.from(found.map(({ x }) => x));
  const result = { roots, errors: Float64Array.from(found, ({ error }) => error), evaluations, converged: true };
  const reason = `${missed.length} of the guesses led to no new zero, the first at index ${missed[0]}; try others, or complexZeros`;
  return missed.length === 0 ? result : giveUp(where, reason, result, settings.onFailure);
}
