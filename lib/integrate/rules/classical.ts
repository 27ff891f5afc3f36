// The classical weight functions, their recurrences (DLMF §18.9) and their Gauss rules.
import { type Check, checkCount, invalid, isObject, oneOf } from '../../core/check.js';
import { LimitError } from '../../core/errors.js';
import { allocate } from '../../core/memory.js';
import { type OptionChecks, checkOptions, objectOf } from '../../core/options.js';
import { beta as betaFunction, logBeta } from '../../special/gamma/beta.js';
import { gamma } from '../../special/gamma/gamma.js';
import { checkRuleSize, golubWelsch } from './golub-welsch.js';
import { type QuadratureRule, checkExponent } from './rule.js';

/** A classical weight function. */
export type ClassicalWeight =
  /** 1 on [−1, 1]; exp(−x²) on the whole line; 1/cosh x on the whole line. */
  | { kind: 'legendre' | 'hermite' | 'sech' }
  /** x^alpha exp(−x) on [0, ∞); alpha is 0 by default. */
  | { kind: 'laguerre'; alpha?: number }
  /** (1 − x)^alpha (1 + x)^beta on [−1, 1]. Exponents of ±1/2 give the Chebyshev weights. */
  | { kind: 'jacobi'; alpha: number; beta: number };

/** The recurrence pₖ₊₁(x) = (x − a[k]) pₖ(x) − b[k] pₖ₋₁(x) of the monic polynomials orthogonal under a weight. */
export interface Recurrence {
  /** The diagonal coefficients. */
  a: Float64Array;
  /** The off-diagonal coefficients, all positive; b[0] is the integral of the weight. */
  b: Float64Array;
}

const checkPlain = objectOf({ kind: oneOf('legendre', 'hermite', 'sech') }, ['kind']);
const WEIGHT_CHECKS = {
  legendre: checkPlain,
  hermite: checkPlain,
  sech: checkPlain,
  laguerre: objectOf({ kind: oneOf('laguerre'), alpha: checkExponent }, ['kind']),
  jacobi: objectOf({ kind: oneOf('jacobi'), alpha: checkExponent, beta: checkExponent }, ['kind', 'alpha', 'beta']),
};
const checkKind = oneOf('legendre', 'hermite', 'sech', 'laguerre', 'jacobi');

export const checkClassicalWeight: Check<ClassicalWeight> = (where, name, value) => {
  if (!isObject(value)) throw invalid(where, name, 'an object with a kind', value);
  return WEIGHT_CHECKS[checkKind(where, `${name}.kind`, value.kind)](where, name, value);
};

function jacobiTerms(k: number, alpha: number, beta: number): [number, number] {
  const sum = alpha + beta;
  if (k === 0) {
    const mass =
      sum < 1000
        ? 2 ** (sum + 1) * betaFunction(alpha + 1, beta + 1)
        : Math.exp((sum + 1) * Math.LN2 + logBeta(alpha + 1, beta + 1));
    return [(beta - alpha) / (sum + 2), mass];
  }
  const s = 2 * k + sum;
  // At k = 1 this factor is 1, or 0/0 when the exponents sum to −1.
  const factor = k === 1 ? 1 : (k + sum) / (s - 1);
  return [((beta - alpha) * sum) / (s * (s + 2)), (4 * k * (k + alpha) * (k + beta) * factor) / (s * s * (s + 1))];
}

function terms(k: number, weight: ClassicalWeight): [number, number] {
  switch (weight.kind) {
    case 'legendre':
      return [0, k === 0 ? 2 : (k * k) / (4 * k * k - 1)];
    case 'hermite':
      return [0, k === 0 ? Math.sqrt(Math.PI) : k / 2];
    case 'sech':
      return [0, k === 0 ? Math.PI : ((Math.PI * k) / 2) ** 2];
    case 'laguerre': {
      const { alpha = 0 } = weight;
      return [2 * k + 1 + alpha, k === 0 ? gamma(alpha + 1) : k * (k + alpha)];
    }
    case 'jacobi':
      return jacobiTerms(k, weight.alpha, weight.beta);
  }
}

export function recurrenceOf(where: string, n: number, weight: ClassicalWeight): Recurrence {
  const [a, b] = [allocate(where, n), allocate(where, n)];
  for (let k = 0; k < n; k++) [a[k], b[k]] = terms(k, weight);
  if (!b.every(Number.isFinite)) throw new LimitError(`${where}: the integral of the weight function overflows`);
  return { a, b };
}

export function classicalRule(where: string, n: number, weight: ClassicalWeight): QuadratureRule {
  checkRuleSize(where, checkCount(where, 'n', n));
  const { a, b } = recurrenceOf(where, n, weight);
  return golubWelsch(where, a, b);
}

