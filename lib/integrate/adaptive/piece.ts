// A piece of a range of integration, in a variable t of its own. Limits, break points and weights all reduce to pieces.
import { EPSILON } from '../../core/float.js';

export type Integrand = (x: number) => number;

/** A factor of the integrand that is known analytically. */
export interface PanelWeight {
  at(t: number): number;
  /**
   * Fills `out[k]` with the integral over [lower, upper] of the weight times the Legendre polynomial Pₖ of that panel.
   * Returns false instead where the weight is smooth enough to be sampled.
   */
  moments(lower: number, upper: number, out: number[]): boolean;
}

/** One end of a piece: an open end may be singular and is never evaluated; a closed one is a cut of our own. */
export type End = 'open' | 'closed';

export interface Piece {
  readonly g: Integrand;
  readonly lower: number;
  readonly upper: number;
  readonly lowerEnd: End;
  readonly upperEnd: End;
  readonly weight?: PanelWeight;
  /** The caller's x at t, where they differ. */
  readonly toX?: (t: number) => number;
  /** A number that g adds to t, and which therefore limits the resolution in t. */
  readonly origin?: number;
  /** Whether g makes up for the rounding of that sum. */
  readonly hasExactNodes?: boolean;
  /** The rounding error of an integral over [lower, upper] that comes from cancellation inside g. */
  readonly cancellation?: (lower: number, upper: number) => number;
}

/** Nearer to zero than this, the reciprocal of t and the weights of a panel approach overflow and underflow. */
const LEAST_SPACING = 1e-300;

/** About the distance from t to the next number that the piece's integrand can tell from it. */
export function spacingAt(piece: Piece, t: number): number {
  return Math.max(EPSILON * (Math.abs(t) + Math.abs(piece.origin ?? 0)), LEAST_SPACING);
}

/** Whether the piece's lower end stands for infinity. */
export function isTail({ toX, lower }: Piece): boolean {
  return toX !== undefined && !Number.isFinite(toX(lower));
}

/** The whole integrand at t, weight included. */
export function weightedAt({ g, weight }: Piece, t: number): number {
  return weight ? g(t) * weight.at(t) : g(t);
}
