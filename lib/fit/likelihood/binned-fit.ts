// The Poisson likelihood of a histogram, in the form of Baker and Cousins (Nucl. Instrum. Methods 221, 1984), on the
// scale of −2 ln L.
import { checkFunction, invalid, isObject, oneOf } from '../../core/check.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { createVectors } from '../../core/per-variable.js';
import { compensatedSum } from '../../core/vector.js';
import { type VectorLike, toIncreasingVector } from '../../core/vector-input.js';
import { legendreRule } from '../../integrate/rules/legendre.js';
import { type PointFunction, Points } from '../points.js';
import { type Goodness, judge } from '../result.js';
import { readColumn } from '../weighting.js';
import { Cost, type CostGradient, type Named, type NamedParameters, readParameters } from './cost.js';
import { COST_OPTIONS, type CostFitOptions, fitCost } from './minimize-cost.js';
import { GRADIENT_OPTIONS, type ModelGradientOptions, gradientAdder } from './model-gradient.js';
import type { CostFit } from './result.js';

/** Counts in bins: a `stats.Histogram1d`, or its edges and contents. */
export type BinnedData =
  | { edges: VectorLike; contents: VectorLike; errors?: VectorLike }
  | { axis: { edges: VectorLike }; contents: VectorLike; errors?: VectorLike };

/** Options of {@link binnedFit}. */
export interface BinnedFitOptions<Name extends string = string> extends CostFitOptions, ModelGradientOptions<Name> {
  /** The model is events per unit x (`'density'`, the default), or the events expected below x (`'cumulative'`). */
  model?: 'density' | 'cumulative';
}

const OPTIONS = {
  ...COST_OPTIONS,
  ...GRADIENT_OPTIONS,
  model: oneOf('density', 'cumulative'),
} satisfies OptionChecks<BinnedFitOptions>;

/** The Gauss points in each bin. */
const BIN_POINTS = 5;

/** The edges, the contents, and for each bin the factor that makes a sum of weights an effective count. */
function readBins(where: string, histogram: unknown): Float64Array[] {
  if (!isObject(histogram)) throw invalid(where, 'histogram', 'a Histogram1d, or { edges, contents }', histogram);
  const edges = toIncreasingVector(
    where,
    'edges',
    (isObject(histogram.axis) ? histogram.axis : histogram).edges,
  ).slice();
  const contents = readColumn(where, 'contents', histogram.contents, Math.max(edges.length - 1, 1));
  if (edges.length < 2) throw invalid(where, 'edges', 'at least two points', edges);
  const negative = contents.findIndex((content) => content < 0);
  if (negative >= 0) throw invalid(where, `contents[${negative}]`, '0 or more', contents[negative]);
  if (histogram.errors === undefined) return [edges, contents, contents.map(() => 1)];
  const variances = readColumn(where, 'errors', histogram.errors, contents.length).map((error) => error * error);
  const usual =
    compensatedSum(variances) > 0 && compensatedSum(contents) > 0
      ? compensatedSum(contents) / compensatedSum(variances)
      : 1;
  return [
    edges,
    contents,
    contents.map((content, i) => (content > 0 && variances[i] > 0 ? content / variances[i] : usual)),
  ];
}

/** The points, equally many to a bin, and their weights, at which the model gives the expected contents. */
function samplingOf(
  where: string,
  edges: Float64Array,
  isCumulative: boolean,
): { points: Points; weights: Float64Array } {
  const rule = legendreRule(where, BIN_POINTS);
  const perBin = isCumulative ? 2 : BIN_POINTS;
  const [x, weights] = createVectors(where, 2, perBin * (edges.length - 1));
  for (let i = 0, k = 0; k < x.length; i++) {
    const half = (edges[i + 1] - edges[i]) / 2;
    for (let l = 0; l < perBin; l++, k++) {
      x[k] = isCumulative ? edges[i + l] : edges[i] + half * (1 + rule.nodes[l]);
      weights[k] = isCumulative ? 2 * l - 1 : half * rule.weights[l];
    }
  }
  return { points: new Points(where, 'edges', x), weights };
}

/** The logarithm of the likelihood of a Poisson count at its own mean, over that at the expected one. */
function halfDeviance(count: number, expected: number): number {
  if (!(expected >= 0)) return NaN;
  if (count === 0) return expected;
  const excess = expected - count;
  return excess - count * (Math.abs(excess) < count / 2 ? Math.log1p(excess / count) : Math.log(expected / count));
}

/**
 * The Poisson likelihood fit of a histogram, which is sound however few the counts. The model is integrated over each
 * bin, by a 5-point Gauss rule; for a feature narrower than a bin, give the cumulative form. Weighted contents are
 * treated as scaled Poisson counts. `chiSquare` is the likelihood ratio against a perfect fit.
 *
 * @throws as {@link minimizeCost} does, and `ArgumentError` for negative contents.
 * @example
 * ```js
 * import { binnedFit } from 'householder/fit';
 * const histogram = { edges: [0, 1, 2, 3, 4], contents: [40, 17, 4, 2] };
 * console.log(binnedFit((t, { n, life }) => (n / life) * Math.exp(-t / life), histogram, { n: 50, life: 2 }));
 * ```
 */
export function binnedFit<Name extends string>(
  model: (x: number, p: Record<Name, number>) => number,
  histogram: BinnedData,
  parameters: NamedParameters<Name>,
  options?: BinnedFitOptions<Name>,
): CostFit<Name> & Goodness {
  const where = 'binnedFit';
  const f = checkFunction<PointFunction<Named>>(where, 'model', model);
  const [edges, contents, factors] = readBins(where, histogram);
  const list = readParameters(where, parameters);
  const settings = checkOptions(where, options, OPTIONS);
  const { points, weights } = samplingOf(where, edges, settings.model === 'cumulative');
  const perBin = weights.length / contents.length;
  const values = new Float64Array(points.count);
  const terms = new Float64Array(contents.length);
  const expect = (p: Named): Float64Array => {
    points.map(where, 'model', f, p, values);
    for (let i = 0, k = 0; i < terms.length; i++) {
      let sum = 0;
      for (let l = 0; l < perBin; l++, k++) sum += weights[k] * values[k];
      terms[i] = sum;
    }
    return terms;
  };
  const add = gradientAdder(where, settings.gradient, list.names.length);
  const slopes: CostGradient | undefined =
    add &&
    ((p, out) =>
      expect(p).forEach((expected, i) => {
        const pull = 2 * factors[i] * (contents[i] > 0 ? 1 - contents[i] / expected : 1);
        for (let k = i * perBin; k < (i + 1) * perBin; k++) add(pull * weights[k], points.at(k), p, out);
      }));
  const deviance = (p: Named): number => {
    expect(p);
    for (let i = 0; i < terms.length; i++) terms[i] = factors[i] * halfDeviance(contents[i], terms[i]);
    return 2 * compensatedSum(terms);
  };
  return fitCost(new Cost(where, deviance, list, 1, slopes), settings, (value, rank) =>
    judge(value, contents.length - rank, true),
  );
}
