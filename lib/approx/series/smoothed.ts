// Sums a series under a smooth cut-off, Σ aₖ w(k/n), for n = 16, 32, … The cut-off removes every oscillating part of the
// remainder faster than any power of n. By the Euler–Maclaurin formula, each power of k in the rest leaves one power of
// n, which is a geometric sequence as n doubles, and can be extrapolated whatever its exponent.
import { hypot } from '../../core/complex.js';
import { EPSILON } from '../../core/float.js';
import { creep, latestRates, sumToCome } from '../../core/geometric-tail.js';
import { erfc } from '../../special/error/erf.js';
import { type Allowance, HUGE, LONGEST_GAP, PartialSum, type Tail } from './partial-sum.js';
import { type Estimate, Richardson } from './transforms.js';

const FIRST_CUT = 16;

/** The first cut-off, and the four doublings that an estimate needs, take this many terms for each that is skipped. */
const OFFSET_ROOM = 16 * FIRST_CUT;

/** Fewer terms than this may not show a slowly decaying part beneath a faster one. */
const FEWEST_TERMS = 1024;

/** w(t) = erfc(STEEPNESS · (t − ½)) / 2 is 1 and 0 to rounding at t = 0 and 1. */
const STEEPNESS = 12;

/** Terms that are lost in the sum end it once they have been so for this share of all the terms. */
const NEGLIGIBLE_SHARE = 1 / 8;
const FEWEST_NEGLIGIBLE = 8;

/** An extrapolation is believed only if its error is below this share of what it adds. */
const CONVINCING = 1e-3;

/** The rate at which the changes fall counts as steady within this. */
const RISE = 0.005;

/** Richardson's estimates count only if their change falls by this factor. */
const RAPID = 8;

/** A sum within this many ε of the partial sums is zero. */
const ZERO_LEVEL = 1024;

export interface Smoothed {
  tail: Tail;
  /** The terms that were evaluated, up to any that overflowed. */
  terms: number[];
  hasOverflowed: boolean;
  /** The value of the next term, if it was not finite. */
  fault?: number;
}

/** The sum under the cut-off at the last term, and its rounding error if those of the terms are independent. */
function cutOff(terms: readonly number[], offset: number): Estimate {
  const sum = new PartialSum();
  let noise = 0;
  terms.forEach((term, k) => {
    const weighted = (term * erfc(STEEPNESS * ((k + offset) / (terms.length + offset) - 0.5))) / 2;
    sum.add(weighted);
    noise = hypot(noise, weighted);
  });
  return { value: sum.value, rounding: 2 * EPSILON * (noise + Math.abs(sum.value)) };
}

/** The sums under successive cut-offs, and their limit. */
class Ladder {
  value = NaN;
  error = Infinity;
  #sum = NaN;
  readonly #richardson = new Richardson((index) => Math.pow(2, -index));
  /** Richardson's estimates, latest first. */
  readonly #estimates: number[] = [];
  readonly #changes: number[] = [];
  readonly #doubts: number[] = [];

