// The callbacks of a parabolic-elliptic system, which its two discretisations share.
import { invalid, isObject } from '../../../core/check.js';
import { ArgumentError } from '../../../core/errors.js';
import { type Calls, UNSET, cleared, readRange, scratch, setIdentity, writeRange } from '../lines/calls.js';
import type { Space, Weights } from '../lines/space.js';

/** The terms of Σⱼ capacity[i·components + j] ∂u[j]/∂t = x⁻ᵐ ∂(xᵐ flux[i])/∂x + source[i]. Fill them in place. */
export interface ParabolicTerms {
  /** Row-major; it starts as the identity. A row of zeros makes its equation elliptic. */
  readonly capacity: Float64Array;
  /** It starts at zero. */
  readonly flux: Float64Array;
  /** It starts at zero. */
  readonly source: Float64Array;
}

/** The conditions beta[i]·flux[i] = gamma[i] at one end. Fill them in place; both start at zero. */
export interface FluxCondition {
  /** With 0, the condition is gamma[i] = 0. */
  readonly beta: Float64Array;
  /** For example u[i] − 1, to hold that component at 1. */
  readonly gamma: Float64Array;
}

/** Fills the terms at one point. `v` and `vt` are the coupled unknowns and their rates. */
export type ParabolicEquation = (
  x: number,
  t: number,
  u: Float64Array,
  ux: Float64Array,
  out: ParabolicTerms,
  v: Float64Array,
  vt: Float64Array,
) => unknown;

/** Fills the conditions at one end. `v` and `vt` are the coupled unknowns and their rates. */
export type ParabolicBoundary = (
  t: number,
  u: Float64Array,
  ux: Float64Array,
  out: FluxCondition,
  v: Float64Array,
  vt: Float64Array,
) => unknown;

export interface ParabolicModel {
  /** m: 0, 1 or 2. */
  readonly power: number;
  readonly equation: ParabolicEquation;
  /** Left out, an end has no flux. */
  readonly ends: readonly (ParabolicBoundary | undefined)[];
}

const END_NAMES = ['left', 'right'];

/** Calls the model at the values in `u` and `ux`, which a callback may spoil. */
export class ParabolicCalls {
  readonly u: Float64Array;
  readonly ux: Float64Array;
  readonly terms: ParabolicTerms;
  readonly #condition: FluxCondition;
  readonly #model: ParabolicModel;
  readonly #space: Space;
  readonly #calls: Calls;
  readonly #endWeights: Weights[];

  constructor(model: ParabolicModel, space: Space, calls: Calls) {
    const { components, mesh } = space;
    const [u, ux, flux, source, beta, gamma] = scratch(6, components);
    this.u = u;
    this.ux = ux;
    // Frozen, so that `out.flux = …` fails instead of being lost.
    this.terms = Object.freeze({ capacity: new Float64Array(components * components), flux, source });
    this.#condition = Object.freeze({ beta, gamma });
    this.#model = model;
    this.#space = space;
    this.#calls = calls;
    this.#endWeights = [mesh[0], mesh[mesh.length - 1]].map((x) => space.fixedWeights(x));
  }

  evaluate(x: number): void {
    const { terms, u, ux } = this;
    const { capacity, flux, source } = terms;
    const { equation } = this.#model;
    const calls = this.#calls;
    // With one component, loops would cost several times as much as the equation itself.
    const isScalar = u.length === 1;
    if (isScalar) {
      capacity[0] = 1;
      flux[0] = source[0] = 0;
    } else {
      setIdentity(capacity, u.length);
      cleared(flux);
      cleared(source);
    }
    const returned = equation(x, calls.t, u, ux, terms, calls.v, calls.vt);
    if (!isScalar || typeof returned === 'object' || !Number.isFinite(capacity[0] + flux[0] + source[0]))
      this.#check(x, returned);
  }

  #check(x: number, returned: unknown): void {
    const { terms } = this;
    const calls = this.#calls;
    if (isObject(returned) && returned !== (terms as object) && !ArrayBuffer.isView(returned)) {
      const expected = 'nothing: fill out.flux, out.source and out.capacity';
      throw invalid(calls.where, 'the result of equation', expected, returned);
    }
    calls.check("equation's capacity", x, terms.capacity);
    calls.check("equation's flux", x, terms.flux);
    calls.check("equation's source", x, terms.source);
  }

  /** Equation i without its flux, after `evaluate`, for the rates that start at index k of `yp`. */
  imbalance(i: number, yp: Float64Array, k: number): number {
    const { capacity, source } = this.terms;
    const c = source.length;
    let sum = -source[i];
    for (let j = 0; j < c; j++) sum += capacity[i * c + j] * yp[k + j];
    return sum;
  }

  /** The flux at a coupling point, on the right of any jump. */
  flux(x: number, u: Float64Array, ux: Float64Array, out: Float64Array): void {
    const { mesh, nudge } = this.#space;
    readRange(u, 0, this.u);
    readRange(ux, 0, this.ux);
    this.evaluate(Math.min(x + nudge, mesh[mesh.length - 1] - nudge));
    writeRange(this.terms.flux, out, 0);
  }

  validate(y: Float64Array): void {
    const { beta, gamma } = this.#condition;
    for (let side = 0; side < 2; side++) {
      if (!this.#callEnd(side, y, UNSET)) continue;
      const missing = beta.findIndex((value, i) => (value === UNSET || value === 0) && gamma[i] === UNSET);
      if (missing < 0) continue;
      const complaint = `${END_NAMES[side]} gives no condition for component ${missing}`;
      throw new ArgumentError(`${this.#calls.where}: ${complaint}; set out.beta[${missing}] and out.gamma[${missing}]`);
    }
  }

  /** Imposes the conditions at an end, whose rows hold `scale` times the outward flux that the equation implies. */
  closeEnd(side: number, y: Float64Array, scale: number, out: Float64Array): void {
    if (!this.#callEnd(side, y, 0)) return;
    const { beta, gamma } = this.#condition;
    const { mesh, size } = this.#space;
    const x = mesh[side * (mesh.length - 1)];
    this.#calls.check(side === 0 ? "left's beta" : "right's beta", x, beta);
    this.#calls.check(side === 0 ? "left's gamma" : "right's gamma", x, gamma);
    for (let i = 0, k = side * (size - beta.length); i < beta.length; i++, k++) {
      out[k] = beta[i] === 0 ? gamma[i] : out[k] - ((2 * side - 1) * scale * gamma[i]) / beta[i];
    }
  }

  #callEnd(side: number, y: Float64Array, blank: number): boolean {
    const boundary = this.#model.ends[side];
    if (!boundary) return false;
    const { u, ux } = this;
    const calls = this.#calls;
    this.#condition.beta.fill(blank);
    this.#condition.gamma.fill(blank);
    this.#endWeights[side].apply(y, 1, ux);
    boundary(calls.t, readRange(y, side * (this.#space.size - u.length), u), ux, this.#condition, calls.v, calls.vt);
    return true;
  }
}
