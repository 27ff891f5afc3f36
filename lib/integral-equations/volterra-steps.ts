// One pass through a Volterra equation by piecewise polynomial collocation at Radau points, which is stable for both
// kinds (Brunner, Collocation Methods for Volterra Integral and Related Functional Equations, 2004). Positions are
// distances s from the lower limit, so that steps can shrink towards it wherever it lies.
import { DampedNewton, type NewtonEquations } from '../core/damped-newton.js';
import { MIN_NORMAL } from '../core/float.js';
import { findNonFinite } from '../core/vector-input.js';
import { axpy, dot, findInterval, maxAbs } from '../core/vector.js';
import { classicalRule } from '../integrate/rules/classical.js';
import { LagrangeBasis } from '../integrate/rules/lagrange.js';
import { legendreRule } from '../integrate/rules/legendre.js';
import { gaussRadau } from '../integrate/rules/recurrence.js';
import type { QuadratureRule } from '../integrate/rules/rule.js';
import { DenseLu } from '../linalg/kernels/lu.js';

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
/** The relative tolerance of Newton's method, and the share of the solution up to which a correction may be rounding. */
const NEWTON_RTOL = 1e-11;
const NOISY = 1e-6;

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

/** The collocation equations of the current step, in the values u at its points. */
class StepEquations implements NewtonEquations {
  /** Where the step starts, its collocation points, and the part of each equation that does not depend on u. */
  from = NaN;
  readonly points: Float64Array;
  readonly known: Float64Array;
  /** The largest value of the solution in earlier steps. */
  peak = 0;
  readonly #equation: VolterraEquation;
  readonly #scheme: Scheme;
  readonly #lu: DenseLu;
  readonly #rows: Float64Array[];

  constructor(equation: VolterraEquation, scheme: Scheme) {
    const order = scheme.basis.nodes.length;
    this.points = new Float64Array(order);
    this.known = new Float64Array(order);
    this.#equation = equation;
    this.#scheme = scheme;
    this.#lu = new DenseLu(order);
    this.#rows = Array.from(this.points, (_, i) => this.#lu.data.subarray(i * order, (i + 1) * order));
  }

  linearize(u: Float64Array): boolean {
    const { kind, singularity, slope } = this.#equation;
    const { jacobi, cardinals } = this.#scheme;
    const size = maxAbs(u);
    for (let i = 0; i < u.length; i++) {
      const half = (this.points[i] - this.from) / 2;
      const scale = Math.pow(half, 1 - singularity);
      const row = this.#rows[i].fill(0);
      for (let q = 0; q < jacobi.nodes.length; q++) {
        const value = slope(this.points[i], this.from + half * (1 + jacobi.nodes[q]), dot(cardinals[i][q], u), size);
        axpy(scale * jacobi.weights[q] * value, cardinals[i][q], row);
      }
      if (kind === 2) row[i] -= 1;
    }
    return findNonFinite(this.#lu.data) < 0 && this.#lu.factor();
  }

  correct(u: Float64Array, step: Float64Array): boolean {
    const { kind, singularity, integrand } = this.#equation;
    const { jacobi, cardinals } = this.#scheme;
    for (let i = 0; i < u.length; i++) {
      const half = (this.points[i] - this.from) / 2;
      let sum = 0;
      for (let q = 0; q < jacobi.nodes.length; q++) {
        const t = this.from + half * (1 + jacobi.nodes[q]);
        sum += jacobi.weights[q] * integrand(this.points[i], t, dot(cardinals[i][q], u));
      }
      step[i] = (kind === 2 ? u[i] : 0) - this.known[i] - Math.pow(half, 1 - singularity) * sum;
    }
    this.#lu.solve(step);
    return findNonFinite(step) < 0;
  }

  weigh(u: Float64Array, step: Float64Array, weights: Float64Array): void {
    weights.fill(NEWTON_RTOL * Math.max(maxAbs(u), maxAbs(step)) + MIN_NORMAL);
  }

  isNoise(u: Float64Array, step: Float64Array): boolean {
    return maxAbs(step) <= NOISY * Math.max(maxAbs(u), this.peak);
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
  readonly #current: StepEquations;
  readonly #newton: DampedNewton;
  /** The solution at the Gauss nodes of each finished step. */
  readonly #history: number[] = [];

  constructor(equation: VolterraEquation, scheme: Scheme, edges: readonly number[], isSpent: () => boolean) {
    [this.#equation, this.#scheme] = [equation, scheme];
    this.#current = new StepEquations(equation, scheme);
    this.#newton = new DampedNewton(this.#current, scheme.basis.nodes.length, MAX_NEWTON_STEPS);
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

  /** Takes the next step, unless Newton's method fails. */
  #step(): boolean {
    const { kind, rhs, guess } = this.#equation;
    const { basis, gauss } = this.#scheme;
    const order = basis.nodes.length;
    const offset = this.steps * order;
    const current = this.#current;
    const { points, known } = current;
    current.from = this.edges[this.steps];
    points.set(this.nodes.subarray(offset, offset + order));
    points.forEach((s, i) => (known[i] = this.#memory(s) + (kind === 2 ? rhs(s) : -rhs(s))));
    const u = points.map(() => (offset > 0 ? this.values[offset - 1] : kind === 2 ? known[0] : guess));
    if (this.#newton.solve(u) !== 'solved') return false;
    current.peak = Math.max(current.peak, maxAbs(u));
    this.values.set(u, offset);
    for (const node of gauss.nodes) this.#history.push(basis.at(u, 0, node));
    return true;
  }
}
