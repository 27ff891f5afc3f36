// The Delaunay triangulation of points in the plane, by insertion and Lawson's edge flips, with exact predicates.
//
// Triangle t owns the half-edges 3t, 3t + 1 and 3t + 2, anticlockwise. Each edge of the convex hull also borders a
// ghost triangle, whose third corner is the vertex at infinity, so every half-edge has a twin and inserting a point
// beyond the hull is no special case.
import { ArgumentError, LimitError } from '../../core/errors.js';
import { insertionOrder } from './insertion-order.js';
import { circleSide, orientation } from './predicates.js';

/** The vertex at infinity. */
export const GHOST = -1;

/** The half-edge that follows `edge` in its triangle. */
export const nextEdge = (edge: number): number => (edge % 3 === 2 ? edge - 2 : edge + 1);

/** The half-edge that precedes `edge` in its triangle. */
export const previousEdge = (edge: number): number => (edge % 3 === 0 ? edge + 2 : edge - 1);

/** A JavaScript array that grows much past 2²⁶ entries ends the process, and each point has six half-edges. */
const MAX_POINTS = 10_000_000;

export class Triangulation {
  /** x and y of each vertex, in the order given and then in the order added. */
  readonly xy: number[];
  /** The vertex at which each half-edge starts. */
  readonly origins: number[] = [];
  /** The half-edge that runs the other way, in the neighbouring triangle. */
  readonly twins: number[] = [];
  /** A half-edge that starts at each vertex. */
  readonly #leaving: number[];
  readonly #where: string;
  #lastTriangle = 0;

