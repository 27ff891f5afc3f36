// The gradient at each scattered point, from the quadratic that passes through it and best fits its neighbours.
import { hypot } from '../../core/complex.js';
import { GHOST, type Triangulation } from '../delaunay/triangulation.js';

const NEIGHBORS = 14;

/** x, y, x², xy and y². */
const TERMS = 5;

/** The terms, and then the rise of the function. */
const WIDTH = TERMS + 1;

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

/** Rotates an equation into the upper triangle `r`, by Givens's method. The equation is destroyed. */
function absorb(r: Float64Array, equation: Float64Array): void {
  for (let j = 0; j < TERMS; j++) {
    if (equation[j] === 0) continue;
    const length = hypot(r[j * WIDTH + j], equation[j]);
    const cos = r[j * WIDTH + j] / length;
    const sin = equation[j] / length;
    for (let k = j; k < WIDTH; k++) {
      const above = r[j * WIDTH + k];
      r[j * WIDTH + k] = cos * above + sin * equation[k];
      equation[k] = cos * equation[k] - sin * above;
    }
    equation[j] = 0;
  }
}

/** Leaves in `solution` the least-squares coefficients of the terms that the neighbours determine, and 0 for the rest. */
function solveTerms(r: Float64Array, solution: Float64Array): void {
  for (let j = 1; j < TERMS; j++) {
    let size = 0;
    for (let i = 0; i <= j; i++) size += Math.abs(r[i * WIDTH + j]);
    if (Math.abs(r[j * WIDTH + j]) > INDEPENDENCE[j] * size) continue;
    // Without its term, this row is one more equation for those after it.
    for (let k = 0; k < WIDTH; k++) solution[k] = k > j ? r[j * WIDTH + k] : 0;
    r.fill(0, j * WIDTH, (j + 1) * WIDTH);
    absorb(r, solution);
  }
  for (let j = TERMS - 1; j >= 0; j--) {
    let sum = r[j * WIDTH + TERMS];
    for (let k = j + 1; k < TERMS; k++) sum -= r[j * WIDTH + k] * solution[k];
    solution[j] = r[j * WIDTH + j] === 0 ? 0 : sum / r[j * WIDTH + j];
  }
}

/** ∂f/∂x and ∂f/∂y at each vertex, interleaved. They are exact for a quadratic. */
export function estimateGradients(mesh: Triangulation, values: Float64Array): Float64Array {
  const { xy, origins } = mesh;
  const adjacent = Array.from(values, (): number[] => []);
  origins.forEach((origin, edge) => {
    if (origin !== GHOST && mesh.target(edge) !== GHOST) adjacent[origin].push(mesh.target(edge));
  });
  const gradients = new Float64Array(xy.length);
  const [r, row] = [new Float64Array(TERMS * WIDTH), new Float64Array(WIDTH)];
  for (let vertex = 0; vertex < values.length; vertex++) {
    const near = neighborsOf(adjacent, vertex);
    const x = xy[2 * vertex];
    const y = xy[2 * vertex + 1];
    // The geometric mean, which neither a very near nor a very far neighbour dominates.
    let logarithms = 0;
    for (const other of near) logarithms += Math.log(hypot(xy[2 * other] - x, xy[2 * other + 1] - y));
    const radius = Math.exp(logarithms / near.length);
    r.fill(0);
    for (const other of near) {
      const u = (xy[2 * other] - x) / radius;
      const v = (xy[2 * other + 1] - y) / radius;
      const distance = hypot(u, v);
      // Near points count as slopes; the weight of far ones falls as fast as the neglected cubic terms grow.
      const weight = 1 / (distance * (0.25 + distance * distance));
      row[0] = weight * u;
      row[1] = weight * v;
      row[2] = row[0] * u;
      row[3] = row[0] * v;
      row[4] = row[1] * v;
      row[5] = weight * (values[other] - values[vertex]);
      absorb(r, row);
    }
    solveTerms(r, row);
    gradients[2 * vertex] = row[0] / radius;
    gradients[2 * vertex + 1] = row[1] / radius;
  }
  return gradients;
}
