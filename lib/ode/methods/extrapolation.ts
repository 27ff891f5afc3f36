// Gragg-Bulirsch-Stoer extrapolation of the smoothed midpoint rule, with variable order. Row r takes 4r + 2 substeps,
// the sequence that allows Hairer and Ostermann's dense output (Hairer, Nørsett and Wanner, Solving Ordinary
// Differential Equations I, §II.9).
import { weightedNorm } from '../../core/weighted-norm.js';
import { ExplicitIntegrator } from './integrator.js';
import type { StepPolynomial } from './step-polynomial.js';
import { type Control, type ExplicitSystem, copy, vectors } from './system.js';

const ROWS = 8;
const substeps = (row: number): number => 4 * row + 2;
/** The evaluations in a step that ends with this row. */
const cost = (row: number): number => 2 * (row + 1) * (row + 1) + 1;

/** The highest derivative at the midpoint that a step ending with this row matches in its interpolant. */
const derivativesOf = (row: number): number => 2 * row - 1;
const MAX_DERIVATIVES = 2 * ROWS - 3;

/** The error that the next step aims at, in units of the tolerance. */
const TARGET = 0.4;
const MIN_FACTOR = 0.1;
const MAX_FACTOR = 4;

/** The estimate for the interpolant is that of one a degree lower, and may exceed the tolerance by this much. */
const INTERPOLATION_SLACK = 4;

/** Adds entry `row` to an Aitken-Neville table in h² that began with row `first`. The limit is left in table[first]. */
function extrapolate(table: Float64Array[], first: number, row: number): void {
  for (let r = row; r > first; r--) {
    const ratio = substeps(row) / substeps(r - 1);
    const weight = 1 / (ratio * ratio - 1);
    const finer = table[r];
    const coarser = table[r - 1];
    for (let i = 0; i < finer.length; i++) coarser[i] = finer[i] + weight * (finer[i] - coarser[i]);
  }
}

/** A rational step that differs from the polynomial one by more than this factor is near a pole, and gives way to it. */
const POLE_GUARD = 4;

/** The same by Bulirsch and Stoer's diagonal rational functions (Numer. Math. 8, 1966), from row 0. */
function extrapolateRationally(table: Float64Array[], row: number): void {
  for (let i = 0; i < table[0].length; i++) {
    let before = 0;
    for (let r = row; r > 0; r--) {
      const ratio = substeps(row) / substeps(r - 1);
      const finer = table[r][i];
      const coarser = table[r - 1][i];
      const polynomial = ratio * ratio - 1;
      const rational = (ratio * ratio * (coarser - before)) / (finer - before) - 1;
      const isSound = rational * POLE_GUARD > polynomial && rational < POLE_GUARD * polynomial;
      table[r - 1][i] = finer + (finer - coarser) / (isSound ? rational : polynomial);
      before = coarser;
    }
  }
}

export class Extrapolation extends ExplicitIntegrator {
  /** The table of changes in y over the step: working with changes keeps rounding errors small. */
  readonly #table: Float64Array[];
  /** The slopes at the substeps of the present row. */
  readonly #slopes: Float64Array[];
  /** For each m, the table of the m-th Taylor coefficient in θ at the midpoint. */
  readonly #taylor: Float64Array[][];
  /** The four coefficients that complete the interpolant. */
  readonly #closing: Float64Array[];
  readonly #older: Float64Array;
  readonly #newer: Float64Array;
  readonly #work: Float64Array;
  /** The step that each row's error suggests, as a multiple of the present one. */
  readonly #factors = new Float64Array(ROWS);

  readonly #isRational: boolean;