  /** Triangulates finite interleaved points. Throws `ArgumentError` if two coincide, or all are collinear. */
  constructor(where: string, xy: ArrayLike<number>) {
    this.#where = where;
    this.#checkRoom(xy.length / 2);
    this.xy = Array.from(xy);
    this.#leaving = Array.from({ length: xy.length / 2 }, () => 0);
    const order = insertionOrder(xy);
    const a = order[0];
    const b = order.find((vertex) => xy[2 * vertex] !== xy[2 * a] || xy[2 * vertex + 1] !== xy[2 * a + 1]) ?? a;
    const c = order.find((vertex) => this.#side(a, b, xy[2 * vertex], xy[2 * vertex + 1]) !== 0);
    if (c === undefined) throw new ArgumentError(`${where}: needs three points that are not on one line`);
    if (this.#side(a, b, xy[2 * c], xy[2 * c + 1]) > 0) this.#begin(a, b, c);
    else this.#begin(b, a, c);
    for (const vertex of order) {
      if (vertex === a || vertex === b || vertex === c) continue;
      const found = this.#insert(vertex, this.#lastTriangle);
      if (found !== vertex) {
        const [first, second] = [Math.min(found, vertex), Math.max(found, vertex)];
        throw new ArgumentError(`${where}: points[${second}] repeats points[${first}]; points must differ`);
      }
    }
  }

  /** The number of triangles, ghosts included. */
  get size(): number {
    return this.origins.length / 3;
  }

  /** Adds a finite point, searching from triangle `near`, and returns its vertex: the old one if it is not new. */
  add(x: number, y: number, near = this.#lastTriangle): number {
    this.#checkRoom(this.#leaving.length + 1);
    const vertex = this.#leaving.push(0) - 1;
    this.xy.push(x, y);
    const found = this.#insert(vertex, near);
    if (found !== vertex) this.xy.length = 2 * (this.#leaving.length = vertex);
    return found;
  }

  /** The finite half-edge of a ghost triangle, which has the outside on its left; −1 for a real triangle. */
  hullEdge(triangle: number): number {
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      if (this.origins[edge] === GHOST) return nextEdge(edge);
    }
    return -1;
  }

  /** The half-edges that start at a vertex, anticlockwise. On the hull, one of them ends at `GHOST`. */
  edgesFrom(vertex: number): number[] {
    const edges = [this.#leaving[vertex]];
    for (let edge = this.twins[previousEdge(edges[0])]; edge !== edges[0]; edge = this.twins[previousEdge(edge)]) {
      edges.push(edge);
    }
    return edges;
  }

  /** The vertex at which a half-edge ends. */
  target(edge: number): number {
    return this.origins[nextEdge(edge)];
  }

  /** A real triangle that holds the point, edges included, or else a ghost whose hull edge faces it. */
  locate(x: number, y: number, near = this.#lastTriangle): number {
    const { origins, twins } = this;
    const hull = this.hullEdge(near);
    let triangle = hull < 0 ? near : (twins[hull] / 3) | 0;
    // In a Delaunay triangulation, a walk towards a point never meets a triangle twice.
    for (let steps = this.size, entry = -1; steps > 0; steps--) {
      let edge = 3 * triangle;
      const end = edge + 3;
      while (edge < end && (edge === entry || this.#side(origins[edge], this.target(edge), x, y) >= 0)) edge++;
      if (edge === end) break;
      entry = twins[edge];
      triangle = (entry / 3) | 0;
      if (origins[previousEdge(entry)] === GHOST) break;
    }
    return triangle;
  }

  #checkRoom(points: number): void {
    if (points > MAX_POINTS) throw new LimitError(`${this.#where}: a triangulation has at most ${MAX_POINTS} points`);
  }

  #side(a: number, b: number, x: number, y: number): number {
    const { xy } = this;
    return orientation(xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1], x, y);
  }

  #begin(a: number, b: number, c: number): void {
    this.origins.push(a, b, c, b, a, GHOST, c, b, GHOST, a, c, GHOST);
    this.twins.push(3, 6, 9, 0, 11, 7, 1, 5, 10, 2, 8, 4);
    [a, b, c].forEach((vertex, edge) => (this.#leaving[vertex] = edge));
  }

  /** Makes `edge` start at `origin`, opposite `twin`. */
  #set(edge: number, origin: number, twin: number): void {
    this.origins[edge] = origin;
    this.twins[edge] = twin;
    this.twins[twin] = edge;
    if (origin !== GHOST) this.#leaving[origin] = edge;
  }

  /** Returns the vertex, or an earlier one at the same place. */
  #insert(vertex: number, near: number): number {
    const { xy, origins, twins } = this;
    const triangle = (this.#lastTriangle = this.locate(xy[2 * vertex], xy[2 * vertex + 1], near));
    const first = 3 * triangle;
    for (let edge = first; edge < first + 3; edge++) {
      const corner = origins[edge];
      if (corner !== GHOST && xy[2 * corner] === xy[2 * vertex] && xy[2 * corner + 1] === xy[2 * vertex + 1])
        return corner;
    }
    // Split the triangle in three. If the point is on an edge, one part is flat, and the first flip there removes it.
    const second = origins.length;
    const third = second + 3;
    origins.push(0, 0, 0, 0, 0, 0);
    twins.push(0, 0, 0, 0, 0, 0);
    const a = origins[first];
    const b = origins[first + 1];
    const c = origins[first + 2];
    this.#set(second, b, twins[first + 1]);
    this.#set(third, c, twins[first + 2]);
    this.#set(first + 1, b, second + 2);
    this.#set(second + 1, c, third + 2);
    this.#set(third + 1, a, first + 2);
    origins[first + 2] = origins[second + 2] = origins[third + 2] = vertex;
    this.#leaving[vertex] = first + 2;
    // Each flip adds an edge at the new vertex, so this ends. The vertex is opposite every edge on the stack.
    const suspects = [first, second, third];
    for (let edge = suspects.pop(); edge !== undefined; edge = suspects.pop()) {
      const twin = twins[edge];
      if (!this.#isInCircle((twin / 3) | 0, vertex)) continue;
      this.#flip(edge, twin);
      suspects.push(edge, nextEdge(twin));
    }
    return vertex;
  }

  /** Turns the triangles (a, b, p) and (b, a, q) into (q, b, p) and (p, a, q). */
  #flip(edge: number, twin: number): void {
    const { origins, twins } = this;
    const [fromP, fromQ] = [previousEdge(edge), previousEdge(twin)];
    const [p, q] = [origins[fromP], origins[fromQ]];
    const [outerP, outerQ] = [twins[fromP], twins[fromQ]];
    this.#set(edge, q, outerQ);
    this.#set(twin, p, outerP);
    this.#set(fromP, p, fromQ);
    for (const kept of [nextEdge(edge), nextEdge(twin)]) this.#set(kept, origins[kept], twins[kept]);
  }

  /** The circle of a ghost is the open half plane beyond its hull edge, with the inside of that edge. */
  #isInCircle(triangle: number, vertex: number): boolean {
    const { xy, origins } = this;
    const hull = this.hullEdge(triangle);
    if (hull < 0)
      return circleSide(xy, origins[3 * triangle], origins[3 * triangle + 1], origins[3 * triangle + 2], vertex) > 0;
    const a = origins[hull];
    const b = this.target(hull);
    const side = this.#side(a, b, xy[2 * vertex], xy[2 * vertex + 1]);
    if (side !== 0) return side > 0;
    const axis = xy[2 * a] === xy[2 * b] ? 1 : 0;
    return xy[2 * a + axis] < xy[2 * vertex + axis] === xy[2 * vertex + axis] < xy[2 * b + axis];
  }
}
