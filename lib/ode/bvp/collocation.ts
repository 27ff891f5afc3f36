// The equations of Gauss collocation on one mesh. The unknowns inside each interval are eliminated there, which leaves
// a chain of equations in the values at the mesh points (Bader and Ascher, A new basis implementation for a mixed order
// boundary value ODE solver, SIAM Journal on Scientific and Statistical Computing 8, 1987).
import { allocate, checkMemory } from '../../core/memory.js';
import { findNonFinite } from '../../core/vector-input.js';
import { DenseLu } from '../../linalg/kernels/lu.js';
import { Chain } from './chain.js';
import type { Conditions, Session } from './equations.js';
import type { Field } from './field.js';
import { type Discretization, SINGULAR } from './newton.js';
import type { Piecewise } from './piecewise.js';

/** A problem for collocation. */
export interface Equations {
  readonly session: Session;
  readonly field: Field;
  readonly conditions: Conditions;
}

export class Collocation implements Discretization {
  readonly points: number;
  /** After `correct`: the unknowns with each interval's w corrected for its z as it stands. */
  readonly local: Float64Array;
  readonly #equations: Equations;
  /** Supplies the mesh and the layout; its values are not read. */
  readonly #shape: Piecewise;
  readonly #chain: Chain;
  /** For each interval: the factors of its own equations, and how w responds to each entry of z and each parameter. */
  readonly #blocks: DenseLu[];
  readonly #responses: Float64Array;
  /** The lengths of w, and of z with the parameters. */
  readonly #inner: number;
  readonly #outer: number;
  readonly #point: Float64Array;
  readonly #slope: Float64Array;
  readonly #column: Float64Array;
  readonly #unit: Float64Array;
  readonly #transfer: Float64Array;

