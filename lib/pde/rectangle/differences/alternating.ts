// The alternating direction implicit step of Douglas (Numer. Math. 4, 1962) for u′ = F(t, u) = (X + Y − K)·u + s, where
// X and Y act along the axes and the diagonal K ≥ 0 is the sink. It is the trapezoidal rule with its matrix replaced by
// a product of tridiagonal ones, all at t + τ:
//     (D − τX/2)·D⁻¹·(D − τY/2)·Δu = τ·(F(t, u) + F(t + τ, u))/2,   D = 1 + τK/2.
// Shared out between X and Y, a stiff sink would be squared by the product, and would hold u still.
import { ArgumentError } from '../../../core/errors.js';
import { allocate } from '../../../core/memory.js';
import { maxAbs } from '../../../core/vector.js';
import type { EdgeCondition, EdgeFunction } from '../../conditions/edge-condition.js';
import { checkFields, formatPoint } from '../../conditions/fields.js';
import type { GridAxis } from '../grid.js';
import type { EllipticTerms } from './discretize.js';
import { AxisRow, type ConvectionScheme, conditionsAt, givenValue } from './node-row.js';

/** The terms of u_t = uxx·u_xx + uyy·u_yy + ux·u_x + uy·u_y + u·u + source at a point. Each starts at 0. */
export type LinearParabolicTerms = Omit<EllipticTerms, 'uxy'>;

export interface Evolution {
  readonly where: string;
  readonly axes: readonly GridAxis[];
  readonly convection: ConvectionScheme;
  readonly coefficients: (x: number, y: number, t: number, out: LinearParabolicTerms) => unknown;
  readonly boundary: (x: number, y: number, t: number, out: EdgeCondition, normal: Float64Array) => unknown;
}

const FIELDS = ['uxx', 'uyy', 'ux', 'uy', 'u', 'source'];

/** The semi-discrete equations at one time. */
export class SplitOperator {
  /** For X and for Y, the lower, central and upper coefficient of each node in turn; 0 where u is given. */
  readonly parts: readonly Float64Array[];
  /** The rate K at which u decays by itself. Growth is part of X and Y. */
  readonly sink: Float64Array;
  /** The source, or the value where u is given. */
  readonly constant: Float64Array;
  readonly isGiven: Uint8Array;
  /** The greatest factor of u, which bounds the rate of growth. */
  growth = NaN;
  readonly #problem: Evolution;

  constructor(problem: Evolution) {
    const size = problem.axes[0].nodes.length * problem.axes[1].nodes.length;
    this.#problem = problem;
    this.parts = [allocate(problem.where, 3 * size), allocate(problem.where, 3 * size)];
    this.sink = allocate(problem.where, size);
    this.constant = allocate(problem.where, size);
    this.isGiven = new Uint8Array(size);
  }

  sample(t: number): void {
    const { where, axes, convection, coefficients, boundary } = this.#problem;
    const [{ nodes: xs }, { nodes: ys }] = axes;
    const edge: EdgeFunction = (x, y, out, normal) => boundary(x, y, t, out, normal);
    const rows = axes.map((axis) => new AxisRow(axis, convection));
    const terms = { uxx: 0, uyy: 0, ux: 0, uy: 0, u: 0, source: 0 };
    this.growth = 0;
    for (let i = 0, p = 0; i < xs.length; i++) {
      for (let j = 0; j < ys.length; j++, p++) {
        const conditions = conditionsAt(where, edge, axes, i, j);
        const value = givenValue(conditions);
        this.isGiven[p] = value === undefined ? 0 : 1;
        this.constant[p] = value ?? 0;
        if (value !== undefined) {
          for (const part of this.parts) part.fill(0, 3 * p, 3 * p + 3);
          this.sink[p] = 0;
          continue;
        }
        terms.uxx = terms.uyy = terms.ux = terms.uy = terms.u = terms.source = 0;
        coefficients(xs[i], ys[j], t, terms);
        const { uxx, uyy, ux, uy, u, source } = terms;
        if (!(uxx >= 0 && uyy >= 0 && Number.isFinite(uxx + uyy + ux + uy + u + source))) {
          checkFields(where, 'coefficients', terms, FIELDS, [xs[i], ys[j], t]);
          const found = `${uxx} and ${uyy} at ${formatPoint([xs[i], ys[j], t])}`;
          throw new ArgumentError(`${where}: uxx and uyy must not be negative, got ${found}`);
        }
        if (u > this.growth) this.growth = u;
        this.constant[p] = source;
        this.sink[p] = u < 0 ? -u : 0;
        for (let k = 0; k < 2; k++) {
          const row = rows[k];
          row.set(k === 0 ? uxx : uyy, k === 0 ? ux : uy, 0);
          row.close(k === 0 ? i : j, conditions[k]);
          this.parts[k][3 * p] = row.lower;
          this.parts[k][3 * p + 1] = row.center + (u > 0 ? u / 2 : 0);
          this.parts[k][3 * p + 2] = row.upper;
          this.constant[p] += row.constant;
        }
      }
    }
    checkFields(where, 'coefficients', terms, FIELDS, [xs[xs.length - 1], ys[ys.length - 1], t]);
  }

