// One real root of one equation: checks the arguments and picks the method.
import { takeNumber } from '../../core/callback.js';
import { checkFinite, checkFunction, invalid } from '../../core/check.js';
import { giveUp } from '../../core/convergence.js';
import { ArgumentError } from '../../core/errors.js';
import { checkOptions } from '../../core/options.js';
import { type VectorLike, isArrayLike } from '../../core/vector-input.js';
import { type RealValue, takeScaled } from '../scaled.js';
import { Bracket, type BracketMethod, bisection } from './bracket.js';
import { brent } from './brent.js';
import { explainCrossing, resolveCrossing } from './crossing.js';
import { OpenIteration, drive } from './open.js';
import {
  type FindRootOptions,
  OPTIONS,
  type RootResult,
  type RootStepsOptions,
  STEPS_OPTIONS,
  type Settings,
} from './options.js';
import { FIRST_STEP, Scanner, searchOutward } from './scan.js';
import { toms748 } from './toms748.js';
import { hasUnderflowed, trimUnderflow } from './underflow.js';

type RealFunction = (x: number) => unknown;
type Steps = Generator<number, RootResult, unknown>;

const WHERE = 'findRoot';
const BUDGET = 5000;

/**
 * A root of f, inside a bracket `[a, b]` (in either order) on which f changes sign, or near a guess. From a guess it
 * searches outwards on both sides, and also finds a root where f only touches zero. A simple root comes out to the
 * last bit or two that f allows. f may return `{ mantissa, exponent }` for values beyond the range of a double.
 *
 * @throws `ArgumentError` if f has one sign at both ends of the bracket; `ConvergenceError` if the sign change is a
 * pole or a jump, if f is zero only by underflow, or if no root is found.
 * @example
 * ```js
 * import { findRoot } from 'householder/roots';
 * console.log(findRoot((x) => Math.cos(x) - x, [0, 1]).x); // 0.7390851332151607
 * ```
 */
export function findRoot(
  f: (x: number) => RealValue,
  start: number | VectorLike,
  options?: FindRootOptions,
): RootResult {
  checkFunction(WHERE, 'f', f);
  const settings = checkOptions(WHERE, options, OPTIONS);
  const { method, derivative } = settings;
  if (method !== undefined && (method === 'newton') !== (derivative !== undefined)) {
    throw new ArgumentError(`${WHERE}: method 'newton' needs a derivative, and no other method takes one`);
  }
  if (typeof start === 'number') return fromGuess(f, checkGuess(WHERE, start, settings), settings);
  if (!isArrayLike(start) || start.length !== 2) throw invalid(WHERE, 'start', 'a number or a bracket [a, b]', start);
  if (settings.lower !== undefined || settings.upper !== undefined || settings.step !== undefined) {
    throw new ArgumentError(`${WHERE}: lower, upper and step go with a guess, not with a bracket`);
  }
  return fromBracket(f, checkFinite(WHERE, 'start[0]', start[0]), checkFinite(WHERE, 'start[1]', start[1]), settings);
}

/**
 * The secant method of {@link findRoot}, driven by the caller: the generator yields each x, takes f(x) as the argument
 * of `next`, and returns the result. Use it when f is asynchronous.
 *
 * @throws `ConvergenceError`, from `next`, if no root is found.
 * @example
 * ```js
 * import { rootSteps } from 'householder/roots';
 * const steps = rootSteps(1);
 * let state = steps.next();
 * while (!state.done) state = steps.next(await Promise.resolve(state.value ** 2 - 2));
 * console.log(state.value.x); // 1.4142135623730951
 * ```
 */
export function rootSteps(guess: number, options?: RootStepsOptions): Generator<number, RootResult, RealValue> {
  const settings = checkOptions('rootSteps', options, STEPS_OPTIONS);
  return iterate('rootSteps', checkGuess('rootSteps', guess, settings), undefined, settings);
}

function checkGuess(where: string, guess: unknown, { lower = -Infinity, upper = Infinity }: Settings): number {
  const x = checkFinite(where, 'the guess', guess);
  if (x < lower || x > upper) throw invalid(where, 'the guess', `from lower = ${lower} to upper = ${upper}`, x);
  return x;
}

