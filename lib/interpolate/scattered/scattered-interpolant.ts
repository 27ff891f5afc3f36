// Interpolation of scattered points in the plane, piece by piece on their Delaunay triangulation.
import { oneOf } from '../../core/check.js';
import { hypot } from '../../core/complex.js';
import { ArgumentError } from '../../core/errors.js';
import type { MatrixLike } from '../../core/matrix.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { dot } from '../../core/vector.js';
import { type VectorLike, checkLength, copyFiniteVector } from '../../core/vector-input.js';
import { readPlanePoints } from '../delaunay/delaunay.js';
import { boundingBox } from '../delaunay/insertion-order.js';
import { exactBarycentric } from '../delaunay/predicates.js';
import { Triangulation, nextEdge, previousEdge } from '../delaunay/triangulation.js';
import { type Outside, ROUNDING_SLACK } from '../domain.js';
import { checkWidth } from '../samples.js';
import { checkRepresentable } from '../spline/spline.js';
import { CloughTocher, footOnLine } from './clough-tocher.js';
import { estimateGradients } from './gradients.js';
import { ScatteredFunction } from './point-function.js';

/** The options of {@link scatteredInterpolant}. */
export interface ScatteredInterpolantOptions {
  /**
   * `'cubic'`, the default, has continuous slope, and reproduces quadratics unless a point and its neighbours lie on
   * one conic, such as two lines. `'linear'` never overshoots.
   */
  method?: 'cubic' | 'linear';
  /**
   * What to do beyond the convex hull; `'throw'` by default. `'clamp'` gives the value at the nearest point of the
   * hull, and `'extrapolate'` continues from there with the estimated gradient.
   */
  outside?: Exclude<Outside, 'periodic'>;
}

const WHERE = 'scatteredInterpolant';

const OPTIONS = {
  method: oneOf('cubic', 'linear'),
  outside: oneOf('throw', 'extrapolate', 'clamp', 'zero', 'nan'),
} satisfies OptionChecks<ScatteredInterpolantOptions>;

/** If a triangle's area is below this share of the products that make it, rounding would spoil its coordinates. */
const SLIVER = 1e-3;

/** The result of {@link scatteredInterpolant}. */
export class ScatteredInterpolant extends ScatteredFunction {
  readonly #mesh: Triangulation;
  readonly #values: Float64Array;
  readonly #gradients: Float64Array;
  readonly #outside: Outside;
  readonly #element: CloughTocher | undefined;
  readonly #box: [number, number, number, number];
  /** A triangle from which to search, for each cell of a square grid over the box. */
  readonly #starts: Int32Array;
  readonly #cells: number;
  readonly #corners = { xy: new Float64Array(6), values: new Float64Array(3), gradients: new Float64Array(6) };
  readonly #weights = new Float64Array(3);

