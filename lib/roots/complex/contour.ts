// The argument principle without a derivative. log f is followed round the boundary in pieces short enough to leave
// no doubt about its branch; its net change counts the zeros, and its moments, integrated by parts, give their power
// sums (Delves and Lyness, Math. Comp. 21 (1967) 543-560).
import { Complex } from '../../core/complex.js';
import { EPSILON } from '../../core/float.js';
import type { Arc, Region } from './region.js';

/** log f on any branch; not finite where f is zero or not finite. */
export type Logarithm = (z: Complex) => Complex;

/** log f may change by this much over a piece, and differ by a tenth of it from what its end slopes predict. */
const MAX_CHANGE = 0.6;

/** Slopes are differenced over this share of a piece. */
const SLOPE_STEP = 1e-3;

/** Pieces shorter than this many spacings of the doubles cannot be differenced. */
const SHORTEST_PIECE = 1e4 * EPSILON;

/** The five-point Gauss-Legendre rule on [−1, 1], as [node, weight]. */
function gaussRule(): number[][] {
  const pairs = [-1, 1].map((sign) => [
    Math.sqrt(5 + sign * 2 * Math.sqrt(10 / 7)) / 3,
    (322 - sign * 13 * Math.sqrt(70)) / 900,
  ]);
  return [[0, 128 / 225], ...pairs, ...pairs.map(([node, weight]) => [-node, weight])];
}

interface Knot {
  readonly t: number;
  readonly log: Complex;
  /** d log f / dt, and the step that it was differenced over. */
  readonly slope: Complex;
  readonly step: number;
}

/** `log` is the continuous logarithm at the start. */
interface Piece {
  readonly arc: Arc;
  readonly from: number;
  readonly to: number;
  readonly log: Complex;
}

/** a − b, with the imaginary part brought within ±π. */
function difference(a: Complex, b: Complex): Complex {
  const turn = a.im - b.im;
  return new Complex(a.re - b.re, turn - 2 * Math.PI * Math.round(turn / (2 * Math.PI)));
}

export class Contour {
  /** Zeros less poles. */
  count = 0;
  /** Where log f could not be followed, if anywhere; then nothing else is valid. */
  obstacle: Complex | undefined;
  readonly #logOf: Logarithm;
  readonly #region: Region;
  readonly #pieces: Piece[] = [];
  #total = new Complex(0);

  constructor(logOf: Logarithm, region: Region, maxPieces = Infinity) {
    this.#logOf = logOf;
    this.#region = region;
    for (const arc of region.arcs) this.obstacle ??= this.#follow(arc, maxPieces);
    this.count = Math.round(this.#total.im / (2 * Math.PI)) || 0;
  }

  #knot(arc: Arc, t: number, length: number): Knot {
    const step = (t < 0.5 ? SLOPE_STEP : -SLOPE_STEP) * length;
    const log = this.#logOf(arc.at(t));
    return { t, log, slope: difference(this.#logOf(arc.at(t + step)), log).divide(step), step: Math.abs(step) };
  }

  #follow(arc: Arc, maxPieces: number): Complex | undefined {
    const ahead = Array.from({ length: arc.pieces + 1 }, (_, k) => this.#knot(arc, 1 - k / arc.pieces, 1 / arc.pieces));
    for (let here = ahead.pop(), next = ahead.pop(); here && next; next = ahead.pop()) {
      const length = next.t - here.t;
      if (here.step > 10 * SLOPE_STEP * length) here = this.#knot(arc, here.t, length);
      if (next.step > 10 * SLOPE_STEP * length) next = this.#knot(arc, next.t, length);
      const change = difference(next.log, here.log);
      const mismatch = change.subtract(here.slope.add(next.slope).multiply(length / 2)).abs();
      if (Math.max(here.slope.abs(), next.slope.abs()) * length <= MAX_CHANGE && mismatch <= MAX_CHANGE / 10) {
        this.#pieces.push({ arc, from: here.t, to: next.t, log: here.log });
        this.#total = this.#total.add(change);
        here = next;
        continue;
      }
      const z = arc.at(here.t);
      const isTooShort = length < SHORTEST_PIECE * Math.max(1, z.abs() / arc.velocity(here.t).abs());
      if (isTooShort || !(here.log.abs() < Infinity) || this.#pieces.length > maxPieces) return z;
      ahead.push(next, this.#knot(arc, here.t + length / 2, length / 2));
    }
    return undefined;
  }

  /** Σ uᵖ over the zeros less the poles, for p from 0 to `order`, where u = (z − origin) / unit. */
  powerSums(order: number, origin = this.#region.center, unit = this.#region.radius): Complex[] {
    const toUnit = (z: Complex): Complex => z.subtract(origin).divide(unit);
    const integrals = Array.from({ length: order + 1 }, () => new Complex(0));
    const rule = gaussRule();
    let [previous, unwound] = [this.#pieces[0].log, new Complex(0)];
    for (const { arc, from, to, log } of this.#pieces) {
      [previous, unwound] = [log, unwound.add(difference(log, previous))];
      // High powers turn quickly, so they get more points.
      const parts = Math.ceil(((to - from) * arc.pieces * order) / 2);
      const half = (to - from) / parts / 2;
      for (let part = 0; part < parts; part++) {
        for (const [node, weight] of rule) {
          const t = from + half * (2 * part + 1 + node);
          const z = arc.at(t);
          let term = unwound
            .add(difference(this.#logOf(z), log))
            .multiply(arc.velocity(t))
            .multiply((weight * half) / unit);
          for (let p = 1; p <= order; p++, term = term.multiply(toUnit(z))) integrals[p] = integrals[p].add(term);
        }
      }
    }
    const start = toUnit(this.#region.arcs[0].at(0));
    let power = new Complex(this.count);
    return integrals.map((integral, p) => {
      if (p > 0) power = power.multiply(start);
      return power.add(integral.multiply({ re: 0, im: p / (2 * Math.PI) }));
    });
  }
}
