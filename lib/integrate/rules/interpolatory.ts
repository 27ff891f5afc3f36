// Rules that integrate the interpolating polynomial at given nodes: any nodes, or the Chebyshev points of Fejér (1933)
// and of Clenshaw and Curtis (1960).
import { checkCount, invalid, oneOf } from '../../core/check.js';
import { ArgumentError, SingularMatrixError } from '../../core/errors.js';
import { EPSILON } from '../../core/float.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { type VectorLike, checkLength, toFiniteVector, toIncreasingVector } from '../../core/vector-input.js';
import { axpy, maxAbs } from '../../core/vector.js';
import { type ClassicalWeight, checkClassicalWeight, classicalRule } from './classical.js';
import { checkRuleSize } from './golub-welsch.js';
import { lagrangeAt } from './lagrange.js';
import { legendreRule } from './legendre.js';
import type { QuadratureRule } from './rule.js';

/** Options of {@link fejer}. */
export interface FejerOptions {
  /** The nodes: 1 (the default) the zeros of Tₙ; 2 the zeros of Uₙ; `'clenshaw-curtis'` the extrema of Tₙ₋₁, ends included. */
  kind?: 1 | 2 | 'clenshaw-curtis';
  /** A Legendre (the default) or Jacobi weight. */
  weight?: ClassicalWeight;
}

const FEJER_OPTIONS = {
  kind: oneOf(1, 2, 'clenshaw-curtis'),
  weight: checkClassicalWeight,
} satisfies OptionChecks<FejerOptions>;

/**
 * The n-point Fejér or Clenshaw–Curtis rule on [−1, 1], exact to degree n − 1, in O(n²). Each Lagrange polynomial is
 * integrated in barycentric form by a Gauss rule, so weights are good to rounding level of the largest.
 *
 * @throws `ArgumentError` for a bad n or a weight on an infinite range; `LimitError` above 20,000 nodes.
 * @example
 * fejer(3, { kind: 'clenshaw-curtis' }).weights; // [1/3, 4/3, 1/3]
 */
export function fejer(n: number, options?: FejerOptions): QuadratureRule {
  const where = 'fejer';
  checkRuleSize(where, checkCount(where, 'n', n));
  const { kind = 1, weight = { kind: 'legendre' } } = checkOptions(where, options, FEJER_OPTIONS);
  if (weight.kind !== 'legendre' && weight.kind !== 'jacobi') {
    throw new ArgumentError(`${where}: weight.kind must be "legendre" or "jacobi", got "${weight.kind}"`);
  }
  const isClosed = kind === 'clenshaw-curtis';
  if (isClosed && n < 2) throw invalid(where, 'n', '2 or more for a rule with both ends', n);
  const angles = new Float64Array(n).map(
    (_, i) => (Math.PI * (2 * i + 1 - n)) / (2 * (isClosed ? n - 1 : n - 1 + kind)),
  );
  const nodes = angles.map(Math.sin);
  const barycentric = angles.map(
    (angle, i) => (i % 2 ? -1 : 1) * (isClosed ? (i % (n - 1) ? 1 : 0.5) : Math.cos(angle) ** kind),
  );
  const size = Math.ceil(n / 2);
  const gauss = weight.kind === 'legendre' ? legendreRule(where, size) : classicalRule(where, size, weight);
  const weights = new Float64Array(n);
  const terms = new Float64Array(n);
  gauss.nodes.forEach((t, j) => {
    axpy(gauss.weights[j], lagrangeAt(nodes, barycentric, t, terms), weights);
  });
  return { nodes, weights };
}

/** The result of {@link interpolatoryRule}. */
export interface InterpolatoryRule extends QuadratureRule {
  /** An estimate of the error that rounding causes in the weights, relative to the largest. */
  error: number;
}

const USELESS = 1e-3;

/** Solves Σ wᵢ xᵢᵏ = momentₖ in place (Björck and Pereyra, 1970); or with `sign` 1, bounds the growth of an error. */
function solveVandermonde(x: Float64Array, w: Float64Array, sign: 1 | -1): Float64Array {
  const n = x.length;
  for (let k = 0; k + 1 < n; k++) {
    const factor = sign < 0 ? -x[k] : Math.abs(x[k]);
    for (let i = n - 1; i > k; i--) w[i] += factor * w[i - 1];
  }
  for (let k = n - 2; k >= 0; k--) {
    for (let i = k + 1; i < n; i++) w[i] /= x[i] - x[i - k - 1];
    for (let i = k; i + 1 < n; i++) w[i] += sign * w[i + 1];
  }
  return w;
}

/**
 * The weights that make a rule with these ascending nodes exact for 1, x, … xⁿ⁻¹, whose integrals are `moments`.
 *
 * @throws `SingularMatrixError` if rounding may leave fewer than three digits.
 * @example
 * interpolatoryRule([-1, 0, 1], [2, 0, 2 / 3]).weights; // [1/3, 4/3, 1/3]
 */
export function interpolatoryRule(nodes: VectorLike, moments: VectorLike): InterpolatoryRule {
  const where = 'interpolatoryRule';
  const x = toIncreasingVector(where, 'nodes', nodes).slice();
  const given = toFiniteVector(where, 'moments', moments);
  if (x.length === 0) throw invalid(where, 'nodes', 'one or more numbers', nodes);
  checkLength(where, 'moments', given, x.length);
  checkRuleSize(where, x.length);
  const weights = solveVandermonde(x, given.slice(), -1);
  const growth = maxAbs(solveVandermonde(x, given.map(Math.abs), 1));
  const error = growth === 0 ? 0 : (EPSILON * growth) / maxAbs(weights);
  if (error < USELESS) return { nodes: x, weights, error };
  throw new SingularMatrixError(`${where}: ${x.length} moments are too ill-conditioned; use fewer nodes`, {
    rcond: EPSILON / error,
  });
}
