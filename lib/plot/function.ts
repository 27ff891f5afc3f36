// Graphs of functions.
import { arrayOf, checkString, invalid } from '../core/check.js';
import { type OptionChecks, checkOptions } from '../core/options.js';
import { type VectorLike, checkLength, toFinitePair } from '../core/vector-input.js';
import { PLOT_OPTIONS, type PlotOptions, oneOrMany } from './figure/options.js';
import { type Series, drawChart } from './figure/series.js';
import { type Curve, sampleCurve, toCurve } from './sampling.js';

/** Options of {@link plotFunction}. */
export interface FunctionPlotOptions extends PlotOptions {
  /** A name in the legend for each curve. */
  labels?: readonly string[];
}

export const LABELED_OPTIONS = {
  ...PLOT_OPTIONS,
  labels: arrayOf(checkString),
} satisfies OptionChecks<FunctionPlotOptions>;

/**
 * Draws one or more functions over an interval, and returns an SVG document. Each is sampled at 801 points, and at up
 * to 50,000 where it bends, so a feature narrower than a thousandth of the interval can be missed. The line breaks at
 * jumps, at poles and where the function is not finite, and poles do not stretch the y axis.
 *
 * @throws `ArgumentError` if no value can be drawn; `EnvironmentError` if the optional packages are not installed.
 * @example
 * ```js
 * import { plotFunction } from 'householder/plot';
 * console.log(plotFunction([Math.sin, Math.tan], [0, 6], { labels: ['sin', 'tan'] }));
 * ```
 */
export function plotFunction(f: Curve | readonly Curve[], interval: VectorLike, options?: FunctionPlotOptions): string {
  const where = 'plotFunction';
  const curves = oneOrMany(toCurve)(where, 'f', f);
  const ends = toFinitePair(where, 'interval', interval);
  const settings = checkOptions(where, options, LABELED_OPTIONS);
  const { labels, xScale } = settings;
  if (labels) checkLength(where, 'labels', labels, curves.length);
  if (ends[0] === ends[1]) throw invalid(where, 'interval[1]', 'different from interval[0]', ends[1]);
  if (xScale === 'log' && Math.min(...ends) <= 0) {
    throw invalid(where, 'interval', 'above 0 on a logarithmic scale', Math.min(...ends));
  }
  const all = curves.map((curve, k): Series => ({
    ...sampleCurve(curve, ends, settings),
    style: 'line',
    label: labels?.[k],
  }));
  return drawChart(where, settings, all, 0);
}
