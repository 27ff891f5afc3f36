// Draws series of points as lines, markers, areas and error bars. What falls on the same pixel is drawn once.
import { invalid } from '../../core/check.js';
import { LimitError } from '../../core/errors.js';
import { type LegendEntry, drawFigure } from './figure.js';
import type { Frame } from './frame.js';
import type { Settings } from './options.js';
import type { Mark } from './peers.js';
import { Scale } from './scale.js';

/** How a series is drawn. `'both'` is a line with markers, and `'area'` a line filled down to y = 0. */
export type SeriesStyle = 'points' | 'line' | 'both' | 'dashed' | 'area';

export interface Series {
  x: Float64Array;
  y: Float64Array;
  style: SeriesStyle;
  /** The ends of the error bars. */
  xBars?: readonly [Float64Array, Float64Array];
  yBars?: readonly [Float64Array, Float64Array];
  label?: string;
  color?: string;
  /** What the y axis must cover, if not the whole series. */
  extent?: Float64Array;
}

/** Ten colours that stay distinct on white; the first six also under the common kinds of colour blindness. */
const PALETTE = '#0072b2 #d55e00 #009e73 #cc79a7 #e69f00 #56b4e9 #6a3d9a #8c564b #7f7f7f #111111'.split(' ');
const DASH = '6 4';
const PADDING = 0.04;
/** Beyond this many shapes an SVG file is too slow to open. */
const MAX_MARKERS = 100_000;
const CROWD = 1000;

export const paletteColor = (k: number): string => PALETTE[k % PALETTE.length];
const hasMarkers = ({ style }: Series): boolean => style === 'points' || style === 'both';

/** The corners of a line in pixels, with NaN at gaps. A run within half a pixel column keeps its ends and extremes. */
function traceLine(frame: Frame, { x, y }: Series): { x: number[]; y: number[] } {
  const line = { x: [] as number[], y: [] as number[] };
  const stripOf = (i: number): number => (frame.canShow(x[i], y[i]) ? Math.floor(2 * frame.column(x[i])) : Infinity);
  for (let first = 0, last = 0; first < x.length; first = ++last) {
    const strip = stripOf(first);
    let [lowest, highest] = [first, first];
    while (last + 1 < x.length && stripOf(last + 1) === strip) {
      if (y[++last] < y[lowest]) lowest = last;
      if (y[last] > y[highest]) highest = last;
    }
    for (const i of new Set([first, Math.min(lowest, highest), Math.max(lowest, highest), last])) {
      line.x.push(strip === Infinity ? NaN : frame.column(x[i]));
      line.y.push(frame.row(y[i]));
    }
  }
  return line;
}

/** Markers and error bars. */
function pointMarks(frame: Frame, series: Series, color: string): Mark[] {
  const { x, y, xBars, yBars } = series;
  // A bar that reaches below 0 on a logarithmic axis runs out of the frame.
  const column = (value: number): number => frame.column(frame.x.type === 'log' ? Math.max(0, value) : value);
  const row = (value: number): number => frame.row(frame.y.type === 'log' ? Math.max(0, value) : value);
  const distinct = new Map<string, number>();
  for (let i = 0; i < x.length; i++) {
    if (!frame.canShow(x[i], y[i])) continue;
    const place = [column(x[i]), row(y[i])];
    if (xBars) place.push(column(xBars[0][i]), column(xBars[1][i]));
    if (yBars) place.push(row(yBars[0][i]), row(yBars[1][i]));
    if (distinct.set(place.map(Math.round).join(), i).size > MAX_MARKERS) {
      throw new LimitError(`${frame.where}: more than ${MAX_MARKERS} distinct markers; draw a line or a 2-D histogram`);
    }
  }
  const shown = [...distinct.values()];
  const columns = (values: Float64Array): number[] => shown.map((i) => column(values[i]));
  const rows = (values: Float64Array): number[] => shown.map((i) => row(values[i]));
  const { plot } = frame;
  const marks = [];
  if (xBars) marks.push(plot.ruleY(shown, { y: rows(y), x1: columns(xBars[0]), x2: columns(xBars[1]), stroke: color }));
  if (yBars) marks.push(plot.ruleX(shown, { x: columns(x), y1: rows(yBars[0]), y2: rows(yBars[1]), stroke: color }));
  const r = shown.length > CROWD ? 1.2 : 2.5;
  if (hasMarkers(series)) marks.push(plot.dot(shown, { x: columns(x), y: rows(y), r, fill: color }));
  return marks;
}

function seriesMarks(frame: Frame, series: Series, k: number): Mark[] {
  const { style, color = paletteColor(k), xBars, yBars } = series;
  const { plot } = frame;
  // Observable Plot would take a word that is not a colour for the name of a field, and draw nothing.
  if ((plot.line([], { stroke: color }) as { stroke?: string }).stroke !== color) {
    throw invalid(frame.where, 'color', 'a CSS colour name or #rrggbb', color);
  }
  const marks = [];
  if (style !== 'points') {
    const { x, y } = traceLine(frame, series);
    const ground = x.map(() => frame.row(0));
    if (style === 'area') marks.push(plot.areaY(x, { x, y1: ground, y2: y, fill: color, fillOpacity: 0.2 }));
    marks.push(plot.line(x, { x, y, stroke: color, strokeDasharray: style === 'dashed' ? DASH : undefined }));
  }
  return hasMarkers(series) || xBars || yBars ? [...marks, ...pointMarks(frame, series, color)] : marks;
}

export function drawSeries(frame: Frame, all: readonly Series[]): string {
  return frame.marks(all.flatMap((series, k) => seriesMarks(frame, series, k)));
}

export function legendOf(all: readonly Series[]): LegendEntry[] {
  return all.flatMap((series, k) => {
    const { label, style, color = paletteColor(k) } = series;
    const dash = style === 'dashed' ? DASH : undefined;
    return label ? [{ label, color, dash, line: style !== 'points', marker: hasMarkers(series) }] : [];
  });
}

export function xScaleOf(
  where: string,
  { xScale, xRange }: Settings,
  all: readonly Series[],
  padding = PADDING,
): Scale {
  const data = all.flatMap(({ x, xBars = [] }) => [x, ...xBars]);
  return new Scale(where, 'x', { type: xScale, range: xRange, padding }, data);
}

export function yScaleOf(where: string, { yScale, yRange }: Settings, all: readonly Series[]): Scale {
  const data = all.flatMap(({ y, extent, yBars = [] }) => [extent ?? y, ...yBars]);
  if (all.some(({ style }) => style === 'area')) data.push(Float64Array.of(0));
  return new Scale(where, 'y', { type: yScale, range: yRange, padding: PADDING }, data);
}

/** A figure of one panel. */
export function drawChart(where: string, settings: Settings, all: readonly Series[], xPadding?: number): string {
  const x = xScaleOf(where, settings, all, xPadding);
  const draw = (frame: Frame): string => drawSeries(frame, all);
  const panels = [{ y: yScaleOf(where, settings, all), label: settings.yLabel, draw }];
  return drawFigure(where, settings, { x, panels, legend: legendOf(all) });
}
