// Richardson extrapolation of difference quotients over a geometric sequence of steps (after Ridders, Adv. Eng.
// Software 4, 1982), with a running bound on rounding and a test that the function is smooth at the steps used.
import { type Rounded, extendRichardson } from '../core/extrapolation.js';
import { EPSILON } from '../core/float.js';

/** Between successive steps. It is far from any small fraction, so that a periodic function cannot alias. */
const STEP_RATIO = 1.7724538509055159;
/** The most eliminations in one estimate. */
const DEPTH = 7;
/** An estimate counts only if its error is this small beside the function's own rate of variation. */
const RESOLUTION = 1e-3;
/** The steps tried beyond the best estimate, in case what looks like noise is structure at a finer scale. */
const PATIENCE = 16;
/** The steps after which an unresolved function is taken to vary on the scale of |x|. */
const LONG_SEARCH = 40;

/** What to differentiate, and where f may be evaluated. */
export interface Sweep {
  readonly f: (x: number) => number;
  readonly x: number;
  /** f(x), which is finite. */
  readonly center: number;
  readonly order: number;
  /** 0 for central differences; 1 or −1 to stay above or below x. */
  readonly side: number;
  readonly firstStep: number;
  /** The relative error of the values of f. */
  readonly noise: number;
  /** Whether an estimate is good enough to end the sweep. */
  readonly suffices: (value: number, error: number) => boolean;
  /** Whether two more evaluations are allowed. */
  readonly mayEvaluate: () => boolean;
}

export interface Estimate {
  value: number;
  error: number;
  /** Whether f was smooth at the steps used, without which `error` is only a guess. */
  resolved: boolean;
  /** Whether rounding outweighed truncation even from the first step, so that a longer one would do better. */
  flat?: boolean;
}

/** A row of Neville's tableau: entry j has had j error terms eliminated. */
type Row = readonly Rounded[];

/** One step's samples, and the rows of the derivative and of the next higher one. */
interface Level {
  readonly step: number;
  readonly offsets: number[];
  readonly rises: number[];
  /** The absolute error of a value of f. */
  readonly noise: number;
  /** The largest |f(x + h) − f(x)| / h^order up to this step. */
  readonly rate: number;
  row?: Row;
  nextRow?: Row;
}

/** order! times the divided difference on the finest samples, with a bound on its rounding error. */
function quotient(levels: readonly Level[], order: number, central: boolean): Rounded | undefined {
  const count = central ? Math.ceil(order / 2) : order;
  if (levels.length < count) return undefined;
  const used = levels.slice(-count);
  const offsets = used.flatMap((level) => level.offsets);
  const rises = used.flatMap((level) => level.rises);
  if (offsets.length === order) offsets.push(0);
  const noise = Math.max(...used.map((level) => level.noise));
  let value = 0;
  let rounding = 0;
  for (let p = 0; p <= order; p++) {
    let term = rises[p] ?? 0;
    let bound = noise;
    for (let q = 0, factor = 1; q <= order; q++) {
      if (q === p) continue;
      const weight = factor++ / (offsets[p] - offsets[q]);
      term *= weight;
      bound *= Math.abs(weight);
    }
    value += term;
    rounding += bound;
  }
  return { value, rounding };
}

function extendTableau(levels: readonly Level[], order: number, central: boolean, above?: Row): Row | undefined {
  const first = quotient(levels, order, central);
  if (!first) return undefined;
  const last = levels.length - 1;
  const fall = (k: number): number => {
    const ratio = levels[last - k - 1].step / levels[last].step;
    return central ? ratio * ratio : ratio;
  };
  return extendRichardson(above ?? [], first, fall, DEPTH);
}

