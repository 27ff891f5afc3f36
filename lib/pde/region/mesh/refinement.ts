// Ruppert's Delaunay refinement (J. Algorithms 18, 1995). A segment of the outline is split while a vertex lies in the
// circle on it as diameter, which makes its pieces edges of the triangulation; a triangle that is too large or too
// thin is removed by a vertex at the centre of its circle.
//
// At a sharp corner of the outline, segments are split on concentric circles, and the thin triangles between them are
// left alone (Miller, Pav and Walkington, 12th International Meshing Roundtable, 2003), so the refinement ends.
import { hypot } from '../../../core/complex.js';
import { ArgumentError, LimitError } from '../../../core/errors.js';
import { circleSide } from '../../../interpolate/delaunay/predicates.js';
import { GHOST, Triangulation, previousEdge } from '../../../interpolate/delaunay/triangulation.js';
import { formatPoint } from '../../conditions/fields.js';
import { type Outline, boundsOf } from './outline.js';

export interface MeshGoal {
  /** The region that holds a point, or −1. */
  readonly regionAt: (x: number, y: number) => number;
  /** The longest side allowed near a point. */
  readonly spacing: (x: number, y: number) => number;
  /** In radians. */
  readonly minAngle: number;
  readonly maxNodes: number;
  /** Called from time to time with the number of nodes. */
  readonly report: (nodes: number) => void;
}

/** A piece of segment number `segment` of the outline, between vertices a and b. */
interface Piece {
  readonly a: number;
  readonly b: number;
  readonly segment: number;
}

/** A triangle to remove, as it was when found, with the centre and radius of its circle. */
interface Flaw {
  readonly triangle: number;
  readonly corners: readonly number[];
  readonly x: number;
  readonly y: number;
  readonly radius: number;
}

/** Above the number of any vertex. */
const KEY_BASE = 2 ** 24;
const keyOf = (a: number, b: number): number => Math.min(a, b) * KEY_BASE + Math.max(a, b);

/** Lengths that agree to this are equal, whatever rounding has done to them. */
const SAME_LENGTH = 1e-6;
const REPORT_INTERVAL = 4096;

export class Refinement {
  readonly mesh: Triangulation;
  readonly #where: string;
  readonly #outline: Outline;
  readonly #goal: MeshGoal;
  readonly #resolution: number;
  readonly #pieces = new Map<number, Piece>();
  /** The pieces to examine again. */
  readonly #suspects: Piece[] = [];
  /** The segments that pass through or end at each vertex on the outline. */
  readonly #segmentsAt = new Map<number, number[]>();
  /** The vertices of the outline at which two segments make an acute angle. */
  readonly #sharp = new Set<number>();

