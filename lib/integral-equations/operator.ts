// The operator u ↦ ∫ K(x, t) u(t) dt on functions given at the Gauss nodes of panels (Atkinson, The Numerical Solution of
// Integral Equations of the Second Kind, 1997). Nyström's weights sample the kernel at those nodes. Product weights
// integrate it against their Lagrange polynomials, and so cope with a kink, a jump or a singularity.
import { takeNumber } from '../core/callback.js';
import { checkFunction, integerIn } from '../core/check.js';
import { ConvergenceError } from '../core/errors.js';
import { Matrix } from '../core/matrix.js';
import { axpy, dot, findInterval, maxAbs } from '../core/vector.js';
import { integrateTerms } from '../integrate/quad-vector.js';
import { LagrangeBasis } from '../integrate/rules/lagrange.js';
import { legendreRule } from '../integrate/rules/legendre.js';
import type { QuadratureRule } from '../integrate/rules/rule.js';
import { GaussPair, gradedWeights } from './product-weights.js';
import type { Kernel } from './solution.js';

export const checkOrder = integerIn(1, 128);

/** The evaluations that one panel's product weights may take. */
const WEIGHT_EVALUATIONS = 20_000;

export class Panel {
  readonly lower: number;
  readonly upper: number;
  readonly basis: LagrangeBasis;
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
  /** Product weights by x. They outlive a refinement that leaves this panel whole. */
  readonly known = new Map<number, Float64Array>();

  constructor(lower: number, upper: number, basis: LagrangeBasis) {
    [this.lower, this.upper, this.basis] = [lower, upper, basis];
    const half = (upper - lower) / 2;
    this.nodes = basis.nodes.map((s) => lower + half * (1 + s));
    this.weights = basis.weights.map((weight) => half * weight);
  }

  /** The place of t in [−1, 1]. */
  local(t: number): number {
    return (t - this.lower - (this.upper - t)) / (this.upper - this.lower);
  }

  /** Its halves; or itself alone, if their nodes would be too close to tell apart. */
  halves(): Panel[] {
    const { lower, upper, basis } = this;
    if (upper - lower < 1e-11 * Math.max(-lower, upper)) return [this];
    return [new Panel(lower, lower / 2 + upper / 2, basis), new Panel(lower / 2 + upper / 2, upper, basis)];
  }
}

/** Panels that cover an interval, with their nodes and weights end to end. */
export class Mesh implements QuadratureRule {
  readonly panels: readonly Panel[];
  readonly edges: number[];
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
  readonly offsets = [0];

  constructor(panels: readonly Panel[]) {
    this.panels = panels;
    this.edges = [panels[0].lower, ...panels.map((panel) => panel.upper)];
    panels.forEach((panel, k) => this.offsets.push(this.offsets[k] + panel.nodes.length));
    this.nodes = Float64Array.from(panels.flatMap((panel) => Array.from(panel.nodes)));
    this.weights = Float64Array.from(panels.flatMap((panel) => Array.from(panel.weights)));
  }

  static of(where: string, edges: readonly number[], orders: readonly number[]): Mesh {
    const bases = new Map([...new Set(orders)].map((order) => [order, new LagrangeBasis(legendreRule(where, order))]));
    return new Mesh(orders.map((order, k) => new Panel(edges[k], edges[k + 1], bases.get(order) as LagrangeBasis)));
  }

  /** The piecewise polynomial through `values`. */
  interpolant(values: Float64Array): (x: number) => number {
    const edges = Float64Array.from(this.edges);
    return (x) => {
      const k = findInterval(edges, x);
      return this.panels[k].basis.at(values, this.offsets[k], this.panels[k].local(x));
    };
  }

  /** Cuts each panel at the points, ascending, that `find` gives for its ends. */
  cut(find: (ends: [number, number]) => number[]): Mesh {
    const pieces = ({ lower, upper, basis }: Panel): Panel[] =>
      [...find([lower, upper]), upper].map((end, k, ends) => new Panel(k > 0 ? ends[k - 1] : lower, end, basis));
    return new Mesh(this.panels.flatMap(pieces));
  }

