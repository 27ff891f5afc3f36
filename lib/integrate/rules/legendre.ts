// Gauss–Legendre rules in O(n), after Hale and Townsend (2013): Newton's method in θ = arccos x, on Stieltjes's
// asymptotic series for Pₙ(cos θ), and on the three-term recurrence for the few nodes near the ends.
import { checkCount } from '../../core/check.js';
import { EPSILON } from '../../core/float.js';
import { allocate } from '../../core/memory.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { type VectorLike, toFinitePair } from '../../core/vector-input.js';
import { type QuadratureRule, moveRule } from './rule.js';

/** Options of {@link gaussLegendre}. */
export interface GaussLegendreOptions {
  /** The limits of integration, `[-1, 1]` by default. Reversed limits give negative weights. */
  interval?: VectorLike;
}

const OPTIONS = { interval: toFinitePair } satisfies OptionChecks<GaussLegendreOptions>;

/** Stieltjes's series reaches rounding level before it diverges where n sin θ exceeds this. */
const ASYMPTOTIC = 25;
const MAX_TERMS = 40;
const MAX_NEWTON_STEPS = 10;

/** Pₙ(cos θ) and its derivative by θ, up to a common sign. */
interface Point {
  value: number;
  slope: number;
}

/** Recurs on the differences Pₖ − Pₖ₋₁, which keeps the accuracy that cos θ would lose near 1. */
function byRecurrence(n: number, theta: number, out: Point): void {
  const sine = Math.sin(theta / 2);
  const y = 2 * sine * sine;
  let p = 1;
  let difference = 0;
  for (let k = 0; k < n; k++) {
    difference = (k * difference - (2 * k + 1) * y * p) / (k + 1);
    p += difference;
  }
  out.value = p;
  out.slope = (n * (difference - y * p)) / Math.sin(theta);
}

/** θ lies `shift` beyond a zero of the leading term, so the large part of the phase drops out exactly. */
function bySeries(n: number, theta: number, shift: number, out: Point): void {
  const sin = Math.sin(theta);
  const cos = Math.cos(theta);
  const z = n + 0.75;
  const w = 1 / (z * z);
  // Γ(n + 1) / Γ(n + 3/2) · √z
  const ratio = 1 + w * (-1 / 64 + w * (21 / 8192 + w * (-671 / 524288 + (w * 180323) / 134217728)));
  let s = Math.sin((n + 0.5) * shift);
  let c = Math.cos((n + 0.5) * shift);
  let value = 0;
  let slope = 0;
  for (let m = 0, term = 1; m < MAX_TERMS && term > EPSILON / 16; m++) {
    value += term * s;
    slope += term * ((n + m + 0.5) * c - ((m + 0.5) * s * cos) / sin);
    term *= ((m + 0.5) * (m + 0.5)) / ((m + 1) * (n + m + 1.5) * 2 * sin);
    const turned = s * sin - c * cos;
    c = c * sin + s * cos;
    s = turned;
  }
  const scale = ratio * Math.sqrt(2 / (Math.PI * z * sin));
  out.value = scale * value;
  out.slope = scale * slope;
}

/** The n-point rule on [−1, 1], for an n that has been checked. */
export function legendreRule(where: string, n: number): QuadratureRule {
  const nodes = allocate(where, n);
  const weights = allocate(where, n);
  const point = { value: NaN, slope: NaN };
  for (let k = 1; 2 * k <= n + 1; k++) {
    const start = (Math.PI * (k - 0.25)) / (n + 0.5);
    const isInterior = n * Math.sin(start) > ASYMPTOTIC;
    let shift = 1 / (8 * (n + 0.5) * (n + 0.5) * Math.tan(start));
    for (let step = 0; step < MAX_NEWTON_STEPS; step++) {
      if (isInterior) bySeries(n, start + shift, shift, point);
      else byRecurrence(n, start + shift, point);
      const change = point.value / point.slope;
      shift -= change;
      // Legendre's equation carries the slope to the new point.
      point.slope *= 1 + change / Math.tan(start + shift);
      if (Math.abs(change) * n < 1e-9) break;
    }
    const x = 2 * k > n ? 0 : Math.sin((Math.PI * (n + 1 - 2 * k)) / (2 * n + 1) - shift);
    nodes[k - 1] = -x;
    nodes[n - k] = x;
    weights[k - 1] = weights[n - k] = 2 / (point.slope * point.slope);
  }
  return { nodes, weights };
}

/**
 * The n-point Gauss–Legendre rule, exact for polynomials of degree 2n − 1, in O(n) time. Nodes are good to a few units
 * of rounding, and weights to about 1e-14 of their own size.
 *
 * @throws `ArgumentError` unless n is an integer, 1 or more.
 * @example
 * const { nodes, weights } = gaussLegendre(5, { interval: [0, 1] });
 * nodes.reduce((sum, x, i) => sum + weights[i] * x ** 9, 0); // 0.1
 */
export function gaussLegendre(n: number, options?: GaussLegendreOptions): QuadratureRule {
  checkCount('gaussLegendre', 'n', n);
  const { interval } = checkOptions('gaussLegendre', options, OPTIONS);
  const rule = legendreRule('gaussLegendre', n);
  return interval ? moveRule(rule, interval[0], interval[1]) : rule;
}
