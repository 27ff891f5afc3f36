// Non-adaptive integration by Gauss rules: one fixed rule, a fixed rule on ever more panels, or ever larger rules.
import { checkFinite, integerIn } from '../core/check.js';
import { sumError } from '../core/error-free.js';
import { ArgumentError } from '../core/errors.js';
import { type OptionChecks, checkOptions } from '../core/options.js';
import { type VectorLike, toFinitePair } from '../core/vector-input.js';
import { type Level, ROUNDING, Sampler, refine } from './refinement.js';
import { INTEGRAL_OPTIONS, type IntegralEstimate, type IntegralOptions, type IntegralResult } from './result.js';
import { type ClassicalWeight, checkClassicalWeight, classicalRule } from './rules/classical.js';
import { type KronrodSize, checkKronrodSize, gaussKronrod } from './rules/kronrod.js';
import { legendreRule } from './rules/legendre.js';
import type { QuadratureRule } from './rules/rule.js';

/** Options of {@link fixedQuad}. */
export interface FixedQuadOptions {
  /** The number of Gauss–Legendre nodes in each panel, 10 by default. */
  order?: number;
  /** The number of nodes of the rule that the error is estimated against: `order` − 1 by default, or 0 for none. */
  errorOrder?: number;
  /** Uses this Gauss–Kronrod rule instead, whose error estimate costs no more evaluations. */
  kronrod?: KronrodSize;
  /** The number of equal panels, 1 by default. */
  panels?: number;
}

/** Options of {@link gaussQuad}. `rtol` is 1e-10 and `maxEvaluations` a million by default. */
export interface GaussQuadOptions extends IntegralOptions {
  /** The weight that multiplies f; 1 on [−1, 1] by default. */
  weight?: ClassicalWeight;
  /** Moves a Legendre or Jacobi weight to [a, b], where the latter becomes |b − x|^alpha |x − a|^beta. */
  interval?: VectorLike;
  /** Keeps to this many Gauss–Legendre nodes a panel, and doubles the panels instead of the nodes. */
  order?: number;
}

const checkOrder = integerIn(1, 1e6);
const FIXED_OPTIONS = {
  order: checkOrder,
  errorOrder: integerIn(0, 1e6),
  kronrod: checkKronrodSize,
  panels: checkOrder,
} satisfies OptionChecks<FixedQuadOptions>;
const GAUSS_OPTIONS = {
  ...INTEGRAL_OPTIONS,
  weight: checkClassicalWeight,
  interval: toFinitePair,
  order: checkOrder,
} satisfies OptionChecks<GaussQuadOptions>;

const FIRST_SIZE = 8;
const LARGEST_SIZE = 1024;
const MAX_FIXED_EVALUATIONS = 1e9;

/** A rule on [−1, 1], applied to equal panels of [a, b]. `onValue` sees each sample with its node's number. */
function composite(
  f: Sampler,
  rule: QuadratureRule,
  a: number,
  b: number,
  panels: number,
  onValue?: (i: number, value: number) => void,
): Level {
  const { nodes, weights } = rule;
  const half = (b / 2 - a / 2) / panels;
  let [sum, lost, size] = [0, 0, 0];
  for (let panel = 0; panel < panels; panel++) {
    const center = a / 2 + b / 2 + half * (2 * panel + 1 - panels);
    for (let i = 0; i < nodes.length; i++) {
      // Far out in a large Hermite or Laguerre rule the weight underflows, and f may well overflow.
      if (weights[i] === 0) continue;
      const value = f.at(center + half * nodes[i]);
      const term = weights[i] * value;
      onValue?.(i, half * value);
      lost += sumError(sum, term, sum + term);
      sum += term;
      size += Math.abs(term);
    }
  }
  return { value: half * (sum + lost), magnitude: Math.abs(half) * size };
}