  /** Halves the panels that resolve these functions worst; given none, it halves all. */
  refined(functions: readonly Float64Array[] = []): Mesh {
    const roughness = this.panels.map(({ basis, lower, upper }, k) =>
      functions.reduce((sum, values) => sum + basis.tail(values, this.offsets[k]) * Math.sqrt(upper - lower), 0),
    );
    const threshold = Math.max(...roughness) / 8;
    return new Mesh(this.panels.flatMap((panel, k) => (roughness[k] < threshold ? [panel] : panel.halves())));
  }
}

export class Operator {
  evaluations = 0;
  /** The largest error of any product weight. */
  error = 0;
  /** Whether product weights are remembered. A finished solution turns this off, so that its memory stays bounded. */
  remembers = true;
  readonly where: string;
  readonly #kernel: Kernel;
  readonly #rtol: number;
  readonly #rules: QuadratureRule[] = [];

  constructor(where: string, kernel: unknown, rtol: number) {
    this.where = where;
    this.#kernel = checkFunction<Kernel>(where, 'kernel', kernel);
    this.#rtol = Math.max(rtol / 100, 1e-14);
  }

  #at(x: number, t: number): number {
    const kernel = this.#kernel;
    this.evaluations++;
    return takeNumber(this.where, 'kernel', kernel(x, t));
  }

  /** The weights that give the operator's value at x from the values at the nodes. */
  row(x: number, rule: QuadratureRule, isProduct: boolean): Float64Array {
    if (!(isProduct && rule instanceof Mesh))
      return rule.weights.map((weight, j) => weight * this.#at(x, rule.nodes[j]));
    const row = new Float64Array(rule.nodes.length);
    rule.panels.forEach((panel, k) => {
      const weights = panel.known.get(x) ?? this.#productWeights(x, panel);
      if (this.remembers) panel.known.set(x, weights);
      row.set(weights, rule.offsets[k]);
    });
    return row;
  }

  apply(x: number, rule: QuadratureRule, isProduct: boolean, values: Float64Array): number {
    return dot(this.row(x, rule, isProduct), values);
  }

  matrix(points: Float64Array, rule: QuadratureRule, isProduct: boolean): Matrix {
    const matrix = new Matrix(points.length, rule.nodes.length);
    points.forEach((x, i) => matrix.data.set(this.row(x, rule, isProduct), i * matrix.cols));
    return matrix;
  }

  /** By Gauss rules on each side of t = x if two of them agree, then by rules graded towards x, and otherwise adaptively. */
  #productWeights(x: number, panel: Panel): Float64Array {
    const { lower, upper, basis } = panel;
    const size = basis.nodes.length;
    const edges = x > lower && x < upper ? [lower, x, upper] : [lower, upper];
    const cardinals = new Float64Array(size);
    // In a narrow panel, the rounding of t sets a floor to the agreement.
    const rtol = Math.max(this.#rtol, (1e-14 * Math.max(-lower, upper)) / (upper - lower));
    const sums = new GaussPair(this.where, (t) => this.#at(x, t), panel, this.#rules);
    for (let k = 1; k < edges.length; k++) sums.add(edges[k - 1], edges[k]);
    if (sums.disagreement <= rtol * maxAbs(sums.fine) && maxAbs(sums.fine) < Infinity) return sums.fine;
    const graded = gradedWeights(sums, x, rtol);
    if (graded) {
      this.error = Math.max(this.error, graded.error);
      return graded.weights;
    }
    const fill = (t: number, out: Float64Array): void =>
      axpy(this.#at(x, t), basis.fill(panel.local(t), cardinals), out);
    const settings = {
      points: Float64Array.from(edges),
      rtol,
      maxEvaluations: WEIGHT_EVALUATIONS,
      onFailure: 'return' as const,
    };
    const { value, error, message } = integrateTerms(this.where, [{ fill, a: lower, b: upper }], size, settings);
    if (!(error < Infinity)) throw new ConvergenceError(`${message} (integrating kernel(${x}, ·))`, undefined);
    this.error = Math.max(this.error, error);
    return value;
  }
}
