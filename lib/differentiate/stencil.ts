// Where finite differences sample each variable. The step balances truncation against the noise in the function
// (Dennis and Schnabel, Numerical Methods for Unconstrained Optimization and Nonlinear Equations, §5.4).
import { EPSILON } from '../core/float.js';

/** How a solver's differences are taken. The arrays are kept and read at every use, so a solver may update them. */
export interface DifferenceSettings {
  /** Second-order differences, at twice the cost of the default, forward ones. */
  central?: boolean | undefined;
  /** The step in variable j is proportional to max(|x[j]|, scale[j]). The default is 1. */
  scale?: Float64Array | undefined;
  /** No point below these limits is evaluated. */
  lower?: Float64Array | undefined;
  /** No point above these limits is evaluated. */
  upper?: Float64Array | undefined;
  /** The relative error of the function's values. The default is the machine epsilon. */
  noise?: number | undefined;
}

/** One or two displaced values for each variable, inside the bounds. A variable without room is not displaced. */
export class Stencil {
  readonly near: Float64Array;
  /** Opposite `near` where there is room, or else twice as far out on the same side. */
  readonly far: Float64Array;
  readonly #settings: DifferenceSettings;

  constructor(size: number, settings: DifferenceSettings) {
    this.near = new Float64Array(size);
    this.far = new Float64Array(size);
    this.#settings = settings;
  }

  /** The relative step for a derivative of order `order` by a formula whose error is O(h^accuracy). */
  relativeStep(order: number, accuracy: number): number {
    const noise = Math.max(this.#settings.noise ?? 0, EPSILON);
    return order + accuracy === 2 ? Math.sqrt(noise) : Math.pow(noise, 1 / (order + accuracy));
  }

  /** Places `near`, and `far` too if `both`, for every variable. */
  place(x: Float64Array, relativeStep: number, both: boolean): void {
    for (let j = 0; j < x.length; j++) this.#placeOne(x, j, relativeStep, both, 0);
  }

  /** Places variable j wholly above x[j] (`side` 1) or below it (−1). Returns whether it has room there. */
  placeOnSide(x: Float64Array, j: number, relativeStep: number, both: boolean, side: number): boolean {
    this.#placeOne(x, j, relativeStep, both, side);
    return this.near[j] !== x[j];
  }

  #placeOne(point: Float64Array, j: number, relativeStep: number, both: boolean, side: number): void {
    const { scale, lower, upper } = this.#settings;
    const x = point[j];
    const low = side > 0 ? x : Math.min(x, lower ? lower[j] : -Infinity);
    const high = side < 0 ? x : Math.max(x, upper ? upper[j] : Infinity);
    const step = relativeStep * Math.max(Math.abs(x), scale ? scale[j] : 1) || relativeStep;
    let near = x + step;
    let far = x - step;
    if (!both || near > high || far < low) {
      const reach = both ? 2 * step : step;
      // Stepping away from zero keeps the sign of x, on which the function's domain often depends.
      let end = x < 0 ? x - reach : x + reach;
      if (end > high || end < low) end = x < 0 ? x + reach : x - reach;
      if (end > high || end < low) end = high - x >= x - low ? high : low;
      near = both ? x + (end - x) / 2 : end;
      far = end;
      if (both && (near === x || near === far)) near = far = x;
    }
    this.near[j] = near;
    this.far[j] = far;
  }
}

/** The slope at 0 of the parabola through the origin that rises by `nearRise` at `near` and `farRise` at `far`. */
export function parabolaSlope(near: number, nearRise: number, far: number, farRise: number): number {
  const weight = far / (far - near);
  return (weight * nearRise) / near + ((1 - weight) * farRise) / far;
}
