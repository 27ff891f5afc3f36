// Where an equation has ceased to be stiff, a Jacobian from before divides its correction down to nothing, and that
// passes both for convergence and for a small error. So a large residual has to be seen to respond to its correction.
import { EPSILON } from '../../core/float.js';
import { Matrix } from '../../core/matrix.js';
import { type Jacobian, entriesOf } from '../../sparse/newton/jacobian.js';
import { copy } from '../methods/system.js';
import { type ImplicitSystem, rowMagnitude } from './system.js';

/** A residual is large if, over a step, it would move the solution by this many times the tolerance. */
const LARGE_RESIDUAL = 10;
/** It is stuck if a correction changes it by less than this share, although it is above this many roundings. */
const STUCK_SHARE = 0.1;
const ROUNDINGS = 16;

export class ResidualWatch {
  readonly #system: ImplicitSystem;
  readonly #before: Float64Array;

  constructor(system: ImplicitSystem) {
    this.#system = system;
    this.#before = new Float64Array(system.size);
  }

  /** Takes the residual at the end of a step of length h, before a correction. True if any of it is large. */
  suspects(residual: Float64Array, h: number, weights: Float64Array): boolean {
    for (let i = 0; i < residual.length; i++) {
      if (!this.#isLarge(i, residual[i], h, weights)) continue;
      copy(residual, this.#before);
      return true;
    }
    return false;
  }

  /** Takes the suspect residual again, after the correction that led to `y`. */
  isStuck(residual: Float64Array, h: number, y: Float64Array, weights: Float64Array): boolean {
    const before = this.#before;
    for (let i = 0; i < residual.length; i++) {
      const size = Math.abs(residual[i]);
      if (
        Math.abs(residual[i] - before[i]) < STUCK_SHARE * size &&
        this.#isLarge(i, size, h, weights) &&
        size > ROUNDINGS * EPSILON * rowMagnitude(this.#system.jacobian, i, y)
      )
        return true;
    }
    return false;
  }

  /** Row i of ∂F/∂y′ gives the equation its unit. An algebraic one takes it from the unknown that it would move most. */
  #isLarge(i: number, residual: number, h: number, weights: Float64Array): boolean {
    const { mass, jacobian } = this.#system;
    const unit = mass ? rowMagnitude(mass, i, weights) : weights[i];
    if (unit > 0) return Math.abs(h * residual) > LARGE_RESIDUAL * unit;
    return Math.abs(residual) > LARGE_RESIDUAL * leastTerm(jacobian, i, weights);
  }
}

/** The least |aᵢⱼ·vⱼ| of row i that is not zero. */
function leastTerm(a: Jacobian, i: number, v: Float64Array): number {
  const entries = entriesOf(a);
  const isDense = a instanceof Matrix;
  const from = isDense ? i * a.cols : a.rowStarts[i];
  const to = isDense ? from + a.cols : a.rowStarts[i + 1];
  let least = Infinity;
  for (let k = from; k < to; k++) {
    if (entries[k] !== 0) least = Math.min(least, Math.abs(entries[k]) * v[isDense ? k - from : a.columnIndices[k]]);
  }
  return least;
}
