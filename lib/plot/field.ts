// A quantity on a rectangular grid: reading it, painting it, and tracing its level curves by marching squares.
import { takeNumber } from '../core/callback.js';
import { checkInteger, invalid, isObject } from '../core/check.js';
import { checkShape } from '../core/grid.js';
import { type MatrixLike, toMatrix } from '../core/matrix.js';
import { type VectorLike, checkLength, isArrayLike, toIncreasingVector, toVector } from '../core/vector-input.js';
import { findInterval } from '../core/vector.js';
import { type ColorMap, type ColorSettings, rasterOf } from './figure/color.js';
import { drawFigure } from './figure/figure.js';
import type { Frame } from './figure/frame.js';
import { Scale } from './figure/scale.js';

/** Values at the points of a rectangular grid, which need not be even. */
export interface GridField {
  /** The ascending coordinates along x. */
  x: VectorLike;
  /** The ascending coordinates along y. */
  y: VectorLike;
  /** A row for each x and a column for each y, or the same numbers in one vector, y fastest. NaN is left blank. */
  values: MatrixLike | VectorLike;
}

/** A grid of values, or a function of (x, y), which is sampled over `xRange` and `yRange`. */
export type Field = GridField | ((x: number, y: number) => number);

export type Gridded = Record<keyof GridField, Float64Array>;

const FUNCTION_POINTS = 161;

export function scalesOf(
  where: string,
  settings: ColorSettings,
  x: Float64Array,
  y: Float64Array,
  padding = 0,
): [Scale, Scale] {
  return [
    new Scale(where, 'x', { type: settings.xScale, range: settings.xRange, padding }, [x]),
    new Scale(where, 'y', { type: settings.yScale, range: settings.yRange, padding }, [y]),
  ];
}

function sampleField(where: string, f: (x: number, y: number) => unknown, settings: ColorSettings): Gridded {
  for (const name of ['xRange', 'yRange'] as const) {
    if (!settings[name]) throw invalid(where, name, 'given, to say where to sample the function', undefined);
  }
  const n = FUNCTION_POINTS;
  const none = new Float64Array(0);
  const [x, y] = scalesOf(where, settings, none, none).map((scale) =>
    new Float64Array(n)
      .map((_, k) => (k === 0 ? scale.domain[0] : k < n - 1 ? scale.valueAt(k / (n - 1)) : scale.domain[1]))
      .sort(),
  );
  const values = new Float64Array(n * n).map((_, k) => takeNumber(where, 'field', f(x[Math.floor(k / n)], y[k % n])));
  return { x, y, values };
}

export function toGridded(where: string, field: unknown, settings: ColorSettings): Gridded {
  if (typeof field === 'function') return sampleField(where, field as (x: number, y: number) => unknown, settings);
  if (!isObject(field)) throw invalid(where, 'field', 'a function or { x, y, values }', field);
  const [x, y] = ['x', 'y'].map((key) => {
    const axis = toIncreasingVector(where, `field.${key}`, field[key]);
    checkInteger(where, `the length of field.${key}`, axis.length, 2);
    return axis;
  });
  if (isArrayLike(field.values) && typeof field.values[0] === 'number') {
    const values = toVector(where, 'field.values', field.values);
    checkLength(where, 'field.values', values, x.length * y.length);
    return { x, y, values };
  }
  const matrix = toMatrix(where, 'field.values', field.values);
  checkShape(where, 'field.values', matrix, x.length, y.length);
  return { x, y, values: matrix.data };
}

/** The interval of `edges` that holds each point, or −1. */
function locateAll(edges: Float64Array, points: Float64Array): Int32Array {
  return Int32Array.from(points, (p) => (p >= edges[0] && p <= edges[edges.length - 1] ? findInterval(edges, p) : -1));
}

/** Paints the cells between `x` and `y`. `valueIn` gets a cell, and the place in it from 0 to 1 along each axis. */
export function paintCells(
  frame: Frame,
  colors: ColorMap,
  { x, y }: Omit<Gridded, 'values'>,
  valueIn: (i: number, j: number, s: number, t: number) => number,
): string {
  const raster = rasterOf(frame);
  const { xs, ys, shades } = raster;
  const [columns, rows] = [locateAll(x, xs), locateAll(y, ys)];
  rows.forEach((j, row) => {
    if (j < 0) return;
    const t = (ys[row] - y[j]) / (y[j + 1] - y[j]);
    for (let column = 0; column < xs.length; column++) {
      const i = columns[column];
      if (i >= 0)
        shades[row * xs.length + column] = colors.shadeOf(valueIn(i, j, (xs[column] - x[i]) / (x[i + 1] - x[i]), t));
    }
  });
  return colors.image(frame.box, raster);
}

/** The bilinear interpolant within a cell. */
export function bilinear({ y, values }: Gridded, i: number, j: number, s: number, t: number): number {
  const [near, far] = [i * y.length + j, (i + 1) * y.length + j];
  return (1 - s) * ((1 - t) * values[near] + t * values[near + 1]) + s * ((1 - t) * values[far] + t * values[far + 1]);
}

/** The corners of a cell, in order round it. */
const CORNER_X = [0, 1, 1, 0];
const CORNER_Y = [0, 0, 1, 1];

/** The segments x₀, y₀, x₁, y₁, … of the curves on which the field equals `level`. */
export function traceLevel({ x, y, values }: Gridded, level: number): number[] {
  const ends: number[] = [];
  const v = new Float64Array(4);
  for (let i = 0; i + 1 < x.length; i++) {
    for (let j = 0; j + 1 < y.length; j++) {
      let above = 0;
      for (let c = 0; c < 4; c++) {
        v[c] = values[(i + CORNER_X[c]) * y.length + j + CORNER_Y[c]] - level;
        if (v[c] >= 0) above++;
      }
      if (above % 4 === 0 || !Number.isFinite(v[0] + v[1] + v[2] + v[3])) continue;
      // At a saddle, the diagonal with the larger product is connected, which decides how four crossings pair up.
      const first = v[0] * v[2] > v[1] * v[3] ? 0 : 1;
      for (let side = first; side < first + 4; side++) {
        const [from, to] = [side % 4, (side + 1) % 4];
        if (v[from] >= 0 === v[to] >= 0) continue;
        const t = v[from] / (v[from] - v[to]);
        ends.push((1 - t) * x[i + CORNER_X[from]] + t * x[i + CORNER_X[to]]);
        ends.push((1 - t) * y[j + CORNER_Y[from]] + t * y[j + CORNER_Y[to]]);
      }
    }
  }
  return ends;
}

/** A figure of one panel over the plane. */
export function drawPlane(
  where: string,
  settings: ColorSettings,
  [x, y]: [Scale, Scale],
  colors: ColorMap | undefined,
  draw: (frame: Frame) => string,
): string {
  const equalAspect = settings.equalAspect && x.type === 'linear' && y.type === 'linear';
  return drawFigure(where, settings, { x, panels: [{ y, label: settings.yLabel, draw }], colors, equalAspect });
}