  constructor(equations: Equations, shape: Piecewise) {
    const { where, parameters } = equations.session;
    const { intervals, states, stride } = shape;
    const inner = (this.#inner = stride - states);
    const outer = (this.#outer = states + parameters.length);
    checkMemory(where, 8 * intervals * (inner * (inner + outer) + 6 * outer * outer));
    this.points = intervals + 1;
    this.local = allocate(where, shape.x.length);
    this.#equations = equations;
    this.#shape = shape;
    this.#chain = new Chain(where, intervals, states, parameters.length);
    this.#blocks = Array.from({ length: intervals }, () => new DenseLu(inner));
    this.#responses = allocate(where, intervals * inner * outer);
    this.#point = new Float64Array(outer);
    this.#slope = new Float64Array(shape.orders.length);
    this.#column = new Float64Array(inner);
    this.#unit = new Float64Array(stride);
    this.#transfer = new Float64Array(states * outer);
  }

  linearize(x: Float64Array): string | undefined {
    const { session, field, conditions } = this.#equations;
    const { mesh, basis, stride, intervals } = this.#shape;
    session.scales.measure(x, stride);
    if (!conditions.linearize(x))
      return 'the boundary conditions or their derivatives are not finite; try another guess';
    this.#chain.begin(session.scales.typical, conditions.jacobian);
    for (let i = 0; i < intervals; i++) {
      const h = mesh[i + 1] - mesh[i];
      for (let l = 0; l < basis.k; l++) {
        const where = mesh[i] + basis.nodes[l] * h;
        if (!field.linearize(where, this.#stateAt(x, i, l))) {
          return `f or its derivatives are not finite at x = ${where}; check their domain, or try another guess`;
        }
        this.#addRows(i, l, h);
      }
      if (!this.#blocks[i].factor()) return SINGULAR;
      this.#condense(i, h);
    }
    return this.#chain.factor() ? undefined : SINGULAR;
  }

  correct(x: Float64Array, step: Float64Array): boolean {
    const { field, conditions } = this.#equations;
    const { mesh, basis, stride, states, intervals } = this.#shape;
    const { local } = this;
    const column = this.#column;
    const slope = this.#slope;
    local.set(x);
    for (let i = 0; i < intervals; i++) {
      const h = mesh[i + 1] - mesh[i];
      const w = i * stride + states;
      for (let l = 0, r = 0; l < basis.k; l++) {
        field.evaluate(mesh[i] + basis.nodes[l] * h, this.#stateAt(x, i, l), slope);
        for (let e = 0; e < slope.length; e++, r++) column[r] = slope[e] - x[w + r];
      }
      if (findNonFinite(column) >= 0) return false;
      this.#blocks[i].solve(column);
      for (let r = 0; r < column.length; r++) local[w + r] += step[w + r] = column[r];
      const end = this.#stateAt(local, i, basis.k);
      for (let j = 0, next = (i + 1) * stride; j < states; j++) step[next + j] = end[j] - x[next + j];
    }
    if (!conditions.evaluate(x)) return false;
    this.#chain.solve(conditions.residual, step, stride);
    for (let i = 0, place = 0; i < intervals; i++) {
      for (let c = 0; c < this.#outer; c++) {
        const change = step[(c < states ? i : intervals) * stride + c];
        for (let r = 0; r < column.length; r++) step[i * stride + states + r] += this.#responses[place++] * change;
      }
    }
    return findNonFinite(step) < 0;
  }

  weigh(x: Float64Array, step: Float64Array, weights: Float64Array): void {
    const { scales } = this.#equations.session;
    const { mesh, basis, stride, states, intervals, orders } = this.#shape;
    scales.measure(x, stride, step);
    const allowed = scales.typical.map((_, j) => scales.tolerance(j));
    for (let i = 0; i < intervals; i++) {
      for (let j = 0; j < states; j++) weights[i * stride + j] = allowed[j];
      // A change in one entry of w moves the solution by about h/k times as much.
      const leverage = (mesh[i + 1] - mesh[i]) / basis.k;
      for (let l = 0, r = i * stride + states; l < basis.k; l++) {
        for (let e = 0, top = -1; e < orders.length; e++) weights[r++] = allowed[(top += orders[e])] / leverage;
      }
    }
    weights.set(allowed, intervals * stride);
  }

  /** The state at Gauss point l of interval i, or for l = k at its end, followed by the parameters. */
  #stateAt(x: Float64Array, i: number, l: number): Float64Array {
    const shape = this.#shape;
    const point = this.#point;
    shape.evaluate(x, i * shape.stride, shape.mesh[i + 1] - shape.mesh[i], shape.basis.tables[l], point);
    for (let c = shape.states; c < point.length; c++) point[c] = x[x.length - point.length + c];
    return point;
  }

  /** The rows for Gauss point l of δw − J·δy = 0: its terms in δw go in the block, and the others in the responses. */
  #addRows(i: number, l: number, h: number): void {
    const { orders, basis, states } = this.#shape;
    const { k } = basis;
    const table = basis.tables[l];
    const distance = basis.nodes[l] * h;
    const inner = this.#inner;
    const outer = this.#outer;
    const jacobian = this.#equations.field.jacobian.data;
    const block = this.#blocks[i].data;
    for (let e = 0; e < orders.length; e++) {
      const row = l * orders.length + e;
      const response = i * inner * outer + row;
      for (let u = 0, first = 0; u < orders.length; first += orders[u++]) {
        const top = e * outer + first + orders[u];
        for (let m = 0; m < k; m++) {
          let sum = 0;
          for (let r = orders[u]; r > 0; r--) sum = h * (sum + jacobian[top - r] * table[r * k + m]);
          block[row * inner + m * orders.length + u] = -sum;
        }
        for (let j = 0; j < orders[u]; j++) {
          let sum = 0;
          for (let m = j; m >= 0; m--) sum = jacobian[e * outer + first + j - m] + (sum * distance) / (m + 1);
          this.#responses[response + (first + j) * inner] = sum;
        }
      }
      block[row * (inner + 1)] += 1;
      for (let c = states; c < outer; c++) this.#responses[response + c * inner] = jacobian[e * outer + c];
    }
  }

  /** Solves for the responses of interval i, and follows each to the interval's end. */
  #condense(i: number, h: number): void {
    const shape = this.#shape;
    const { states, basis } = shape;
    const column = this.#column;
    const unit = this.#unit;
    for (let c = 0; c < this.#outer; c++) {
      const place = (i * this.#outer + c) * column.length;
      for (let r = 0; r < column.length; r++) column[r] = this.#responses[place + r];
      this.#blocks[i].solve(column);
      for (let j = 0; j < states; j++) unit[j] = j === c ? 1 : 0;
      for (let r = 0; r < column.length; r++) unit[states + r] = this.#responses[place + r] = column[r];
      shape.evaluate(unit, 0, h, basis.tables[basis.k], this.#point);
      for (let j = 0; j < states; j++) this.#transfer[j * this.#outer + c] = this.#point[j];
    }
    this.#chain.setLink(i, this.#transfer);
  }
}
