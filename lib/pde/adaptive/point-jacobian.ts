// The rows of the Jacobian at one point. The equations are differenced with respect to their own arguments, and the
// chain rule spreads those derivatives over the stencil: seven calls for each component, on a grid of any shape.
import { EPSILON } from '../../core/float.js';
import type { Equations, Stage } from './equations.js';
import { SMALL_SHARE } from './monitors.js';
import { CENTER, type Difference, INTERIOR_ARGUMENTS, SLOTS, UT, UX } from './stencil.js';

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
  /** A row for each equation: its derivatives with respect to the arguments, in the units of the stencil. */
  readonly #slopes: Float64Array;
  /** The m×m block of the point's own unknowns. */
  readonly #block: Float64Array;

  constructor(equations: Equations, scales: Float64Array) {
    const { m } = equations;
    this.#equations = equations;
    this.#scales = scales;
    this.rows = new Float64Array(m * SLOTS * m);
    this.multiplier = new Float64Array(m * m);
    this.residuals = new Float64Array(m);
    this.#slopes = new Float64Array(m * INTERIOR_ARGUMENTS * m);
    this.#block = new Float64Array(m * m);
  }

  /** Forms the rows at p, multiplied so that the central block is the identity. Returns what went wrong, if anything. */
  form(stage: Stage, p: number): string | undefined {
    const equations = this.#equations;
    const stencil = equations.stencils[stage.grid.cells[p]];
    const isStart = stage.anchor === undefined;
    equations.visit(stage, p);
    const bad = equations.call();
    if (bad >= 0) return `${equations.describe(bad)} is ${equations.out[bad]}`;
    for (let i = 0; i < equations.m; i++) this.residuals[i] = equations.out[i];
    let empty = -1;
    for (let k = 0, increment = INCREMENT; k <= MOST_RESIZES; k++, increment *= RESIZE) {
      if (!this.#differentiate(isStart, increment)) return `the derivatives of ${equations.describe(0)} are not finite`;
      empty = this.#gatherBlock(stencil, isStart);
      if (empty >= 0) continue;
      this.#markDifferential(stage.differential, p);
      this.#eliminate();
      this.#spread(stencil);
      return undefined;
    }
    return `${equations.describe(empty)} does not depend on the solution`;
  }

  /** Fills the slopes. Returns false if some argument cannot be moved, either way, without a value that is not finite. */
  #differentiate(isStart: boolean, increment: number): boolean {
    const { residuals } = this;
    const equations = this.#equations;
    const slopes = this.#slopes;
    const { m, values, out, factors, argumentCount } = equations;
    for (let argument = 0, k = 0; argument < argumentCount; argument++) {
      // At the start, to miss a time derivative beside larger terms would be to replace the initial value.
      const relative = isStart && argument === UT ? RESIZE : increment;
      for (let j = 0; j < m; j++, k++) {
        const value = values[k];
        const scale = this.#scales[j];
        let step = relative * (Math.abs(value) + (Math.abs(values[j]) + SMALL_SHARE * scale) * factors[argument]);
        for (let attempt = 1; ; attempt++, step = step > 0 ? -step : -step / RESIZE) {
          values[k] = value + step;
          if (equations.call() < 0) break;
          if (attempt === 2 * MOST_RESIZES) return false;
        }
        const factor = (scale / (values[k] - value)) * factors[argument];
        values[k] = value;
        for (let i = 0; i < m; i++) slopes[i * INTERIOR_ARGUMENTS * m + k] = (out[i] - residuals[i]) * factor;
      }
    }
    return true;
  }

  #markDifferential(differential: Uint8Array, p: number): void {
    const { m } = this.#equations;
    for (let j = 0; j < m; j++) {
      let isDifferential = 0;
      for (let i = 0; i < m; i++) if (this.#slopes[(i * INTERIOR_ARGUMENTS + UT) * m + j] !== 0) isDifferential = 1;
      differential[p * m + j] = isDifferential;
    }
  }

  /**
   * Sums the central block, with each equation brought to unit size. Returns the first that is empty, or −1. At the
   * start a differential equation becomes its limit for a step of no length: ∂F/∂u_t · (change of u) = 0.
   */
  #gatherBlock(stencil: readonly Difference[], isStart: boolean): number {
    const { multiplier } = this;
    const slopes = this.#slopes;
    const block = this.#block;
    const { m, argumentCount } = this.#equations;
    for (let i = 0; i < m; i++) {
      const row = i * INTERIOR_ARGUMENTS * m;
      let isHeld = false;
      for (let j = 0; isStart && j < m; j++) isHeld ||= slopes[row + UT * m + j] !== 0;
      let size = 0;
      for (let j = 0; j < m; j++) {
        let sum = 0;
        for (let argument = isHeld ? UT : 0, end = isHeld ? UT + 1 : argumentCount; argument < end; argument++) {
          const slope = slopes[row + argument * m + j];
          sum += slope * stencil[argument].center;
          size += Math.abs(slope);
        }
        block[i * m + j] = sum;
      }
      if (size === 0) return i;
      const reciprocal = 1 / size;
      for (let j = 0; j < m; j++) {
        block[i * m + j] *= reciprocal;
        multiplier[i * m + j] = i === j && !isHeld ? reciprocal : 0;
      }
    }
    return -1;
  }

  /**
   * Gauss–Jordan elimination on the central block, which makes the order and the units of the equations irrelevant to
   * the incomplete factors. A column without a pivot is left as it is.
   */
  #eliminate(): void {
    const { multiplier } = this;
    const block = this.#block;
    const { m } = this.#equations;
    for (let j = 0; j < m; j++) {
      let best = j;
      for (let i = j + 1; i < m; i++) if (Math.abs(block[i * m + j]) > Math.abs(block[best * m + j])) best = i;
      const pivot = block[best * m + j];
      if (!(Math.abs(pivot) > TINY_PIVOT)) continue;
      promoteRow(block, m, best, j, 1 / pivot);
      promoteRow(multiplier, m, best, j, 1 / pivot);
      for (let i = 0; i < m; i++) {
        const factor = block[i * m + j];
        if (i === j || factor === 0) continue;
        for (let k = 0; k < m; k++) {
          block[i * m + k] -= factor * block[j * m + k];
          multiplier[i * m + k] -= factor * multiplier[j * m + k];
        }
      }
    }
  }

  /** The chain rule, for the slots around the centre. */
  #spread(stencil: readonly Difference[]): void {
    const { rows, multiplier } = this;
    const slopes = this.#slopes;
    const { m, argumentCount } = this.#equations;
    for (let k = 0; k < rows.length; k++) rows[k] = 0;
    for (let i = 0; i < m; i++) {
      for (let j = 0; j < m; j++) {
        rows[(i * SLOTS + CENTER) * m + j] = this.#block[i * m + j];
        for (let argument = UX; argument < argumentCount; argument++) {
          const slope = slopes[(i * INTERIOR_ARGUMENTS + argument) * m + j];
          if (slope === 0) continue;
          const { slots, weights } = stencil[argument];
          for (let r = 0; r < m; r++) {
            const share = multiplier[r * m + i] * slope;
            for (let s = 0; s < slots.length; s++) rows[(r * SLOTS + slots[s]) * m + j] += share * weights[s];
          }
        }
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
