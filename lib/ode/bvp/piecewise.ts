// The piecewise polynomials of Gauss collocation, in the Runge-Kutta basis (Ascher, Mattheij and Russell, Numerical
// Solution of Boundary Value Problems for Ordinary Differential Equations, §5.6). On each interval, a function is given
// by z, its derivatives below the equation's order at the left end, and w, its highest derivative at the Gauss points.
import { allocate } from '../../core/memory.js';
import { findInterval, horner } from '../../core/vector.js';
import { gaussLegendre } from '../../integrate/rules/legendre.js';
import { DenseLu } from '../../linalg/kernels/lu.js';

export const MAX_ORDER = 4;

/** The Lagrange polynomials of k Gauss points on [0, 1], and their repeated integrals from 0. */
export class Basis {
  readonly k: number;
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
  /** `table(θ)` at each node, and then at θ = 1. */
  readonly tables: Float64Array[];
  /** The factors of the matrix that takes w to the first integral at the nodes. */
  readonly integration: DenseLu;
  /** Coefficients in powers of θ − ½, which are well conditioned, of integral r of polynomial l at r·k + l. */
  readonly #polynomials: Float64Array[];

  constructor(k: number) {
    const { nodes, weights } = gaussLegendre(k, { interval: [0, 1] });
    this.k = k;
    this.nodes = nodes;
    this.weights = weights;
    this.#polynomials = Array.from(nodes, (node) => {
      let product = [1];
      for (const other of nodes.filter((x) => x !== node)) {
        product = [...product, 0].map((c, m, all) => ((m > 0 ? all[m - 1] : 0) - (other - 0.5) * c) / (node - other));
      }
      return Float64Array.from(product);
    });
    for (let j = 0; j < MAX_ORDER * k; j++) {
      const integral = Float64Array.of(0, ...this.#polynomials[j].map((c, m) => c / (m + 1)));
      integral[0] = -horner(integral, -0.5);
      this.#polynomials.push(integral);
    }
    this.tables = [...nodes, 1].map((theta) => this.table(theta));
    this.integration = new DenseLu(k);
    for (let l = 0; l < k; l++) this.integration.data.set(this.tables[l].subarray(k, 2 * k), l * k);
    this.integration.factor();
  }

  /** The value at θ of integral r of polynomial l, at r·k + l, followed by θ itself. */
  table(theta: number, out: Float64Array = new Float64Array(this.#polynomials.length + 1)): Float64Array {
    const polynomials = this.#polynomials;
    for (let j = 0; j < polynomials.length; j++)
      out[j] = theta === 0 && j >= this.k ? 0 : horner(polynomials[j], theta - 0.5);
    out[polynomials.length] = theta;
    return out;
  }
}

const bases: Basis[] = [];

export function basisOf(k: number): Basis {
  return (bases[k] ??= new Basis(k));
}

export class Piecewise {
  readonly mesh: Float64Array;
  readonly basis: Basis;
  readonly orders: readonly number[];
  /** The length of z. */
  readonly states: number;
  /** The length of z and w together. */
  readonly stride: number;
  /** z and w of each interval, z at the last point, and then the parameters. w runs over equations fastest. */
  readonly x: Float64Array;
  readonly #table: Float64Array;

  constructor(where: string, mesh: Float64Array, k: number, orders: readonly number[], parameters: Float64Array) {
    this.mesh = mesh;
    this.basis = basisOf(k);
    this.orders = orders;
    this.states = orders.reduce((sum, order) => sum + order, 0);
    this.stride = this.states + k * orders.length;
    this.x = allocate(where, this.intervals * this.stride + this.states + parameters.length);
    this.x.set(parameters, this.x.length - parameters.length);
    this.#table = this.basis.table(0);
  }

  get intervals(): number {
    return this.mesh.length - 1;
  }

  get parameters(): Float64Array {
    return this.x.subarray(this.intervals * this.stride + this.states);
  }

  /** Interpolates a function, which may return the same array each time, at the mesh points and the Gauss points. */
  sample(source: (x: number) => Float64Array): this {
    const { mesh, x, stride, states, orders } = this;
    const { k, nodes, integration } = this.basis;
    const column = new Float64Array(k);
    for (let i = 0; i < mesh.length; i++) x.set(source(mesh[i]).subarray(0, states), i * stride);
    for (let i = 0; i < this.intervals; i++) {
      const h = mesh[i + 1] - mesh[i];
      const w = i * stride + states;
      for (let l = 0; l < k; l++) {
        const value = source(mesh[i] + nodes[l] * h);
        for (let e = 0, top = -1; e < orders.length; e++) {
          top += orders[e];
          x[w + l * orders.length + e] = (value[top] - x[i * stride + top]) / h;
        }
      }
      for (let e = 0; e < orders.length; e++) {
        for (let l = 0; l < k; l++) column[l] = x[w + l * orders.length + e];
        integration.solve(column);
        for (let l = 0; l < k; l++) x[w + l * orders.length + e] = column[l];
      }
    }
    return this;
  }

  /**
   * The state, or with `shift` 1 its derivative, at the point that `table` describes, of an interval of length h whose
   * z and w start at `data[start]`.
   */
  evaluate(data: Float64Array, start: number, h: number, table: Float64Array, out: Float64Array, shift = 0): void {
    const { orders } = this;
    const { k } = this.basis;
    const distance = table[table.length - 1] * h;
    for (let e = 0, first = 0; e < orders.length; first += orders[e++]) {
      const order = orders[e];
      // Entry `order` − r of an unknown is the r-fold integral of its highest derivative, plus a Taylor polynomial.
      for (let r = 1 - shift, power = shift ? 1 : h; r <= order - shift; r++, power *= h) {
        let integral = 0;
        for (let l = 0; l < k; l++) integral += table[r * k + l] * data[start + this.states + l * orders.length + e];
        let taylor = 0;
        for (let m = r; m > 0; m--) taylor = data[start + first + order - r + m - 1] + (taylor * distance) / m;
        out[first + order - r - shift] = taylor + power * integral;
      }
    }
  }

  /** The state at any point, or with `shift` 1 its derivative. */
  at(point: number, out: Float64Array, shift = 0): Float64Array {
    const { mesh } = this;
    const i = findInterval(mesh, point);
    const h = mesh[i + 1] - mesh[i];
    if (point === mesh[i + 1] && shift === 0)
      out.set(this.x.subarray((i + 1) * this.stride, (i + 1) * this.stride + this.states));
    else this.evaluate(this.x, i * this.stride, h, this.basis.table((point - mesh[i]) / h, this.#table), out, shift);
    return out;
  }

  /** The same function on another mesh, or with another number of Gauss points. */
  resample(where: string, mesh: Float64Array, k = this.basis.k): Piecewise {
    const value = new Float64Array(this.states);
    return new Piecewise(where, mesh, k, this.orders, this.parameters).sample((point) => this.at(point, value));
  }
}
