// One pass through a Volterra equation by piecewise polynomial collocation at Radau points, which is stable for both
// kinds (Brunner, Collocation Methods for Volterra Integral and Related Functional Equations, 2004). Positions are
// distances s from the lower limit, so that steps can shrink towards it wherever it lies.
import { SingularMatrixError } from '../core/errors.js';
import { Matrix } from '../core/matrix.js';
import { findNonFinite } from '../core/vector-input.js';
import { axpy, dot, findInterval, maxAbs } from '../core/vector.js';
import { classicalRule } from '../integrate/rules/classical.js';
import { legendreRule } from '../integrate/rules/legendre.js';
import { gaussRadau } from '../integrate/rules/recurrence.js';
import type { QuadratureRule } from '../integrate/rules/rule.js';
import { solve } from '../linalg/solve.js';
import { LagrangeBasis } from '../integrate/rules/lagrange.js';

export interface VolterraEquation {
  readonly where: string;
  readonly kind: 1 | 2;
  /** The integrand has the further factor (s − t)^−singularity. */
  readonly singularity: number;
  readonly integrand: (s: number, t: number, u: number) => number;
  /** The integrand's derivative by u. `size` is a typical magnitude of u. */
  readonly slope: (s: number, t: number, u: number, size: number) => number;
  readonly rhs: (s: number) => number;
  /** Where Newton's method starts in the first step. */
  readonly guess: number;
}

/** The quadrature rules have this many more nodes than the polynomials have coefficients. */
const EXTRA_NODES = 3;
const MAX_NEWTON_STEPS = 30;
/** Newton's method ends below the first relative step; or below the second, once rounding stops the steps shrinking. */
const SETTLED = 1e-14;
const STALLED = 1e-6;

/** The rules and tables that depend only on the order. */
export class Scheme {
  readonly basis: LagrangeBasis;
  readonly gauss: QuadratureRule;
  /** The rule for the part of the current step up to a collocation point, which has the singular factor as its weight. */
  readonly jacobi: QuadratureRule;
  /** The Lagrange polynomials at each node of that rule, for each collocation point. */
  readonly cardinals: Float64Array[][];

  constructor({ where, singularity }: VolterraEquation, order: number) {
    this.basis = new LagrangeBasis(gaussRadau(order, { end: 'upper' }));
    this.gauss = legendreRule(where, order + EXTRA_NODES);
    this.jacobi = classicalRule(where, order + EXTRA_NODES, { kind: 'jacobi', alpha: -singularity, beta: 0 });
    this.cardinals = Array.from(this.basis.nodes, (point) =>
      Array.from(this.jacobi.nodes, (node) =>
        this.basis.fill(((1 + point) * (1 + node)) / 2 - 1, new Float64Array(order)),
      ),
    );
  }
}

export class Pass {
  readonly edges: Float64Array;
  readonly nodes: Float64Array;
  readonly values: Float64Array;
  /** How many steps were completed. */
  steps = 0;
  readonly #equation: VolterraEquation;
  readonly #scheme: Scheme;
  /** The solution at the Gauss nodes of each finished step. */
  readonly #history: number[] = [];

