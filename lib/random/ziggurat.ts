// Normal variates by the ziggurat of G. Marsaglia and W. W. Tsang, J. Stat. Softw. 5 (2000) 8. The layer and the
// abscissa come from separate bits, which removes the correlation that J. A. Doornik (2005) found in the original.
import { type Engine, signedFraction } from './engines/engine.js';
import { Xoshiro } from './engines/xoshiro.js';
import { MAX_TRIES, neverAccepted } from './rejection.js';
import { LAYER_WIDTHS } from './ziggurat-table.js';

const LAYER_MASK = 0xff;

/** A uniform point of a layer, from the top 21 bits of one word and all of another. */
function abscissa(high: number, low: number): number {
  return signedFraction(high, low) * LAYER_WIDTHS[high & LAYER_MASK];
}

export function drawNormal(engine: Engine): number {
  const high = engine.word();
  const x = abscissa(high, engine.word());
  const layer = high & LAYER_MASK;
  return Math.abs(x) < LAYER_WIDTHS[layer + 1] ? x : settle(engine, layer, x);
}

export function fillNormal(engine: Engine, out: Float64Array): void {
  if (engine instanceof Xoshiro) {
    for (let i = 0; (i = engine.fill(out, i, out.length, LAYER_WIDTHS)) < out.length; i++) {
      out[i] = settle(engine, engine.lastLayer, out[i]);
    }
  } else {
    for (let i = 0; i < out.length; i++) out[i] = drawNormal(engine);
  }
}

/** Finishes the 1.5% of draws whose point is not beneath the layer above. */
function settle(engine: Engine, layer: number, x: number): number {
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    if (layer === 0) return Math.sign(x) * drawTail(engine);
    const outer = LAYER_WIDTHS[layer];
    const inner = LAYER_WIDTHS[layer + 1];
    // The layer's bottom and top, relative to the density at x.
    const bottom = Math.exp(0.5 * (x - outer) * (x + outer));
    const top = Math.exp(0.5 * (x - inner) * (x + inner));
    if (bottom + engine.uniform() * (top - bottom) < 1) return x;

    const high = engine.word();
    x = abscissa(high, engine.word());
    layer = high & LAYER_MASK;
    if (Math.abs(x) < LAYER_WIDTHS[layer + 1]) return x;
  }
  throw neverAccepted('a normal variate');
}

/** Beyond the base layer, by rejection from an exponential. */
function drawTail(engine: Engine): number {
  const start = LAYER_WIDTHS[1];
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const excess = -Math.log(engine.uniform()) / start;
    if (excess * excess < -2 * Math.log(engine.uniform())) return start + excess;
  }
  throw neverAccepted('a normal variate');
}
