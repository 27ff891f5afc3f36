// The dense output of one step, as a polynomial in Newton's form. Every method's interpolant fits it, so events,
// output times and stored solutions need know nothing of the method.
import { allocate } from '../../core/memory.js';

/** A record starts with the step's first time, its signed length and the degree. */
const HEADER = 3;

/**
 * p(θ) = c₀ + (θ − x₀)(c₁ + (θ − x₁)(c₂ + …)), where θ runs from 0 to 1 over the step. After the header, `data` holds
 * each node xⱼ followed by the vector cⱼ.
 */
export class StepPolynomial {
  readonly size: number;
  readonly data: Float64Array;

  constructor(where: string, size: number, maxDegree: number) {
    this.size = size;
    this.data = allocate(where, HEADER + (maxDegree + 1) * (size + 1));
  }

  /** How much of `data` is in use. */
  get length(): number {
    return HEADER + (this.data[2] + 1) * (this.size + 1);
  }

  begin(start: number, step: number, degree: number): void {
    this.data[0] = start;
    this.data[1] = step;
    this.data[2] = degree;
  }

  /** Sets the node xⱼ, and returns the place of cⱼ in `data`. */
  term(j: number, node: number): number {
    const place = HEADER + j * (this.size + 1);
    this.data[place] = node;
    return place + 1;
  }

  value(t: number, out: Float64Array): void {
    recordValue(this.data, 0, t, out);
  }

  derivative(t: number, out: Float64Array): void {
    recordDerivative(this.data, 0, t, out);
  }
}

/** The value at t of the polynomial whose record starts at `data[offset]`. */
export function recordValue(data: Float64Array, offset: number, t: number, out: Float64Array): void {
  const n = out.length;
  const theta = (t - data[offset]) / data[offset + 1];
  const degree = data[offset + 2] | 0;
  let place = offset + HEADER + degree * (n + 1);
  for (let i = 0; i < n; i++) out[i] = data[place + 1 + i];
  for (let j = degree - 1; j >= 0; j--) {
    place -= n + 1;
    const factor = theta - data[place];
    for (let i = 0; i < n; i++) out[i] = out[i] * factor + data[place + 1 + i];
  }
}

/** Its derivative with respect to t. */
export function recordDerivative(data: Float64Array, offset: number, t: number, out: Float64Array): void {
  const n = out.length;
  const step = data[offset + 1];
  const theta = (t - data[offset]) / step;
  const degree = data[offset + 2] | 0;
  for (let i = 0; i < n; i++) out[i] = 0;
  let basis = 1;
  let slope = 0;
  for (let j = 0, place = offset + HEADER; j < degree; j++) {
    const factor = theta - data[place];
    slope = slope * factor + basis / step;
    basis *= factor;
    place += n + 1;
    for (let i = 0; i < n; i++) out[i] += slope * data[place + 1 + i];
  }
}
