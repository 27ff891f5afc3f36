// Between recurrences, moments and rules, for any weight function (Gautschi, Orthogonal Polynomials, 2004).
import { type Check, checkCount, checkPositive, invalid, oneOf } from '../../core/check.js';
import { hypot } from '../../core/complex.js';
import { ArgumentError, NotPositiveDefiniteError } from '../../core/errors.js';
import { EPSILON } from '../../core/float.js';
import { type OptionChecks, checkNamed, checkOptions, objectOf } from '../../core/options.js';
import { type VectorLike, checkLength, copyFiniteVector, toFiniteVector } from '../../core/vector-input.js';
import { type ClassicalWeight, type Recurrence, checkClassicalWeight, recurrenceOf } from './classical.js';
import { checkRuleSize, golubWelsch } from './golub-welsch.js';
import type { QuadratureRule } from './rule.js';

/** A {@link Recurrence} as an argument. */
export interface RecurrenceLike {
  /** The diagonal coefficients. */
  a: VectorLike;
  /** The off-diagonal coefficients; b[0] is the integral of the weight. */
  b: VectorLike;
}

// `error` is allowed so that the result of recurrenceFromMoments can be passed on as it is.
const checkCoefficients = objectOf({ a: copyFiniteVector, b: copyFiniteVector, error: () => undefined }, ['a', 'b']);

/** Coefficients of equal length and any sign, as new arrays. */
export const toRecurrence: Check<Recurrence> = (where, name, value) => {
  const { a, b } = checkCoefficients(where, name, value);
  checkLength(where, `${name}.b`, b, a.length);
  return { a, b };
};

export function checkAllPositive(where: string, name: string, values: Float64Array): void {
  if (values.length === 0) throw invalid(where, name, 'one or more numbers', values);
  values.forEach((value, k) => checkPositive(where, `${name}[${k}]`, value));
}

/** pₙ₋₂(x) / pₙ₋₁(x), by the continued fraction. */
function lastRatio({ a, b }: Recurrence, x: number): number {
  let ratio = 0;
  for (let k = 0; k + 1 < a.length; k++) ratio = 1 / (x - a[k] - b[k] * ratio);
  return ratio;
}

/** Changes the last coefficients so that pₙ vanishes at the fixed nodes (Golub, 1973), and returns the rule. */
function ruleThrough(where: string, recurrence: Recurrence, fixed: ArrayLike<number>): QuadratureRule {
  const { a, b } = recurrence;
  const last = a.length - 1;
  if (fixed.length > Math.min(2, a.length))
    throw invalid(where, 'fixed', 'at most two nodes, and no more than the rule has', fixed);
  const ratios = Array.from(fixed, (x) => lastRatio(recurrence, x));
  if (fixed.length === 2) b[last] = (fixed[1] - fixed[0]) / (ratios[1] - ratios[0]);
  if (fixed.length > 0) a[last] = fixed[0] - b[last] * ratios[0];
  if (!(b[last] > 0 && Number.isFinite(a[last] + b[last]))) {
    throw new ArgumentError(
      `${where}: no rule with positive weights has the fixed nodes ${Array.from(fixed).join(' and ')}`,
    );
  }
  const rule = golubWelsch(where, a, b);
  for (const x of Array.from(fixed)) {
    const distances = rule.nodes.map((node) => Math.abs(node - x));
    rule.nodes[distances.indexOf(distances.reduce((p, q) => Math.min(p, q)))] = x;
  }
  return rule;
}

/** Options of {@link gaussRule}. */
export interface GaussRuleOptions {
  /** One node (Radau) or two (Lobatto) that the rule must have. Each costs one degree of exactness. */
  fixed?: VectorLike;
}

const RULE_OPTIONS = { fixed: toFiniteVector } satisfies OptionChecks<GaussRuleOptions>;

/**
 * The Gauss rule of a recurrence, with as many nodes as it has coefficients, in O(n²). Nodes are good to a few units of
 * rounding of the largest.
 *
 * @throws `ArgumentError` if a b[k] is not positive, or no rule has the fixed nodes; `LimitError` above 20,000 nodes.
 * @example
 * gaussRule({ a: [0, 0], b: [2, 1 / 3] }).nodes; // ±1/√3
 */
export function gaussRule(recurrence: RecurrenceLike, options?: GaussRuleOptions): QuadratureRule {
  const coefficients = toRecurrence('gaussRule', 'recurrence', recurrence);
  checkAllPositive('gaussRule', 'recurrence.b', coefficients.b);
  return ruleThrough('gaussRule', coefficients, checkOptions('gaussRule', options, RULE_OPTIONS).fixed ?? []);
}

/** Options of {@link gaussLobatto}. */
export interface GaussLobattoOptions {
  /** The weight function; 1 on [−1, 1] by default. The ends to be fixed must be finite. */
  weight?: ClassicalWeight;
}

/** Options of {@link gaussRadau}. */
export interface GaussRadauOptions extends GaussLobattoOptions {
  /** The end that is a node, `'lower'` by default. */
  end?: 'lower' | 'upper';
}