/**
 * The integral of f over a finite range by one fixed Gauss rule. `error` is the difference from a smaller rule, so it
 * is large for a smooth f and no bound for a rough one; it is Infinity with `errorOrder: 0`.
 *
 * @throws `ConvergenceError` if f is not finite at a node.
 * @example
 * fixedQuad(Math.exp, 0, 1, { order: 6 }); // { value: 1.718281828459…, error: 6.6e-13, evaluations: 11 }
 */
export function fixedQuad(
  f: (x: number) => number,
  a: number,
  b: number,
  options?: FixedQuadOptions,
): IntegralEstimate {
  const where = 'fixedQuad';
  const sampler = new Sampler(where, f);
  checkFinite(where, 'a', a);
  checkFinite(where, 'b', b);
  const settings = checkOptions(where, options, FIXED_OPTIONS);
  const { order = 10, errorOrder = order - 1, kronrod, panels = 1 } = settings;
  if (kronrod && (settings.order ?? settings.errorOrder) !== undefined) {
    throw new ArgumentError(`${where}: give kronrod, or order and errorOrder, not both`);
  }
  if (errorOrder === order) throw new ArgumentError(`${where}: errorOrder must differ from order, got ${order}`);
  integerIn(1, MAX_FIXED_EVALUATIONS)(where, 'order · panels', Math.max(order, errorOrder) * panels);
  let other = 0;
  const pair = kronrod && gaussKronrod(kronrod);
  const onValue = pair && ((i: number, value: number): void => void (other += pair.gaussWeights[i] * value));
  const { value, magnitude } = composite(sampler, pair ?? legendreRule(where, order), a, b, panels, onValue);
  if (!pair)
    other = errorOrder > 0 ? composite(sampler, legendreRule(where, errorOrder), a, b, panels).value : Infinity;
  if (sampler.fault !== undefined) return sampler.giveUp();
  return { value, error: Math.abs(value - other) + ROUNDING * magnitude, evaluations: sampler.evaluations };
}

/**
 * The integral of a smooth f times a classical weight, by Gauss rules of 8, 16, … 1024 nodes until they agree.
 *
 * @throws `ConvergenceError` if f is not finite or the tolerance is missed.
 * @example
 * gaussQuad(Math.cos, { weight: { kind: 'hermite' } }).value; // √π exp(−1/4)
 * gaussQuad(Math.exp, { interval: [0, 1] }).value; // e − 1
 */
export function gaussQuad(f: (x: number) => number, options?: GaussQuadOptions): IntegralResult {
  const where = 'gaussQuad';
  const sampler = new Sampler(where, f);
  const settings = checkOptions(where, options, GAUSS_OPTIONS);
  const { weight = { kind: 'legendre' }, interval, order } = settings;
  const isPlain = weight.kind === 'legendre';
  if ((order && !isPlain) || (interval && !isPlain && weight.kind !== 'jacobi')) {
    throw new ArgumentError(`${where}: the ${weight.kind} weight takes no ${order ? 'order' : 'interval'}`);
  }
  const [a, b] = interval ?? [-1, 1];
  // The weight's scale is applied as two square roots, since it may leave the range of a double when the integral does not.
  const root = weight.kind === 'jacobi' && a !== b ? Math.abs(b / 2 - a / 2) ** ((weight.alpha + weight.beta) / 2) : 1;
  function* levels(): Generator<Level> {
    const fixed = order && legendreRule(where, order);
    for (let panels = 1; fixed; panels *= 2) yield composite(sampler, fixed, a, b, panels);
    for (let n = FIRST_SIZE; n <= LARGEST_SIZE; n *= 2) {
      const { value, magnitude } = composite(
        sampler,
        isPlain ? legendreRule(where, n) : classicalRule(where, n, weight),
        a,
        b,
        1,
      );
      // Weights from a recurrence lose accuracy in proportion to its length.
      yield { value: root * value * root, magnitude: root * magnitude * root * (isPlain ? 1 : n / FIRST_SIZE) };
    }
  }
  return refine(where, sampler, levels(), settings);
}
