// Integrals with vector or complex values. Each component is integrated by `quad`'s method against one tolerance; their
// panels come from the same bisections, so a table of the values seen lets them share most evaluations.
import { type VectorReturn, takeVector } from '../core/callback.js';
import { checkCount, checkFunction, checkNumber, checkPositive, invalid, isObject } from '../core/check.js';
import { type ComplexVectorLike, toFiniteComplexVector } from '../core/complex-vector.js';
import { Complex, type ComplexLike, toComplex, toFiniteComplex } from '../core/complex.js';
import { Deadline, giveUp } from '../core/convergence.js';
import { allocate } from '../core/memory.js';
import { type OptionChecks, checkNamed, checkOptions, objectOf } from '../core/options.js';
import { maxAbs } from '../core/vector.js';
import type { Trouble } from './adaptive/subdivision.js';
import {
  QUAD_EVALUATIONS,
  QUAD_OPTIONS,
  QUAD_RTOL,
  type QuadOptions,
  type QuadSettings,
  explain,
  integrateAdaptively,
} from './quad.js';
import { INTEGRAL_OPTIONS, type IntegralOptions, type IntegralResult } from './result.js';

/** Options of {@link quadComplex}: those of `quad`, less `mesh`. */
export type QuadComplexOptions = Omit<QuadOptions, 'mesh'>;

/** Options of {@link quadVector}. */
export interface QuadVectorOptions extends QuadComplexOptions {
  /** The number of components. */
  size: number;
}

const { mesh: _mesh, ...COMPLEX_OPTIONS } = QUAD_OPTIONS;
const VECTOR_OPTIONS = { ...COMPLEX_OPTIONS, size: checkCount } satisfies OptionChecks<QuadVectorOptions>;

/** One term of a sum of integrals. `fill` writes every component at x. */
export interface Term {
  readonly fill: (x: number, out: Float64Array) => void;
  readonly a: number;
  readonly b: number;
}

/** The most numbers that the tables hold; beyond that, values are computed again. */
const TABLE_CAPACITY = 2 ** 23;
/** The samples per component of the first pass, which only finds the size of the integral. */
const SURVEY_EVALUATIONS = 60;
const MAX_PASSES = 5;

/** Makes the function that gives one component of a term, remembering all components. */
function tabulated(where: string, terms: readonly Term[], size: number, count: { evaluations: number }) {
  const out = allocate(where, size);
  const stored: number[] = [];
  const offsets = terms.map(() => new Map<number, number>());
  return (term: number, component: number, x: number): number => {
    const offset = offsets[term].get(x);
    if (offset !== undefined) return stored[offset + component];
    count.evaluations++;
    terms[term].fill(x, out.fill(0));
    if (stored.length + size <= TABLE_CAPACITY) {
      offsets[term].set(x, stored.length);
      for (let i = 0; i < size; i++) stored.push(out[i]);
    }
    return out[component];
  };
}

/** The sum of the terms' integrals, to a tolerance on the largest component. */
export function integrateTerms(
  where: string,
  terms: readonly Term[],
  size: number,
  settings: QuadSettings,
): IntegralResult<Float64Array> {
  const { rtol = QUAD_RTOL, atol = 0, maxEvaluations = QUAD_EVALUATIONS, onFailure } = settings;
  const result = { value: allocate(where, size), error: Infinity, evaluations: 0, converged: true };
  const sample = tabulated(where, terms, size, result);
  const deadline = new Deadline(settings.timeLimit);
  const isSpent = (): boolean => result.evaluations >= maxEvaluations || deadline.passed;
  const tolerance = (): number => Math.max(atol, rtol * maxAbs(result.value) || 0);
  let worst: { trouble: Trouble; error: number } | undefined;
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const share = pass === 0 ? atol / terms.length : tolerance() / (2 * terms.length);
    const goal = { ...settings, rtol: pass === 0 ? rtol : 0, atol: share, maxEvaluations: SURVEY_EVALUATIONS };
    const [value, errors] = [new Float64Array(size), new Float64Array(size)];
    let isUnfinished = false;
    worst = undefined;
    for (let k = 0; k < terms.length * size; k++) {
      const [term, i] = [Math.floor(k / size), k % size];
      const { a, b } = terms[term];
      const part = integrateAdaptively(where, (x) => sample(term, i, x), a, b, goal, pass > 0 ? { isSpent } : {});
      value[i] += part.result.value;
      errors[i] += part.result.error;
      if (part.trouble && !(worst && worst.error >= part.result.error)) {
        worst = { trouble: part.trouble, error: part.result.error };
      }
      isUnfinished ||= part.trouble?.kind === 'budget';
    }
    if (pass > 0 && isUnfinished && maxAbs(errors) > result.error) break;
    [result.value, result.error] = [value, maxAbs(errors)];
    if (pass === 0 && isUnfinished) continue;
    if (!isUnfinished && result.error <= tolerance() && result.error < Infinity) return result;
    // A tolerance taken from too large an estimate calls for another pass; any other trouble would only recur.
    if (pass > 0 && !(tolerance() < share * terms.length)) break;
  }
  const trouble = worst?.trouble ?? { kind: 'rounding', x: terms[0].a };
  if (trouble.kind === 'rounding' && maxAbs(result.value) <= result.error) return result;
  return giveUp(where, explain(trouble, result.error), result, onFailure);
}