function bracketMethod({ method }: Settings): BracketMethod {
  return method === 'toms748' ? toms748 : method === 'bisection' ? bisection : brent;
}

function isOpen({ method, derivative }: Settings, firstValue: unknown): boolean {
  return method === 'secant' || derivative !== undefined || (method === undefined && typeof firstValue !== 'number');
}

function fromBracket(f: RealFunction, a: number, b: number, settings: Settings): RootResult {
  const { rtol = 0, atol = 0, maxEvaluations = BUDGET, maxIterations = BUDGET, onFailure } = settings;
  const atA = f(a);
  const atB = f(b);
  if (atA === 0 || atB === 0) return fromZeroEnd(f, a, atA, b, atB, settings);
  if (isOpen(settings, atA)) return openBracket(f, a, atA, b, atB, settings);
  const bracket = new Bracket(WHERE, f, a, takeNumber(WHERE, 'f', atA), b, takeNumber(WHERE, 'f', atB));
  checkSignChange(a, atA as number, b, atB as number);
  bracket.evaluations = 2;
  bracket.maxEvaluations = maxEvaluations;
  bracket.maxIterations = maxIterations;
  const crossing = resolveCrossing(bracket, bracketMethod(settings), rtol, atol);
  const { best, fBest, other, iterations, evaluations } = bracket;
  const result = enclosed(best, fBest, fBest === 0 ? best : other, iterations, evaluations);
  return crossing === 'root' ? result : giveUp(WHERE, explainCrossing(crossing, best), result, onFailure);
}

/** A value of f, or a number of its sign. */
const signed = (value: unknown, where = WHERE): number =>
  typeof value === 'number' ? value : takeScaled(where, 'f', value).mantissa;

function createScanner(f: RealFunction, spent: number, settings: Settings): Scanner {
  const { rtol = 0, atol = 0, maxEvaluations = BUDGET, maxIterations = BUDGET } = settings;
  const scanner = new Scanner(WHERE, f, { method: bracketMethod(settings), rtol, atol, maxEvaluations, maxIterations });
  scanner.evaluations = spent;
  return scanner;
}

function underflowed(where: string, x: number, evaluations: number, { onFailure }: Settings): RootResult {
  const result = { x, value: 0, error: Infinity, iterations: 0, evaluations, converged: true };
  const reason = `f is 0 at ${x}, but seems only to have underflowed; start where it is not 0, or use findRoots`;
  return giveUp(where, reason, result, onFailure);
}

function fromZeroEnd(
  f: RealFunction,
  a: number,
  atA: unknown,
  b: number,
  atB: unknown,
  settings: Settings,
): RootResult {
  const scanner = createScanner((x) => signed(f(x)), 2, settings);
  const ends = trimUnderflow(scanner, { x: a, value: signed(atA) }, { x: b, value: signed(atB) });
  const [first, second] = ends;
  const { evaluations } = scanner;
  const root = ends.find(({ value }) => value === 0);
  if (root) return enclosed(root.x, 0, root.x, 0, evaluations);
  if (first.value < 0 === second.value < 0) return underflowed(WHERE, atA === 0 ? a : b, evaluations, settings);
  const maxEvaluations = (settings.maxEvaluations ?? BUDGET) - evaluations;
  const result = fromBracket(f, first.x, second.x, { ...settings, maxEvaluations });
  result.evaluations += evaluations;
  return result;
}

/** The verdict on a guess at which f is zero. */
function* fromZeroGuess(where: string, guess: number, settings: Settings): Steps {
  const { lower, upper, step = FIRST_STEP * (Math.abs(guess) || 1), maxEvaluations = BUDGET } = settings;
  const probe = hasUnderflowed(guess, step, lower, upper);
  let [state, evaluations] = [probe.next(), 1];
  for (; !state.done && evaluations < maxEvaluations; evaluations++)
    state = probe.next(signed(yield state.value, where));
  return state.value === true
    ? underflowed(where, guess, evaluations, settings)
    : enclosed(guess, 0, guess, 0, evaluations);
}