/** Samples f at one more step. Returns false if it is not finite there. */
function addLevel(levels: Level[], { f, x, center, order, side, noise }: Sweep, step: number): boolean {
  const points = side === 0 ? [x + step, x - step] : [x + side * step];
  const rises = points.map((point) => f(point) - center);
  const rise = Math.max(...rises.map(Math.abs));
  if (!Number.isFinite(rise)) return false;
  const above = levels.at(-1);
  const level: Level = {
    step,
    offsets: points.map((point) => point - x),
    rises,
    // The second term is for the rounding of the argument inside f.
    noise: noise * (Math.abs(center) + rise) + EPSILON * (Math.abs(x) / step) * rise,
    rate: Math.max(above?.rate ?? 0, rise / Math.pow(step, order)),
  };
  levels.push(level);
  level.row = extendTableau(levels, order, side === 0, above?.row);
  // Central differences of one parity are blind to a kink or a spike at x, which those of the other reveal.
  level.nextRow = side === 0 ? extendTableau(levels, order + 1, true, above?.nextRow) : undefined;
  return true;
}

/** The best estimate of the last row but one, judged against the rows on both sides. */
function judge(levels: readonly Level[], { order, side }: Sweep): Estimate | undefined {
  const k = levels.length - 2;
  if (k < 1) return undefined;
  const { row, nextRow, step } = levels[k];
  const [above, below] = [levels[k - 1].row, levels[k + 1].row];
  const nextBelow = levels[k + 1].nextRow;
  if (!row || !above || !below) return undefined;
  let best: Estimate | undefined;
  for (let j = 1; j < row.length; j++) {
    const value = row[j].value;
    let change = Math.max(Math.abs(value - above[j - 1].value), Math.abs(value - below[j].value));
    if (nextRow && nextBelow) {
      const column = Math.min(j, nextRow.length - 1);
      const drift = Math.abs(nextRow[column].value - nextBelow[column].value) - nextBelow[column].rounding;
      change = Math.max(change, drift * step);
    }
    const error = change + row[j].rounding;
    const widest = k - j - (side === 0 ? Math.ceil(order / 2) : order) + 1;
    const flat = widest === 0 && change <= below[j].rounding;
    const estimate = { value, error, flat, resolved: error <= RESOLUTION * levels[widest].rate || flat };
    if (Number.isFinite(error) && (!best || isBetter(estimate, best))) best = estimate;
  }
  return best;
}

export function isBetter(a: Estimate, b: Estimate): boolean {
  return a.resolved === b.resolved ? a.error < b.error : a.resolved;
}

/** Shortens the step until rounding takes over, and returns the best estimate met. */
export function extrapolate(sweep: Sweep): Estimate {
  const size = Math.abs(sweep.x);
  let best: Estimate = { value: NaN, error: Infinity, resolved: false };
  let levels: Level[] = [];
  let sinceBest = 0;
  for (let target = sweep.firstStep; sweep.mayEvaluate();) {
    // Rounded so that x ± step are exact, where that is possible.
    const step = size + target - size;
    if (!(step > 4 * EPSILON * size)) break;
    const finite = addLevel(levels, sweep, step);
    target /= finite ? STEP_RATIO : STEP_RATIO * STEP_RATIO * STEP_RATIO;
    const lost = !best.resolved && levels.length > LONG_SEARCH && size > 0 && target > size;
    if (!finite || lost) {
      if (size > 0) target = Math.min(target, size / 2);
      levels = [];
      continue;
    }
    const estimate = judge(levels, sweep);
    const { row, rises } = levels[levels.length - 1];
    // Where f has shrunk to a single value, its rounding would pass for a derivative of exactly zero.
    if (best.resolved && rises.every((rise) => rise === 0)) break;
    if (estimate && isBetter(estimate, best)) {
      best = estimate;
      sinceBest = 0;
    }
    if (!best.resolved) continue;
    if (sweep.suffices(best.value, best.error) || ++sinceBest > PATIENCE) break;
    if (row && row[0].rounding >= best.error) break;
    if (best.error <= EPSILON * Math.max(Math.abs(best.value), EPSILON * levels[0].rate)) break;
  }
  return best;
}
