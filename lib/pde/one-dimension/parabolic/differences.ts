// Second-order differences in conservation form. The terms are sampled once, midway between mesh points, so they may
// jump at a mesh point and be singular at the origin (after Skeel and Berzins, SIAM J. Sci. Stat. Comput. 11, 1990).
import { type Calls, readInterval } from '../lines/calls.js';
import type { Scheme } from '../lines/scheme.js';
import type { Space } from '../lines/space.js';
import { ParabolicCalls, type ParabolicModel } from './terms.js';

/** ∫ xᵐ dx from a to b, without cancellation. */
function volumeOf(power: number, a: number, b: number): number {
  return (b - a) * (power === 0 ? 1 : power === 1 ? (a + b) / 2 : (a * a + a * b + b * b) / 3);
}

export class ParabolicDifferences implements Scheme {
  readonly #space: Space;
  readonly #model: ParabolicCalls;
  /** For each interval, over the volume of the cell of its left node: its half of that cell, and its middle's area. */
  readonly #left: Float64Array;
  /** The same for its right node. */
  readonly #right: Float64Array;
  /** The area of each end, over the volume of its cell. */
  readonly #endScales: number[];

  constructor(model: ParabolicModel, space: Space, calls: Calls) {
    const { mesh } = space;
    const { power } = model;
    const last = mesh.length - 1;
    const middle = (j: number): number => (mesh[Math.max(j, 0)] + mesh[Math.min(j + 1, last)]) / 2;
    const cells = mesh.map((_, j) => volumeOf(power, middle(j - 1), middle(j)));
    this.#space = space;
    this.#model = new ParabolicCalls(model, space, calls);
    this.#left = new Float64Array(2 * last);
    this.#right = new Float64Array(2 * last);
    for (let j = 0; j < last; j++) {
      const area = Math.pow(middle(j), power);
      this.#left[2 * j] = volumeOf(power, mesh[j], middle(j)) / cells[j];
      this.#left[2 * j + 1] = area / cells[j];
      this.#right[2 * j] = volumeOf(power, middle(j), mesh[j + 1]) / cells[j + 1];
      this.#right[2 * j + 1] = area / cells[j + 1];
    }
    this.#endScales = [0, last].map((j) => Math.pow(mesh[j], power) / cells[j]);
  }

  validate(y: Float64Array): void {
    this.#model.validate(y);
  }

  residual(y: Float64Array, yp: Float64Array, out: Float64Array): void {
    if (this.#space.components === 1) this.#addScalar(y, yp, out);
    else this.#addSystem(y, yp, out);
    for (let side = 0; side < 2; side++) this.#model.closeEnd(side, y, this.#endScales[side], out);
  }

  #addSystem(y: Float64Array, yp: Float64Array, out: Float64Array): void {
    const { mesh, components: c } = this.#space;
    const model = this.#model;
    const left = this.#left;
    const right = this.#right;
    const { flux } = model.terms;
    for (let j = 0, k = 0; j < mesh.length - 1; j++, k += c) {
      readInterval(y, k, mesh[j + 1] - mesh[j], model.u, model.ux);
      model.evaluate((mesh[j] + mesh[j + 1]) / 2);
      for (let i = 0; i < c; i++) {
        out[k + i] += left[2 * j] * model.imbalance(i, yp, k) - left[2 * j + 1] * flux[i];
        out[k + c + i] += right[2 * j] * model.imbalance(i, yp, k + c) + right[2 * j + 1] * flux[i];
      }
    }
  }

  /** The same sums for a single equation, without the loops over components. */
  #addScalar(y: Float64Array, yp: Float64Array, out: Float64Array): void {
    const { mesh } = this.#space;
    const model = this.#model;
    const left = this.#left;
    const right = this.#right;
    const { u, ux } = model;
    const { capacity, flux, source } = model.terms;
    for (let j = 0; j < mesh.length - 1; j++) {
      u[0] = (y[j] + y[j + 1]) / 2;
      ux[0] = (y[j + 1] - y[j]) / (mesh[j + 1] - mesh[j]);
      model.evaluate((mesh[j] + mesh[j + 1]) / 2);
      out[j] += left[2 * j] * (capacity[0] * yp[j] - source[0]) - left[2 * j + 1] * flux[0];
      out[j + 1] += right[2 * j] * (capacity[0] * yp[j + 1] - source[0]) + right[2 * j + 1] * flux[0];
    }
  }

  reach(row: number): [number, number] {
    return nearestThree(this.#space, row);
  }

  flux(x: number, u: Float64Array, ux: Float64Array, out: Float64Array): void {
    this.#model.flux(x, u, ux, out);
  }
}

/** The reach of a three-point formula, which is one-sided at the ends. */
export function nearestThree({ nodes, components }: Space, row: number): [number, number] {
  const center = Math.max(1, Math.min(Math.floor(row / components), nodes.length - 2));
  return [center - 1, center + 1];
}
