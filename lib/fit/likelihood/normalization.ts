// A test that a fitted density is normalised. Its support is unknown, but covers the events, so its integral from the
// first to the last cannot exceed the whole; nor, with many events, can it be a small part of it.
import { formatNumber } from '../../core/inspect.js';
import { quad } from '../../integrate/quad.js';

/** The integral is split at this many quantiles of the events, so that no peak is missed. */
const PIECES = 16;

const MOST_SHARE = 1.001;
const LEAST_SHARE = 0.5;
const MANY_EVENTS = 50;

/** Why `density`, which should integrate to 1, cannot; or undefined if it may. Whole numbers may be counts, and pass. */
export function findMisnormalization(density: (x: number) => number, events: Float64Array): string | undefined {
  if (events.every(Number.isInteger)) return undefined;
  const sorted = events.toSorted();
  const quantile = (k: number): number => sorted[Math.round((k * (sorted.length - 1)) / PIECES)];
  // A density need not be defined between its events.
  const finite = (value: number): number => (Number.isFinite(value) ? value : 0);
  let [share, error] = [0, 0];
  for (let k = 0; k < PIECES; k++) {
    const piece = quad((x) => finite(density(x)), quantile(k), quantile(k + 1), {
      rtol: 1e-5,
      atol: 1e-6,
      onFailure: 'return',
    });
    share += piece.value;
    error += piece.error;
  }
  if (!(share - error > MOST_SHARE || (share + error < LEAST_SHARE && events.length >= MANY_EVENTS))) return undefined;
  return (
    `the fitted density integrates to ${formatNumber(share)} times its total over the span of the events alone; ` +
    'normalise it for all parameters, or if it is, set checkNormalization: false'
  );
}
