// Histograms in one and two dimensions.
import { checkBoolean, invalid } from '../core/check.js';
import { type OptionChecks, checkOptions } from '../core/options.js';
import { checkLength } from '../core/vector-input.js';
import { Histogram1d } from '../stats/histogram/histogram1d.js';
import { Histogram2d } from '../stats/histogram/histogram2d.js';
import { barsAbout } from './data.js';
import { drawPlane, paintCells, scalesOf } from './field.js';
import { COLOR_OPTIONS, ColorMap, type ColorPlotOptions } from './figure/color.js';
import { oneOrMany } from './figure/options.js';
import { type Series, drawChart, paletteColor } from './figure/series.js';
import { type FunctionPlotOptions, LABELED_OPTIONS } from './function.js';
import { type Curve, sampleCurve, toCurve } from './sampling.js';

/** Options of {@link plotHistogram}. */
export interface HistogramPlotOptions extends FunctionPlotOptions {
  /** Draws each bin as a point with its error bar, in place of the filled outline. */
  errorBars?: boolean;
  /** Divides each bin by its width, as unequal bins need. */
  perUnit?: boolean;
  /** A model to draw over the bins, in the units of the y axis. */
  curve?: Curve;
}

const OPTIONS = {
  ...LABELED_OPTIONS,
  errorBars: checkBoolean,
  perUnit: checkBoolean,
  curve: toCurve,
} satisfies OptionChecks<HistogramPlotOptions>;

function checkHistogram(where: string, name: string, value: unknown): Histogram1d {
  if (!(value instanceof Histogram1d)) throw invalid(where, name, 'a Histogram1d', value);
  return value;
}

/**
 * Draws one or more histograms on shared axes, and returns an SVG document. Underflow and overflow are not drawn.
 *
 * @throws `ArgumentError` for anything but a `Histogram1d` or an array of them; `EnvironmentError` if the optional
 * packages are not installed.
 * @example
 * ```js
 * import { plotHistogram } from 'householder/plot';
 * import { Histogram1d } from 'householder/stats';
 * console.log(plotHistogram(new Histogram1d({ bins: 4, lower: 0, upper: 4 }).fillAll([0.5, 1.2, 1.7, 3.1])));
 * ```
 */
export function plotHistogram(histogram: Histogram1d | readonly Histogram1d[], options?: HistogramPlotOptions): string {
  const where = 'plotHistogram';
  const histograms = oneOrMany(checkHistogram)(where, 'histogram', histogram);
  const settings = checkOptions(where, options, OPTIONS);
  const { labels, errorBars, perUnit, curve, yScale } = settings;
  if (labels) checkLength(where, 'labels', labels, histograms.length);
  const all = histograms.map(({ axis: { edges, centers }, contents, errors }, k): Series => {
    const [y, sigma] = [contents, errors].map((sums) =>
      sums.map((sum, i) => (perUnit ? sum / (edges[i + 1] - edges[i]) : sum)),
    );
    const label = labels?.[k];
    if (errorBars) {
      const xBars = [edges.subarray(0, -1), edges.subarray(1)] as const;
      return { x: centers, y, xBars, yBars: barsAbout(where, 'errors', sigma, y), style: 'points', label };
    }
    // On a logarithmic axis the outline drops out of the frame at an empty bin.
    const heightOf = (content: number): number => (yScale === 'log' && content <= 0 ? Number.MIN_VALUE : content);
    const corners = new Float64Array(2 * edges.length);
    const outline = corners.map((_, c) => heightOf(y[(c - 1) >> 1] ?? 0));
    return { x: corners.map((_, c) => edges[c >> 1]), y: outline, extent: y, style: 'area', label };
  });
  if (curve) {
    const edges = histograms[0].axis.edges.filter((edge) => settings.xScale !== 'log' || edge > 0);
    const samples = sampleCurve(curve, [edges[0], edges[edges.length - 1]], settings);
    // The tails of a model would stretch a logarithmic axis without end.
    const extent = yScale === 'log' ? new Float64Array(0) : samples.extent;
    all.push({ ...samples, extent, style: 'line', color: paletteColor(all.length) });
  }
  return drawChart(where, settings, all, 0);
}

/**
 * Draws the bins of a two-dimensional histogram in colour, and returns an SVG document. Empty bins are left blank.
 *
 * @throws `ArgumentError` for anything but a `Histogram2d`, or if every bin is empty and there is no `colorRange`;
 * `EnvironmentError` if the optional packages are not installed.
 * @example
 * ```js
 * import { plotHistogram2d } from 'householder/plot';
 * import { Histogram2d } from 'householder/stats';
 * console.log(plotHistogram2d(new Histogram2d([0, 1, 2], [0, 1, 2]).fillAll([0.5, 0.6, 1.5], [0.5, 0.2, 1.5])));
 * ```
 */
export function plotHistogram2d(histogram: Histogram2d, options?: ColorPlotOptions): string {
  const where = 'plotHistogram2d';
  if (!(histogram instanceof Histogram2d)) throw invalid(where, 'histogram', 'a Histogram2d', histogram);
  const settings = checkOptions(where, options, COLOR_OPTIONS);
  const [x, y] = [histogram.xAxis.edges, histogram.yAxis.edges];
  const { data, cols } = histogram.contents;
  const contents = data.map((content) => content || NaN);
  const colors = new ColorMap(where, settings, [contents]);
  return drawPlane(where, settings, scalesOf(where, settings, x, y), colors, (frame) =>
    paintCells(frame, colors, { x, y }, (i, j) => contents[i * cols + j]),
  );
}
