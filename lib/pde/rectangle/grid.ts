// Even grids on rectangles and boxes. Arrays over them have the last axis fastest.
import { checkInteger, invalid } from '../../core/check.js';
import { LimitError } from '../../core/errors.js';
import { MAX_LENGTH, checkMemory } from '../../core/memory.js';
import { type VectorLike, checkLength, toFinitePair, toFiniteVector } from '../../core/vector-input.js';
import { sizeOf } from '../../fft/layout.js';
import { gridInterpolant } from '../../interpolate/grid/grid-interpolant.js';
import type { TensorSpline } from '../../interpolate/grid/tensor-spline.js';

/** A rectangle with an even grid. */
export interface RectangleGrid {
  /** The ends of the rectangle along x, ascending. */
  x: VectorLike;
  /** The ends along y. */
  y: VectorLike;
  /** The points along x and along y, counting both ends: 3 or more, and any number will do. */
  grid: VectorLike;
}

/** A function on the grid of a rectangle. */
export interface RectangleField {
  /** The coordinates of the grid along x. */
  x: Float64Array;
  /** The coordinates along y. */
  y: Float64Array;
  /** The value at (x[i], y[j]) is `values[i * y.length + j]`. */
  values: Float64Array;
  /** Interpolates bilinearly. Throws `ArgumentError` outside the rectangle. */
  at(x: number, y: number): number;
}

export interface GridAxis {
  readonly nodes: Float64Array;
  readonly step: number;
}

export const FEWEST_POINTS = 3;

/** Differences divide by the square of the step, and must leave room for the data. */
const STEP_RANGE = 1e100;

/** The share of an axis by which a point may miss it, through rounding in the caller's arithmetic. */
const SLACK = 1e-12;

export function checkRange(where: string, name: string, value: unknown): [number, number] {
  const [from, to] = toFinitePair(where, name, value);
  if (!(to > from)) throw invalid(where, `${name}[1]`, `above ${name}[0] = ${from}`, to);
  return [from, to];
}

function checkCounts(where: string, name: string, value: unknown): number[] {
  const counts = toFinitePair(where, name, value);
  return counts.map((count, k) => checkInteger(where, `${name}[${k}]`, count, FEWEST_POINTS));
}

export const RECTANGLE = { x: checkRange, y: checkRange, grid: checkCounts };

/** Refuses a grid for which `arrays` numbers at each point do not fit, before anything is allocated. */
export function checkGridFits(where: string, shape: readonly number[], arrays: number): void {
  const points = sizeOf(shape);
  if (points > MAX_LENGTH) {
    throw new LimitError(`${where}: a grid has at most ${MAX_LENGTH} points, got ${shape.join('×')}`);
  }
  checkMemory(where, 8 * arrays * points);
}

export function evenAxis(where: string, [from, to]: readonly number[], points: number): GridAxis {
  const step = (to - from) / (points - 1);
  const nodes = new Float64Array(points).map((_, i) => (i === points - 1 ? to : from + i * step));
  if (!(step < STEP_RANGE && step > 1 / STEP_RANGE) || nodes.some((node, i) => node === nodes[i + 1])) {
    throw invalid(where, `the grid spacing on [${from}, ${to}]`, 'above rounding, and from 1e-100 to 1e100', step);
  }
  return { nodes, step };
}

/** The axes of a checked rectangle, for a solver that keeps `arrays` numbers at each point. */
export function rectangleAxes(
  where: string,
  { x, y, grid }: Record<keyof RectangleGrid, readonly number[]>,
  arrays: number,
): GridAxis[] {
  checkGridFits(where, grid, arrays);
  return [evenAxis(where, x, grid[0]), evenAxis(where, y, grid[1])];
}

/** Makes the function of a point that interpolates `values`. The work waits for its first call. */
export function interpolator(
  where: string,
  axes: readonly GridAxis[],
  values: Float64Array,
  method: 'linear' | 'cubic' = 'linear',
): (point: VectorLike) => number {
  const lines = axes.map(({ nodes }) => nodes);
  let spline: TensorSpline | undefined;
  return (point) => {
    const given = toFiniteVector(where, 'point', point);
    checkLength(where, 'point', given, lines.length);
    const inside = given.map((x, k) => {
      const from = lines[k][0];
      const to = lines[k][lines[k].length - 1];
      const nearest = Math.min(Math.max(x, from), to);
      if (Math.abs(x - nearest) > SLACK * (to - from)) throw invalid(where, 'xyz'[k], `from ${from} to ${to}`, x);
      return nearest;
    });
    return (spline ??= gridInterpolant(lines, values, { method })).at(inside);
  };
}

export function rectangleField(where: string, axes: readonly GridAxis[], values: Float64Array): RectangleField {
  const at = interpolator(`${where}(…).at`, axes, values);
  return { x: axes[0].nodes.slice(), y: axes[1].nodes.slice(), values, at: (x, y) => at([x, y]) };
}

/** The distance in an array between neighbours along an axis. */
export const strideOf = (shape: readonly number[], axis: number): number => sizeOf(shape.slice(axis + 1));

/** The sum over the axes of the mean size of the second differences, which measures the error of sampling. */
export function roughness(values: Float64Array, shape: readonly number[]): number {
  let total = 0;
  shape.forEach((n, axis) => {
    const stride = strideOf(shape, axis);
    let sum = 0;
    for (let slab = 0; slab < values.length; slab += n * stride) {
      for (let p = slab + stride; p < slab + (n - 1) * stride; p++) {
        sum += Math.abs(values[p - stride] - 2 * values[p] + values[p + stride]);
      }
    }
    if (n > 2) total += (sum * n) / (values.length * (n - 2));
  });
  return total;
}

export const meanMagnitude = (values: Float64Array): number =>
  values.reduce((sum, value) => sum + Math.abs(value), 0) / values.length;

/** The mean by the trapezoidal rule. */
export function trapezoidalMean(values: Float64Array, [nx, ny]: readonly number[]): number {
  const weight = (i: number, n: number): number => (i === 0 || i === n - 1 ? 0.5 : 1) / (n - 1);
  return values.reduce((sum, value, p) => sum + weight(Math.floor(p / ny), nx) * weight(p % ny, ny) * value, 0);
}
