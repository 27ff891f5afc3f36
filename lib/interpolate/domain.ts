// The interval on which an interpolant is known, and the rule for points beyond it.
import { oneOf } from '../core/check.js';
import { ArgumentError } from '../core/errors.js';
import { EPSILON } from '../core/float.js';

/**
 * What an interpolant does beyond its data: `'throw'` an `ArgumentError`, `'extrapolate'` its end pieces, `'clamp'`
 * to the value at the nearer end, give `'zero'` or `'nan'`, or repeat itself (`'periodic'`). A point that misses the
 * data by rounding alone counts as inside.
 */
export type Outside = 'throw' | 'extrapolate' | 'clamp' | 'zero' | 'nan' | 'periodic';

/** The option that every interpolant takes. */
export interface OutsideOptions {
  /** What to do beyond the data; `'throw'` by default. */
  outside?: Outside;
}

export const checkOutside = oneOf('throw', 'extrapolate', 'clamp', 'zero', 'nan', 'periodic');

export const OUTSIDE_OPTIONS = { outside: checkOutside };

/** Enough for a point computed as a + (b − a) · i / n to count as inside [a, b]. */
export const ROUNDING_SLACK = 4 * EPSILON;

/** Receives the parts into which {@link Domain.cover} splits an integral. */
export interface IntegralParts {
  /** Adds `weight` times the integral from `a` to `b`, where a < b. */
  interval(a: number, b: number, weight: number): void;
  /** Adds `weight` times the value at `x`. */
  point(x: number, weight: number): void;
}

export class Domain {
  declare readonly lower: number;
  declare readonly upper: number;
  declare readonly outside: Outside;

  constructor(lower: number, upper: number, outside: Outside) {
    this.lower = lower;
    this.upper = upper;
    this.outside = outside;
  }

  /** The point at which to evaluate in place of `x`, or NaN if the answer is {@link filler}. */
  place(where: string, x: number): number {
    return x >= this.lower && x <= this.upper ? x : this.#placeBeyond(where, x);
  }

  /** The value at a point that has no place. */
  filler(x: number): number {
    return this.outside === 'zero' && !Number.isNaN(x) ? 0 : NaN;
  }

  /** The rule that a derivative follows. */
  differentiated(order: number): Outside {
    return order > 0 && this.outside === 'clamp' ? 'zero' : this.outside;
  }

  /** The rule that an antiderivative follows. That of a clamped or periodic function continues by none of ours. */
  integrated(): Outside {
    const { outside } = this;
    return outside === 'zero' ? 'clamp' : outside === 'clamp' || outside === 'periodic' ? 'throw' : outside;
  }

  /** Splits the integral between the finite limits `a` and `b` into parts. Returns false if the integral is NaN. */
  cover(where: string, a: number, b: number, parts: IntegralParts): boolean {
    const { lower, upper, outside } = this;
    const span = (from: number, to: number, weight: number): void => {
      if (from < to) parts.interval(from, to, weight);
      else if (to < from) parts.interval(to, from, -weight);
    };
    const clamp = (x: number): number => Math.min(Math.max(x, lower), upper);
    const [from, to] = [a, b].map((x) => (outside === 'zero' ? clamp(x) : this.place(where, x)));
    if (Number.isNaN(from) || Number.isNaN(to)) return false;
    span(from, to, 1);
    if (outside === 'periodic') {
      const turns = Math.round((b - to - (a - from)) / (upper - lower));
      if (turns !== 0) span(lower, upper, turns);
    } else if (outside === 'clamp') {
      parts.point(lower, Math.min(b, lower) - Math.min(a, lower));
      parts.point(upper, Math.max(b, upper) - Math.max(a, upper));
    }
    return true;
  }

  #placeBeyond(where: string, x: number): number {
    const { lower, upper, outside } = this;
    if (Number.isNaN(x)) return NaN;
    if (outside === 'extrapolate') return Number.isFinite(x) ? x : NaN;
    if (outside === 'periodic') {
      const phase = (x - lower) % (upper - lower);
      return phase < 0 ? upper + phase : lower + phase;
    }
    const end = x < lower ? lower : upper;
    const slack = ROUNDING_SLACK * Math.max(Math.abs(lower), Math.abs(upper));
    if (outside === 'clamp' || Math.abs(x - end) <= slack) return end;
    if (outside !== 'throw') return NaN;
    throw new ArgumentError(
      `${where}: ${x} is ${x < lower ? 'below' : 'above'} the data's range [${lower}, ${upper}]; ` +
        `the option outside chooses another response, such as 'extrapolate'`,
    );
  }
}
