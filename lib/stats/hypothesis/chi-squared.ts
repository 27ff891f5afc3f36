// Pearson's chi-squared tests of counts.
import { checkPositive, checkSize, invalid } from '../../core/check.js';
import { type MatrixLike, toFiniteMatrix } from '../../core/matrix.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { type VectorLike, checkLength } from '../../core/vector-input.js';
import { toWeights } from '../../random/weights.js';
import { gammaQ } from '../../special/incomplete/gamma.js';
import { sumOfProducts } from '../descriptive/centering.js';

/** Options of {@link chiSquaredTest}. */
export interface ChiSquaredOptions {
  /** The expected counts, or numbers in proportion to them: they are scaled to the observed total. Equal by default. */
  expected?: VectorLike;
  /** How many parameters, besides the total, were fitted to these counts; 0 by default. */
  fitted?: number;
}

/** What the chi-squared tests return. */
export interface ChiSquaredResult {
  /** Σ (observed − expected)²/expected. */
  statistic: number;
  /** Those of the chi-squared distribution with which it is compared. */
  degreesOfFreedom: number;
  /** The probability of a statistic at least as large. */
  pValue: number;
  /** The least expected count. Below about 5, the p-value is only rough. */
  leastExpected: number;
}

const OPTIONS = { expected: toWeights, fitted: checkSize } satisfies OptionChecks<ChiSquaredOptions>;

function compare(
  where: string,
  observed: Float64Array,
  expected: Float64Array,
  degreesOfFreedom: number,
): ChiSquaredResult {
  if (degreesOfFreedom < 1) throw invalid(where, 'the degrees of freedom', '1 or more', degreesOfFreedom);
  const statistic = expected.reduce((sum, e, i) => sum + (observed[i] - e) * ((observed[i] - e) / e), 0);
  const leastExpected = expected.reduce((least, e) => Math.min(least, e));
  return { statistic, degreesOfFreedom, pValue: gammaQ(degreesOfFreedom / 2, statistic / 2), leastExpected };
}

/**
 * Pearson's test of how well counts fit their expected proportions.
 *
 * @throws `ArgumentError` for a negative count, an expected count of 0, or no degrees of freedom.
 * @example
 * chiSquaredTest([315, 108, 101, 32], { expected: [9, 3, 3, 1] }).pValue; // Mendel's peas, 0.925
 */
export function chiSquaredTest(observed: VectorLike, options?: ChiSquaredOptions): ChiSquaredResult {
  const where = 'chiSquaredTest';
  const counts = toWeights(where, 'observed', observed);
  const { expected = counts.map(() => 1), fitted = 0 } = checkOptions(where, options, OPTIONS);
  checkLength(where, 'expected', expected, counts.length);
  const [total, norm] = [sumOfProducts(counts), sumOfProducts(expected)];
  const scaled = expected.map((e, i) => (checkPositive(where, `expected[${i}]`, e) / norm) * total);
  return compare(where, counts, scaled, counts.length - 1 - fitted);
}

/**
 * Pearson's test of whether the rows and columns of a table of counts are independent, with no continuity correction.
 * With two rows, it tests whether two unweighted histograms have the same shape. Empty rows and columns are left out.
 *
 * @throws `ArgumentError` for a negative count, or fewer than two rows or columns with counts.
 * @example
 * contingencyTest([[30, 10], [20, 40]]).pValue; // 4.46e-5
 */
export function contingencyTest(table: MatrixLike): ChiSquaredResult {
  const where = 'contingencyTest';
  const counts = toFiniteMatrix(where, 'table', table);
  const total = sumOfProducts(toWeights(where, 'table', counts.data));
  const margins = (length: number, line: (i: number) => Float64Array): { index: number; sum: number }[] =>
    Array.from({ length }, (_, index) => ({ index, sum: sumOfProducts(line(index)) })).filter(({ sum }) => sum > 0);
  const [rows, cols] = [margins(counts.rows, (i) => counts.row(i)), margins(counts.cols, (j) => counts.column(j))];
  const observed = Float64Array.from(rows.flatMap((row) => cols.map((col) => counts.get(row.index, col.index))));
  const expected = Float64Array.from(rows.flatMap((row) => cols.map((col) => (row.sum / total) * col.sum)));
  return compare(where, observed, expected, (rows.length - 1) * (cols.length - 1));
}
