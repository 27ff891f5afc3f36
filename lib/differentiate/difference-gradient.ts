// The finite-difference gradient that every solver uses.
import { type DifferenceSettings, Stencil, parabolaSlope } from './stencil.js';

/** A function of several variables. It receives a scratch copy of the point, which it may change. */
export type ScalarField = (x: Float64Array) => number;

/** Gradients of functions of `size` variables. After construction, nothing is allocated. */
export class DifferenceGradient {
  /** Second-order differences; a solver may switch to them near its solution. */
  central: boolean;
  readonly #stencil: Stencil;
  readonly #point: Float64Array;

  constructor(size: number, settings: DifferenceSettings = {}) {
    this.central = settings.central ?? false;
    this.#stencil = new Stencil(size, settings);
    this.#point = new Float64Array(size);
  }

  /**
   * Fills `out` with the gradient at `x`, where f has the given value. A variable that its bounds fix gets 0. Where f
   * is not finite on one side of x, the other is used. Returns whether every entry is finite.
   */
  compute(f: ScalarField, x: Float64Array, value: number, out: Float64Array): boolean {
    const { central } = this;
    const stencil = this.#stencil;
    const step = stencil.relativeStep(1, central ? 2 : 1);
    stencil.place(x, step, central);
    let finite = true;
    for (let j = 0; j < x.length; j++) {
      let slope = this.#slope(f, x, value, j);
      for (let side = -1; side <= 1 && !Number.isFinite(slope); side += 2) {
        if (stencil.placeOnSide(x, j, step, central, side)) slope = this.#slope(f, x, value, j);
      }
      out[j] = slope;
      finite &&= Number.isFinite(slope);
    }
    return finite;
  }

  #slope(f: ScalarField, x: Float64Array, value: number, j: number): number {
    const near = this.#stencil.near[j];
    if (near === x[j]) return 0;
    const rise = this.#displaced(f, x, j, near) - value;
    if (!this.central) return rise / (near - x[j]);
    const far = this.#stencil.far[j];
    return parabolaSlope(near - x[j], rise, far - x[j], this.#displaced(f, x, j, far) - value);
  }

  #displaced(f: ScalarField, x: Float64Array, j: number, coordinate: number): number {
    const point = this.#point;
    point.set(x);
    point[j] = coordinate;
    return f(point);
  }
}
