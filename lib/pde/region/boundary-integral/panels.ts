// Straight panels that carry polynomials, and the single and double layer potentials of those polynomials. Near a
// panel the integrals are exact, by recurrence from the complex logarithm (Helsing and Ojala, J. Comput. Phys. 227,
// 2008), so a point may be as close to the boundary as it likes.
import { hypot } from '../../../core/complex.js';
import { Matrix } from '../../../core/matrix.js';
import { legendreRule } from '../../../integrate/rules/legendre.js';
import type { QuadratureRule } from '../../../integrate/rules/rule.js';
import { inverse } from '../../../linalg/solve.js';

/** A panel, with the region on its left. */
export interface Panel {
  /** Its middle. */
  readonly x: number;
  readonly y: number;
  /** The unit tangent. The outward normal is (ty, −tx). */
  readonly tx: number;
  readonly ty: number;
  /** Half its length. */
  readonly half: number;
  /** The contour and the side that it is part of. */
  readonly contour: number;
  readonly side: number;
}

/** Beyond this many half lengths the recurrence loses digits, and the Gauss rule is exact to about 1e-13. */
const NEAR = 3;
const FAR_POINTS = 9;

/** Cuts the sides of a polygon into panels, which crowd towards the corners, where the solution may be singular. */
export function cutContour(xy: Float64Array, contour: number, isReversed: boolean, counts: readonly number[]): Panel[] {
  return counts.flatMap((count, side) => {
    const [ax, ay] = [xy[2 * side], xy[2 * side + 1]];
    const [dx, dy] = [xy[(2 * side + 2) % xy.length] - ax, xy[(2 * side + 3) % xy.length] - ay];
    const length = hypot(dx, dy);
    const [tx, ty] = [dx, dy].map((component) => (isReversed ? -component : component) / length);
    const shareAt = (k: number): number => Math.sin((Math.PI * k) / (2 * count)) ** 2;
    return Array.from({ length: count }, (_, k) => {
      const middle = (shareAt(k) + shareAt(k + 1)) / 2;
      const half = (length * (shareAt(k + 1) - shareAt(k))) / 2;
      return { x: ax + middle * dx, y: ay + middle * dy, tx, ty, half, contour, side };
    });
  });
}

/** Lagrange's polynomials on the Gauss points of a panel, and their potentials at a point. */
export class PanelBasis {
  readonly rule: QuadratureRule;
  /** ∫ G·ℓ ds for each polynomial ℓ, where G = −log r / 2π. */
  readonly single: Float64Array;
  /** ∫ ∂G/∂n·ℓ ds. */
  readonly double: Float64Array;
  /** The point, in half lengths along the panel and into the region. */
  along = NaN;
  across = NaN;
  /** Entry (k, j) is the coefficient of tᵏ in polynomial j. */
  readonly #monomials: Float64Array;
  readonly #far: QuadratureRule;
  /** ∫ tᵏ·log|t − z| dt and Im ∫ tᵏ/(t − z) dt over [−1, 1]. */
  readonly #logMoments: Float64Array;
  readonly #angleMoments: Float64Array;

  constructor(where: string, degree: number) {
    const n = degree + 1;
    this.rule = legendreRule(where, n);
    this.#far = legendreRule(where, FAR_POINTS + (degree >> 1));
    const powers = new Float64Array(n * n).map((_, k) => this.rule.nodes[Math.floor(k / n)] ** (k % n));
    this.#monomials = inverse(new Matrix(n, n, powers)).data;
    [this.single, this.double, this.#logMoments, this.#angleMoments] = [0, 1, 2, 3].map(() => new Float64Array(n));
  }

  /** The polynomial with the values that start at `first`, at t in [−1, 1]. */
  interpolate(values: Float64Array, first: number, t: number): number {
    const n = this.single.length;
    return this.#monomials.reduce((sum, entry, k) => sum + entry * t ** Math.floor(k / n) * values[first + (k % n)], 0);
  }

  /** Sets `along` and `across`. */
  place({ x: cx, y: cy, tx, ty, half }: Panel, x: number, y: number): void {
    this.along = ((x - cx) * tx + (y - cy) * ty) / half;
    this.across = ((y - cy) * tx - (x - cx) * ty) / half;
  }

  /** Fills the potentials at the point placed. On the panel itself, they are the limits from within the region. */
  integrate(half: number): void {
    const { along, across, single, double } = this;
    const n = single.length;
    if (along * along + across * across < NEAR * NEAR) this.#nearMoments();
    else this.#farMoments();
    const logHalf = Math.log(half);
    for (let j = 0; j < n; j++) {
      let logarithm = logHalf * this.rule.weights[j];
      let angle = 0;
      for (let k = 0; k < n; k++) {
        logarithm += this.#monomials[k * n + j] * this.#logMoments[k];
        angle += this.#monomials[k * n + j] * this.#angleMoments[k];
      }
      single[j] = (-half * logarithm) / (2 * Math.PI);
      double[j] = -angle / (2 * Math.PI);
    }
  }

  /** p_k = ∫ tᵏ/(t − z) dt obeys p_{k+1} = z·p_k + ∫ tᵏ dt, and gives the logarithmic moments by parts. */
  #nearMoments(): void {
    const { along: x, across: y } = this;
    const toEnd = Math.log(hypot(1 - x, y));
    const toStart = Math.log(hypot(1 + x, y));
    let re = toEnd - toStart;
    let im = Math.atan2(2 * y, (x - 1) * (x + 1) + y * y);
    for (let k = 0; k < this.single.length; k++) {
      this.#angleMoments[k] = im;
      const isEven = k % 2 === 0;
      const nextRe = x * re - y * im + (isEven ? 2 / (k + 1) : 0);
      im = x * im + y * re;
      re = nextRe;
      this.#logMoments[k] = (toEnd + (isEven ? toStart : -toStart) - re) / (k + 1);
    }
  }

  #farMoments(): void {
    const { along, across } = this;
    const { nodes, weights } = this.#far;
    const logs = this.#logMoments;
    const angles = this.#angleMoments;
    for (let k = 0; k < logs.length; k++) logs[k] = angles[k] = 0;
    for (let q = 0; q < nodes.length; q++) {
      const square = (nodes[q] - along) * (nodes[q] - along) + across * across;
      const logarithm = square < Infinity ? Math.log(square) / 2 : Math.log(hypot(along, across));
      const angle = across / square;
      for (let k = 0, weight = weights[q]; k < logs.length; k++, weight *= nodes[q]) {
        logs[k] += weight * logarithm;
        angles[k] += weight * angle;
      }
    }
  }
}