  constructor(equation: VolterraEquation, scheme: Scheme, edges: readonly number[], isSpent: () => boolean) {
    [this.#equation, this.#scheme] = [equation, scheme];
    this.edges = Float64Array.from(edges);
    const points = Array.from(scheme.basis.nodes);
    this.nodes = Float64Array.from(
      edges.slice(1).flatMap((end, k) => points.map((point) => end - ((end - edges[k]) * (1 - point)) / 2)),
    );
    this.values = this.nodes.map(() => NaN);
    while (!this.isComplete && !isSpent() && this.#step()) this.steps++;
  }

  get isComplete(): boolean {
    return this.steps === this.edges.length - 1;
  }

  /** The polynomial of step k at s; NaN where the pass did not get to. */
  at(s: number, k = findInterval(this.edges, s)): number {
    const { basis } = this.#scheme;
    const [from, to] = [this.edges[k], this.edges[k + 1]];
    return basis.at(this.values, k * basis.nodes.length, (s - from - (to - s)) / (to - from));
  }

  /** The integral up to s over the finished steps. */
  #memory(s: number): number {
    const { integrand, singularity } = this.#equation;
    const { nodes, weights } = this.#scheme.gauss;
    let sum = 0;
    for (let k = 0; k < this.steps; k++) {
      const from = this.edges[k];
      const end = this.edges[k + 1];
      // Near the singular factor a step is cut into parts no wider than their distance from s.
      for (let to = end; to > from;) {
        const start = singularity > 0 ? Math.max(from, to - (s - to)) : from;
        const isWhole = start === from && to === end;
        const half = (to - start) / 2;
        for (let q = 0; q < nodes.length; q++) {
          const t = start + half * (1 + nodes[q]);
          const u = isWhole ? this.#history[k * nodes.length + q] : this.at(t, k);
          sum += half * weights[q] * integrand(s, t, u) * (singularity > 0 ? Math.pow(s - t, -singularity) : 1);
        }
        to = start;
      }
    }
    return sum;
  }

  /** Newton's correction to the values u of the current step; `known` is the part of each equation that is fixed. */
  #correction(points: Float64Array, known: Float64Array, u: Float64Array): Float64Array | undefined {
    const { kind, singularity, integrand, slope } = this.#equation;
    const { jacobi, cardinals } = this.#scheme;
    const from = this.edges[this.steps];
    const size = maxAbs(u);
    const jacobian = new Matrix(u.length, u.length);
    const residuals = points.map((s, i) => {
      const half = (s - from) / 2;
      const scale = Math.pow(half, 1 - singularity);
      const row = jacobian.data.subarray(i * u.length, (i + 1) * u.length);
      let residual = known[i];
      jacobi.nodes.forEach((node, q) => {
        const [t, value] = [from + half * (1 + node), dot(cardinals[i][q], u)];
        residual += scale * jacobi.weights[q] * integrand(s, t, value);
        axpy(scale * jacobi.weights[q] * slope(s, t, value, size), cardinals[i][q], row);
      });
      if (kind === 2) row[i] -= 1;
      return kind === 2 ? residual - u[i] : residual;
    });
    if (findNonFinite(residuals) >= 0 || findNonFinite(jacobian.data) >= 0) return undefined;
    try {
      return solve(jacobian, residuals);
    } catch (error) {
      if (error instanceof SingularMatrixError) return undefined;
      throw error;
    }
  }

  /** Takes the next step, unless Newton's method fails. */
  #step(): boolean {
    const { kind, rhs, guess } = this.#equation;
    const { basis, gauss } = this.#scheme;
    const order = basis.nodes.length;
    const offset = this.steps * order;
    const points = this.nodes.subarray(offset, offset + order);
    const known = points.map((s) => this.#memory(s) + (kind === 2 ? rhs(s) : -rhs(s)));
    const u = points.map(() => (offset > 0 ? this.values[offset - 1] : kind === 2 ? known[0] : guess));
    for (let iteration = 0, before = Infinity; iteration < MAX_NEWTON_STEPS; iteration++) {
      const correction = this.#correction(points, known, u);
      if (!correction) return false;
      axpy(-1, correction, u);
      const [change, size] = [maxAbs(correction), maxAbs(u)];
      const scale = Math.max(size, offset > 0 ? maxAbs(this.values.subarray(0, offset)) : 0);
      if (change <= SETTLED * size || (change <= STALLED * scale && change > before / 2)) {
        this.values.set(u, offset);
        for (const node of gauss.nodes) this.#history.push(basis.at(u, 0, node));
        return size < Infinity;
      }
      before = change;
    }
    return false;
  }
}
