// The local Lax–Friedrichs flux (Rusanov, 1961), which needs only the physical flux and the fastest wave speed.
import { type VectorReturn, takeNumber, takeVector } from '../../../core/callback.js';
import { Matrix } from '../../../core/matrix.js';
import { maxAbs, norm2 } from '../../../core/vector.js';
import { DifferenceJacobian } from '../../../differentiate/difference-jacobian.js';
import { cleared, readRange, scratch } from '../lines/calls.js';
import type { NumericalFlux } from './model.js';

/** Fills F(u). `v` holds the coupled unknowns. */
export type PhysicalFlux = (x: number, t: number, u: Float64Array, out: Float64Array, v: Float64Array) => VectorReturn;

/** The largest magnitude of an eigenvalue of ∂F/∂u, or a bound on it. */
export type WaveSpeed = (x: number, t: number, u: Float64Array, v: Float64Array) => number;

/** Long difference steps: the speed need not be exact, but must be smooth enough to be differenced again. */
const NOISE = 1e-9;
/** A component is differenced as if it were at least this fraction of the largest. */
const LEAST_SHARE = 1e-4;
/** ‖Aᵏ‖^(1/k) bounds the spectral radius, and tends to it (Gelfand). This many squarings make k = 64. */
const SQUARINGS = 6;

/** Overwrites both arrays. */
function spectralRadius(n: number, a: Float64Array, square: Float64Array): number {
  let radius = norm2(a);
  for (let k = 1, norm = radius; k <= SQUARINGS && n > 1 && norm > 0; k++) {
    for (let p = 0; p < a.length; p++) square[p] = a[p] / norm;
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) {
        let sum = 0;
        for (let p = 0; p < n; p++) sum += square[i * n + p] * square[p * n + j];
        a[i * n + j] = sum;
      }
    }
    let root = (norm = norm2(a));
    for (let p = 0; p < k; p++) root = Math.sqrt(root);
    radius *= root;
  }
  return radius;
}

export function rusanovFlux(
  where: string,
  components: number,
  flux: PhysicalFlux,
  waveSpeed?: WaveSpeed,
): NumericalFlux {
  const [state, middle, leftFlux, rightFlux, middleFlux, scale] = scratch(6, components);
  const jacobian = new Matrix(components, components);
  const square = new Float64Array(components * components);
  const differences = new DifferenceJacobian(jacobian, { scale, noise: NOISE });
  const at = { x: NaN, t: NaN, v: state };
  // Each call gets its own copy of the coupled unknowns.
  let copy = new Float64Array(0);
  const coupled = (): Float64Array => readRange(at.v, 0, copy);
  const evaluate = (u: Float64Array, out: Float64Array): void =>
    takeVector(where, 'flux', flux(at.x, at.t, readRange(u, 0, state), cleared(out), coupled()), out);
  const speedAt = (u: Float64Array, value: Float64Array): number => {
    if (waveSpeed)
      return Math.abs(takeNumber(where, 'waveSpeed', waveSpeed(at.x, at.t, readRange(u, 0, state), coupled())));
    return differences.compute(evaluate, u, value, jacobian) ? spectralRadius(components, jacobian.data, square) : NaN;
  };
  return (x, t, left, right, out, v) => {
    at.x = x;
    at.t = t;
    at.v = v;
    if (copy.length !== v.length) copy = new Float64Array(v.length);
    evaluate(left, leftFlux);
    evaluate(right, rightFlux);
    const least = LEAST_SHARE * Math.max(maxAbs(left), maxAbs(right));
    let jumps = false;
    for (let i = 0; i < components; i++) {
      scale[i] = Math.max(Math.abs(left[i]), Math.abs(right[i]), least);
      middle[i] = (left[i] + right[i]) / 2;
      jumps ||= left[i] !== right[i];
    }
    if (jumps && !waveSpeed) evaluate(middle, middleFlux);
    // A flux that is not convex has its fastest wave between the two states.
    const speed = jumps ? Math.max(speedAt(left, leftFlux), speedAt(right, rightFlux), speedAt(middle, middleFlux)) : 0;
    for (let i = 0; i < components; i++) out[i] = (leftFlux[i] + rightFlux[i] - speed * (right[i] - left[i])) / 2;
  };
}
