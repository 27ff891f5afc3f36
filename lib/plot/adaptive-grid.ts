// The nested grids of the adaptive solver, over the solution on them.
import { arrayOf, checkBoolean, checkInteger, checkSize, invalid, isObject } from '../core/check.js';
import { ArgumentError } from '../core/errors.js';
import { toMatrix } from '../core/matrix.js';
import { type OptionChecks, checkOptions } from '../core/options.js';
import { checkLength, toFiniteVector } from '../core/vector-input.js';
import type { AdaptiveProfile } from '../pde/adaptive/solution.js';
import { drawPlane, scalesOf } from './field.js';
import { COLOR_OPTIONS, ColorMap, type ColorPlotOptions, rasterOf, samplesBetween } from './figure/color.js';
import type { Frame } from './figure/frame.js';
import { edgeStyle, toCorners } from './mesh.js';

/** Options of {@link plotAdaptiveGrid}. */
export interface AdaptiveGridOptions extends ColorPlotOptions {
  /** The component of the solution to show in colour; 0 by default. */
  component?: number;
  /** Draws the colours, as is the default. */
  filled?: boolean;
  /** Draws the cells' edges, as is the default. */
  edges?: boolean;
}

const OPTIONS = {
  ...COLOR_OPTIONS,
  component: checkSize,
  filled: checkBoolean,
  edges: checkBoolean,
} satisfies OptionChecks<AdaptiveGridOptions>;

interface Level {
  x: Float64Array;
  y: Float64Array;
  values: Float64Array;
  /** Four points for each cell, anticlockwise from the lower left. */
  cells: Int32Array;
}

function toLevel(where: string, name: string, level: unknown, component: number): Level {
  if (!isObject(level)) throw invalid(where, name, 'a level of an adaptive solution', level);
  const [x, y] = ['x', 'y'].map((key) => toFiniteVector(where, `${name}.${key}`, level[key]));
  const u = toMatrix(where, `${name}.u`, level.u);
  checkLength(where, `${name}.x`, x, u.rows);
  checkLength(where, `${name}.y`, y, u.rows);
  const values = u.column(checkInteger(where, 'component', component, 0, u.cols - 1));
  return { x, y, values, cells: toCorners(where, `${name}.cells`, level.cells, 4, u.rows) };
}

/** The corners at the start and the end of a cell's two edges along x, and of its two along y. */
const SIDES = [
  [
    [0, 1],
    [3, 2],
  ],
  [
    [0, 3],
    [1, 2],
  ],
];

/** The grid lines as x₀, y₀, x₁, y₁, with edges that continue each other joined. */
function linesOf({ x, y, cells }: Level): number[] {
  const ends: number[] = [];
  for (const sides of SIDES) {
    const next = new Int32Array(x.length).fill(-1);
    const isContinuation = new Uint8Array(x.length);
    for (let k = 0; k < cells.length; k += 4) {
      for (const [from, to] of sides) isContinuation[(next[cells[k + from]] = cells[k + to])] = 1;
    }
    for (let first = 0; first < x.length; first++) {
      if (next[first] < 0 || isContinuation[first]) continue;
      let last = first;
      // Points are numbered along both axes, so the walk ends even if the cells are wrong.
      while (next[last] > last) last = next[last];
      ends.push(x[first], y[first], x[last], y[last]);
    }
  }
  return ends;
}

/** Interpolates bilinearly in each cell, and lets finer levels cover coarser ones. */
function paintLevels(frame: Frame, colors: ColorMap, levels: readonly Level[]): string {
  const raster = rasterOf(frame);
  const { xs, ys, shades } = raster;
  for (const { x, y, values, cells } of levels) {
    for (let k = 0; k < cells.length; k += 4) {
      const [a, b, c, d] = cells.subarray(k, k + 4);
      const [first, end] = samplesBetween(frame.x.fraction(x[a]), frame.x.fraction(x[c]), xs.length);
      const [firstRow, endRow] = samplesBetween(1 - frame.y.fraction(y[a]), 1 - frame.y.fraction(y[c]), ys.length);
      for (let row = firstRow; row < endRow; row++) {
        const t = (ys[row] - y[a]) / (y[c] - y[a]);
        const left = values[a] + t * (values[d] - values[a]);
        const slope = (values[b] + t * (values[c] - values[b]) - left) / (x[c] - x[a]);
        for (let j = first; j < end; j++) shades[row * xs.length + j] = colors.shadeOf(left + slope * (xs[j] - x[a]));
      }
    }
  }
  return colors.image(frame.box, raster);
}

/**
 * Draws a profile of `solveAdaptive2d`, such as `final` or `profile(t)`: one component in colour, under the grid lines
 * of every level. Returns an SVG document.
 *
 * @throws `ArgumentError` for anything but a profile; `EnvironmentError` if the optional packages are not installed.
 * @example
 * ```js
 * import { solveAdaptive2d } from 'householder/pde';
 * import { plotAdaptiveGrid } from 'householder/plot';
 * const { final } = solveAdaptive2d({
 *   components: 1, x: [-1, 1], y: [-1, 1], grid: [11, 11], times: [0, 0.001],
 *   equation: ({ ut, uxx, uyy }) => [ut[0] - uxx[0] - uyy[0]],
 *   boundary: ({ u }) => [u[0]],
 *   initial: (x, y) => [Math.exp(-25 * (x * x + y * y))],
 * });
 * console.log(plotAdaptiveGrid(final));
 * ```
 */
export function plotAdaptiveGrid(profile: Pick<AdaptiveProfile, 'levels'>, options?: AdaptiveGridOptions): string {
  const where = 'plotAdaptiveGrid';
  if (!isObject(profile) || !Array.isArray(profile.levels) || profile.levels.length === 0) {
    throw invalid(where, 'profile', "an adaptive solution's final or profile(t)", profile);
  }
  const settings = { equalAspect: true, ...checkOptions(where, options, OPTIONS) };
  const { component = 0, filled = true, edges = true } = settings;
  if (!filled && !edges) throw new ArgumentError(`${where}: nothing to draw, with neither filled nor edges`);
  const levels = arrayOf((_, name, level) => toLevel(where, name, level, component))(
    where,
    'profile.levels',
    profile.levels,
  );
  const colors = filled
    ? new ColorMap(
        where,
        settings,
        levels.map(({ values }) => values),
      )
    : undefined;
  return drawPlane(where, settings, scalesOf(where, settings, levels[0].x, levels[0].y), colors, (frame) => {
    // Finer lines are thinner, or they would hide the colours.
    const lines = (edges ? levels : []).map((level, k) =>
      frame.segments(linesOf(level), { ...edgeStyle(filled), 'stroke-width': 0.7 * 0.75 ** k }),
    );
    return (colors ? paintLevels(frame, colors, levels) : '') + lines.join('');
  });
}