  add({ value, rounding }: Estimate): void {
    const change = value - this.#sum;
    this.value = this.#sum = value;
    this.error = Infinity;
    const estimate = this.#richardson.next(value);
    this.#estimates.unshift(estimate.value);
    if (Number.isNaN(change)) return;
    // Changes that were still growing have a formal limit too, which is not the sum.
    if (Math.abs(change) >= Math.abs(this.#changes.at(-1) ?? Infinity)) this.#changes.length = this.#doubts.length = 0;
    this.#changes.push(change);
    this.#doubts.push(rounding);
    if (Math.abs(change) <= 2 * rounding) this.error = Math.abs(change) + rounding;
    else if (this.#changes.length < 4) return;
    else if (this.#hidesGrowth(rounding))
      for (const list of [this.#changes, this.#doubts]) list.splice(0, list.length - 2);
    else {
      this.#extrapolate(change, rounding);
      this.#tryWholePowers(4 * estimate.rounding + rounding);
    }
  }

  /**
   * Whether a part of the sums grows beneath one that decays, as for cos(kx)/k² while kx is small. Extrapolation would
   * remove both without complaint. Aitken's estimates are free of the decaying part, so they move ever faster.
   */
  #hidesGrowth(rounding: number): boolean {
    const [first, second, third, last] = this.#changes.slice(-4);
    const rest = (before: number, change: number): number => change * (change / (before - change));
    const earlier = third + rest(second, third) - rest(first, second);
    const latest = last + rest(third, last) - rest(second, third);
    const gain = 1 / (1 - last / third);
    return latest / earlier >= 1 && Math.abs(latest) > 8 * rounding * gain * gain;
  }

  /** Rational terms leave whole powers of n. Knowing them halves the sums that are needed, and shows as a rapid approach. */
  #tryWholePowers(rounding: number): void {
    const [latest, older, oldest] = this.#estimates;
    const [step, before] = [Math.abs(latest - older), Math.abs(older - oldest)];
    const error = 3 * step + before / (RAPID * RAPID) + rounding;
    if (step > before / RAPID + rounding || !(error < this.error)) return;
    if (error < CONVINCING * Math.abs(latest - this.#sum)) [this.value, this.error] = [latest, error];
  }

  #extrapolate(change: number, rounding: number): void {
    const rates = latestRates(this.#changes);
    const [rate, earlier] = rates;
    const bound = Math.max(Math.abs(rate), Math.abs(earlier), 0.5);
    // A rate that rises, and not steadily, is a slower part of the terms coming into view.
    const slowing = creep(rates) || (rate > earlier + RISE ? 1 : 0);
    // The last change may be small by chance, so the one before it keeps a say.
    const size = Math.abs(change / rate) * Math.max(Math.abs(rate), Math.abs(earlier));
    this.error = rounding + (3 * size * bound) / ((1 - bound) * (1 - slowing));
    if (!(rate > 0 && earlier > 0)) return;
    const { sum, error } = sumToCome(this.#changes, this.#doubts, rate);
    if (sum / change > 0 && error < CONVINCING * Math.abs(sum)) {
      this.value += sum;
      this.error = error + rounding;
    } else if (rate < earlier && earlier < rates[2] && earlier - rate < rates[2] - earlier) {
      // The rate is settling from above, so the geometric sum at the latest one is too much, and nothing is too little.
      const most = (change * rate) / (1 - rate);
      this.value += most;
      this.error = Math.abs(most) + rounding;
    }
  }
}

/** Sums term(first), term(first + 1), … within `budget` terms. It stops at a term that is not finite. */
export function sumSmoothly(term: (k: number) => number, first: number, budget: number, allowed: Allowance): Smoothed {
  const terms: number[] = [];
  // Measured from k = 0, a power of k leaves one power of n, and not a series of them.
  const offset = first > 0 && first < budget / OFFSET_ROOM ? first : 0;
  const [partial, ladder] = [new PartialSum(), new Ladder()];
  const finish = (tail: Tail, hasOverflowed = false, fault?: number): Smoothed => ({
    tail,
    terms,
    hasOverflowed,
    fault,
  });
  const unfinished = (): Tail => ({ value: ladder.value || partial.value, error: ladder.error, converged: false });
  for (let cut = FIRST_CUT * Math.max(offset, 1), zeros = 0, negligible = 0; terms.length < budget;) {
    const step = term(first + terms.length);
    if (!Number.isFinite(step)) return finish(unfinished(), true, step);
    const count = terms.push(step);
    partial.add(step);
    if (partial.largest > HUGE) return finish(unfinished(), true);
    zeros = step === 0 && partial.largest > 0 ? zeros + 1 : 0;
    if (step !== 0) negligible = count * Math.abs(step) < EPSILON * Math.abs(partial.value) ? negligible + 1 : 0;
    if (zeros === LONGEST_GAP || negligible > Math.max(FEWEST_NEGLIGIBLE, NEGLIGIBLE_SHARE * count)) {
      return finish({ value: partial.value, error: 2 * EPSILON * partial.largest, converged: true });
    }
    if (count + offset < cut) continue;
    cut *= 2;
    if (partial.largest > 0) ladder.add(cutOff(terms, offset));
    const { value, error } = ladder;
    const isMet = error <= allowed(value) || Math.max(error, Math.abs(value)) <= ZERO_LEVEL * EPSILON * partial.largest;
    if (isMet && (count + offset >= FEWEST_TERMS || cut - offset > budget))
      return finish({ value, error, converged: true });
  }
  return finish(partial.largest > 0 ? unfinished() : { value: 0, error: 0, converged: budget >= LONGEST_GAP });
}
