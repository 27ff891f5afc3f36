// The user's equations at one point of a level, with differences for the derivatives.
import { takeVector } from '../../core/callback.js';
import { type Grid, SURROUNDED, outwardX, outwardY } from './grid.js';
import { type AdaptiveBoundaryPoint, type AdaptiveInteriorPoint, type CheckedProblem, WHERE } from './problem.js';
import {
  BOUNDARY_ARGUMENTS,
  INTERIOR_ARGUMENTS,
  SLOTS,
  U,
  UT,
  UX,
  UXX,
  UXY,
  UY,
  UYY,
  createStencil,
  stencilPoints,
} from './stencil.js';

/** The implicit equations of one level at one time, in which ∂u/∂t = rate · (u − anchor). */
export interface Stage {
  readonly grid: Grid;
  readonly t: number;
  readonly rate: number;
  /** Absent at the start, when only the algebraic equations are solved and `rate` is merely a typical one. */
  readonly anchor: Float64Array | undefined;
  /** The unknowns, point by point. */
  readonly u: Float64Array;
  /** Set to 1 for each unknown whose time derivative is in the equations at its point. */
  readonly differential: Uint8Array;
}

type Placed<Point> = Omit<Point, 't' | 'x' | 'y'> & { t: number; x: number; y: number };

/** Sealed, with vectors that cannot be replaced, so that a callback cannot spoil the object for later calls. */
function createPoint<Vectors extends Record<string, Float64Array>>(
  vectors: Vectors,
): Vectors & { t: number; x: number; y: number } {
  const point = { t: NaN, x: NaN, y: NaN };
  for (const [name, value] of Object.entries(vectors)) {
    Object.defineProperty(point, name, { value, enumerable: true });
  }
  return Object.seal(point) as Vectors & typeof point;
}

export class Equations {
  readonly m: number;
  /** The arguments at the point at hand, one vector after another. */
  readonly values: Float64Array;
  /** The residuals of the last call. */
  readonly out: Float64Array;
  /** What turns a stencil's weights into each argument: 1, the rate, 1/Δx, and so on. */
  readonly factors = new Float64Array(INTERIOR_ARGUMENTS);
  /** The stencil for each set of cells around a point. */
  readonly stencils = Array.from({ length: SURROUNDED + 1 }, (_, cells) => createStencil(cells));
  readonly #problem: CheckedProblem;
  /** The callbacks' own copy of `values`. */
  readonly #shown: Float64Array;
  readonly #interior: Placed<AdaptiveInteriorPoint>;
  readonly #boundary: Placed<AdaptiveBoundaryPoint>;
  readonly #points = new Int32Array(SLOTS);
  #cells = SURROUNDED;
  #t = NaN;
  #x = NaN;
  #y = NaN;

  constructor(problem: CheckedProblem) {
    const m = (this.m = problem.components);
    this.#problem = problem;
    this.values = new Float64Array(INTERIOR_ARGUMENTS * m);
    this.out = new Float64Array(m);
    const shown = (this.#shown = new Float64Array(INTERIOR_ARGUMENTS * m));
    const part = (argument: number): Float64Array => shown.subarray(argument * m, (argument + 1) * m);
    const shared = { u: part(U), ut: part(UT), ux: part(UX), uy: part(UY) };
    this.#interior = createPoint({ ...shared, uxx: part(UXX), uxy: part(UXY), uyy: part(UYY) });
    this.#boundary = createPoint({ ...shared, normal: new Float64Array(2) });
  }

  /** How many arguments the equation at hand has. */
  get argumentCount(): number {
    return this.#cells === SURROUNDED ? INTERIOR_ARGUMENTS : BOUNDARY_ARGUMENTS;
  }

  /** Names the equation at hand, for a message. */
  describe(entry: number): string {
    return `entry ${entry} of ${this.#cells === SURROUNDED ? 'equation' : 'boundary'} at (${this.#x}, ${this.#y})`;
  }

  /** Must come before the points of a stage are visited. */
  begin({ grid, t, rate }: Stage): void {
    const [perX, perY] = [1 / grid.x.spacing, 1 / grid.y.spacing];
    this.factors.set([1, rate, perX, perY, perX * perX, perX * perY, perY * perY]);
    this.#t = t;
  }

  /** Makes p the point at hand. It must not be on an interface. */
  visit({ grid, u, anchor }: Stage, p: number): void {
    const { m, values } = this;
    this.#cells = grid.cells[p];
    this.#x = grid.x.at(grid.column[p]);
    this.#y = grid.y.at(grid.row[p]);
    for (let c = 0, k = p * m; c < m; c++, k++) {
      values[c] = u[k];
      values[UT * m + c] = anchor ? this.factors[UT] * (u[k] - anchor[k]) : 0;
    }
    if (this.#cells === SURROUNDED) this.#differenceInside(grid, u, p);
    else this.#differenceAtBoundary(grid, u, p);
  }

  /** Leaves in `out` the residuals for `values`. Returns the first entry that is not finite, or −1. */
  call(): number {
    const { values, out } = this;
    const shown = this.#shown;
    for (let k = 0; k < values.length; k++) shown[k] = values[k];
    for (let c = 0; c < out.length; c++) out[c] = 0;
    if (this.#cells === SURROUNDED) {
      const point = this.#interior;
      const { equation } = this.#problem;
      point.t = this.#t;
      point.x = this.#x;
      point.y = this.#y;
      takeVector(WHERE, 'equation', equation(point, out), out);
    } else this.#callBoundary();
    for (let c = 0; c < out.length; c++) if (out[c] - out[c] !== 0) return c;
    return -1;
  }

  #callBoundary(): void {
    const point = this.#boundary;
    const { boundary } = this.#problem;
    const alongX = outwardX(this.#cells);
    const alongY = outwardY(this.#cells);
    const length = alongX !== 0 && alongY !== 0 ? Math.SQRT1_2 : 1;
    point.t = this.#t;
    point.x = this.#x;
    point.y = this.#y;
    point.normal[0] = length * alongX;
    point.normal[1] = length * alongY;
    takeVector(WHERE, 'boundary', boundary(point, this.out), this.out);
  }

  /** The interior stencil, written out for speed. */
  #differenceInside({ north, south }: Grid, u: Float64Array, p: number): void {
    const { m, values, factors } = this;
    for (let c = 0, k = p * m, above = north[p] * m, below = south[p] * m; c < m; c++, k++, above++, below++) {
      const middle = u[k];
      values[UX * m + c] = 0.5 * factors[UX] * (u[k + m] - u[k - m]);
      values[UY * m + c] = 0.5 * factors[UY] * (u[above] - u[below]);
      values[UXX * m + c] = factors[UXX] * (u[k + m] - middle - (middle - u[k - m]));
      values[UXY * m + c] = 0.25 * factors[UXY] * (u[above + m] - u[above - m] - (u[below + m] - u[below - m]));
      values[UYY * m + c] = factors[UYY] * (u[above] - middle - (middle - u[below]));
    }
  }

  #differenceAtBoundary(grid: Grid, u: Float64Array, p: number): void {
    const { m, values, factors } = this;
    const points = this.#points;
    stencilPoints(grid, p, points);
    for (let argument = UX; argument <= UY; argument++) {
      const { slots, weights } = this.stencils[this.#cells][argument];
      for (let c = 0; c < m; c++) {
        let sum = 0;
        for (let s = 0; s < slots.length; s++) sum += weights[s] * (u[points[slots[s]] * m + c] - values[c]);
        values[argument * m + c] = factors[argument] * sum;
      }
    }
  }
}