  constructor(where: string, outline: Outline, goal: MeshGoal) {
    const { left, right, bottom, top, extent, resolution } = boundsOf([outline.xy]);
    [this.#where, this.#outline, this.#goal, this.#resolution] = [where, outline, goal, resolution];
    // A distant frame keeps the outline off the convex hull, where rounding would leave slivers along it.
    const [x0, x1, y0, y1] = [left - 2 * extent, right + 2 * extent, bottom - 2 * extent, top + 2 * extent];
    this.mesh = new Triangulation(where, [...outline.xy, x0, y0, x1, y0, x1, y1, x0, y1]);
    outline.segments.forEach(([a, b], segment) => {
      for (const vertex of [a, b]) {
        const others = this.#segmentsAt.get(vertex) ?? [];
        const far = a + b - vertex;
        if (others.some((other) => this.#cosine(vertex, far, this.#farEnd(other, vertex)) > SAME_LENGTH)) {
          this.#sharp.add(vertex);
        }
        this.#segmentsAt.set(vertex, [...others, segment]);
      }
      this.#addPiece(a, b, segment);
    });
  }

  /** Every round adds a vertex or ends the loop, so `maxNodes` bounds it. */
  run(): void {
    const { origins } = this.mesh;
    for (;;) {
      this.#conform();
      const flaws: Flaw[] = [];
      for (let triangle = 0; triangle < this.mesh.size; triangle++) {
        const flaw = this.#flawOf(triangle);
        if (flaw) flaws.push(flaw);
      }
      if (flaws.length === 0) return;
      for (const flaw of flaws.sort((p, q) => q.radius - p.radius)) {
        if (flaw.corners.every((corner, k) => origins[3 * flaw.triangle + k] === corner)) this.#remove(flaw);
      }
    }
  }

  /** The region of a triangle, or −1 outside. */
  regionOf(triangle: number): number {
    const { xy, origins } = this.mesh;
    const [a, b, c] = [origins[3 * triangle], origins[3 * triangle + 1], origins[3 * triangle + 2]];
    if (a === GHOST || b === GHOST || c === GHOST) return -1;
    const x = (xy[2 * a] + xy[2 * b] + xy[2 * c]) / 3;
    return this.#goal.regionAt(x, (xy[2 * a + 1] + xy[2 * b + 1] + xy[2 * c + 1]) / 3);
  }

  #distance(a: number, b: number): number {
    const { xy } = this.mesh;
    return hypot(xy[2 * a] - xy[2 * b], xy[2 * a + 1] - xy[2 * b + 1]);
  }

  /** The product of the vectors from (x, y) to a and to b: negative inside the circle on that diameter. */
  #power(x: number, y: number, a: number, b: number): number {
    const { xy } = this.mesh;
    return (xy[2 * a] - x) * (xy[2 * b] - x) + (xy[2 * a + 1] - y) * (xy[2 * b + 1] - y);
  }

