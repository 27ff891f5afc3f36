// Heat maps and contour plots.
import { checkBoolean, checkInteger } from '../core/check.js';
import { type OptionChecks, checkOptions } from '../core/options.js';
import { type VectorLike, toIncreasingVector } from '../core/vector-input.js';
import { type Field, bilinear, drawPlane, paintCells, scalesOf, toGridded, traceLevel } from './field.js';
import { COLOR_OPTIONS, ColorMap, type ColorPlotOptions } from './figure/color.js';
import { type PlotScale, unwarp, warp } from './figure/scale.js';

/** Options of {@link plotHeatMap}. */
export interface HeatMapOptions extends ColorPlotOptions {
  /** Interpolates bilinearly, as is the default for a function. Otherwise each grid point colours a cell about it. */
  smooth?: boolean;
}

/** Options of {@link plotContour}. */
export interface ContourOptions extends ColorPlotOptions {
  /** The ascending levels, or about how many round ones to choose: 10 by default, and at most 100. */
  levels?: number | VectorLike;
  /** Colours the bands between the levels, as is the default; otherwise the lines are coloured. */
  filled?: boolean;
}

const MAX_LEVELS = 100;

function checkLevels(where: string, name: string, value: unknown): number | Float64Array {
  if (typeof value === 'number') return checkInteger(where, name, value, 2, MAX_LEVELS);
  const levels = toIncreasingVector(where, name, value).slice();
  checkInteger(where, `the length of ${name}`, levels.length, 1, MAX_LEVELS);
  return levels;
}

const HEAT_OPTIONS = { ...COLOR_OPTIONS, smooth: checkBoolean } satisfies OptionChecks<HeatMapOptions>;
const CONTOUR_OPTIONS = {
  ...COLOR_OPTIONS,
  levels: checkLevels,
  filled: checkBoolean,
} satisfies OptionChecks<ContourOptions>;

/** The edges of cells about the points: halfway to each neighbour, and as far beyond the ends. */
function edgesAbout(coordinates: Float64Array, scale: PlotScale | undefined): Float64Array {
  const type = coordinates[0] > 0 ? scale : 'linear';
  const points = coordinates.map((value) => warp(type, value));
  const n = points.length;
  const edges = new Float64Array(n + 1).map((_, k) => points[k - 1] / 2 + points[k] / 2);
  edges[0] = points[0] - (edges[1] - points[0]);
  edges[n] = points[n - 1] + (points[n - 1] - edges[n - 1]);
  return edges.map((edge) => unwarp(type, edge));
}

/**
 * Draws a quantity over a rectangle in colour, and returns an SVG document. A function is sampled on 161 × 161 points.
 * The colours are an embedded image, so the file stays small however fine the grid.
 *
 * @throws `ArgumentError` if the shapes disagree, or a function comes without `xRange` and `yRange`;
 * `EnvironmentError` if the optional packages are not installed.
 * @example
 * ```js
 * import { plotHeatMap } from 'householder/plot';
 * console.log(plotHeatMap({ x: [0, 1, 2], y: [0, 1], values: [[1, 2], [3, 4], [5, 6]] }, { colorLabel: 'depth' }));
 * ```
 */
export function plotHeatMap(field: Field, options?: HeatMapOptions): string {
  const where = 'plotHeatMap';
  const settings = checkOptions(where, options, HEAT_OPTIONS);
  const { smooth = typeof field === 'function' } = settings;
  const grid = toGridded(where, field, settings);
  const cells = smooth ? grid : { x: edgesAbout(grid.x, settings.xScale), y: edgesAbout(grid.y, settings.yScale) };
  const colors = new ColorMap(where, settings, [grid.values]);
  return drawPlane(where, settings, scalesOf(where, settings, cells.x, cells.y), colors, (frame) =>
    paintCells(frame, colors, cells, (i, j, s, t) =>
      smooth ? bilinear(grid, i, j, s, t) : grid.values[i * grid.y.length + j],
    ),
  );
}

/**
 * Draws the level curves of a quantity over a rectangle, by marching squares, and returns an SVG document. A function
 * is sampled on 161 × 161 points. A cell with a corner that is not finite is left blank.
 *
 * @throws As {@link plotHeatMap}.
 * @example
 * ```js
 * import { plotContour } from 'householder/plot';
 * console.log(plotContour((x, y) => x * x - y * y, { xRange: [-1, 1], yRange: [-1, 1], colorScheme: 'diverging' }));
 * ```
 */
export function plotContour(field: Field, options?: ContourOptions): string {
  const where = 'plotContour';
  const settings = checkOptions(where, options, CONTOUR_OPTIONS);
  const { levels: wanted = 10, filled = true } = settings;
  const grid = toGridded(where, field, settings);
  const colors = new ColorMap(where, settings, [grid.values]);
  const levels = typeof wanted === 'number' ? Float64Array.from(colors.scale.ticks(wanted)) : wanted;
  if (filled) colors.bands = levels;
  return drawPlane(where, settings, scalesOf(where, settings, grid.x, grid.y), colors, (frame) => {
    const lines = Array.from(levels, (level) =>
      frame.segments(traceLevel(grid, level), {
        'aria-label': `level ${level}`,
        stroke: filled ? '#333' : colors.cssOf(level),
        'stroke-width': filled ? 0.6 : 1.5,
      }),
    );
    return (filled ? paintCells(frame, colors, grid, (i, j, s, t) => bilinear(grid, i, j, s, t)) : '') + lines.join('');
  });
}
