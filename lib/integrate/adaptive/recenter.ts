// A singularity at a point c other than 0. There a node c + d is rounded by far more than d is, and extrapolation
// magnifies the noise that results. So the distance d becomes the variable, and the integrand at c + d is interpolated
// between the two doubles on either side. That gains nothing if its own arithmetic rounds x again, as 1 − x² does.
import type { Panel } from './panel.js';
import { type Integrand, type Piece, spacingAt } from './piece.js';

/** The integrand's noise is measured at this share of the width from the end, over steps of this share of that. */
const NOISE_DISTANCE = 2 ** -10;
const NOISE_STEP = 7.3e-5;
/** Fourth differences must stay below this share of what a move by one spacing does to the integrand. */
const QUIET = 1 / 8;

/** d ↦ g(end + inward · d), as if the sum were exact. */
function byDistance(piece: Piece, end: number, inward: number): Integrand {
  return (distance) => {
    const near = end + inward * distance;
    const reached = inward * (near - end);
    const value = piece.g(near);
    if (reached === distance) return value;
    const far = near + inward * Math.sign(distance - reached) * spacingAt(piece, near);
    const other = piece.g(far);
    // In the logarithms of distance and value, a power is a straight line.
    const share = Math.log1p((distance - reached) / reached) / Math.log1p((inward * (far - near)) / reached);
    return other / value > 0 ? value * Math.pow(other / value, share) : value + share * (other - value);
  };
}

function isQuiet(g: Integrand, width: number, spacing: number): boolean {
  const distance = NOISE_DISTANCE * width;
  let values = Array.from({ length: 8 }, (_, k) => g(distance * (1 + k * NOISE_STEP)));
  const allowed = (QUIET * Math.abs(values[0]) * spacing) / distance;
  for (let order = 0; order < 4; order++) values = values.slice(1).map((value, k) => value - values[k]);
  return values.every((difference) => Math.abs(difference) <= allowed);
}

/** The half of a piece beside one end, in terms of the distance from that end, if that is of any use. */
function recenteredHalf(piece: Piece, end: number, middle: number): Piece | undefined {
  const inward = Math.sign(middle - end);
  const width = Math.abs(middle - end);
  const g = byDistance(piece, end, inward);
  if (end === 0 || !isQuiet(g, width, spacingAt(piece, end))) return undefined;
  const toX = (distance: number): number => end + inward * distance;
  return { g, lower: 0, upper: width, lowerEnd: 'open', upperEnd: 'closed', toX, origin: end, hasExactNodes: true };
}

/** New pieces for a subdivision whose `stuck` panels could not be refined, or undefined if none of them would gain. */
export function recenter(panels: readonly Panel[], stuck: readonly Panel[]): Piece[] | undefined {
  const pieces = [...new Set(panels.map((panel) => panel.piece))].flatMap((piece): Piece[] => {
    if (piece.toX ?? piece.weight ?? piece.origin ?? piece.cancellation) return [piece];
    const { lower, upper } = piece;
    const middle = lower / 2 + upper / 2;
    const isStuckAt = (end: 'atLower' | 'atUpper'): boolean =>
      stuck.some((panel) => panel.piece === piece && Number.isNaN(panel[end]));
    const below = isStuckAt('atLower') ? recenteredHalf(piece, lower, middle) : undefined;
    const above = isStuckAt('atUpper') ? recenteredHalf(piece, upper, middle) : undefined;
    if (!below && !above) return [piece];
    return [
      below ?? { ...piece, upper: middle, upperEnd: 'closed' },
      above ?? { ...piece, lower: middle, lowerEnd: 'closed' },
    ];
  });
  return pieces.some((piece) => piece.hasExactNodes) ? pieces : undefined;
}
