// Series of measured or computed points.
import { checkString, invalid, isObject, oneOf } from '../core/check.js';
import { type OptionChecks, checkOptions, objectOf } from '../core/options.js';
import { type VectorLike, checkLength, toVector } from '../core/vector-input.js';
import { PLOT_OPTIONS, type PlotOptions, oneOrMany } from './figure/options.js';
import { type Series, type SeriesStyle, drawChart } from './figure/series.js';

/** The lengths of error bars: one for all points, one for each, or unequal ones below and above the points. */
export type ErrorBars = number | VectorLike | { lower: number | VectorLike; upper: number | VectorLike };

/** One series of {@link plotData}. */
export interface DataSeries {
  /** The abscissas; 0, 1, 2, … by default. */
  x?: VectorLike;
  /** The ordinates. A point that is not finite is left out, and breaks a line. */
  y: VectorLike;
  /** The error of y. */
  sigma?: ErrorBars;
  /** The error of x. */
  sigmaX?: ErrorBars;
  /** `'points'` by default. */
  style?: SeriesStyle;
  /** Its name in the legend. */
  label?: string;
  /** A CSS colour name or `#rrggbb`; by default the next of ten colours. */
  color?: string;
}

/** A length of 0 or more for each of `count` points. NaN means no bar. */
export function toLengths(where: string, name: string, value: unknown, count: number): Float64Array {
  const lengths = typeof value === 'number' ? new Float64Array(count).fill(value) : toVector(where, name, value);
  checkLength(where, name, lengths, count);
  const negative = lengths.find((length) => length < 0);
  if (negative !== undefined) throw invalid(where, name, '0 or more', negative);
  return lengths;
}

export function barsAbout(where: string, name: string, errors: unknown, centers: Float64Array): Series['yBars'] {
  if (errors === undefined) return undefined;
  const { lower, upper } = isObject(errors) && 'lower' in errors ? errors : { lower: errors, upper: errors };
  const [below, above] = [lower, upper].map((side) => toLengths(where, name, side, centers.length));
  return [centers.map((center, i) => center - below[i]), centers.map((center, i) => center + above[i])];
}

function checkColor(where: string, name: string, value: unknown): string {
  if (typeof value === 'string' && /^(#[\da-f]{3,8}|[a-z]+)$/i.test(value)) return value;
  throw invalid(where, name, 'a CSS colour name or #rrggbb', value);
}

const later = (_where: string, _name: string, value: unknown): unknown => value;

const checkFields = objectOf(
  {
    x: toVector,
    y: toVector,
    sigma: later,
    sigmaX: later,
    style: oneOf('points', 'line', 'both', 'dashed', 'area'),
    label: checkString,
    color: checkColor,
  } satisfies OptionChecks<DataSeries>,
  ['y'],
);

function toSeries(where: string, name: string, value: unknown): Series {
  const { y, x = y.map((_, i) => i), sigma, sigmaX, style = 'points', label, color } = checkFields(where, name, value);
  checkLength(where, `${name}.x`, x, y.length);
  const xBars = barsAbout(where, `${name}.sigmaX`, sigmaX, x);
  return { x, y, style, label, color, xBars, yBars: barsAbout(where, `${name}.sigma`, sigma, y) };
}

/**
 * Draws one or more series on shared axes, as markers, lines or areas, with error bars, and returns an SVG document.
 * A line of any length is thinned to what the picture can show, and keeps every spike.
 *
 * @throws `ArgumentError` if lengths differ or nothing can be drawn; `LimitError` above 100,000 distinct markers in a
 * series; `EnvironmentError` if `@observablehq/plot` or `linkedom` is not installed.
 * @example
 * ```js
 * import { plotData } from 'householder/plot';
 * console.log(plotData({ x: [1, 2, 3], y: [2.1, 3.9, 6.2], sigma: 0.2 }, { xLabel: 'load (N)' }));
 * ```
 */
export function plotData(series: DataSeries | readonly DataSeries[], options?: PlotOptions): string {
  const where = 'plotData';
  const all = oneOrMany(toSeries)(where, 'series', series);
  return drawChart(where, checkOptions(where, options, PLOT_OPTIONS), all);
}