const LOBATTO_OPTIONS = { weight: checkClassicalWeight } satisfies OptionChecks<GaussLobattoOptions>;
const RADAU_OPTIONS = { ...LOBATTO_OPTIONS, end: oneOf('lower', 'upper') } satisfies OptionChecks<GaussRadauOptions>;

const ENDS: Partial<Record<ClassicalWeight['kind'], number[]>> = { legendre: [-1, 1], jacobi: [-1, 1], laguerre: [0] };

function ruleWithEnds(
  where: string,
  n: number,
  sides: number[],
  weight: ClassicalWeight = { kind: 'legendre' },
): QuadratureRule {
  checkRuleSize(where, checkCount(where, 'n', n));
  if (n < sides.length) throw invalid(where, 'n', '2 or more', n);
  const fixed = sides.map((side) => ENDS[weight.kind]?.[side] ?? NaN);
  if (fixed.some(Number.isNaN))
    throw new ArgumentError(
      `${where}: an infinite end of the ${weight.kind} weight cannot be a node; gaussRule fixes other nodes`,
    );
  return ruleThrough(where, recurrenceOf(where, n, weight), fixed);
}

/**
 * The n-point Gauss–Radau rule, which has one end as a node and is exact to degree 2n − 2.
 *
 * @throws `ArgumentError` for a bad n, or if that end is infinite.
 * @example
 * gaussRadau(2).nodes; // [-1, 1/3]
 */
export function gaussRadau(n: number, options?: GaussRadauOptions): QuadratureRule {
  const { weight, end } = checkOptions('gaussRadau', options, RADAU_OPTIONS);
  return ruleWithEnds('gaussRadau', n, [end === 'upper' ? 1 : 0], weight);
}

/**
 * The n-point Gauss–Lobatto rule, which has both ends as nodes and is exact to degree 2n − 3.
 *
 * @throws `ArgumentError` for n < 2, or if an end is infinite.
 * @example
 * gaussLobatto(3).weights; // Simpson's: [1/3, 4/3, 1/3]
 */
export function gaussLobatto(n: number, options?: GaussLobattoOptions): QuadratureRule {
  return ruleWithEnds('gaussLobatto', n, [0, 1], checkOptions('gaussLobatto', options, LOBATTO_OPTIONS).weight);
}

/** The recurrence Pₖ₊₁(x) = (a[k] x + b[k]) Pₖ(x) − c[k] Pₖ₋₁(x) of orthogonal polynomials in any scaling. */
export interface GeneralRecurrence {
  /** The coefficients of x Pₖ, none zero. */
  a: VectorLike;
  /** The coefficients of Pₖ. */
  b: VectorLike;
  /** The coefficients of −Pₖ₋₁; c[0] is not used. */
  c: VectorLike;
  /** The integral of the weight function. */
  mass: number;
}

const GENERAL_FIELDS = {
  a: toFiniteVector,
  b: toFiniteVector,
  c: toFiniteVector,
  mass: checkPositive,
} satisfies OptionChecks<GeneralRecurrence>;

/**
 * The monic form of a general three-term recurrence, to rounding level, as {@link gaussRule} takes it.
 *
 * @throws `ArgumentError` if the lengths differ or an a[k] is zero.
 * @example
 * monicRecurrence({ a: [2, 2], b: [0, 0], c: [0, 2], mass: Math.sqrt(Math.PI) }).b; // Hermite's: [√π, 1/2]
 */
export function monicRecurrence(recurrence: GeneralRecurrence): Recurrence {
  const where = 'monicRecurrence';
  const { a, b, c, mass } = checkNamed(where, recurrence, GENERAL_FIELDS, ['a', 'b', 'c', 'mass']);
  checkLength(where, 'b', b, a.length);
  checkLength(where, 'c', c, a.length);
  if (a.includes(0)) throw invalid(where, `a[${a.indexOf(0)}]`, 'other than zero', 0);
  return { a: a.map((lead, k) => 0 - b[k] / lead), b: a.map((lead, k) => (k === 0 ? mass : c[k] / lead / a[k - 1])) };
}

const checkRule = objectOf({ nodes: toFiniteVector, weights: toFiniteVector, gaussWeights: () => undefined }, [
  'nodes',
  'weights',
]);

/**
 * The recurrence of a rule or of any discrete measure: the inverse of {@link gaussRule}. Plane rotations take in one node
 * at a time (Gragg and Harrod, 1984), which is stable and costs O(n²).
 *
 * @throws `ArgumentError` if a weight is not positive or a node is repeated.
 * @example
 * recurrenceFromRule({ nodes: [-1, 1], weights: [1, 1] }); // a = [0, 0], b = [2, 1]
 */
