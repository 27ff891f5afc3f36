// Integers, gamma variates and directions. Like all the kernels here, they trust their arguments, and the order in
// which they consume the stream is permanent.
import { norm2, scaleVector } from '../core/vector.js';
import type { Engine } from './engines/engine.js';
import { MAX_TRIES, neverAccepted } from './rejection.js';
import { drawNormal } from './ziggurat.js';

const TWO_32 = 4294967296;

/** A uniform integer from 0 to `largest` < 2⁵³, without bias: as many bits as `largest` has, until they fit. */
export function drawUpTo(engine: Engine, largest: number): number {
  if (largest === 0) return 0;
  const wide = largest >= TWO_32;
  const shift = Math.clz32(wide ? largest / TWO_32 : largest);
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const leading = engine.word() >>> shift;
    const k = wide ? leading * TWO_32 + (engine.word() >>> 0) : leading;
    if (k <= largest) return k;
  }
  throw neverAccepted('an integer');
}

/**
 * A gamma variate of unit scale: G. Marsaglia and W. W. Tsang, ACM TOMS 26 (2000) 363. Below shape 1, it is one of
 * shape + 1 times U^(1/shape).
 */
export function drawGamma(engine: Engine, shape: number): number {
  if (shape < 1) return drawGamma(engine, shape + 1) * Math.exp(Math.log(engine.uniform()) / shape);
  const d = shape - 1 / 3;
  const c = 1 / (3 * Math.sqrt(d));
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const z = drawNormal(engine);
    const t = c * z;
    if (t <= -1) continue;
    const u = engine.uniform();
    if (u < 1 - 0.0331 * z * z * z * z || Math.log(u) < 3 * d * logRemainder(t)) {
      return t < -0.25 ? d * (1 + t) * (1 + t) * (1 + t) : d + d * t * (3 + t * (3 + t));
    }
  }
  throw neverAccepted('a gamma variate');
}

/** ln(1 + t) less three terms of its series. The paper's form of the test cancels to noise at large shapes. */
function logRemainder(t: number): number {
  if (Math.abs(t) < 1e-3) return -t * t * t * t * (1 / 4 - t * (1 / 5 - t * (1 / 6 - t / 7)));
  return Math.log1p(t) - t * (1 - t * (1 / 2 - t / 3));
}

/** Fills `out` with a uniform point on a sphere. No normal variate is zero, so neither is their norm. */
export function drawDirection(engine: Engine, radius: number, out: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = drawNormal(engine);
  const length = norm2(out);
  for (let i = 0; i < out.length; i++) out[i] /= length;
  scaleVector(radius, out);
}
