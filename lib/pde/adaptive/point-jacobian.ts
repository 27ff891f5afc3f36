// The rows of the Jacobian at one point. The equations are differenced with respect to their own arguments, and the
// chain rule spreads those derivatives over the stencil: seven calls for each component, on a grid of any shape.
import { EPSILON } from '../../core/float.js';
import type { Equations, Stage } from './equations.js';
import { SMALL_SHARE } from './monitors.js';
import { CENTER, SLOTS, UT } from './stencil.js';

const INCREMENT = Math.sqrt(EPSILON);
/** An increment that was lost in rounding grows by this factor, and one that overflowed shrinks by it. */
const RESIZE = 1e7;
const MOST_RESIZES = 3;
/** A pivot below this, in rows of unit size, marks a singular block. */
const TINY_PIVOT = 1e-10;

export class PointJacobian {
  /** m rows, each with m entries for each slot. The unknowns are divided by their scales. */
  readonly rows: Float64Array;
  /** The m×m matrix by which the rows were multiplied, and by which residuals must be. */
  readonly multiplier: Float64Array;
  /** The residuals at the point. */
  readonly residuals: Float64Array;
  readonly #equations: Equations;
  readonly #scales: Float64Array;
  /** ∂F/∂u_t, by rows. */
  readonly #capacity: Float64Array;

  constructor(equations: Equations, scales: Float64Array) {
    const { m } = equations;
    this.#equations = equations;
    this.#scales = scales;
    this.rows = new Float64Array(m * SLOTS * m);
    this.multiplier = new Float64Array(m * m);
    this.#capacity = new Float64Array(m * m);
    this.residuals = new Float64Array(m);
  }

  /** Forms the rows at p, multiplied so that the central block is the identity. Returns what went wrong, if anything. */
  form(stage: Stage, p: number): string | undefined {
    const equations = this.#equations;
    equations.visit(stage, p);
    const bad = equations.call();
    if (bad >= 0) return `${equations.describe(bad)} is ${equations.out[bad]}`;
    for (let i = 0; i < equations.m; i++) this.residuals[i] = equations.out[i];
    let empty = -1;
    for (let k = 0, increment = INCREMENT; k <= MOST_RESIZES; k++, increment *= RESIZE) {
      if (!this.#differentiate(stage, p, increment))
        return `the derivatives of ${equations.describe(0)} are not finite`;
      empty = this.#equilibrate(stage.anchor === undefined);
      if (empty >= 0) continue;
      this.#eliminate();
      return undefined;
    }
    return `${equations.describe(empty)} does not depend on the solution`;
  }

  #differentiate({ grid, anchor, differential }: Stage, p: number, increment: number): boolean {
    const { rows, residuals } = this;
    const equations = this.#equations;
    const { m, values, out, factors, argumentCount } = equations;
    const weights = equations.weights[grid.cells[p]];
    for (let k = 0; k < rows.length; k++) rows[k] = 0;
    for (let j = 0; j < m; j++) {
      const scale = this.#scales[j];
      const typical = Math.abs(values[j]) + SMALL_SHARE * scale;
      differential[p * m + j] = 0;
      for (let argument = 0; argument < argumentCount; argument++) {
        const k = argument * m + j;
        // At the start, to miss a time derivative beside larger terms would be to replace the initial value.
        const relative = argument === UT && !anchor ? RESIZE : increment;
        const step = this.#perturb(k, relative * (Math.abs(values[k]) + typical * factors[argument]));
        if (step === 0) return false;
        for (let i = 0; i < m; i++) {
          const change = out[i] - residuals[i];
          const slope = change === 0 ? 0 : (change / step) * factors[argument] * scale;
          if (argument === UT) this.#capacity[i * m + j] = slope;
          if (slope === 0) continue;
          if (argument === UT) differential[p * m + j] = 1;
          if (argument <= UT) rows[(i * SLOTS + CENTER) * m + j] += slope;
          else for (let s = 0; s < SLOTS; s++) rows[(i * SLOTS + s) * m + j] += slope * weights[argument * SLOTS + s];
        }
      }
    }
    return true;
  }

  /** Calls the equations with value k moved, either way and ever less, until they are finite. Gives the move, or 0. */
  #perturb(k: number, size: number): number {
    const equations = this.#equations;
    const { values } = equations;
    const value = values[k];
    for (
      let attempt = 0, step = size;
      attempt < 2 * MOST_RESIZES;
      attempt++, step = step > 0 ? -step : -step / RESIZE
    ) {
      const moved = (values[k] = value + step);
      const bad = equations.call();
      values[k] = value;
      if (bad < 0) return moved - value;
    }
    return 0;
  }

  /**
   * Brings each row to unit size, and returns the first that is empty, or −1. At the start a differential equation
   * becomes its limit for a step of no length: capacity · (change of u) = 0.
   */
  #equilibrate(isStart: boolean): number {
    const { rows, multiplier } = this;
    const { m } = this.#equations;
    const width = SLOTS * m;
    for (let i = 0; i < m; i++) {
      const isHeld = isStart && this.#hold(i);
      let size = 0;
      for (let k = i * width; k < (i + 1) * width; k++) if (Math.abs(rows[k]) > size) size = Math.abs(rows[k]);
      if (size === 0) return i;
      const reciprocal = 1 / size;
      for (let k = i * width; k < (i + 1) * width; k++) rows[k] *= reciprocal;
      for (let j = 0; j < m; j++) multiplier[i * m + j] = i === j && !isHeld ? reciprocal : 0;
    }
    return -1;
  }

  #hold(i: number): boolean {
    const { m } = this.#equations;
    let isDifferential = false;
    for (let j = 0; j < m; j++) isDifferential ||= this.#capacity[i * m + j] !== 0;
    if (!isDifferential) return false;
    for (let k = 0; k < SLOTS * m; k++) this.rows[i * SLOTS * m + k] = 0;
    for (let j = 0; j < m; j++) this.rows[(i * SLOTS + CENTER) * m + j] = this.#capacity[i * m + j];
    return true;
  }

  /**
   * Gauss–Jordan elimination on the central block, which makes the order and the units of the equations irrelevant to
   * the incomplete factors. A column without a pivot is left as it is.
   */
  #eliminate(): void {
    const { rows, multiplier } = this;
    const { m } = this.#equations;
    const width = SLOTS * m;
    for (let j = 0; j < m; j++) {
      const column = CENTER * m + j;
      let best = j;
      for (let i = j + 1; i < m; i++)
        if (Math.abs(rows[i * width + column]) > Math.abs(rows[best * width + column])) best = i;
      const pivot = rows[best * width + column];
      if (!(Math.abs(pivot) > TINY_PIVOT)) continue;
      promoteRow(rows, width, best, j, 1 / pivot);
      promoteRow(multiplier, m, best, j, 1 / pivot);
      for (let i = 0; i < m; i++) {
        const factor = rows[i * width + column];
        if (i === j || factor === 0) continue;
        for (let k = 0; k < width; k++) rows[i * width + k] -= factor * rows[j * width + k];
        for (let k = 0; k < m; k++) multiplier[i * m + k] -= factor * multiplier[j * m + k];
      }
    }
  }
}

/** Exchanges two rows, and multiplies the one that arrives at `to`. */
function promoteRow(a: Float64Array, width: number, from: number, to: number, factor: number): void {
  for (let k = 0; k < width; k++) {
    const entry = a[from * width + k];
    a[from * width + k] = a[to * width + k];
    a[to * width + k] = factor * entry;
  }
}
