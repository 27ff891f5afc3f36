// A distribution from its density alone. The density is resolved into panels as for sampling; each panel's mass is
// then found by quadrature, and summed from both ends, so that both tails keep their relative accuracy.
import { invalid, oneOf } from '../../core/check.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { type VectorLike, checkLength, toIncreasingVector } from '../../core/vector-input.js';
import { findInterval } from '../../core/vector.js';
import { quad } from '../../integrate/quad.js';
import { pchip } from '../../interpolate/cubic/local-slopes.js';
import {
  type Density,
  type DensityOptions,
  checkDensity,
  panelSampler,
  resolveDensity,
} from '../../random/inversion/density.js';
import { toWeights } from '../../random/weights.js';
import { type ContinuousDistribution, continuous, searchTail } from './continuous.js';

/** A distribution that was built from a density. */
export interface DensityDistribution extends ContinuousDistribution {
  /** The integral of the density as it was given, by which it has been divided. */
  readonly integral: number;
}

/** A tail must fall faster than 1/x by this power for its integral to count as finite. */
const LEAST_DECAY = 1e-3;

const QUADRATURE = { rtol: 1e-13, maxEvaluations: 3000, onFailure: 'return' } as const;

/** The integral of f from x to the infinity of the sign of `scale`, which is the distance over which f changes. */
function beyond(f: Density, x: number, scale: number): number {
  const scaled = (u: number): number => (Number.isFinite(x + scale * u) ? f(x + scale * u) * Math.abs(scale) : 0);
  return f(x) === 0 ? 0 : quad(scaled, 0, Infinity, QUADRATURE).value;
}

/** Integrals over the panels between `edges`, and over the infinite tails that may lie beyond them. */
class Pieces {
  readonly edges: Float64Array;
  readonly #isOpen: boolean[];

  constructor(edges: Float64Array, lower: number, upper: number) {
    this.edges = edges;
    this.#isOpen = [lower === -Infinity, upper === Infinity];
  }