function checkSignChange(a: number, fa: number, b: number, fb: number): void {
  if (Math.sign(fa) * Math.sign(fb) <= 0) return;
  throw new ArgumentError(
    `${WHERE}: f must change sign on the bracket, but f(${a}) = ${fa} and f(${b}) = ${fb}; ` +
      'give a single guess instead, or use findRoots',
  );
}

function enclosed(x: number, value: number, other: number, iterations: number, evaluations: number): RootResult {
  const bracket: [number, number] = x < other ? [x, other] : [other, x];
  return { x, value, error: Math.abs(other - x), bracket, iterations, evaluations, converged: true };
}

/** f, but with the values already in hand served first. */
function replaying(f: RealFunction, values: unknown[]): RealFunction {
  return (x) => (values.length > 0 ? values.shift() : f(x));
}

function openBracket(
  f: RealFunction,
  a: number,
  atA: unknown,
  b: number,
  atB: unknown,
  settings: Settings,
): RootResult {
  checkSignChange(a, signed(atA), b, signed(atB));
  if (signed(atA) === 0) return enclosed(a, 0, a, 0, 2);
  const limited = { ...settings, lower: Math.min(a, b), upper: Math.max(a, b) };
  return drive(iterate(WHERE, a, b, limited), replaying(f, [atA, atB]));
}

function fromGuess(f: RealFunction, guess: number, settings: Settings): RootResult {
  const first = f(guess);
  if (Number.isNaN(first)) throw invalid(WHERE, `f(${guess})`, 'a number', first);
  if (first === 0) return drive(fromZeroGuess(WHERE, guess, settings), f);
  if (!isOpen(settings, first)) return search(f, guess, takeNumber(WHERE, 'f', first), 1, settings);
  const hasFallback = settings.method === undefined && typeof first === 'number';
  const steps = iterate(WHERE, guess, undefined, hasFallback ? { ...settings, onFailure: 'return' } : settings);
  const result = drive(steps, replaying(f, [first]));
  return result.converged || !hasFallback ? result : search(f, guess, first, result.evaluations, settings);
}

function search(f: RealFunction, guess: number, first: number, spent: number, settings: Settings): RootResult {
  const { lower = -Infinity, upper = Infinity, step = FIRST_STEP * (Math.abs(guess) || 1), onFailure } = settings;
  const scanner = createScanner(f, spent, settings);
  const found = searchOutward(scanner, scanner.record(guess, first), step, lower, upper);
  const { x, value } = found ?? scanner.best;
  const { iterations, evaluations } = scanner;
  if (found && (found.other !== x || value === 0)) return enclosed(x, value, found.other, iterations, evaluations);
  const error = found ? Math.sqrt(Number.EPSILON) * Math.abs(x) : Infinity;
  const result = { x, value, error, iterations, evaluations, converged: true };
  const reason = `no root was found in ${evaluations} evaluations around ${guess}; f came nearest to zero at ${x}`;
  return found ? result : giveUp(WHERE, `${reason}. Try another guess, or a bracket`, result, onFailure);
}

function* iterate(where: string, x0: number, end: number | undefined, settings: Settings): Steps {
  const { rtol = 0, atol = 0, maxEvaluations = BUDGET, maxIterations = BUDGET, derivative, onFailure } = settings;
  const { lower = -Infinity, upper = Infinity, step = FIRST_STEP * (Math.abs(x0) || 1) } = settings;
  const x1 = end ?? (upper - x0 >= x0 - lower ? Math.min(x0 + step, upper) : Math.max(x0 - step, lower));
  const iteration = new OpenIteration({ where, derivative, lower, upper, rtol, atol, maxEvaluations, maxIterations });
  const { x, value, other, error, multiplicity, iterations, evaluations, failure } = yield* iteration.run(
    x0,
    x1,
    end !== undefined,
  );
  if (evaluations === 1 && !failure) return yield* fromZeroGuess(where, x0, settings);
  const result: RootResult =
    other === undefined
      ? { x, value, error, iterations, evaluations, converged: true }
      : enclosed(x, value, other, iterations, evaluations);
  if (multiplicity) result.multiplicity = multiplicity;
  return failure ? giveUp(where, failure, result, onFailure) : result;
}