function checkLimits(where: string, f: unknown, a: number, b: number): void {
  checkFunction(where, 'f', f);
  checkNumber(where, 'a', a);
  checkNumber(where, 'b', b);
}

/**
 * The integral of a vector function, with all that `quad` can do. The tolerance and `error` refer to the largest
 * component, so scale components that differ greatly in size.
 *
 * @throws As `quad` does.
 * @example
 * quadVector((x) => [x, x * x], 0, 1, { size: 2 }).value; // [1/2, 1/3]
 */
export function quadVector(
  f: (x: number, out: Float64Array) => VectorReturn,
  a: number,
  b: number,
  options: QuadVectorOptions,
): IntegralResult<Float64Array> {
  const where = 'quadVector';
  checkLimits(where, f, a, b);
  const settings = checkNamed(where, options, VECTOR_OPTIONS, ['size']);
  const fill = (x: number, out: Float64Array): void => takeVector(where, 'f', f(x, out), out);
  return integrateTerms(where, [{ fill, a, b }], settings.size, settings);
}

function integrateComplex(where: string, terms: readonly Term[], settings: QuadSettings): IntegralResult<Complex> {
  // The modulus of the error is at most √2 times its larger part.
  const { rtol = QUAD_RTOL, atol = 0, onFailure } = settings;
  const tighter = { rtol: rtol / Math.SQRT2, atol: atol / Math.SQRT2, onFailure: 'return' as const };
  const parts = integrateTerms(where, terms, 2, { ...settings, ...tighter });
  const result = { ...parts, value: new Complex(parts.value[0], parts.value[1]), error: Math.SQRT2 * parts.error };
  return parts.message ? giveUp(where, parts.message.slice(where.length + 2), result, onFailure) : result;
}

function store({ re, im }: Complex, out: Float64Array): void {
  out[0] = re;
  out[1] = im;
}

/**
 * The integral of a complex function of a real variable, with all that `quad` can do. `error` bounds a modulus.
 *
 * @throws As `quad` does.
 * @example
 * quadComplex((x) => ({ re: Math.cos(x), im: Math.sin(x) }), 0, Math.PI).value; // 2i
 */
export function quadComplex(
  f: (x: number) => number | ComplexLike,
  a: number,
  b: number,
  options?: QuadComplexOptions,
): IntegralResult<Complex> {
  const where = 'quadComplex';
  checkLimits(where, f, a, b);
  const fill = (x: number, out: Float64Array): void => store(toComplex(where, 'the result of f', f(x)), out);
  return integrateComplex(where, [{ fill, a, b }], checkOptions(where, options, COMPLEX_OPTIONS));
}

/** The corners of a polygonal path, in order; or a circle, run through anticlockwise. */
export type Contour = ComplexVectorLike | { center: number | ComplexLike; radius: number };

const checkCircle = objectOf({ center: toFiniteComplex, radius: checkPositive }, ['center', 'radius']);

/** The parameter is the coordinate that changes most, so that `quad` knows how near to an end it can go. */
function segment(f: (z: Complex) => Complex, from: Complex, to: Complex): Term {
  const step = to.subtract(from);
  const isFlat = Math.abs(step.re) >= Math.abs(step.im);
  const direction = step.divide(isFlat ? step.re : step.im);
  const [a, b] = isFlat ? [from.re, to.re] : [from.im, to.im];
  const fill = (s: number, out: Float64Array): void => {
    const isNearStart = Math.abs(s - a) < Math.abs(s - b);
    const z = (isNearStart ? from : to).add(direction.multiply(s - (isNearStart ? a : b)));
    store(f(z).multiply(direction), out);
  };
  return { fill, a, b };
}

/**
 * The integral of f(z) dz along straight segments or round a circle. Corners are never evaluated, and may be integrable
 * singularities. To close a polygon, repeat its first corner. `rtol` is 1e-10 by default.
 *
 * @throws As `quad` does; the x in a message is the real or imaginary part that varies most, or the angle on a circle.
 * @example
 * contourIntegral((z) => z.reciprocal(), { center: 0, radius: 1 }).value; // 2πi
 * contourIntegral((z) => z.exp(), [0, { re: 0, im: Math.PI }]).value; // -2
 */
export function contourIntegral(
  f: (z: Complex) => number | ComplexLike,
  path: Contour,
  options?: IntegralOptions,
): IntegralResult<Complex> {
  const where = 'contourIntegral';
  checkFunction(where, 'f', f);
  const settings = checkOptions(where, options, INTEGRAL_OPTIONS);
  const at = (z: Complex): Complex => toComplex(where, 'the result of f', f(z));
  if (isObject(path) && 'radius' in path) {
    const { center, radius } = checkCircle(where, 'path', path);
    const fill = (angle: number, out: Float64Array): void => {
      const spoke = Complex.fromPolar(radius, angle);
      store(at(center.add(spoke)).multiply(new Complex(-spoke.im, spoke.re)), out);
    };
    return integrateComplex(where, [{ fill, a: -Math.PI, b: Math.PI }], settings);
  }
  const corners = toFiniteComplexVector(where, 'path', path).toArray();
  if (corners.length < 2) throw invalid(where, 'path', 'two or more points, or a circle', path);
  return integrateComplex(
    where,
    corners.slice(1).map((to, i) => segment(at, corners[i], to)),
    settings,
  );
}