  /** ∫ f beyond the panels on one side. Where f falls no faster than 1/x, that is infinite. */
  outside(f: Density, isUpper: boolean): number {
    if (!this.#isOpen[Number(isUpper)]) return 0;
    const edge = this.edges[isUpper ? this.edges.length - 1 : 0];
    const here = f(edge);
    return Math.log2(here / f(2 * edge)) < 1 + LEAST_DECAY ? here * Infinity : beyond(f, edge, edge);
  }

  /** The integrals of f below the first panel, over each, and above the last. */
  parts(f: Density): number[] {
    const inner = Array.from(this.edges.subarray(1), (b, i) => quad(f, this.edges[i], b, QUADRATURE).value);
    return [this.outside(f, false), ...inner, this.outside(f, true)];
  }

  total(f: Density): number {
    return this.parts(f).reduce((sum, part) => sum + part);
  }
}

function runningSums(parts: number[]): number[] {
  let sum = 0;
  return parts.map((part) => (sum += part));
}

function build(where: string, density: Density, breaks: number[], atPoint = density): DensityDistribution {
  const [lower, upper] = [breaks[0], breaks[breaks.length - 1]];
  const panels = resolveDensity(where, density, breaks);
  const sampler = panelSampler(where, panels);
  const edges = Float64Array.from([panels[0].lower, ...panels.map((panel) => panel.upper)]);
  // In the narrowest panels a node of the quadrature can round to a break, where the density may be infinite.
  const singular = new Set(breaks);
  const f: Density = (x) => (singular.has(x) ? 0 : density(x));
  const pieces = new Pieces(edges, lower, upper);
  const masses = pieces.parts(f);
  const [below, above] = [runningSums(masses), runningSums(masses.toReversed()).reverse()];
  const integral = above[0];
  if (!(integral < Infinity)) throw invalid(where, 'the integral of density', 'finite', integral);

  function tail(x: number, isUpper: boolean): number {
    if (x < edges[0] || x > edges[panels.length]) return isUpper === x > 0 ? beyond(f, x, x) / integral : 1;
    const i = findInterval(edges, x);
    const part = quad(f, isUpper ? x : edges[i], isUpper ? edges[i + 1] : x, QUADRATURE).value;
    return ((isUpper ? above[i + 2] : below[i]) + part) / integral;
  }
  function inverse(p: number, isUpper: boolean): number {
    const target = p * integral;
    const found = isUpper ? above.findLastIndex((mass) => mass > target) : below.findIndex((mass) => mass >= target);
    const { lower: a, upper: b } = panels[Math.max(0, Math.min(panels.length - 1, found - 1))];
    return searchTail({ lower, upper, tail }, p, isUpper, a / 2 + b / 2, b / 2 - a / 2);
  }

  const median = sampler.quantile(0.5);
  const mean = median + pieces.total((x) => (x - median) * (f(x) / integral));
  const variance = Number.isFinite(mean) ? pieces.total((x) => (x - mean) * ((x - mean) * (f(x) / integral))) : NaN;
  const pdf = (x: number): number => atPoint(x) / integral;
  const logPdf = (x: number): number => Math.log(pdf(x));
  return {
    ...continuous(where, {
      lower,
      upper,
      mean,
      variance,
      pdf,
      logPdf,
      tail,
      inverse,
      draw: (rng) => sampler.next(rng),
    }),
    integral,
  };
}

/**
 * The distribution with any density, which need not be normalised, on an interval that may be infinite. It keeps
 * `density`, and calls it again for each probability. Both tails have a relative error of about 1e-12 for as long as the
 * density does not underflow; beside a singularity that is not at 0, the error is absolute, and 1e-6 at worst.
 *
 * @throws `ArgumentError` if the density is negative, NaN, zero throughout or not integrable; `ConvergenceError` if it
 * cannot be resolved.
 * @example
 * const maxwell = fromDensity((v) => v * v * Math.exp(-v * v / 2), [0, Infinity]);
 * maxwell.mean; // √(8/π)
 * maxwell.isf(1e-100);
 */
export function fromDensity(
  density: (x: number) => number,
  interval: VectorLike,
  options?: DensityOptions,
): DensityDistribution {
  const { checked, breaks } = checkDensity('fromDensity', density, interval, options);
  return build('fromDensity', checked, breaks, (x) => (density(x) === Infinity ? Infinity : checked(x)));
}

/** Options of {@link fromDensityTable}. */
export interface DensityTableOptions {
  /** `'linear'`, the default, or `'cubic'`: the shape-preserving cubic, which never goes negative. */
  method?: 'linear' | 'cubic';
}

const TABLE_OPTIONS = { method: oneOf('linear', 'cubic') } satisfies OptionChecks<DensityTableOptions>;

/**
 * The distribution whose density interpolates a table, which need not be normalised or evenly spaced. The density is
 * zero outside the table.
 *
 * @throws `ArgumentError` unless x increases, and the densities are finite, not negative and not all zero.
 * @example
 * fromDensityTable([0, 1, 2], [0, 5, 0]).cdf(0.5); // 0.125
 */
export function fromDensityTable(
  x: VectorLike,
  densities: VectorLike,
  options?: DensityTableOptions,
): DensityDistribution {
  const where = 'fromDensityTable';
  const { method = 'linear' } = checkOptions(where, options, TABLE_OPTIONS);
  const knots = toIncreasingVector(where, 'x', x).slice();
  const values = toWeights(where, 'densities', densities).slice();
  if (knots.length < 2) throw invalid(where, 'x', 'at least 2 points', knots);
  checkLength(where, 'densities', values, knots.length);
  const cubic = method === 'cubic' ? pchip(knots, values) : undefined;
  function density(t: number): number {
    if (cubic) return Math.max(0, cubic.at(t));
    const i = findInterval(knots, t);
    const width = knots[i + 1] - knots[i];
    return values[i] * ((knots[i + 1] - t) / width) + values[i + 1] * ((t - knots[i]) / width);
  }
  return build(where, density, [...knots]);
}