  /** @internal */
  constructor(xy: Float64Array, values: Float64Array, { method, outside = 'throw' }: ScatteredInterpolantOptions) {
    super(2);
    const [left, right, bottom, top] = (this.#box = boundingBox(xy));
    checkWidth(WHERE, 'points', Float64Array.of(0, right - left + (top - bottom)));
    const mesh = (this.#mesh = new Triangulation(WHERE, xy));
    this.#values = values;
    this.#outside = outside;
    this.#element = method === 'linear' ? undefined : new CloughTocher();
    this.#gradients =
      this.#element || outside === 'extrapolate'
        ? checkRepresentable(WHERE, estimateGradients(mesh, values))
        : new Float64Array(xy.length);
    const cells = (this.#cells = Math.ceil(Math.sqrt(values.length) / 2));
    this.#starts = new Int32Array(cells * cells).fill(-1);
    mesh.origins.forEach((vertex, edge) => {
      if (vertex >= 0) this.#starts[this.#cellOf(xy[2 * vertex], xy[2 * vertex + 1])] = edge / 3;
    });
    this.#starts.forEach((start, i, starts) => start < 0 && (starts[i] = i > 0 ? starts[i - 1] : 0));
  }

  /** @internal */
  protected valueAt(point: Float64Array, offset: number): number {
    const x = point[offset];
    const y = point[offset + 1];
    const triangle = this.#mesh.locate(x, y, this.#starts[this.#cellOf(x, y)]);
    const hull = this.#mesh.hullEdge(triangle);
    if (hull >= 0) return this.#beyond(hull, x, y);
    this.#load(3 * triangle);
    this.#weigh(x, y);
    return this.#element ? this.#element.at(this.#weights) : dot(this.#weights, this.#corners.values);
  }

  #cellOf(x: number, y: number): number {
    const box = this.#box;
    const last = this.#cells - 1;
    const column = Math.min(Math.max(((x - box[0]) / (box[1] - box[0])) * this.#cells, 0), last) | 0;
    const row = Math.min(Math.max(((y - box[2]) / (box[3] - box[2])) * this.#cells, 0), last) | 0;
    return row * this.#cells + column;
  }

  /** Fetches the corners of a triangle, beginning with the origin of `edge`. */
  #load(edge: number): void {
    const { xy, values, gradients } = this.#corners;
    for (let i = 0; i < 3; i++, edge = nextEdge(edge)) {
      const vertex = this.#mesh.origins[edge];
      values[i] = this.#values[vertex];
      for (let axis = 0; axis < 2; axis++) {
        xy[2 * i + axis] = this.#mesh.xy[2 * vertex + axis];
        gradients[2 * i + axis] = this.#gradients[2 * vertex + axis];
      }
    }
    this.#element?.fit(xy, values, gradients);
  }

  #weigh(x: number, y: number): void {
    const { xy } = this.#corners;
    const weights = this.#weights;
    let area = 0;
    let size = 0;
    for (let i = 0; i < 3; i++) {
      const j = 2 * ((i + 1) % 3);
      const k = 2 * ((i + 2) % 3);
      const left = (xy[j] - x) * (xy[k + 1] - y);
      const right = (xy[j + 1] - y) * (xy[k] - x);
      area += weights[i] = left - right;
      size += Math.abs(left) + Math.abs(right);
    }
    if (area > SLIVER * size && area > 1e-290) for (let i = 0; i < 3; i++) weights[i] /= area;
    else weights.set(exactBarycentric(xy, x, y));
  }

  /** Follows the hull, from an edge that faces the point, to the edge that is nearest to it. */
  #nearestEdge(edge: number, x: number, y: number): [number, number] {
    const mesh = this.#mesh;
    for (let direction = 0, steps = mesh.size; ; steps--) {
      const foot = footOnLine(mesh.xy, mesh.origins[edge], mesh.target(edge), x, y);
      const wanted = foot < 0 ? -1 : foot > 1 ? 1 : 0;
      if (wanted === 0 || wanted === -direction || steps === 0) return [edge, Math.min(Math.max(foot, 0), 1)];
      const turn = wanted > 0 ? nextEdge : previousEdge;
      edge = turn(mesh.twins[turn(edge)]);
      direction = wanted;
    }
  }

  #beyond(facing: number, x: number, y: number): number {
    const [edge, foot] = this.#nearestEdge(facing, x, y);
    const { xy, values, gradients } = this.#corners;
    this.#load(this.#mesh.twins[edge]);
    this.#weights.set([foot, 1 - foot, 0]);
    const value = this.#element ? this.#element.at(this.#weights) : dot(this.#weights, values);
    const along = (pair: Float64Array, axis: number): number => pair[2 + axis] + foot * (pair[axis] - pair[2 + axis]);
    const [dx, dy] = [x - along(xy, 0), y - along(xy, 1)];
    const outside = this.#outside;
    if (outside === 'extrapolate') return value + dx * along(gradients, 0) + dy * along(gradients, 1);
    if (outside === 'clamp' || hypot(dx, dy) <= ROUNDING_SLACK * Math.max(...this.#box.map(Math.abs))) return value;
    if (outside !== 'throw') return outside === 'zero' ? 0 : NaN;
    throw new ArgumentError(
      `${WHERE}: (${x}, ${y}) is outside the convex hull of the points; the option outside chooses another response`,
    );
  }
}

/**
 * A surface through values at scattered points of the plane, one to a row, built in O(n log n). By default it is
 * made of Clough–Tocher cubics on the Delaunay triangles, with an error of O(h³). Distances are Euclidean, so give
 * both axes comparable units.
 *
 * @throws `ArgumentError` if two points coincide, all lie on one line, or a number is not finite.
 * @example
 * scatteredInterpolant([[0, 0], [1, 0], [0, 1], [1, 1]], [0, 1, 2, 3], { method: 'linear' }).at([0.5, 0.25]); // 1
 */
export function scatteredInterpolant(
  points: MatrixLike,
  values: VectorLike,
  options?: ScatteredInterpolantOptions,
): ScatteredInterpolant {
  const settings = checkOptions(WHERE, options, OPTIONS);
  const xy = readPlanePoints(WHERE, points);
  const data = copyFiniteVector(WHERE, 'values', values);
  checkLength(WHERE, 'values', data, xy.length / 2);
  return new ScatteredInterpolant(xy, data, settings);
}
