// The finite-difference Hessians that every solver uses: from values alone, or from a gradient.
import { findNonFinite } from '../core/vector-input.js';
import type { Matrix } from '../core/matrix.js';
import type { ScalarField } from './difference-gradient.js';
import { type DifferenceSettings, Stencil, parabolaSlope } from './stencil.js';

/**
 * Hessians from function values, in n(n + 3)/2 evaluations, or 2n² with central differences. After construction,
 * nothing is allocated. Given a gradient, use `DifferenceJacobian` and {@link symmetrize} instead.
 */
export class DifferenceHessian {
  /** Second-order differences. */
  central: boolean;
  readonly #stencil: Stencil;
  readonly #point: Float64Array;
  readonly #nearValues: Float64Array;
  readonly #farValues: Float64Array;

  constructor(size: number, settings: DifferenceSettings = {}) {
    this.central = settings.central ?? false;
    this.#stencil = new Stencil(size, settings);
    this.#point = new Float64Array(size);
    this.#nearValues = new Float64Array(size);
    this.#farValues = new Float64Array(size);
  }

  /**
   * Fills `out` with the Hessian at `x`, where f has the given value. A variable that its bounds fix gets zeros.
   * Where f is not finite on one side of x, the other is used. Returns whether every entry is finite.
   */
  compute(f: ScalarField, x: Float64Array, value: number, out: Matrix): boolean {
    const n = x.length;
    const stencil = this.#stencil;
    const step = stencil.relativeStep(2, this.central ? 2 : 1);
    stencil.place(x, step, true);
    out.data.fill(0);
    for (let i = 0; i < n; i++) {
      if (stencil.near[i] === x[i]) continue;
      let curvature = this.#pure(f, x, value, i);
      for (let side = -1; side <= 1 && !Number.isFinite(curvature); side += 2) {
        if (stencil.placeOnSide(x, i, step, true, side)) curvature = this.#pure(f, x, value, i);
      }
      out.data[i * n + i] = curvature;
      if (!Number.isFinite(curvature)) continue;
      for (let j = 0; j < i; j++) {
        if (stencil.near[j] !== x[j]) out.data[i * n + j] = out.data[j * n + i] = this.#mixed(f, x, value, i, j);
      }
    }
    return findNonFinite(out.data) < 0;
  }

  #pure(f: ScalarField, x: Float64Array, value: number, i: number): number {
    const near = this.#stencil.near[i];
    const far = this.#stencil.far[i];
    const nearValue = (this.#nearValues[i] = this.#displaced(f, x, i, near, i, near));
    const farValue = (this.#farValues[i] = this.#displaced(f, x, i, far, i, far));
    const a = near - x[i];
    const b = far - x[i];
    const curvature = (2 * ((nearValue - value) / a - (farValue - value) / b)) / (a - b);
    if (!this.central || a > 0 !== b > 0) return curvature;
    // A one-sided second difference is of first order only; a third point, midway between the two, restores the second.
    const middle = near + (far - near) / 2;
    const c = middle - x[i];
    if (c === a || c === b) return curvature;
    const closer =
      (2 * ((nearValue - value) / a - (this.#displaced(f, x, i, middle, i, middle) - value) / c)) / (a - c);
    return closer - ((curvature - closer) * (a + c)) / (b - c);
  }

  /** The difference in variable i of the differences in variable j. */
  #mixed(f: ScalarField, x: Float64Array, value: number, i: number, j: number): number {
    const { near, far } = this.#stencil;
    const atNear = this.#slopeChange(f, x, value, i, near[i], this.#nearValues[i], j);
    if (!this.central) return atNear / (near[i] - x[i]);
    const atFar = this.#slopeChange(f, x, value, i, far[i], this.#farValues[i], j);
    return parabolaSlope(near[i] - x[i], atNear, far[i] - x[i], atFar);
  }

  /** How the slope along variable j changes when variable i moves to `moved`, where f is `movedValue`. */
  #slopeChange(
    f: ScalarField,
    x: Float64Array,
    value: number,
    i: number,
    moved: number,
    movedValue: number,
    j: number,
  ): number {
    const { near, far } = this.#stencil;
    const nearRise = this.#displaced(f, x, i, moved, j, near[j]) - movedValue - (this.#nearValues[j] - value);
    if (!this.central) return nearRise / (near[j] - x[j]);
    const farRise = this.#displaced(f, x, i, moved, j, far[j]) - movedValue - (this.#farValues[j] - value);
    return parabolaSlope(near[j] - x[j], nearRise, far[j] - x[j], farRise);
  }

  #displaced(f: ScalarField, x: Float64Array, i: number, xi: number, j: number, xj: number): number {
    const point = this.#point;
    point.set(x);
    point[i] = xi;
    point[j] = xj;
    return f(point);
  }
}

/** Replaces a square matrix, such as the differenced Jacobian of a gradient, by its symmetric part. */
export function symmetrize({ rows, data }: Matrix): void {
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < i; j++) data[i * rows + j] = data[j * rows + i] = (data[i * rows + j] + data[j * rows + i]) / 2;
  }
}
