// Linear programs that several tests share.
import { range } from './range.js';
import { sampler } from './sample.js';

/** Chvátal's diet problem, the example of NAG H02BFF, H02BUF and H02BZF. */
export const DIET = {
  name: 'DIET',
  objectiveName: 'COST',
  columnNames: ['OATMEAL', 'CHICKEN', 'EGGS', 'MILK', 'PIE', 'BACON'],
  rowNames: ['ENERGY', 'PROTEIN', 'CALCIUM'],
  objective: [3, 24, 13, 9, 20, 19],
  matrix: [
    [110, 205, 160, 160, 420, 260],
    [4, 32, 13, 8, 4, 14],
    [2, 12, 54, 285, 22, 80],
  ],
  rowLower: [2000, 55, 800],
  upper: [4, 3, 2, 8, 2, 2],
};

/** Cornuéjols and Dawande's market split, with slacks: easy to satisfy, and slow to finish. */
export function marketSplit(m = 4, n = 30) {
  const next = sampler(1);
  const weights = range(m, () => range(n, () => Math.floor(50 + 50 * next())));
  const halves = weights.map((row) => Math.floor(row.reduce((a, b) => a + b) / 2));
  const isChoice = range(n + 2 * m, (j) => j < n);
  return {
    objective: isChoice.map((flag) => (flag ? 0 : 1)),
    matrix: weights.map((row, i) => [...row, ...range(2 * m, (k) => (k >> 1 === i ? (-1) ** k : 0))]),
    rowLower: halves,
    rowUpper: halves,
    upper: isChoice.map((flag) => (flag ? 1 : Infinity)),
    integer: isChoice,
  };
}
