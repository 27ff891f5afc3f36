// The gradient at each scattered point, from the quadratic that passes through it and best fits its neighbours.
import { hypot } from '../../core/complex.js';
import { axpy, dot, norm2, scaleVector } from '../../core/vector.js';
import { GHOST, type Triangulation } from '../delaunay/triangulation.js';

const NEIGHBORS = 14;

/** x, y, x², xy and y². */
const TERMS = 5;

/** A term is dropped if the neighbours leave less than this share of it independent of the terms before. */
const INDEPENDENCE = [0, 1e-10, 1e-4, 1e-4, 1e-4];

/** The vertices that share an edge with this one, and then theirs, until there are enough. */
function neighborsOf(adjacent: readonly number[][], vertex: number): number[] {
  const found = adjacent[vertex].slice();
  for (let i = 0; i < found.length && found.length < NEIGHBORS; i++) {
    for (const other of adjacent[found[i]]) {
      if (other !== vertex && !found.includes(other) && found.push(other) === NEIGHBORS) break;
    }
  }
  return found;
}

/** Least squares by modified Gram–Schmidt on `columns`, of which the last is the right-hand side. */
function solveTerms(columns: readonly Float64Array[]): number[] {
  const sizes = columns.map(norm2);
  const rows = INDEPENDENCE.map((least, j) => {
    const size = norm2(columns[j]);
    if (!(size > least * sizes[j])) return undefined;
    scaleVector(1 / size, columns[j]);
    return columns.map((column, k) => {
      if (k <= j) return 0;
      const share = dot(columns[j], column);
      axpy(-share, columns[j], column);
      return share / size;
    });
  });
  const solution = [0, 0, 0, 0, 0];
  for (let j = TERMS - 1; j >= 0; j--) {
    const row = rows[j];
    if (row) solution[j] = solution.reduce((sum, value, k) => sum - row[k] * value, row[TERMS]);
  }
  return solution;
}

/** ∂f/∂x and ∂f/∂y at each vertex, interleaved. They are exact for a quadratic. */
export function estimateGradients(mesh: Triangulation, values: Float64Array): Float64Array {
  const { xy } = mesh;
  const adjacent = Array.from(values, (_, vertex) =>
    mesh
      .edgesFrom(vertex)
      .map((edge) => mesh.target(edge))
      .filter((other) => other !== GHOST),
  );
  const gradients = new Float64Array(xy.length);
  let columns: Float64Array[] = [];
  values.forEach((value, vertex) => {
    const near = neighborsOf(adjacent, vertex);
    if (columns[0]?.length !== near.length) {
      columns = Array.from({ length: TERMS + 1 }, () => new Float64Array(near.length));
    }
    const offset = (other: number, axis: number): number => xy[2 * other + axis] - xy[2 * vertex + axis];
    const distances = near.map((other) => hypot(offset(other, 0), offset(other, 1)));
    const radius = distances.toSorted((a, b) => a - b)[near.length >> 1];
    near.forEach((other, i) => {
      const u = offset(other, 0) / radius;
      const v = offset(other, 1) / radius;
      const distance = distances[i] / radius;
      // Near points count as slopes; the weight of far ones falls as fast as the neglected cubic terms grow.
      const weight = 1 / (distance * (0.25 + distance * distance));
      [u, v, u * u, u * v, v * v, values[other] - value].forEach((term, k) => (columns[k][i] = weight * term));
    });
    const solution = solveTerms(columns);
    gradients[2 * vertex] = solution[0] / radius;
    gradients[2 * vertex + 1] = solution[1] / radius;
  });
  return gradients;
}