  /** out += factor·F(u), at the nodes where u is not given. */
  addRate(factor: number, u: Float64Array, out: Float64Array): void {
    const { constant, isGiven, sink } = this;
    const [x, y] = this.parts;
    const ny = this.#problem.axes[1].nodes.length;
    const n = u.length;
    for (let p = 0, e = 0; p < n; p++, e += 3) {
      if (isGiven[p]) continue;
      const before = (p >= ny ? x[e] * u[p - ny] : 0) + (p > 0 ? y[e] * u[p - 1] : 0);
      const after = (p + ny < n ? x[e + 2] * u[p + ny] : 0) + (p + 1 < n ? y[e + 2] * u[p + 1] : 0);
      out[p] += factor * (before + (x[e + 1] + y[e + 1] - sink[p]) * u[p] + after + constant[p]);
    }
  }
}

/** Solves (D − factor·part)·v = r in place, on all lines at once. No line is coupled to the next. */
function solveLines(
  part: Float64Array,
  sink: Float64Array,
  stride: number,
  factor: number,
  r: Float64Array,
  upper: Float64Array,
): void {
  for (let p = 0, e = 0; p < r.length; p++, e += 3) {
    const lower = -factor * part[e];
    const inverse = 1 / (1 + factor * (sink[p] - part[e + 1]) - (p >= stride ? lower * upper[p - stride] : 0));
    upper[p] = -factor * part[e + 2] * inverse;
    r[p] = (r[p] - (p >= stride ? lower * r[p - stride] : 0)) * inverse;
  }
  for (let p = r.length - stride - 1; p >= 0; p--) r[p] -= upper[p] * r[p + stride];
}

/** out = factor·part·v */
function multiplyLines(part: Float64Array, stride: number, factor: number, v: Float64Array, out: Float64Array): void {
  for (let p = 0, e = 0; p < v.length; p++, e += 3) {
    const before = p >= stride ? part[e] * v[p - stride] : 0;
    const after = p + stride < v.length ? part[e + 2] * v[p + stride] : 0;
    out[p] = factor * (before + part[e + 1] * v[p] + after);
  }
}

export class DouglasStepper {
  readonly #strides: readonly number[];
  readonly #change: Float64Array;
  readonly #work: Float64Array;
  readonly #defect: Float64Array;

  constructor({ where, axes: [x, y] }: Evolution) {
    this.#strides = [y.nodes.length, 1];
    [this.#change, this.#work, this.#defect] = [0, 1, 2].map(() => allocate(where, x.nodes.length * y.nodes.length));
  }

  /** Steps from u, under `from`, to `out`, a time τ later under `to`. `out` may be u. */
  advance(from: SplitOperator, to: SplitOperator, tau: number, u: Float64Array, out: Float64Array): void {
    const { isGiven, constant, parts, sink } = to;
    const change = this.#change.fill(0);
    from.addRate(tau / 2, u, change);
    to.addRate(tau / 2, u, change);
    for (let p = 0; p < u.length; p++) if (isGiven[p]) change[p] = constant[p] - u[p];
    solveLines(parts[0], sink, this.#strides[0], tau / 2, change, this.#work);
    for (let p = 0; p < u.length; p++) change[p] *= 1 + (tau / 2) * sink[p];
    solveLines(parts[1], sink, this.#strides[1], tau / 2, change, this.#work);
    for (let p = 0; p < u.length; p++) out[p] = u[p] + change[p];
  }

  /**
   * How far the last step lies from the trapezoidal rule's, which is (D − τX/2 − τY/2)⁻¹·τ²XD⁻¹Y·Δu/4. Leaving X or Y
   * out of the inverse overstates that, so the lesser of the two is taken. A mode that is stiff along both axes hardly
   * moves in a step or in its halves, and shows only here.
   */
  splittingError({ parts, sink }: SplitOperator, tau: number): number {
    const [defect, work, strides] = [this.#defect, this.#work, this.#strides];
    multiplyLines(parts[1], strides[1], tau / 2, this.#change, work);
    for (let p = 0; p < work.length; p++) work[p] /= 1 + (tau / 2) * sink[p];
    multiplyLines(parts[0], strides[0], tau / 2, work, defect);
    const bounds = parts.map((part, k) => {
      this.#change.set(defect);
      solveLines(part, sink, strides[k], tau / 2, this.#change, work);
      return maxAbs(this.#change);
    });
    return Math.min(...bounds);
  }
}
