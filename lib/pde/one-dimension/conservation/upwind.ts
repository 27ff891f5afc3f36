// Finite volumes around the mesh points, with upwind convection and centred diffusion.
import { type Calls, cleared, readInterval, readRange, scratch, setIdentity, writeRange } from '../lines/calls.js';
import type { Scheme } from '../lines/scheme.js';
import type { Space, Transfer } from '../lines/space.js';
import { ResidualEnd } from './ends.js';
import { Fluxes } from './fluxes.js';
import type { ConservationModel, PointTerm } from './model.js';
import { remap } from './remap.js';

export class Upwind implements Scheme {
  readonly #model: ConservationModel;
  readonly #space: Space;
  readonly #calls: Calls;
  readonly #periodic: boolean;
  readonly #fluxes: Fluxes;
  /** Laid out as the convective fluxes are. */
  readonly #diffusive: Float64Array;
  readonly #ends: ResidualEnd[];
  readonly #u: Float64Array;
  readonly #ux: Float64Array;
  readonly #term: Float64Array;
  readonly #capacity: Float64Array;

  constructor(model: ConservationModel, space: Space, calls: Calls) {
    const { size, components } = space;
    this.#model = model;
    this.#space = space;
    this.#calls = calls;
    this.#periodic = model.ends[0] === 'periodic';
    this.#fluxes = new Fluxes(model, space, calls);
    this.#diffusive = new Float64Array(model.diffusion ? size + components : 0);
    this.#ends = model.ends.flatMap((end, side) =>
      typeof end === 'function' ? new ResidualEnd(side, end, model.neighbors, space, calls) : [],
    );
    [this.#u, this.#ux, this.#term] = scratch(3, components);
    this.#capacity = new Float64Array(components * components);
  }

  validate(y: Float64Array): void {
    for (const end of this.#ends) end.validate(y);
  }

  residual(y: Float64Array, yp: Float64Array, out: Float64Array): void {
    const { size, components: c } = this.#space;
    this.#balance(y, yp, out);
    if (!this.#model.capacity) for (let k = 0; k < size; k++) out[k] += yp[k];
    for (const end of this.#ends) end.residual(y, out);
    if (this.#periodic) for (let i = 0; i < c; i++) out[size - c + i] = yp[size - c + i] - yp[i];
  }

  slope(y: Float64Array, out: Float64Array): void {
    const { size, components: c } = this.#space;
    this.closeEnds(y);
    this.#balance(y, y, out);
    for (let k = 0; k < size; k++) out[k] = -out[k];
    for (const { start } of this.#ends) out.fill(0, start, start + c);
    if (this.#periodic) out.copyWithin(size - c, 0, c);
  }

  closeEnds(y: Float64Array): void {
    for (const end of this.#ends) end.solve(y);
  }

  reach(row: number): [number, number] {
    const { components, mesh } = this.#space;
    const node = Math.floor(row / components);
    const width = node === 0 || node === mesh.length - 1 ? Math.max(2, this.#model.neighbors) : 2;
    return [node - width, node + width];
  }

  transfer(y: Float64Array, target: Space): Transfer {
    return remap(this.#space, y, target, this.#periodic);
  }

  /** Every term of the equations, moved to the left, except ∂u/∂t where there is no capacity. */
  #balance(y: Float64Array, yp: Float64Array, out: Float64Array): void {
    const { mesh, size, components: c } = this.#space;
    const { source, capacity, diffusion, diffusionFactor, ends } = this.#model;
    const fluxes = this.#fluxes.values;
    const last = mesh.length - 1;
    this.#fluxes.update(y);
    if (diffusion) this.#diffuse(y);
    if (this.#periodic) {
      fluxes.copyWithin(0, size - c, size);
      this.#diffusive.copyWithin(0, size - c, size);
    }
    const end = ends[1] === 'outflow' ? last : last - 1;
    for (let j = typeof ends[0] === 'function' ? 1 : 0; j <= end; j++) {
      const before = j > 0 ? mesh[j] - mesh[j - 1] : this.#periodic ? mesh[last] - mesh[last - 1] : 0;
      const after = j < last ? mesh[j + 1] - mesh[j] : 0;
      const reciprocal = 2 / (before + after);
      for (let k = j * c; k < (j + 1) * c; k++) out[k] = reciprocal * (fluxes[k + c] - fluxes[k]);
      if (!(source || capacity || diffusion)) continue;
      // A coefficient may jump at the node, so each half of the cell has its own.
      const { nudge } = this.#space;
      const share = after / (before + after);
      if (before > 0) this.#addHalf(j, mesh[j > 0 ? j : last] - nudge, 1 - share, y, yp, out);
      if (after > 0) this.#addHalf(j, mesh[j] + nudge, share, y, yp, out);
      if (!diffusion) continue;
      const factors =
        diffusionFactor && this.#call('diffusionFactor', diffusionFactor, mesh[j], y, j, cleared(this.#term));
      for (let i = 0, k = j * c; i < c; i++, k++) {
        out[k] -= (factors ? factors[i] : 1) * reciprocal * (this.#diffusive[k + c] - this.#diffusive[k]);
      }
    }
  }

  #diffuse(y: Float64Array): void {
    const { mesh, components: c } = this.#space;
    const { diffusion } = this.#model;
    const calls = this.#calls;
    const term = this.#term;
    for (let j = 0; j < mesh.length - 1; j++) {
      const x = (mesh[j] + mesh[j + 1]) / 2;
      readInterval(y, j * c, mesh[j + 1] - mesh[j], this.#u, this.#ux);
      calls.take('diffusion', x, diffusion?.(x, calls.t, this.#u, this.#ux, cleared(term), calls.v), term);
      writeRange(term, this.#diffusive, (j + 1) * c);
    }
  }

  #addHalf(j: number, x: number, share: number, y: Float64Array, yp: Float64Array, out: Float64Array): void {
    const { source, capacity } = this.#model;
    const c = this.#u.length;
    if (source) {
      const term = this.#call('source', source, x, y, j, cleared(this.#term));
      for (let i = 0; i < c; i++) out[j * c + i] -= share * term[i];
    }
    if (!capacity) return;
    const matrix = this.#call('capacity', capacity, x, y, j, setIdentity(this.#capacity, c));
    for (let i = 0; i < c; i++) for (let p = 0; p < c; p++) out[j * c + i] += share * matrix[i * c + p] * yp[j * c + p];
  }

  #call(name: string, term: PointTerm, x: number, y: Float64Array, j: number, out: Float64Array): Float64Array {
    const calls = this.#calls;
    calls.take(name, x, term(x, calls.t, readRange(y, j * this.#u.length, this.#u), out, calls.v, calls.vt), out);
    return out;
  }
}
