// The gradient at each scattered point, from the quadratic that passes through it and best fits its neighbours.
import { hypot } from '../../core/complex.js';
import { EPSILON } from '../../core/float.js';
import { GHOST, type Triangulation } from '../delaunay/triangulation.js';

const NEIGHBORS = 14;
/** The most where points come in copies, which add nothing to the fit. */
const MOST_NEIGHBORS = 56;

/** x, y, x², xy and y². */
const TERMS = 5;

/** The terms, and then the rise of the function. */
const WIDTH = TERMS + 1;

/** A term is dropped if the neighbours leave less than this share of it independent of the terms before. */
const INDEPENDENCE = [0, 1e-10, 1e-4, 1e-4, 1e-4];

/** A rise below this share of the values is too much rounding to count as a slope. */
const LEAST_RISE = 1e6 * EPSILON;

/** The vertices that share an edge with this one, and then theirs, until there are enough. */
function neighborsOf(adjacent: readonly number[][], vertex: number, enough: number): number[] {
  const found = adjacent[vertex].slice();
  for (let i = 0; i < found.length && found.length < enough; i++) {
    for (const other of adjacent[found[i]]) {
      if (other !== vertex && !found.includes(other) && found.push(other) === enough) break;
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

/** The geometric mean of the distances from `least` up, which neither a very near nor a very far neighbour dominates. */
function typicalDistance(distances: readonly number[], least: number): number {
  let logarithms = 0;
  let count = 0;
  for (const distance of distances) {
    if (distance < least) continue;
    logarithms += Math.log(distance);
    count++;
  }
  return count > 0 ? Math.exp(logarithms / count) : least;
}

/** The share of the typical distance within which a slope is mostly rounding; 0 if the values are all but equal. */
function blurOf(values: Float64Array, vertex: number, near: number[], distances: number[], radius: number): number {
  let size = Math.abs(values[vertex]);
  let rise = 0;
  for (let k = 0; k < near.length; k++) {
    const value = values[near[k]];
    size = Math.max(size, Math.abs(value));
    rise = Math.max(rise, Math.abs(value - values[vertex]) * Math.min(radius / distances[k], 1));
  }
  return rise > LEAST_RISE * size ? (LEAST_RISE * size) / rise : 0;
}

/** The neighbours to fit, their typical distance, and the blur. If the vertex has copies, more are taken. */
function neighborhood(xy: readonly number[], values: Float64Array, adjacent: readonly number[][], vertex: number) {
  for (let enough = NEIGHBORS; ; enough = MOST_NEIGHBORS) {
    const near = neighborsOf(adjacent, vertex, enough);
    const distances: number[] = [];
    for (const other of near)
      distances.push(hypot(xy[2 * other] - xy[2 * vertex], xy[2 * other + 1] - xy[2 * vertex + 1]));
    const radius = typicalDistance(distances, 0);
    const blur = radius * blurOf(values, vertex, near, distances, radius);
    if (distances.every((distance) => distance >= blur)) return { near, distances, blur, radius };
    if (enough === MOST_NEIGHBORS) return { near, distances, blur, radius: typicalDistance(distances, blur) };
  }
}

/** ∂f/∂x and ∂f/∂y at each vertex, interleaved. They are exact for a quadratic that the neighbours determine. */
export function estimateGradients(mesh: Triangulation, values: Float64Array): Float64Array {
  const { xy, origins } = mesh;
  const adjacent = Array.from(values, (): number[] => []);
  origins.forEach((origin, edge) => {
    if (origin !== GHOST && mesh.target(edge) !== GHOST) adjacent[origin].push(mesh.target(edge));
  });
  const gradients = new Float64Array(xy.length);
  const [r, row] = [new Float64Array(TERMS * WIDTH), new Float64Array(WIDTH)];
  for (let vertex = 0; vertex < values.length; vertex++) {
    const { near, distances, blur, radius } = neighborhood(xy, values, adjacent, vertex);
    const x = xy[2 * vertex];
    const y = xy[2 * vertex + 1];
    r.fill(0);
    for (let k = 0; k < near.length; k++) {
      const other = near[k];
      const u = (xy[2 * other] - x) / radius;
      const v = (xy[2 * other + 1] - y) / radius;
      const distance = distances[k] / radius;
      // Near points count as slopes, down to the blur; the weight of far ones falls as the neglected cubic terms grow.
      const weight = 1 / (blur / radius + distance * (0.25 + distance * distance));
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
