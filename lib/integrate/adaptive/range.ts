// Divides a range into pieces: at the caller's break points, by scale where it is wide, and into mapped tails where it
// is infinite.
import type { End, Integrand, PanelWeight, Piece } from './piece.js';

/** A range to integrate over, ascending. */
export interface Range {
  readonly lower: number;
  readonly upper: number;
  /** The caller's break points, ascending and strictly inside. */
  readonly points: readonly number[];
  /** The number of equal parts that each finite stretch starts with. */
  readonly panels: number;
}

/** In a wide range, each cut is this many times further from an end, or from 0, than the last. */
const GRADING = 32;
/** Cuts keep this fraction of its size away from a point, so that the pieces there have digits to work with. */
const LEAST_RELATIVE_WIDTH = 2 ** -12;

const unitAt = (x: number): number => Math.max(1, LEAST_RELATIVE_WIDTH * Math.abs(x));

/** Cuts, ascending, that let the first samples see features of unit size at the ends of a wide range and at 0. */
function gradedCuts(lower: number, upper: number): number[] {
  if (upper - lower <= 4 * GRADING) return [];
  if (lower < -1 && upper > 1) return [...gradedCuts(lower, 0), 0, ...gradedCuts(0, upper)];
  const reach = upper / 4 - lower / 4;
  const rising = [];
  const falling = [];
  for (let step = GRADING * unitAt(lower); step < reach; step *= GRADING) rising.push(lower + step);
  for (let step = GRADING * unitAt(upper); step < reach; step *= GRADING) falling.unshift(upper - step);
  return [...rising, ...falling];
}

/** Appends the pieces of a finite stretch that has no break point inside. */
export function addStretch(pieces: Piece[], whole: Piece, panels: number, cuts?: number[]): void {
  const { lower, upper } = whole;
  const inside = cuts ?? gradedCuts(lower, upper);
  for (let i = 1; i < panels; i++) inside.push(lower * (1 - i / panels) + upper * (i / panels));
  if (inside.length === 0) return void pieces.push(whole);
  let from = lower;
  for (const to of [...inside.sort((x, y) => x - y), upper]) {
    if (to <= from) continue;
    const lowerEnd = from === lower ? whole.lowerEnd : 'closed';
    pieces.push({ ...whole, lower: from, upper: to, lowerEnd, upperEnd: to === upper ? whole.upperEnd : 'closed' });
    from = to;
  }
}

/** A tail that has fallen by this factor is over, whatever the integrand's arithmetic makes of larger arguments. */
const FADED = 1e-60;

/**
 * Far out, an integrand such as eˣ/(1 + eˣ)² is ∞/∞. This wrapper reads NaN as 0 where the integrand has faded away on
 * the way there from `start`.
 */
export function fadingTail(f: Integrand, start: number): Integrand {
  let fadedFrom = Infinity;
  return (x) => {
    const value = f(x);
    if (!Number.isNaN(value)) return value;
    if (Math.abs(x - start) >= fadedFrom) return 0;
    let edge = NaN;
    let peak = 0;
    for (let step = (x - start) / 2; Math.abs(step) > 0.25 && Number.isFinite(step); step /= 2) {
      const size = Math.abs(f(start + step));
      if (Number.isNaN(edge)) edge = size;
      if (size > peak) peak = size;
    }
    if (!(edge <= FADED * peak && peak < Infinity)) return NaN;
    fadedFrom = Math.abs(x - start);
    return 0;
  };
}

/** The tail beyond `start` as x = start + scale · (1 − t)/t, which puts infinity at t = 0, where doubles are dense. */
function tail(f: Integrand, start: number, scale: number): Piece {
  const faded = fadingTail(f, start);
  const toX = (t: number): number => start + scale * ((1 - t) / t);
  const g = (t: number): number => {
    const x = toX(t);
    return Number.isFinite(x) ? ((faded(x) / t) * Math.abs(scale)) / t : NaN;
  };
  return { g, lower: 0, upper: 1, lowerEnd: 'open', upperEnd: 'closed', toX };
}

/** The pieces of any range. A weight needs a finite one. */
export function piecesOf(g: Integrand, { lower, upper, points, panels }: Range, weight?: PanelWeight): Piece[] {
  const pieces: Piece[] = [];
  const edges = [lower, ...points, upper];
  const last = edges.length - 1;
  // A tail starts beyond 0 and beyond every finite edge, and takes its scale from the distance to 0.
  if (lower === -Infinity) {
    const inner = Math.min(edges[1], 0);
    edges[0] = inner - Math.max(1, -inner / 4);
    pieces.push(tail(g, edges[0], Math.min(edges[0], -1)));
  }
  if (upper === Infinity) {
    const inner = Math.max(edges[last - 1], 0);
    edges[last] = inner + Math.max(1, inner / 4);
    pieces.push(tail(g, edges[last], Math.max(edges[last], 1)));
  }
  for (let i = 0; i < last; i++) {
    const lowerEnd: End = i === 0 && lower === -Infinity ? 'closed' : 'open';
    const upperEnd: End = i === last - 1 && upper === Infinity ? 'closed' : 'open';
    addStretch(pieces, { g, lower: edges[i], upper: edges[i + 1], lowerEnd, upperEnd, weight }, panels);
  }
  return pieces;
}
