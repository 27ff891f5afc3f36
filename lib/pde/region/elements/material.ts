// The terms of the finite element equation at a point, and their derivatives with respect to u and its gradient.
import { EPSILON } from '../../../core/float.js';
import { ArgumentError } from '../../../core/errors.js';
import { checkFields, formatPoint } from '../../conditions/fields.js';
import type { ElementPoint } from './space.js';

/** Where the coefficients are wanted. The object is reused between calls. */
export interface MaterialPoint {
  /** The first coordinate. The point is never on an edge of the mesh. */
  x: number;
  /** The second coordinate. */
  y: number;
  /** The region of the triangle. */
  region: number;
  /** The present value of u. Using it, or its derivatives, makes the problem nonlinear. */
  u: number;
  /** ∂u/∂x. */
  ux: number;
  /** ∂u/∂y. */
  uy: number;
}

/** The terms of −∇·(A∇u − p) + b·∇u + c·u = f, where A = a + [axx axy; axy ayy] is positive definite. Each starts at 0. */
export interface MaterialTerms {
  /** The isotropic part of A: a conductivity, a permittivity or a reluctivity. */
  a: number;
  /** What an anisotropic material adds along x. */
  axx: number;
  /** The entry of A off its diagonal. */
  axy: number;
  /** What an anisotropic material adds along y. */
  ayy: number;
  /** The x component of the velocity b. */
  bx: number;
  /** Its y component. */
  by: number;
  /** The factor of u. */
  c: number;
  /** The source. */
  f: number;
  /** The x component of the polarisation p, as of a permanent magnet. */
  px: number;
  /** Its y component. */
  py: number;
}

/** Fills the terms of the equation at a point. */
export type MaterialFunction = (point: MaterialPoint, out: MaterialTerms) => unknown;

const newTerms = (): MaterialTerms => ({ a: 0, axx: 0, axy: 0, ayy: 0, bx: 0, by: 0, c: 0, f: 0, px: 0, py: 0 });

const DIFFERENCE = Math.sqrt(EPSILON);

/** The equation's three parts: b·∇u + c·u − f, and the two components of the flux A∇u − p. */
export class Material {
  readonly terms = newTerms();
  readonly parts = new Float64Array(3);
  /** Row by row, the derivatives of the parts with respect to u, u_x and u_y. */
  readonly tangent = new Float64Array(9);
  readonly #coefficients: MaterialFunction;
  readonly #point = { x: NaN, y: NaN, region: 0, u: NaN, ux: NaN, uy: NaN };
  readonly #moved = newTerms();
  readonly #movedParts = new Float64Array(3);

  constructor(coefficients: MaterialFunction) {
    this.#coefficients = coefficients;
  }

  /** Finds the terms and the parts, and says whether they are finite and elliptic. */
  evaluate(at: ElementPoint, region: number): boolean {
    const { terms, parts } = this;
    this.#call(at, region, -1, 0, terms, parts);
    const xx = terms.a + terms.axx;
    const isElliptic = xx > 0 && Math.abs(terms.axy) < Math.sqrt(xx) * Math.sqrt(terms.a + terms.ayy);
    return isElliptic && Number.isFinite(parts[0] + parts[1] + parts[2]);
  }

  /**
   * Finds the tangent after `evaluate`. Only the change in the coefficients is differenced, so it is exact for a linear
   * problem. `size` and `slope` are typical of u and its gradient.
   */
  differentiate(at: ElementPoint, region: number, size: number, slope: number): void {
    const { terms, parts, tangent } = this;
    tangent[0] = terms.c;
    tangent[1] = terms.bx;
    tangent[2] = terms.by;
    tangent[3] = tangent[6] = 0;
    tangent[4] = terms.a + terms.axx;
    tangent[5] = tangent[7] = terms.axy;
    tangent[8] = terms.a + terms.ayy;
    for (let k = 0; k < 3; k++) {
      const step = DIFFERENCE * (k === 0 ? size : Math.abs(at.ux) + Math.abs(at.uy) + slope);
      this.#call(at, region, k, step, this.#moved, this.#movedParts);
      for (let part = 0; part < 3; part++) {
        const rate = (this.#movedParts[part] - parts[part]) / step;
        if (Number.isFinite(rate)) tangent[3 * part + k] += rate;
      }
    }
  }

  /** Throws if the callback has set a field that does not exist, or one that is not finite. */
  checkTerms(where: string, { x, y }: ElementPoint): void {
    checkFields(where, 'coefficients', this.terms, Object.keys(newTerms()), [x, y]);
  }

  /** The error for a point at which `evaluate` failed. */
  refusal(where: string, at: ElementPoint): ArgumentError {
    this.checkTerms(where, at);
    const { a, axx, axy, ayy } = this.terms;
    const found = `[${a + axx} ${axy}; ${axy} ${a + ayy}] at ${formatPoint([at.x, at.y])}, where u = ${at.u}`;
    return new ArgumentError(`${where}: the equation must be elliptic, with a positive definite A, got ${found}`);
  }

  /** The parts at the point's own state, with the coefficients of a state whose variable `moved` is `step` greater. */
  #call(at: ElementPoint, region: number, moved: number, step: number, out: MaterialTerms, parts: Float64Array): void {
    const { u, ux, uy } = at;
    const point = this.#point;
    point.x = at.x;
    point.y = at.y;
    point.region = region;
    point.u = moved === 0 ? u + step : u;
    point.ux = moved === 1 ? ux + step : ux;
    point.uy = moved === 2 ? uy + step : uy;
    out.a = out.axx = out.axy = out.ayy = out.bx = out.by = out.c = out.f = out.px = out.py = 0;
    const coefficients = this.#coefficients;
    coefficients(point, out);
    parts[0] = out.bx * ux + out.by * uy + out.c * u - out.f;
    parts[1] = (out.a + out.axx) * ux + out.axy * uy - out.px;
    parts[2] = out.axy * ux + (out.a + out.ayy) * uy - out.py;
  }
}