  #cosine(vertex: number, a: number, b: number): number {
    const { xy } = this.mesh;
    return (
      this.#power(xy[2 * vertex], xy[2 * vertex + 1], a, b) / (this.#distance(vertex, a) * this.#distance(vertex, b))
    );
  }

  #farEnd(segment: number, vertex: number): number {
    const [a, b] = this.#outline.segments[segment];
    return a + b - vertex;
  }

  #addPiece(a: number, b: number, segment: number): void {
    const piece = { a, b, segment };
    this.#pieces.set(keyOf(a, b), piece);
    this.#suspects.push(piece);
  }

  /** Splits suspect pieces until each is an edge with an empty circle. */
  #conform(): void {
    const { mesh } = this;
    for (let piece = this.#suspects.pop(); piece; piece = this.#suspects.pop()) {
      const { a, b } = piece;
      const edge = mesh.edgesFrom(a).find((candidate) => mesh.target(candidate) === b);
      const encroaches = (side: number): boolean => this.#cosine(mesh.origins[previousEdge(side)], a, b) < -SAME_LENGTH;
      if (edge === undefined || encroaches(edge) || encroaches(mesh.twins[edge])) this.#split(piece);
    }
  }

  #split({ a, b, segment }: Piece): void {
    if (!this.#pieces.delete(keyOf(a, b))) return;
    const { mesh } = this;
    const { xy } = mesh;
    const [from, to] = this.#sharp.has(b) ? [b, a] : [a, b];
    const length = this.#distance(a, b);
    const t = this.#sharp.has(from) ? 2 ** Math.round(Math.log2(length / 2)) / length : 0.5;
    const x = xy[2 * from] + t * (xy[2 * to] - xy[2 * from]);
    const y = xy[2 * from + 1] + t * (xy[2 * to + 1] - xy[2 * from + 1]);
    if (length < this.#resolution) throw this.#tooFine(x, y);
    const triangle = mesh.locate(x, y, Math.floor(mesh.edgesFrom(from)[0] / 3));
    const vertex = this.#insert(x, y, triangle, this.#piecesNear(x, y, triangle));
    this.#segmentsAt.set(vertex, [segment]);
    this.#addPiece(a, vertex, segment);
    this.#addPiece(vertex, b, segment);
  }

  /** The pieces among the edges of the triangles that a new vertex in `start` would destroy. */
  #piecesNear(x: number, y: number, start: number): Piece[] {
    const { mesh } = this;
    const { xy, origins, twins } = mesh;
    const probe = xy.push(x, y) / 2 - 1;
    const cavity = new Set([start]);
    const pieces: Piece[] = [];
    for (const triangle of cavity) {
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        const piece = this.#pieces.get(keyOf(origins[edge], mesh.target(edge)));
        if (piece) pieces.push(piece);
        const other = Math.floor(twins[edge] / 3);
        if (cavity.has(other) || mesh.hullEdge(other) >= 0) continue;
        if (circleSide(xy, origins[3 * other], origins[3 * other + 1], origins[3 * other + 2], probe) > 0)
          cavity.add(other);
      }
    }
    xy.pop();
    xy.pop();
    return pieces;
  }

  #insert(x: number, y: number, triangle: number, near: readonly Piece[]): number {
    const count = this.mesh.xy.length / 2;
    const { maxNodes, report } = this.#goal;
    if (count >= maxNodes) {
      throw new LimitError(`${this.#where}: needs more than maxNodes = ${maxNodes} nodes, near ${formatPoint([x, y])}`);
    }
    if (count % REPORT_INTERVAL === 0) report(count);
    if (this.mesh.add(x, y, triangle) !== count) throw this.#tooFine(x, y);
    for (const piece of near) this.#suspects.push(piece);
    return count;
  }

  #tooFine(x: number, y: number): Error {
    return new ArgumentError(`${this.#where}: the detail near ${formatPoint([x, y])} is too fine to be meshed`);
  }

  #remove({ triangle, x, y, radius }: Flaw): void {
    if (radius < this.#resolution / 4) throw this.#tooFine(x, y);
    const near = this.#piecesNear(x, y, triangle);
    const encroached = near.filter(({ a, b }) => this.#power(x, y, a, b) < SAME_LENGTH * this.#distance(a, b) ** 2);
    if (encroached.length === 0) this.#insert(x, y, triangle, near);
    for (const piece of encroached) this.#split(piece);
    this.#conform();
  }

  #flawOf(triangle: number): Flaw | undefined {
    if (this.regionOf(triangle) < 0) return undefined;
    const { xy, origins } = this.mesh;
    const corners = origins.slice(3 * triangle, 3 * triangle + 3);
    const [x0, y0] = [xy[2 * corners[0]], xy[2 * corners[0] + 1]];
    const [px, py] = [xy[2 * corners[1]] - x0, xy[2 * corners[1] + 1] - y0];
    const [qx, qy] = [xy[2 * corners[2]] - x0, xy[2 * corners[2] + 1] - y0];
    const sides = [hypot(px, py), hypot(qx - px, qy - py), hypot(qx, qy)];
    const divisor = 2 * (px * qy - py * qx);
    const dx = (qy * (px * px + py * py) - py * (qx * qx + qy * qy)) / divisor;
    const dy = (px * (qx * qx + qy * qy) - qx * (px * px + py * py)) / divisor;
    const radius = hypot(dx, dy);
    if (!(radius < Infinity)) throw this.#tooFine(x0, y0);
    if (Math.max(sides[0], sides[1], sides[2]) <= this.#goal.spacing(x0 + (px + qx) / 3, y0 + (py + qy) / 3)) {
      const k = sides.indexOf(Math.min(sides[0], sides[1], sides[2]));
      const isThin = sides[k] < 2 * radius * Math.sin(this.#goal.minAngle);
      if (!isThin || this.#spansCorner(corners[k], corners[(k + 1) % 3])) return undefined;
    }
    return { triangle, corners, x: x0 + dx, y: y0 + dy, radius };
  }

  /** Whether a and b lie at one distance from a corner of under 60°, on two of its segments. */
  #spansCorner(a: number, b: number): boolean {
    const { segments } = this.#outline;
    const others = this.#segmentsAt.get(b) ?? [];
    return (this.#segmentsAt.get(a) ?? []).some((segment) =>
      segments[segment].some((corner) => {
        if (!others.some((other) => other !== segment && segments[other].includes(corner))) return false;
        const distance = this.#distance(corner, a);
        const isLevel = Math.abs(distance - this.#distance(corner, b)) < SAME_LENGTH * distance + this.#resolution;
        return isLevel && this.#distance(a, b) < distance;
      }),
    );
  }
}