  constructor(system: ExplicitSystem, control: Control, isRational: boolean) {
    super(system, control, MAX_DERIVATIVES + 4);
    this.#isRational = isRational;
    const { where, size } = system;
    this.#table = vectors(where, ROWS, size);
    this.#slopes = vectors(where, substeps(ROWS - 1) + 1, size);
    this.#taylor = Array.from({ length: MAX_DERIVATIVES + 1 }, () => vectors(where, ROWS, size));
    this.#closing = vectors(where, 4, size);
    [this.#older, this.#newer, this.#work] = vectors(where, 3, size);
  }

  get stabilityLimit(): number {
    return 1.5 + 0.75 * this.order;
  }

  protected chooseFirstStep(): number {
    return this.probeFirstStep(this.system, 6);
  }

  protected forget(): void {
    const digits = -Math.log10(this.control.rtol[0]);
    this.order = this.nextOrder = 2 * Math.max(3, Math.min(ROWS - 1, Math.round(0.4 * digits + 1)));
  }

  /** Accepts the first of the rows around the planned one that meets the tolerance. */
  protected attempt(): boolean {
    const h = this.state.tNew - this.state.t;
    const planned = this.nextOrder / 2 - 1;

    this.#addRow(0, h);
    for (let row = 1; ; row++) {
      this.#addRow(row, h);
      const error = this.#estimate();
      if (!(error < Infinity)) return this.reject('not-finite');
      this.#factors[row] = Math.pow(TARGET / error, 1 / (2 * row + 1));
      if (row < planned - 1) continue;
      if (error <= 1) return this.#finish(row, planned, h, error);
      // Each further row can be expected to divide the error by the square of its number of substeps over the first's.
      let hope = 1;
      for (let r = row + 1; r <= planned + 1; r++) hope *= (2 * r + 1) * (2 * r + 1);
      if (error > hope && row >= planned) {
        const next = this.#cheaper(planned);
        this.nextOrder = 2 * next + 2;
        return this.reject('error', Math.max(MIN_FACTOR, Math.min(this.#factors[next], 0.8)));
      }
    }
  }

  protected interpolate(polynomial: StepPolynomial, h: number): void {
    const highest = derivativesOf(this.order / 2 - 1);
    polynomial.begin(this.state.tPrevious, h, highest + 4);
    for (let m = 0; m <= highest; m++) polynomial.data.set(this.#coefficient(m), polynomial.term(m, 0.5));
    for (let j = 0; j < 4; j++) polynomial.data.set(this.#closing[j], polynomial.term(highest + 1 + j, j & 1));
    const constant = polynomial.term(0, 0.5);
    for (let i = 0; i < this.size; i++) polynomial.data[constant + i] += this.yPrevious[i];
  }

  #addRow(row: number, h: number): void {
    const { t, y } = this.state;
    const { size, system } = this;

    const count = substeps(row);
    const small = h / count;
    const slopes = this.#slopes;
    const older = this.#older;
    const newer = this.#newer;
    const work = this.#work;
    copy(this.slope, slopes[0]);
    for (let i = 0; i < size; i++) {
      older[i] = 0;
      newer[i] = small * slopes[0][i];
    }
    for (let s = 1; ; s++) {
      const slope = slopes[s];
      if (2 * s === count) copy(newer, this.#taylor[0][row]);
      for (let i = 0; i < size; i++) work[i] = y[i] + newer[i];
      system.consume(s === count ? this.state.tNew : t + s * small, work, slope);
      if (s === count) break;
      for (let i = 0; i < size; i++) {
        const next = older[i] + 2 * small * slope[i];
        older[i] = newer[i];
        newer[i] = next;
      }
    }
    const entry = this.#table[row];
    for (let i = 0; i < size; i++) entry[i] = 0.5 * (older[i] + newer[i] + small * slopes[count][i]);
    if (this.#isRational) extrapolateRationally(this.#table, row);
    else extrapolate(this.#table, 0, row);
    this.#addDerivatives(row, h);
  }

  /** Central differences of the slopes, taken in place, give the derivatives at the midpoint. */
  #addDerivatives(row: number, h: number): void {
    const slopes = this.#slopes;
    const half = substeps(row) / 2;
    extrapolate(this.#taylor[0], 0, row);
    for (let m = 1, scale = h; m <= Math.min(half + 1, MAX_DERIVATIVES); scale *= half / ++m) {
      const entry = this.#taylor[m][row];
      const middle = slopes[half - m + 1];
      for (let i = 0; i < entry.length; i++) entry[i] = scale * middle[i];
      extrapolate(this.#taylor[m], (m - 1) >> 1, row);
      for (let s = 0; s <= 2 * (half - m); s++) {
        const low = slopes[s];
        const high = slopes[s + 2];
        for (let i = 0; i < low.length; i++) low[i] = high[i] - low[i];
      }
    }
  }

  #coefficient(m: number): Float64Array {
    return this.#taylor[m][Math.max(m - 1, 0) >> 1];
  }

  #estimate(): number {
    const best = this.#table[0];
    const second = this.#table[1];
    for (let i = 0; i < this.size; i++) {
      this.yNew[i] = this.y[i] + best[i];
      this.#work[i] = best[i] - second[i];
    }
    this.control.weigh(this.y, this.yNew, this.weights);
    return weightedNorm(this.#work, this.weights);
  }

  #finish(row: number, planned: number, h: number, error: number): boolean {
    if (!this.evaluateEnd()) return this.reject('not-finite');
    // The interpolant is checked even if nobody wants it: every row can make the same error at a jump in f.
    const highest = derivativesOf(row);
    const roughness = this.#closeInterpolant(highest, h) / INTERPOLATION_SLACK;
    const allowed = 0.9 * Math.pow(roughness, -1 / (highest + 4));
    if (!(roughness <= 1)) return this.reject('error', allowed > MIN_FACTOR ? allowed : MIN_FACTOR);
    const limit = Math.min(allowed, this.state.failures > 0 ? 1 : MAX_FACTOR);
    let next = this.#cheaper(row);
    let factor = this.#factors[next];
    const isGaining = row === 1 || this.#workOf(row) < 0.9 * this.#workOf(row - 1);
    if (next === row && row <= planned && row < ROWS - 2 && isGaining && this.state.failures === 0) {
      factor *= cost(++next) / cost(row);
    }
    this.order = 2 * row + 2;
    this.nextOrder = 2 * Math.min(next, ROWS - 2) + 2;
    this.state.nextStep = Math.abs(h) * Math.max(MIN_FACTOR, Math.min(factor, limit));
    this.state.errorNorm = error;
    return true;
  }

  /** Evaluations per unit of time, were steps to end with this row. */
  #workOf(row: number): number {
    return cost(row) / Math.min(this.#factors[row], MAX_FACTOR);
  }

  #cheaper(row: number): number {
    return row > 1 && this.#workOf(row - 1) < 0.8 * this.#workOf(row) ? row - 1 : row;
  }

  /** Makes the Taylor polynomial at the midpoint meet the values and slopes at both ends. Returns its error. */
  #closeInterpolant(highest: number, h: number): number {
    const closing = this.#closing;
    for (let i = 0; i < this.size; i++) {
      let left = 0;
      let leftSlope = h * this.slope[i];
      let right = this.#table[0][i];
      let rightSlope = h * this.slopeNew[i];
      for (let m = 0; m <= highest; m++) {
        const coefficient = this.#coefficient(m)[i];
        left = -2 * (left - coefficient);
        leftSlope = -2 * (leftSlope - left);
        right = 2 * (right - coefficient);
        rightSlope = 2 * (rightSlope - right);
      }
      closing[0][i] = left;
      closing[1][i] = right - left;
      closing[2][i] = right - left - leftSlope;
      closing[3][i] = leftSlope + rightSlope - 2 * (right - left);
    }
    // The last term is a multiple of θ²(1 − θ)²(θ − ½)^highest, whose peak this is.
    const degree = highest + 4;
    const peak = Math.pow(highest / (4 * degree), highest / 2) / (degree * degree);
    return peak * weightedNorm(closing[3], this.weights);
  }
}
