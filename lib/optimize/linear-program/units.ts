// Natural units for a program. HiGHS has absolute tolerances and drops tiny entries, so data far from 1 would be solved
// wrongly. The units are powers of two that roughly minimise the squared logarithms of the data (Curtis and Reid, 1972).
import { scaleByPowerOfTwo } from '../../core/float.js';
import { type Csr, rowIndicesOf, withValues } from '../../sparse/csr/storage.js';
import { scaleMatrix } from '../../sparse/direct/scaling.js';
import type { Program } from './program.js';

/** The typical size of each row's value, of each column, and of the objective. */
export interface Units {
  rows: Float64Array;
  columns: Float64Array;
  objective: number;
}

const MAX_SWEEPS = 12;
/** The units are rounded to powers of two, so a sweep that moves no logarithm by this much is the last. */
const SETTLED = 1 / 32;
/** Costs and bounds say less about a column than its entries do: many are penalties, or stand for infinity. */
const WEAK = 1 / 16;
const LARGEST_EXPONENT = 500;

/** The range of data that the tolerances of HiGHS suit. */
const SMALLEST_MODERATE = 1e-3;
const LARGEST_MODERATE = 1e7;

const hasSize = (value: number): boolean => value !== 0 && Number.isFinite(value);
const logSize = (value: number): number => (hasSize(value) ? Math.log2(Math.abs(value)) : NaN);

const fits = (value: number): boolean =>
  !hasSize(value) || (Math.abs(value) >= SMALLEST_MODERATE && Math.abs(value) <= LARGEST_MODERATE);

export const hasModerateMatrix = ({ matrix }: Program): boolean => matrix.values.every(fits);

export function isModerate({ objective, matrix, hessian, rowLower, rowUpper, lower, upper }: Program): boolean {
  return [objective, matrix.values, hessian.values, rowLower, rowUpper, lower, upper].every((data) => data.every(fits));
}

export function plainUnits({ matrix }: Program): Units {
  return { rows: new Float64Array(matrix.rows).fill(1), columns: new Float64Array(matrix.cols).fill(1), objective: 1 };
}

/** The logarithm of the smaller limit of each pair that has a size, or NaN. */
function logLimits(lower: Float64Array, upper: Float64Array): Float64Array {
  return lower.map((low, k) => logSize(Math.min(Math.abs(low) || Infinity, Math.abs(upper[k]) || Infinity)));
}

/** Where smaller data exists, a huge limit may stand for infinity and a huge cost for a ban, so they set no unit. */
function ignoreHuge(...groups: Float64Array[]): void {
  const huge = Math.log2(LARGEST_MODERATE);
  if (!groups.some((logs) => logs.some((log) => log <= huge))) return;
  for (const logs of groups) logs.set(logs.map((log) => (log > huge ? NaN : log)));
}

/** The lower quartile of the entries that are not NaN: it is small data that tolerances swallow. Infinity if none. */
function lowerQuartile(logs: Float64Array): number {
  const known = logs.filter((value) => !Number.isNaN(value)).sort();
  return known.length > 0 ? known[known.length >> 2] : Infinity;
}

/** Weighted means of the estimates of several unknowns. */
class Means {
  readonly #sums: Float64Array;
  readonly #weights: Float64Array;

  constructor(length: number) {
    this.#sums = new Float64Array(length);
    this.#weights = new Float64Array(length);
  }

  add(index: number, estimate: number, weight: number): void {
    if (Number.isNaN(estimate)) return;
    this.#sums[index] += weight * estimate;
    this.#weights[index] += weight;
  }

  /** Adds an estimate for each entry k of a matrix: of unknown own[k], as others[other[k]] + sign · entries[k]. */
  addEntries(own: Int32Array, other: Int32Array, others: Float64Array, sign: number, entries: Float64Array): void {
    const sums = this.#sums;
    const weights = this.#weights;
    for (let k = 0; k < entries.length; k++) {
      if (Number.isNaN(entries[k])) continue;
      sums[own[k]] += others[other[k]] + sign * entries[k];
      weights[own[k]]++;
    }
  }

  values(): Float64Array {
    return this.#sums.map((sum, k) => sum / this.#weights[k] || 0);
  }
}

