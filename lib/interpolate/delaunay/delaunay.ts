// The Delaunay triangulation as plain arrays.
import { invalid } from '../../core/check.js';
import { type MatrixLike, toFiniteMatrix } from '../../core/matrix.js';
import { GHOST, Triangulation, nextEdge } from './triangulation.js';

/** The result of {@link delaunay}. Points are named by their rows. */
export interface DelaunayResult {
  /** The three corners of each triangle, anticlockwise. */
  triangles: Int32Array;
  /** For each corner, the triangle across the edge from it to the next corner, or −1 on the hull. */
  neighbors: Int32Array;
  /** The points on the convex hull, anticlockwise. */
  hull: Int32Array;
}

/** The interleaved coordinates of points in the plane. They may be the argument's own: do not change or keep them. */
export function readPlanePoints(where: string, points: unknown): Float64Array {
  const matrix = toFiniteMatrix(where, 'points', points);
  if (matrix.cols !== 2 || matrix.rows < 3) throw invalid(where, 'points', 'three or more rows of (x, y)', matrix);
  return matrix.data;
}

/**
 * The Delaunay triangulation of points in the plane, one to a row, in expected time O(n log n). Its decisions are
 * exact, so grids and points on a circle are safe.
 *
 * @throws `ArgumentError` if two points coincide, or all lie on one line.
 * @example
 * delaunay([[0, 0], [1, 0], [0, 1], [1, 1], [0.5, 0.5]]).triangles.length / 3; // 4
 */
export function delaunay(points: MatrixLike): DelaunayResult {
  const mesh = new Triangulation('delaunay', readPlanePoints('delaunay', points));
  let count = 0;
  const numbers = Int32Array.from({ length: mesh.size }, (_, t) => (mesh.hullEdge(t) < 0 ? count++ : -1));
  const [triangles, neighbors] = [new Int32Array(3 * count), new Int32Array(3 * count)];
  mesh.origins.forEach((origin, edge) => {
    const number = numbers[Math.floor(edge / 3)];
    if (number < 0) return;
    triangles[3 * number + (edge % 3)] = origin;
    neighbors[3 * number + (edge % 3)] = numbers[Math.floor(mesh.twins[edge] / 3)];
  });
  const hull = new Int32Array(mesh.size - count);
  // Turning about the vertex at infinity visits the hull.
  for (let i = 0, edge = mesh.origins.indexOf(GHOST); i < hull.length; i++, edge = nextEdge(mesh.twins[edge])) {
    hull[i] = mesh.target(edge);
  }
  return { triangles, neighbors, hull };
}
