// Continuous piecewise polynomials, collocated at Chebyshev points (Berzins and Dew, ACM TOMS 17, 1991). At a mesh
// point the residuals of its two elements, with their Clenshaw–Curtis weights, balance the jump in the flux.
import { type Calls, readRange, writeRange } from '../lines/calls.js';
import type { Scheme } from '../lines/scheme.js';
import { type Space, Weights, chebyshevNodes } from '../lines/space.js';
import { nearestThree } from './differences.js';
import { ParabolicCalls, type ParabolicModel } from './terms.js';

export class Collocation implements Scheme {
  readonly #space: Space;
  readonly #power: number;
  readonly #model: ParabolicCalls;
  /** The derivative at each point of the element [0, 1]. */
  readonly #derivatives: Weights[];
  /** The quadrature weight of an end of that element. */
  readonly #endWeight: number;
  readonly #fluxes: Float64Array;
  readonly #imbalances: Float64Array;

  constructor(model: ParabolicModel, space: Space, calls: Calls) {
    const { degree, components } = space;
    const points = chebyshevNodes(calls.where, Float64Array.of(0, 1), degree);
    this.#space = space;
    this.#power = model.power;
    this.#model = new ParabolicCalls(model, space, calls);
    this.#derivatives = Array.from(points, (x) => new Weights(degree + 1).place(points, 0, degree + 1, x));
    this.#endWeight = 0.5 / (degree * degree - 1 + (degree % 2));
    this.#fluxes = new Float64Array((degree + 1) * components);
    this.#imbalances = new Float64Array((degree + 1) * components);
  }

  validate(y: Float64Array): void {
    this.#model.validate(y);
  }

  residual(y: Float64Array, yp: Float64Array, out: Float64Array): void {
    const { mesh } = this.#space;
    for (let element = 0; element < mesh.length - 1; element++) {
      this.#sample(element, y, yp);
      this.#collect(element, out);
    }
    // Through the origin there is no flux, whatever the condition says.
    this.#model.closeEnd(0, y, this.#power > 0 && mesh[0] === 0 ? 0 : 1 / this.#weightAt(0), out);
    this.#model.closeEnd(1, y, 1 / this.#weightAt(mesh.length - 1), out);
  }

  reach(row: number): [number, number] {
    const { degree, components } = this.#space;
    if (degree === 1) return nearestThree(this.#space, row);
    const node = Math.floor(row / components);
    return [Math.floor((node - 1) / degree) * degree, Math.ceil((node + 1) / degree) * degree];
  }

  flux(x: number, u: Float64Array, ux: Float64Array, out: Float64Array): void {
    this.#model.flux(x, u, ux, out);
  }

  /** The quadrature weight of a mesh point. */
  #weightAt(j: number): number {
    const { mesh } = this.#space;
    return this.#endWeight * (mesh[Math.min(j + 1, mesh.length - 1)] - mesh[Math.max(j - 1, 0)]);
  }

  #sample(element: number, y: Float64Array, yp: Float64Array): void {
    const { mesh, nodes, degree, nudge, components: c } = this.#space;
    const model = this.#model;
    const length = mesh[element + 1] - mesh[element];
    const first = element * degree;
    for (let p = 0; p <= degree; p++) {
      readRange(y, (first + p) * c, model.u);
      for (let i = 0; i < c; i++) model.ux[i] = this.#derivatives[p].applyTo(y, c, first * c + i, 1) / length;
      model.evaluate(nodes[first + p] + (p === 0 ? nudge : p === degree ? -nudge : 0));
      writeRange(model.terms.flux, this.#fluxes, p * c);
      for (let i = 0; i < c; i++) this.#imbalances[p * c + i] = model.imbalance(i, yp, (first + p) * c);
    }
  }

  #collect(element: number, out: Float64Array): void {
    const { mesh, nodes, degree, components: c } = this.#space;
    const power = this.#power;
    const fluxes = this.#fluxes;
    const length = mesh[element + 1] - mesh[element];
    for (let p = 0, node = element * degree; p <= degree; p++, node++) {
      const outward = p === 0 ? -1 : p === degree ? 1 : 0;
      const weight = outward === 0 ? NaN : this.#weightAt(p === 0 ? element : element + 1);
      for (let i = 0; i < c; i++) {
        const flux = fluxes[p * c + i];
        const slope = this.#derivatives[p].applyTo(fluxes, c, i, 1) / length;
        const divergence = nodes[node] === 0 ? (power + 1) * slope : slope + (power * flux) / nodes[node];
        const residual = this.#imbalances[p * c + i] - divergence;
        out[node * c + i] += outward === 0 ? residual : (this.#endWeight * length * residual + outward * flux) / weight;
      }
    }
  }
}