const isSettled = (logs: Float64Array, before: Float64Array): boolean =>
  logs.every((log, k) => Math.abs(log - before[k]) < SETTLED);
const finiteOrZero = (value: number): number => (Number.isFinite(value) ? value : 0);
const toUnit = (log: number): number =>
  scaleByPowerOfTwo(1, Math.round(Math.max(-LARGEST_EXPONENT, Math.min(LARGEST_EXPONENT, log))));

/** Fits the units by alternating between rows and columns. An integer column keeps the unit 1. */
export function findUnits(program: Program): Units {
  const { matrix, hessian, integer } = program;
  const [rowOf, columnOf] = [rowIndicesOf(matrix), matrix.columnIndices];
  const [entries, costs] = [matrix.values.map(logSize), program.objective.map(logSize)];
  const curvatures = new Float64Array(matrix.cols).fill(NaN);
  rowIndicesOf(hessian).forEach((j, k) => {
    if (hessian.columnIndices[k] === j) curvatures[j] = logSize(hessian.values[k]);
  });
  const [limits, bounds] = [logLimits(program.rowLower, program.rowUpper), logLimits(program.lower, program.upper)];
  ignoreHuge(limits, bounds);
  ignoreHuge(costs);
  let rows: Float64Array = new Float64Array(matrix.rows);
  let columns: Float64Array = new Float64Array(matrix.cols);
  const objectiveUnit = (): number =>
    finiteOrZero(
      lowerQuartile(costs.map((cost, j) => (Number.isNaN(cost) ? curvatures[j] + columns[j] : cost) + columns[j])),
    );

  for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
    const [rowsBefore, columnsBefore] = [rows, columns];
    const [ofRows, ofColumns, objective] = [new Means(matrix.rows), new Means(matrix.cols), objectiveUnit()];
    ofRows.addEntries(rowOf, columnOf, columns, 1, entries);
    limits.forEach((limit, i) => ofRows.add(i, limit, 1));
    rows = ofRows.values();
    ofColumns.addEntries(columnOf, rowOf, rows, -1, entries);
    for (let j = 0; j < matrix.cols; j++) {
      ofColumns.add(j, bounds[j], WEAK);
      ofColumns.add(j, objective - costs[j], WEAK);
      ofColumns.add(j, (objective - curvatures[j]) / 2, 1);
    }
    columns = ofColumns.values().map((log, j) => (integer[j] ? 0 : log));
    if (!integer.includes(1)) {
      // Moving all the units together leaves the matrix alone, so the sweeps would find that move only slowly.
      const shift = finiteOrZero(
        Math.min(
          lowerQuartile(limits.map((log, i) => log - rows[i])),
          lowerQuartile(bounds.map((log, j) => log - columns[j])),
        ),
      );
      [rows, columns] = [rows.map((log) => log + shift), columns.map((log) => log + shift)];
    }
    if (isSettled(rows, rowsBefore) && isSettled(columns, columnsBefore)) break;
  }
  return { rows: rows.map(toUnit), columns: columns.map(toUnit), objective: toUnit(objectiveUnit()) };
}

function scaled(a: Csr, rows: Float64Array, columns: Float64Array): Csr {
  return withValues(a, scaleMatrix(a, { rows, columns }, new Float64Array(a.values.length)));
}

/** The same program, measured in `units`. No rounding occurs. A negative unit of the objective reverses its sense. */
export function inUnits(program: Program, { rows, columns, objective }: Units): Program {
  return {
    ...program,
    objective: program.objective.map((cost, j) => cost * (columns[j] / objective)),
    matrix: scaled(
      program.matrix,
      rows.map((unit) => 1 / unit),
      columns,
    ),
    hessian: scaled(
      program.hessian,
      columns.map((unit) => unit / objective),
      columns,
    ),
    rowLower: program.rowLower.map((limit, i) => limit / rows[i]),
    rowUpper: program.rowUpper.map((limit, i) => limit / rows[i]),
    lower: program.lower.map((bound, j) => bound / columns[j]),
    upper: program.upper.map((bound, j) => bound / columns[j]),
    offset: program.offset / objective,
  };
}
