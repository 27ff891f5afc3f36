// Triangular meshes, and piecewise linear functions on them.
import { checkBoolean, checkInteger, invalid, isObject } from '../core/check.js';
import { partOf } from '../core/complex-vector.js';
import { ArgumentError } from '../core/errors.js';
import { toFiniteMatrix } from '../core/matrix.js';
import { type OptionChecks, checkOptions } from '../core/options.js';
import { type VectorLike, checkLength, toVector } from '../core/vector-input.js';
import type { TriangleMeshLike } from '../pde/region/mesh/triangle-mesh.js';
import { drawPlane, scalesOf } from './field.js';
import { COLOR_OPTIONS, ColorMap, type ColorPlotOptions, rasterOf, samplesBetween } from './figure/color.js';
import type { Frame } from './figure/frame.js';

/** Options of {@link plotMesh}. */
export interface MeshPlotOptions extends ColorPlotOptions {
  /** A value at each node, to be interpolated linearly and shown in colour. */
  values?: VectorLike;
  /** Or a value for each triangle, such as the mesh's `regions`. */
  triangleValues?: VectorLike;
  /** Draws the edges, as is the default. */
  edges?: boolean;
}

const OPTIONS = {
  ...COLOR_OPTIONS,
  values: toVector,
  triangleValues: toVector,
  edges: checkBoolean,
} satisfies OptionChecks<MeshPlotOptions>;

interface Mesh {
  x: Float64Array;
  y: Float64Array;
  corners: Int32Array;
}

/** Each of `indices` is one of `count` points, and they come in groups of `size`. */
export function toCorners(where: string, name: string, indices: unknown, size: number, count: number): Int32Array {
  const given = toVector(where, name, indices);
  if (given.length === 0 || given.length % size !== 0) throw invalid(where, name, `groups of ${size} indices`, indices);
  return Int32Array.from(given, (index) => checkInteger(where, `each of ${name}`, index, 0, count - 1));
}

/** Faint over colours, which must show through. */
export const edgeStyle = (overColors: boolean): Record<string, string | number> => ({
  'aria-label': 'edges',
  stroke: overColors ? '#fff' : '#333',
  'stroke-opacity': overColors ? 0.45 : 1,
  'stroke-width': 0.5,
});

const nextCorner = (k: number): number => (k % 3 === 2 ? k - 2 : k + 1);

/** Each edge once, as x₀, y₀, x₁, y₁. */
function edgesOf({ x, y, corners }: Mesh): number[] {
  const codes = Float64Array.from(corners, (p, k) => {
    const q = corners[nextCorner(k)];
    return Math.min(p, q) * x.length + Math.max(p, q);
  }).sort();
  const ends: number[] = [];
  codes.forEach((code, k) => {
    const [p, q] = [Math.floor(code / x.length), code % x.length];
    if (code !== codes[k - 1]) ends.push(x[p], y[p], x[q], y[q]);
  });
  return ends;
}

/** Fills each triangle a row of samples at a time, between the two edges that cross the row. */
function paintTriangles(frame: Frame, colors: ColorMap, mesh: Mesh, valueAt: (corner: number) => number): string {
  const raster = rasterOf(frame);
  const [columns, rows] = [raster.xs.length, raster.ys.length];
  const { corners } = mesh;
  const across = mesh.x.map((x) => frame.x.fraction(x));
  const down = mesh.y.map((y) => 1 - frame.y.fraction(y));
  const cross = (from: number, to: number, depth: number): [number, number] => {
    const [p, q] = [corners[from], corners[to]];
    const t = Math.max(0, Math.min(1, (depth - down[p]) / (down[q] - down[p]) || 0));
    return [across[p] + t * (across[q] - across[p]), valueAt(from) + t * (valueAt(to) - valueAt(from))];
  };
  for (let k = 0; k < corners.length; k += 3) {
    const [top, middle, bottom] = [k, k + 1, k + 2].sort((a, b) => down[corners[a]] - down[corners[b]]);
    const [firstRow, endRow] = samplesBetween(down[corners[top]], down[corners[bottom]], rows);
    for (let row = firstRow; row < endRow; row++) {
      const depth = (row + 0.5) / rows;
      const [a, valueA] = cross(top, bottom, depth);
      const [b, valueB] = depth < down[corners[middle]] ? cross(top, middle, depth) : cross(middle, bottom, depth);
      const [first, end] = samplesBetween(a, b, columns);
      for (let column = first; column < end; column++) {
        const t = a === b ? 0 : ((column + 0.5) / columns - a) / (b - a);
        raster.shades[row * columns + column] = colors.shadeOf(valueA + t * (valueB - valueA));
      }
    }
  }
  return colors.image(frame.box, raster);
}

/**
 * Draws a mesh of triangles, with values on it in colour if they are given, and returns an SVG document.
 *
 * @throws `ArgumentError` if a triangle names a node that does not exist; `LimitError` above 500,000 edges, unless
 * `edges` is false; `EnvironmentError` if the optional packages are not installed.
 * @example
 * ```js
 * import { plotMesh } from 'householder/plot';
 * const square = { nodes: [[0, 0], [1, 0], [1, 1], [0, 1]], triangles: [0, 1, 2, 0, 2, 3] };
 * console.log(plotMesh(square, { values: [0, 1, 2, 1] }));
 * ```
 */
export function plotMesh(mesh: TriangleMeshLike, options?: MeshPlotOptions): string {
  const where = 'plotMesh';
  if (!isObject(mesh)) throw invalid(where, 'mesh', 'an object with nodes and triangles', mesh);
  const nodes = toFiniteMatrix(where, 'mesh.nodes', mesh.nodes);
  if (nodes.cols !== 2) throw invalid(where, 'mesh.nodes', 'rows of (x, y)', nodes);
  const corners = toCorners(where, 'mesh.triangles', mesh.triangles, 3, nodes.rows);
  const settings = { equalAspect: true, ...checkOptions(where, options, OPTIONS) };
  const { values, triangleValues, edges = true } = settings;
  if (values && triangleValues) throw new ArgumentError(`${where}: give values or triangleValues, not both`);
  if (values) checkLength(where, 'values', values, nodes.rows);
  if (triangleValues) checkLength(where, 'triangleValues', triangleValues, corners.length / 3);
  const shown = values ?? triangleValues;
  if (!shown && !edges) throw new ArgumentError(`${where}: nothing to draw, with neither values nor edges`);
  const colors = shown && new ColorMap(where, settings, [shown]);
  const plain = { x: partOf(nodes.data, 0), y: partOf(nodes.data, 1), corners };
  return drawPlane(where, settings, scalesOf(where, settings, plain.x, plain.y, 0.02), colors, (frame) => {
    const lines = edges ? frame.segments(edgesOf(plain), edgeStyle(shown !== undefined)) : '';
    if (!shown || !colors) return lines;
    return paintTriangles(frame, colors, plain, (k) => shown[values ? corners[k] : Math.floor(k / 3)]) + lines;
  });
}