export function recurrenceFromRule(rule: { nodes: VectorLike; weights: VectorLike }): Recurrence {
  const where = 'recurrenceFromRule';
  const { nodes, weights } = checkRule(where, 'rule', rule);
  const n = nodes.length;
  checkLength(where, 'rule.weights', weights, n);
  checkAllPositive(where, 'rule.weights', weights);
  checkRuleSize(where, n);
  if (new Set(nodes).size < n) throw invalid(where, 'rule.nodes', 'all different', nodes);
  // The matrix grows upwards. off[k] joins row k to the row above, or for the top row to the border that holds the mass.
  const [a, off] = [nodes.slice(), new Float64Array(n + 1)];
  for (let top = n - 1; top >= 0; top--) {
    let bulge = off[top + 1];
    off[top] = Math.sqrt(weights[top]);
    off[top + 1] = 0;
    for (let k = top; k + 1 < n && bulge !== 0; k++) {
      const r = hypot(off[k], bulge);
      const c = off[k] / r;
      const s = bulge / r;
      const mixed = s * (a[k + 1] - a[k]) + 2 * c * off[k + 1];
      off[k] = r;
      a[k] += s * mixed;
      a[k + 1] -= s * mixed;
      off[k + 1] = c * mixed - off[k + 1];
      bulge = s * off[k + 2];
      off[k + 2] *= c;
    }
  }
  return { a, b: off.slice(0, n).map((entry) => entry * entry) };
}

/** Options of {@link recurrenceFromMoments}. */
export interface MomentOptions {
  /**
   * The recurrence of monic polynomials pₖ, with a coefficient for each moment; moment k is then the integral of pₖ
   * instead of xᵏ. Polynomials that are orthogonal on the same range remove the ill-conditioning of powers.
   */
  basis?: RecurrenceLike;
}

/** The result of {@link recurrenceFromMoments}. */
export interface MomentRecurrence extends Recurrence {
  /** An estimate of the relative error that rounding of the moments causes in the coefficients. */
  error: number;
}

const MOMENT_OPTIONS = { basis: toRecurrence } satisfies OptionChecks<MomentOptions>;
/** Coefficients with a larger relative error than this are refused. */
const USELESS = 1e-3;

/** The modified Chebyshev algorithm. Row k holds the integrals of the kth orthogonal polynomial times each pₗ. */
function fromMoments(moments: Float64Array, basis: Recurrence): Recurrence {
  const n = moments.length / 2;
  const [a, b] = [new Float64Array(n), new Float64Array(n)];
  let above: Float64Array = new Float64Array(2 * n);
  let row = moments;
  for (let k = 0; k < n; k++) {
    a[k] = basis.a[k] + row[k + 1] / row[k] - (k > 0 ? above[k] / above[k - 1] : 0);
    b[k] = k > 0 ? row[k] / above[k - 1] : row[0];
    const next = new Float64Array(2 * n);
    for (let l = k + 1; l < 2 * n - k - 1; l++) {
      next[l] = row[l + 1] - (a[k] - basis.a[l]) * row[l] - b[k] * above[l] + basis.b[l] * row[l - 1];
    }
    [above, row] = [row, next];
  }
  return { a, b };
}

/**
 * The first n recurrence coefficients of a weight function from its first 2n moments. Ordinary moments lose about a
 * digit and a half for each coefficient; `error` says how much, from a second run on moments disturbed by rounding.
 *
 * @throws `NotPositiveDefiniteError` if no positive weight has these moments, or rounding leaves under three digits.
 * @example
 * gaussRule(recurrenceFromMoments([1, 1 / 4, 1 / 9, 1 / 16])); // two nodes for the weight log(1/x) on [0, 1]
 */
export function recurrenceFromMoments(moments: VectorLike, options?: MomentOptions): MomentRecurrence {
  const where = 'recurrenceFromMoments';
  const given = toFiniteVector(where, 'moments', moments);
  const { length } = given;
  if (length === 0 || length % 2 === 1) throw invalid(where, 'moments', 'an even number of values, 2 or more', given);
  checkRuleSize(where, length / 2);
  const zeros = new Float64Array(length);
  const { basis = { a: zeros, b: zeros } } = checkOptions(where, options, MOMENT_OPTIONS);
  if (basis.a.length < length - 1) throw invalid(where, 'basis.a', `${length - 1} or more coefficients`, basis.a);
  const { a, b } = fromMoments(given, basis);
  // Orthogonal polynomials alternate in sign, so alternating disturbances are the worst; a second pattern covers symmetry.
  const shaken = [1, 2].map((bit) =>
    fromMoments(
      given.map((m, k) => m * (1 + (k & bit ? 2 : -2) * EPSILON)),
      basis,
    ),
  );
  let error = 0;
  for (let k = 0; k < a.length; k++) {
    const spread = Math.abs(a[k]) + (k > 0 ? Math.sqrt(b[k]) : Math.sqrt(b[1]) || 0);
    for (const other of shaken)
      error = Math.max(error, Math.abs(other.b[k] / b[k] - 1), Math.abs(other.a[k] - a[k]) / spread || 0);
    if (b[k] > 0 && error < USELESS && Number.isFinite(a[k])) continue;
    const reason = error >= USELESS ? 'are too ill-conditioned; use fewer, or a basis' : 'belong to no positive weight';
    throw new NotPositiveDefiniteError(`${where}: the first ${2 * k + 2} moments ${reason}`, { pivot: k });
  }
  return { a, b, error };
}
