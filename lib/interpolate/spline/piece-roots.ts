// The real zeros of a piecewise polynomial. The zeros of a piece's derivative split it into monotone stretches, each
// of which holds at most one zero, found by bisection.
import { EPSILON } from '../../core/float.js';
import { horner } from '../../core/vector.js';

/** Enough to narrow any interval of doubles to two neighbours. */
const MAX_BISECTIONS = 2100;

/** Values within this multiple of the size of a piece's terms cannot be told from zero. */
const NOISE = 8 * EPSILON;

function bisect(c: Float64Array, from: number, to: number, isRising: boolean): number {
  for (let step = 0; step < MAX_BISECTIONS; step++) {
    const middle = from + (to - from) / 2;
    if (middle <= from || middle >= to) break;
    const value = horner(c, middle);
    if (value === 0) return middle;
    if (value < 0 === isRising) from = middle;
    else to = middle;
  }
  return Math.abs(horner(c, from)) <= Math.abs(horner(c, to)) ? from : to;
}

/** The zeros in [0, width] of Σ c[k] tᵏ, where c[0] has an error of the order of ε · `offset`. */
function zerosOfPiece(c: Float64Array, width: number, offset: number): number[] {
  if (c.length === 0) return [];
  const sizes = c.map(Math.abs);
  const size = horner(sizes, width);
  if (2 * sizes[0] - size > NOISE * (size + offset)) return [];
  const slope = c.subarray(1).map((value, k) => (k + 1) * value);
  const stops = [0, ...zerosOfPiece(slope, width, 0).filter((t) => t > 0 && t < width), width];
  const signs = stops.map((t) => {
    const value = horner(c, t);
    return Math.abs(value) <= NOISE * (horner(sizes, t) + offset) ? 0 : Math.sign(value);
  });
  const zeros: number[] = [];
  stops.forEach((t, i) => {
    if (signs[i] === 0) zeros.push(t);
    else if (i > 0 && signs[i - 1] === -signs[i]) zeros.push(bisect(c, stops[i - 1], t, signs[i] > 0));
  });
  return zeros;
}

/** The points where pieces of `order` coefficients each equal `level`. A flat piece at that level gives its ends. */
export function solvePieces(breaks: Float64Array, data: Float64Array, order: number, level: number): Float64Array {
  const roots: number[] = [];
  const add = (x: number): void => {
    const last = roots.at(-1);
    if (last === undefined || x - last > NOISE * Math.abs(x)) roots.push(x);
  };
  const c = new Float64Array(order);
  for (let i = 0; i + 1 < breaks.length; i++) {
    const width = breaks[i + 1] - breaks[i];
    for (let k = 0; k < order; k++) c[k] = data[i * order + k];
    c[0] -= level;
    for (const t of zerosOfPiece(c, width, Math.abs(level))) add(t === width ? breaks[i + 1] : breaks[i] + t);
  }
  return Float64Array.from(roots);
}
