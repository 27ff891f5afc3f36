// The element of Clough and Tocher: three cubics that meet at a triangle's centroid and join, to each other and to the
// next triangle, with continuous slope. It is written in Bézier form (Farin, Comput. Aided Geom. Des. 3, 1986).
import { EPSILON } from '../../core/float.js';

/** The share of the values that a difference of control values can owe to rounding. */
const ROUNDING = 32 * EPSILON;

/** Corner i, with the edge from it to the next, owns these six control values. */
const CORNER = 0;
const FORWARD = 1;
const BACKWARD = 2;
const INWARD = 3;
const MIDDLE = 4;
const INNER = 5;
const OWNED = 6;

export class CloughTocher {
  readonly #net = new Float64Array(3 * OWNED);

  /** Takes the corners' coordinates (interleaved), values, and gradients (interleaved). */
  fit(xy: Float64Array, values: Float64Array, gradients: Float64Array): void {
    const net = this.#net;
    for (let i = 0; i < 3; i++) {
      const j = (i + 1) % 3;
      const k = (i + 2) % 3;
      const forward =
        (gradients[2 * i] * (xy[2 * j] - xy[2 * i]) + gradients[2 * i + 1] * (xy[2 * j + 1] - xy[2 * i + 1])) / 3;
      const backward =
        (gradients[2 * i] * (xy[2 * k] - xy[2 * i]) + gradients[2 * i + 1] * (xy[2 * k + 1] - xy[2 * i + 1])) / 3;
      net[OWNED * i + CORNER] = values[i];
      net[OWNED * i + FORWARD] = values[i] + forward;
      net[OWNED * i + BACKWARD] = values[i] + backward;
      net[OWNED * i + INWARD] = values[i] + (forward + backward) / 3;
    }
    const rounding = ROUNDING * Math.max(Math.abs(values[0]), Math.abs(values[1]), Math.abs(values[2]));
    for (let i = 0; i < 3; i++) {
      const a = OWNED * i;
      const b = OWNED * ((i + 1) % 3);
      // The derivative normal to the edge is made linear along it, so the triangles on both sides agree.
      const inward = (net[a + INWARD] - net[a + CORNER] + (net[b + INWARD] - net[b + BACKWARD])) / 2;
      const cubicPart = 1.5 * (net[b + BACKWARD] - net[a + FORWARD]) - 0.5 * (net[b + CORNER] - net[a + CORNER]);
      // On a very short edge the foot is far away, and would magnify a cubic part that is only rounding.
      const skew = Math.abs(cubicPart) <= rounding ? 0 : (cubicPart * (1 + footOnEdge(xy, i))) / 3;
      net[a + MIDDLE] = net[a + FORWARD] + inward + skew;
    }
    for (let i = 0; i < 3; i++) {
      net[OWNED * i + INNER] =
        (net[OWNED * i + INWARD] + net[OWNED * i + MIDDLE] + net[OWNED * ((i + 2) % 3) + MIDDLE]) / 3;
    }
  }

  /** The value at the point with these barycentric coordinates. */
  at(weights: Float64Array): number {
    const net = this.#net;
    const far = weights[0] <= Math.min(weights[1], weights[2]) ? 0 : weights[1] <= weights[2] ? 1 : 2;
    const u = weights[(far + 1) % 3] - weights[far];
    const v = weights[(far + 2) % 3] - weights[far];
    const w = 3 * weights[far];
    const a = OWNED * ((far + 1) % 3);
    const b = OWNED * ((far + 2) % 3);
    const center = (net[INNER] + net[OWNED + INNER] + net[2 * OWNED + INNER]) / 3;
    const onEdge =
      u * u * (u * net[a + CORNER] + 3 * v * net[a + FORWARD]) +
      v * v * (v * net[b + CORNER] + 3 * u * net[b + BACKWARD]);
    const firstRow = u * u * net[a + INWARD] + 2 * u * v * net[a + MIDDLE] + v * v * net[b + INWARD];
    return onEdge + w * (3 * firstRow + w * (3 * (u * net[a + INNER] + v * net[b + INNER]) + w * center));
  }
}

/** Where the perpendicular from (x, y) meets the line from point a to point b: 0 at a, and 1 at b. */
export function footOnLine(xy: ArrayLike<number>, a: number, b: number, x: number, y: number): number {
  const unit = Math.abs(xy[2 * b] - xy[2 * a]) + Math.abs(xy[2 * b + 1] - xy[2 * a + 1]);
  const dx = (xy[2 * b] - xy[2 * a]) / unit;
  const dy = (xy[2 * b + 1] - xy[2 * a + 1]) / unit;
  return (dx * (x - xy[2 * a]) + dy * (y - xy[2 * a + 1])) / (unit * (dx * dx + dy * dy));
}

/** The foot of the third corner on the edge from corner i. */
function footOnEdge(xy: Float64Array, i: number): number {
  const k = (i + 2) % 3;
  return footOnLine(xy, i, (i + 1) % 3, xy[2 * k], xy[2 * k + 1]);
}
