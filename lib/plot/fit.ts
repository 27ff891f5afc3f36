// A fitted curve through its data, above the residuals.
import { invalid } from '../core/check.js';
import { type OptionChecks, checkOptions } from '../core/options.js';
import { type VectorLike, checkLength, copyFiniteVector, toVector } from '../core/vector-input.js';
import { barsAbout, toLengths } from './data.js';
import { drawFigure } from './figure/figure.js';
import { PLOT_OPTIONS, type PlotOptions } from './figure/options.js';
import { Scale } from './figure/scale.js';
import { type Series, drawSeries, legendOf, paletteColor, xScaleOf, yScaleOf } from './figure/series.js';
import { type Curve, sampleCurve, toCurve } from './sampling.js';

/** Options of {@link plotFit}. */
export interface FitPlotOptions extends PlotOptions {
  /** The error of y, for all points or for each. It gives error bars, and becomes the unit of the residuals. */
  sigma?: number | VectorLike;
}

const OPTIONS = {
  ...PLOT_OPTIONS,
  sigma: (where: string, name: string, value: unknown) =>
    typeof value === 'number' ? value : toVector(where, name, value).slice(),
} satisfies OptionChecks<FitPlotOptions>;

const RESIDUAL_SHARE = 0.27;

/**
 * Draws data and a fitted curve, with the residuals (data minus curve) in a panel below, and returns an SVG document.
 * `curve` is the model at its fitted parameters, or a fit that has `at(x)`.
 *
 * @throws `ArgumentError` if the data are not finite or their lengths differ; `EnvironmentError` if the optional
 * packages are not installed.
 * @example
 * ```js
 * import { curveFit } from 'householder/fit';
 * import { plotFit } from 'householder/plot';
 * const [t, y] = [[0, 1, 2, 3], [9.9, 6.1, 3.6, 2.3]];
 * const decay = (t, [amount, rate]) => amount * Math.exp(-rate * t);
 * const { parameters } = curveFit(decay, t, y, [1, 1], { sigma: 0.1 });
 * console.log(plotFit((t) => decay(t, parameters), t, y, { sigma: 0.1 }));
 * ```
 */
export function plotFit(curve: Curve, xs: VectorLike, ys: VectorLike, options?: FitPlotOptions): string {
  const where = 'plotFit';
  const f = toCurve(where, 'curve', curve);
  const [x, y] = [copyFiniteVector(where, 'xs', xs), copyFiniteVector(where, 'ys', ys)];
  checkLength(where, 'ys', y, x.length);
  const settings = checkOptions(where, options, OPTIONS);
  const sigma = settings.sigma === undefined ? undefined : toLengths(where, 'sigma', settings.sigma, x.length);
  const bad = sigma?.find((error) => !(error > 0));
  if (bad !== undefined) throw invalid(where, 'sigma', 'above 0', bad);

  const data: Series = { x, y, style: 'points', label: 'data', yBars: barsAbout(where, 'sigma', sigma, y) };
  const xAxis = xScaleOf(where, settings, [data]);
  // The curve stays within the data, outside which a model or a spline may not be defined.
  const [left, right] = [Math.min(...xAxis.domain), Math.max(...xAxis.domain)];
  const shown = x.filter((value) => Number.isFinite(xAxis.fraction(value)));
  const sorted = shown.map((value) => Math.max(left, Math.min(right, value))).sort();
  const ends = sorted.length > 0 ? ([sorted[0], sorted[sorted.length - 1]] as const) : xAxis.domain;
  const upper: Series[] = [data, { ...sampleCurve(f, ends, settings), style: 'line', label: 'fit' }];

  const residuals = y.map((value, i) => (value - f(x[i])) / (sigma?.[i] ?? 1));
  const lower: Series[] = [
    { x: Float64Array.from(xAxis.domain), y: new Float64Array(2), style: 'line', color: paletteColor(1) },
    { x, y: residuals, style: 'points', color: paletteColor(0) },
  ];
  const aboutZero = new Scale(where, 'residual', { padding: 0.1 }, [residuals, residuals.map((r) => -r)]);
  return drawFigure(
    where,
    { height: 480, ...settings },
    {
      x: xAxis,
      legend: legendOf(upper),
      panels: [
        {
          y: yScaleOf(where, settings, upper),
          label: settings.yLabel,
          share: 1 - RESIDUAL_SHARE,
          draw: (frame) => drawSeries(frame, upper),
        },
        {
          y: aboutZero,
          label: sigma ? 'residual / σ' : 'residual',
          share: RESIDUAL_SHARE,
          draw: (frame) => drawSeries(frame, lower),
        },
      ],
    },
  );
}
