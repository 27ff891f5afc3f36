// Continuous piecewise linear or quadratic functions on a mesh: Lagrange's triangles, and rules to integrate on them.
import { nextEdge } from '../../../interpolate/delaunay/triangulation.js';
import { type Csr, allocateIndices, assemble } from '../../../sparse/csr/storage.js';
import { allocate } from '../../../core/memory.js';
import type { TriangleMesh } from '../mesh/triangle-mesh.js';

/** Points in barycentric coordinates, with weights that sum to 1. */
export type TriangleRule = readonly { readonly at: Float64Array; readonly weight: number }[];

const orbit = (a: number, weight: number): TriangleRule =>
  [0, 1, 2].map((k) => ({ at: Float64Array.of(a, a, a).with(k, 1 - 2 * a), weight }));

/** Three inner points of degree 2, or Radon's seven of degree 5. None is on an edge, where coefficients may jump. */
function ruleFor(degree: 1 | 2): TriangleRule {
  if (degree === 1) return orbit(1 / 6, 1 / 3);
  const outer = [-1, 1].map((sign) => orbit((6 + sign * Math.sqrt(15)) / 21, (155 + sign * Math.sqrt(15)) / 1200));
  return [orbit(1 / 3, 9 / 40)[0], ...outer.flat()];
}

/** The unknowns are the values at the nodes and then, for degree 2, at the middles of the edges. */
export class ElementSpace {
  readonly mesh: TriangleMesh;
  readonly degree: 1 | 2;
  /** The unknowns of a triangle: its corners, and then its edges. */
  readonly width: number;
  readonly unknowns: Int32Array;
  /** The place of each unknown, interleaved. */
  readonly points: Float64Array;
  readonly size: number;
  readonly rule: TriangleRule;

  constructor(where: string, mesh: TriangleMesh, degree: 1 | 2) {
    const { triangles, neighbors, nodes, boundaryEdges } = mesh;
    [this.mesh, this.degree, this.width, this.rule] = [mesh, degree, 3 * degree, ruleFor(degree)];
    this.size = nodes.rows + (degree === 2 ? (triangles.length + boundaryEdges.length / 2) / 2 : 0);
    this.points = allocate(where, 2 * this.size);
    this.points.set(nodes.data);
    this.unknowns = degree === 1 ? triangles : allocateIndices(where, 2 * triangles.length);
    for (let edge = 0, count = nodes.rows; degree === 2 && edge < triangles.length; edge++) {
      const [t, other, to] = [Math.floor(edge / 3), neighbors[edge], triangles[nextEdge(edge)]];
      this.unknowns[3 * t + edge] = triangles[edge];
      if (other >= 0 && other < t) {
        this.unknowns[3 * t + edge + 3] = this.unknowns[3 * other + triangles.indexOf(to, 3 * other) + 3];
        continue;
      }
      for (let k = 0; k < 2; k++) {
        this.points[2 * count + k] = (nodes.data[2 * triangles[edge] + k] + nodes.data[2 * to + k]) / 2;
      }
      this.unknowns[3 * t + edge + 3] = count++;
    }
  }

  /** A matrix of zeros with an entry for each two unknowns that share a triangle. */
  newMatrix(where: string): Csr {
    const { unknowns, width, size } = this;
    const i = allocateIndices(where, unknowns.length * width);
    const j = allocateIndices(where, i.length);
    for (let k = 0; k < i.length; k++) {
      const row = Math.floor(k / width);
      i[k] = unknowns[row];
      j[k] = unknowns[row - (row % width) + (k % width)];
    }
    return assemble(where, { rows: size, cols: size }, i, j, allocate(where, i.length));
  }
}

/** The shape functions of one triangle at one point, and a function there. */
export class ElementPoint {
  /** The value and the two derivatives of each shape function. */
  readonly shape: Float64Array;
  readonly shapeX: Float64Array;
  readonly shapeY: Float64Array;
  area = NaN;
  x = NaN;
  y = NaN;
  u = NaN;
  ux = NaN;
  uy = NaN;
  /** Where the triangle's unknowns start in the space's list. */
  start = 0;
  readonly #space: ElementSpace;
  /** The gradient of each barycentric coordinate. */
  readonly #slopes = new Float64Array(6);

  constructor(space: ElementSpace) {
    this.#space = space;
    [this.shape, this.shapeX, this.shapeY] = [0, 1, 2].map(() => new Float64Array(space.width));
  }

  enter(triangle: number): void {
    const { unknowns, points, width } = this.#space;
    const slopes = this.#slopes;
    const start = (this.start = width * triangle);
    for (let k = 0; k < 3; k++) {
      const a = 2 * unknowns[start + ((k + 1) % 3)];
      const b = 2 * unknowns[start + ((k + 2) % 3)];
      slopes[2 * k] = points[a + 1] - points[b + 1];
      slopes[2 * k + 1] = points[b] - points[a];
    }
    this.area = (slopes[0] * slopes[3] - slopes[1] * slopes[2]) / 2;
    for (let k = 0; k < 6; k++) slopes[k] /= 2 * this.area;
  }

  /** Goes to the point with barycentric coordinates `at`, and evaluates the function with these `values`. */
  moveTo(at: Float64Array, values: Float64Array): void {
    const { unknowns, points, width, degree } = this.#space;
    const { shape, shapeX, shapeY, start } = this;
    const slopes = this.#slopes;
    this.x = this.y = this.u = this.ux = this.uy = 0;
    for (let k = 0; k < 3; k++) {
      this.x += at[k] * points[2 * unknowns[start + k]];
      this.y += at[k] * points[2 * unknowns[start + k] + 1];
      const rate = degree === 1 ? 1 : 4 * at[k] - 1;
      shape[k] = degree === 1 ? at[k] : at[k] * (2 * at[k] - 1);
      shapeX[k] = rate * slopes[2 * k];
      shapeY[k] = rate * slopes[2 * k + 1];
      if (degree === 1) continue;
      const next = (k + 1) % 3;
      shape[3 + k] = 4 * at[k] * at[next];
      shapeX[3 + k] = 4 * (at[k] * slopes[2 * next] + at[next] * slopes[2 * k]);
      shapeY[3 + k] = 4 * (at[k] * slopes[2 * next + 1] + at[next] * slopes[2 * k + 1]);
    }
    // Differences keep a large constant in u from adding rounding error to its gradient.
    const level = values[unknowns[start]];
    for (let k = 1; k < width; k++) {
      const rise = values[unknowns[start + k]] - level;
      this.u += shape[k] * rise;
      this.ux += shapeX[k] * rise;
      this.uy += shapeY[k] * rise;
    }
    this.u += level;
  }
}
