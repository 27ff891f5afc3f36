// The integrals of a kernel against the Lagrange polynomials of a panel, by pairs of Gauss rules. Stretches that shrink
// geometrically towards t = x resolve a singularity there, or just outside the panel.
import { EPSILON } from '../core/float.js';
import { maxAbs } from '../core/vector.js';
import { integrateAdaptively } from '../integrate/quad.js';
import type { LagrangeBasis } from '../integrate/rules/lagrange.js';
import { legendreRule } from '../integrate/rules/legendre.js';
import type { QuadratureRule } from '../integrate/rules/rule.js';

/** The nodes that the first of the two rules has beyond the panel's own, and the second beyond the first. */
const EXTRA_NODES = 5;
/** Each stretch ends this many times nearer to x than it starts. */
const GRADING = 3;
const MAX_STRETCHES = 60;
/** No stretch comes within this many spacings of x. */
const CLEARANCE = 8;
/** The evaluations that the integral of the kernel alone may take. */
const KERNEL_EVALUATIONS = 10_000;

interface Support {
  readonly lower: number;
  readonly upper: number;
  readonly basis: LagrangeBasis;
  local(t: number): number;
}

/** Running sums of kernel · (each polynomial − its entry of `offsets`), by two rules. */
export class GaussPair {
  readonly where: string;
  readonly kernel: (t: number) => number;
  readonly panel: Support;
  readonly rough: Float64Array;
  readonly fine: Float64Array;
  readonly offsets: Float64Array;
  readonly #cardinals: Float64Array;
  readonly #rules: QuadratureRule[];

  /** `rules` is a store of Gauss rules by size. */
  constructor(where: string, kernel: (t: number) => number, panel: Support, rules: QuadratureRule[]) {
    const size = panel.basis.nodes.length;
    this.where = where;
    this.kernel = kernel;
    this.panel = panel;
    this.#rules = rules;
    this.rough = new Float64Array(size);
    this.fine = new Float64Array(size);
    this.offsets = new Float64Array(size);
    this.#cardinals = new Float64Array(size);
  }

  get disagreement(): number {
    return maxAbs(this.fine.map((sum, j) => sum - this.rough[j]));
  }

  /** Adds the stretch between two points, and returns a bound on what that added to any sum. */
  add(from: number, to: number): number {
    this.#apply(from, to, EXTRA_NODES, this.rough);
    return this.#apply(from, to, 2 * EXTRA_NODES, this.fine);
  }

  #apply(from: number, to: number, extra: number, sums: Float64Array): number {
    const { panel, offsets, kernel } = this;
    const n = sums.length + extra;
    const { nodes, weights } = (this.#rules[n] ??= legendreRule(this.where, n));
    const half = (to - from) / 2;
    let magnitude = 0;
    for (let i = 0; i < n; i++) {
      const t = from + half * (1 + nodes[i]);
      const weight = Math.abs(half) * weights[i] * kernel(t);
      const cardinals = panel.basis.fill(panel.local(t), this.#cardinals);
      for (let j = 0; j < sums.length; j++) {
        const term = weight * (cardinals[j] - offsets[j]);
        sums[j] += term;
        magnitude += Math.abs(term);
      }
    }
    return magnitude;
  }
}

/** Adds the stretches from `far` to `near` for an x outside the panel. False if there would be too many. */
function addOutside(sums: GaussPair, x: number, far: number, near: number): boolean {
  for (let k = 0, from = far; k < MAX_STRETCHES; k++) {
    const to = Math.abs(from - x) > GRADING * Math.abs(near - x) ? x + (from - x) / GRADING : near;
    sums.add(from, to);
    if (to === near) return true;
    from = to;
  }
  return false;
}

/** Adds stretches from `far` towards x, and returns a bound on the rest, whose integrand is at worst bounded. */
function addInside(sums: GaussPair, x: number, far: number, negligible: number): number {
  let last = far === x ? 0 : Infinity;
  for (let k = 0, from = far; k < MAX_STRETCHES && last > negligible; k++) {
    const to = x + (from - x) / GRADING;
    if (Math.abs(to - x) <= CLEARANCE * EPSILON * Math.abs(x)) break;
    last = sums.add(from, to) / (GRADING - 1);
    from = to;
  }
  return last;
}

/**
 * The weights for a kernel that is smooth except at t = x, or undefined if it proves not to be. Inside the panel, each
 * polynomial's value at x is taken out, so that only the integral of the kernel itself has the full singularity.
 */
export function gradedWeights(
  sums: GaussPair,
  x: number,
  rtol: number,
): { weights: Float64Array; error: number } | undefined {
  const { where, kernel, panel, fine, offsets } = sums;
  const { lower, upper } = panel;
  const plain = maxAbs(fine);
  let [whole, error] = [0, 0];
  fine.fill(0);
  sums.rough.fill(0);
  if (!(plain < Infinity)) return undefined;
  if (x < lower || x > upper) {
    if (!(x < lower ? addOutside(sums, x, upper, lower) : addOutside(sums, x, lower, upper))) return undefined;
  } else {
    const settings = { points: Float64Array.of(x), rtol, atol: rtol * plain, maxEvaluations: KERNEL_EVALUATIONS };
    const { result, trouble } = integrateAdaptively(where, kernel, lower, upper, settings);
    if (trouble && trouble.kind !== 'singular' && trouble.kind !== 'rounding') return undefined;
    panel.basis.fill(panel.local(x), offsets);
    whole = result.value;
    error = result.error * maxAbs(offsets);
    for (const far of [lower, upper]) error += addInside(sums, x, far, rtol * plain);
  }
  const weights = fine.map((sum, j) => sum + whole * offsets[j]);
  const { disagreement } = sums;
  return disagreement <= rtol * maxAbs(weights) && error < Infinity
    ? { weights, error: error + disagreement }
    : undefined;
}