/**
 * The first n recurrence coefficients of the monic orthogonal polynomials of a classical weight.
 *
 * @throws `ArgumentError` for an exponent of −1 or less; `LimitError` if the integral of the weight overflows.
 * @example
 * classicalRecurrence(3, { kind: 'laguerre' }); // a = [1, 3, 5], b = [1, 1, 4]
 */
export function classicalRecurrence(n: number, weight: ClassicalWeight): Recurrence {
  const where = 'classicalRecurrence';
  return recurrenceOf(where, checkCount(where, 'n', n), checkClassicalWeight(where, 'weight', weight));
}

/**
 * The n-point Gauss rule for the weight exp(−x²) on the whole line, in O(n²). Tiny weights keep their relative accuracy
 * until they underflow.
 *
 * @throws `ArgumentError` unless n is an integer, 1 or more; `LimitError` above 20,000.
 * @example
 * gaussHermite(2).nodes; // ±1/√2
 */
export function gaussHermite(n: number): QuadratureRule {
  return classicalRule('gaussHermite', n, { kind: 'hermite' });
}

/** Options of {@link gaussLaguerre}. */
export interface GaussLaguerreOptions {
  /** The power of x in the weight, above −1; 0 by default. */
  alpha?: number;
}

const LAGUERRE_OPTIONS = { alpha: checkExponent } satisfies OptionChecks<GaussLaguerreOptions>;

/**
 * The n-point Gauss rule for the weight x^alpha exp(−x) on [0, ∞), as accurate as {@link gaussHermite}.
 *
 * @throws `ArgumentError` for a bad n or alpha ≤ −1; `LimitError` above 20,000 nodes or if Γ(alpha + 1) overflows.
 * @example
 * gaussLaguerre(2).nodes; // 2 ∓ √2
 */
export function gaussLaguerre(n: number, options?: GaussLaguerreOptions): QuadratureRule {
  const { alpha } = checkOptions('gaussLaguerre', options, LAGUERRE_OPTIONS);
  return classicalRule('gaussLaguerre', n, { kind: 'laguerre', alpha });
}

/**
 * The n-point Gauss rule for the weight (1 − x)^alpha (1 + x)^beta on [−1, 1], as accurate as {@link gaussHermite}.
 *
 * @throws `ArgumentError` for a bad n or an exponent of −1 or less; `LimitError` above 20,000 nodes.
 * @example
 * gaussJacobi(1, 1, 0); // node −1/3, weight 2
 */
export function gaussJacobi(n: number, alpha: number, beta: number): QuadratureRule {
  checkExponent('gaussJacobi', 'alpha', alpha);
  checkExponent('gaussJacobi', 'beta', beta);
  return classicalRule('gaussJacobi', n, { kind: 'jacobi', alpha, beta });
}

/** Options of {@link gaussChebyshev}. */
export interface GaussChebyshevOptions {
  /** The weight: 1 (the default) is 1/√(1 − x²), 2 is √(1 − x²), 3 is √((1 + x)/(1 − x)) and 4 is its reciprocal. */
  kind?: 1 | 2 | 3 | 4;
}

const CHEBYSHEV_OPTIONS = { kind: oneOf(1, 2, 3, 4) } satisfies OptionChecks<GaussChebyshevOptions>;

/**
 * The n-point Gauss rule on [−1, 1] for a Chebyshev weight, from its closed form, to rounding level.
 *
 * @throws `ArgumentError` unless n is an integer, 1 or more.
 * @example
 * gaussChebyshev(3).weights; // π/3 each
 */
export function gaussChebyshev(n: number, options?: GaussChebyshevOptions): QuadratureRule {
  const where = 'gaussChebyshev';
  checkCount(where, 'n', n);
  const { kind = 1 } = checkOptions(where, options, CHEBYSHEV_OPTIONS);
  const [nodes, weights] = [allocate(where, n), allocate(where, n)];
  // The angles are evenly spaced, a whole step from an end where the weight vanishes and half a step from the other.
  const left = kind === 2 || kind === 3 ? 1 : 0.5;
  const right = kind === 2 || kind === 4 ? 1 : 0.5;
  const step = Math.PI / (n - 1 + left + right);
  const factor = (gap: number, i: number): number => (gap === 1 ? 2 * Math.sin(((i + 1) * step) / 2) ** 2 : 1);
  for (let i = 0; i < n; i++) {
    nodes[i] = Math.sin(((2 * i + 1 - n + left - right) * step) / 2);
    weights[i] = step * factor(left, i) * factor(right, n - 1 - i);
  }
  return { nodes, weights };
}
