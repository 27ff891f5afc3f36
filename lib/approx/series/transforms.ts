// Sequence transformations (Weniger, Comput. Phys. Rep. 10, 1989). Each takes one member at a time, with the step that
// led to it, and gives its estimate of the limit together with the rounding error that it has magnified.
import { extendEpsilon, extendRichardson } from '../../core/extrapolation.js';
import { EPSILON } from '../../core/float.js';

export interface Estimate {
  value: number;
  rounding: number;
}

export interface Transform {
  /** `step` is the member less the one before, known to full relative accuracy if it is a term of a series. */
  next(member: number, step: number): Estimate;
}

/** Euler's transformation, as repeated averaging of neighbouring members. It suits alternating series. */
export class Euler implements Transform {
  readonly #means: number[] = [];
  #largest = 0;

  next(member: number): Estimate {
    const means = this.#means;
    let mean = member;
    for (let k = 0; k < means.length; k++) {
      const older = means[k];
      means[k] = mean;
      mean = (mean + older) / 2;
    }
    means.push(mean);
    this.#largest = Math.max(this.#largest, Math.abs(member));
    // Averaging the last two thirds is best for terms that decay slowly (van Wijngaarden).
    return { value: means[Math.floor((2 * (means.length - 1)) / 3)], rounding: 2 * EPSILON * this.#largest };
  }
}

/** Wynn's epsilon algorithm. It is exact for a sum of geometric sequences, and gives the Padé table of a power series. */
export class Wynn implements Transform {
  /** The newest antidiagonals of the table, and of one whose members are disturbed by their rounding. */
  readonly #diagonals: number[][] = [[], []];
  #count = 0;

  next(member: number): Estimate {
    const noise = EPSILON * Math.abs(member) * Math.sin(++this.#count * this.#count);
    const [value, disturbed] = this.#diagonals.map((older, which) => {
      const diagonal = extendEpsilon(older, member + 2 * which * noise);
      this.#diagonals[which] = diagonal;
      return diagonal[(diagonal.length - 1) & ~1];
    });
    return { value, rounding: Math.abs(value - disturbed) + 2 * EPSILON * Math.abs(member) };
  }
}

/** Levin's u transformation, whose model of the remainder is n · stepₙ times a series in 1/n. */
export class Levin implements Transform {
  readonly #members: number[] = [];
  readonly #steps: number[] = [];

  next(member: number, step: number): Estimate {
    const count = this.#members.push(member);
    this.#steps.push(step);
    // Beyond this order only rounding grows, so the oldest members are left out.
    const order = Math.min(count - 1, 24);
    let [top, bottom, size] = [0, 0, 0];
    for (let j = 0, binomial = 1; j <= order; binomial *= (j - order) / (j + 1), j++) {
      const i = count - 1 - j;
      const weight = binomial * Math.pow((i + 1) / count, order - 2) * (step / this.#steps[i]);
      top += weight * (this.#members[i] - member);
      bottom += weight;
      size += Math.abs(weight * this.#members[i]);
    }
    return { value: member + top / bottom, rounding: (EPSILON * size) / Math.abs(bottom) };
  }
}

/** Richardson's extrapolation: the value at 0 of the polynomial through the members at the given abscissae. */
export class Richardson implements Transform {
  readonly #abscissa: (index: number) => number;
  #row: Estimate[] = [];

  constructor(abscissa: (index: number) => number) {
    this.#abscissa = abscissa;
  }

  next(member: number): Estimate {
    const last = this.#row.length;
    const fall = (k: number): number => this.#abscissa(last - 1 - k) / this.#abscissa(last);
    this.#row = extendRichardson(this.#row, { value: member, rounding: EPSILON * Math.abs(member) }, fall);
    return this.#row[last];
  }
}

/** Follows a transformation's estimates, and keeps the one that agrees best with the two before it. */
export class BestEstimate {
  value = NaN;
  error = Infinity;
  /** How many estimates have come since the best. */
  age = 0;
  #previous = [NaN, NaN];

  /** `doubt` is any further error that the caller knows of. */
  add({ value, rounding }: Estimate, doubt = 0): void {
    const change = doubt + Math.abs(value - this.#previous[0]) + Math.abs(this.#previous[0] - this.#previous[1]);
    this.#previous = [value, this.#previous[0]];
    this.age++;
    if (this.error === Infinity && Number.isFinite(value)) this.value = value;
    if (!(change + rounding < this.error)) return;
    this.value = value;
    this.error = change + rounding;
    this.age = 0;
  }

  /** Forgets the best so far, which later members have shown to be premature. */
  discard(): void {
    this.error = Infinity;
  }
}
