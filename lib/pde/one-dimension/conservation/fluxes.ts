// The convective fluxes between mesh points, from a linear reconstruction with van Leer's limiter (J. Comput. Phys.
// 14, 1974, and 32, 1979).
import { takeVector } from '../../../core/callback.js';
import { findNonFinite } from '../../../core/vector-input.js';
import { type Calls, cleared, scratch, writeRange } from '../lines/calls.js';
import type { Space } from '../lines/space.js';
import { type ConservationModel, UnphysicalState } from './model.js';

/** The harmonic mean of two slopes of one sign, and otherwise 0. */
export function limitSlope(behind: number, ahead: number): number {
  return (behind > 0 && ahead > 0) || (behind < 0 && ahead < 0) ? 2 * behind * (ahead / (behind + ahead)) : 0;
}

export class Fluxes {
  /** Through the left side of each node's cell, and then through the right end. */
  readonly values: Float64Array;
  readonly #model: ConservationModel;
  readonly #space: Space;
  readonly #calls: Calls;
  readonly #slopes: Float64Array;
  readonly #left: Float64Array;
  readonly #right: Float64Array;
  readonly #flux: Float64Array;

  constructor(model: ConservationModel, space: Space, calls: Calls) {
    this.values = new Float64Array(space.size + space.components);
    this.#model = model;
    this.#space = space;
    this.#calls = calls;
    this.#slopes = new Float64Array(space.size);
    [this.#left, this.#right, this.#flux] = scratch(3, space.components);
  }

  /** On a periodic mesh, the last node of y must repeat the first. */
  update(y: Float64Array): void {
    const { mesh } = this.#space;
    const { ends } = this.#model;
    const last = mesh.length - 1;
    this.#reconstruct(y);
    // Limiting each component alone can give a state that cannot exist, such as a negative pressure near a vacuum.
    // Both cells then fall back to first order, at their other sides too, which keeps their own states possible.
    for (let j = 0; j < last; j++) {
      if (this.#cross(y, j, j + 1, j + 1, false)) continue;
      const changed = this.#flatten(j);
      if (this.#flatten(j + 1) || changed) j = Math.max(j - 2, -1);
      else this.#cross(y, j, j + 1, j + 1, true);
    }
    if (ends[0] === 'outflow') this.#cross(y, 0, 0, 0, true);
    if (ends[1] === 'outflow') this.#cross(y, last, last, last + 1, true);
  }

  #reconstruct(y: Float64Array): void {
    const { mesh, size, components: c } = this.#space;
    const { ends } = this.#model;
    const slopes = this.#slopes;
    const last = mesh.length - 1;
    for (let i = 0; i < c; i++) {
      const first = (y[c + i] - y[i]) / (mesh[1] - mesh[0]);
      let behind = first;
      for (let j = 1, k = c + i; j < last; j++, k += c) {
        const ahead = (y[k + c] - y[k]) / (mesh[j + 1] - mesh[j]);
        slopes[k] = limitSlope(behind, ahead);
        behind = ahead;
      }
      if (ends[0] === 'periodic') slopes[i] = slopes[size - c + i] = limitSlope(behind, first);
      else {
        slopes[i] = ends[0] === 'outflow' ? 0 : slopes[c + i];
        slopes[size - c + i] = ends[1] === 'outflow' ? 0 : slopes[size - 2 * c + i];
      }
    }
  }

  /** Removes a node's slopes, and says whether it had any. */
  #flatten(node: number): boolean {
    const c = this.#space.components;
    const slopes = this.#slopes.subarray(node * c, (node + 1) * c);
    const changed = slopes.some((slope) => slope !== 0);
    slopes.fill(0);
    return changed;
  }

  /** Sets the flux between two nodes, which at an end are the same. A failure is recorded only if it is `final`. */
  #cross(y: Float64Array, from: number, to: number, face: number, final: boolean): boolean {
    const { mesh, components: c } = this.#space;
    const { numericalFlux, fluxName } = this.#model;
    const calls = this.#calls;
    const slopes = this.#slopes;
    const flux = cleared(this.#flux);
    const half = (mesh[to] - mesh[from]) / 2;
    const x = mesh[from] + half;
    for (let i = 0; i < c; i++) {
      this.#left[i] = y[from * c + i] + half * slopes[from * c + i];
      this.#right[i] = y[to * c + i] - half * slopes[to * c + i];
    }
    try {
      const returned = numericalFlux(x, calls.t, this.#left, this.#right, flux, calls.v);
      if (returned !== undefined) takeVector(calls.where, fluxName, returned, flux);
    } catch (error) {
      if (!(error instanceof UnphysicalState)) throw error;
      if (final) calls.report(error.message, x);
      flux.fill(NaN);
    }
    writeRange(flux, this.values, face * c);
    return final ? calls.check(fluxName, x, flux) : findNonFinite(flux) < 0;
  }
}
