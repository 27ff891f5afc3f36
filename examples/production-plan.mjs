// When should a factory run, if each run has a set-up cost and stock costs money to hold? A mixed-integer program.
import { Matrix } from 'householder';
import { solveLinearProgram } from 'householder/optimize';
import { plotData } from 'householder/plot';
import { savePicture } from './picture.mjs';

const demand = [60, 40, 90, 130, 50, 30, 110, 160, 70, 40, 100, 120];
const [setUpCost, holdingCost, capacity] = [300, 2, 220];

// The variables are the amount made, the closing stock and whether the line runs, each for every month.
const n = demand.length;
const [made, stock, runs] = [0, n, 2 * n];
const monthly = (...values) => values.flatMap((value) => Array(n).fill(value));
const matrix = Matrix.zeros(2 * n, 3 * n);
for (let month = 0; month < n; month++) {
  // Opening stock + made − closing stock = demand.
  if (month > 0) matrix.set(month, stock + month - 1, 1);
  matrix.set(month, made + month, 1);
  matrix.set(month, stock + month, -1);
  // Made ≤ capacity if the line runs, and 0 if not.
  matrix.set(n + month, made + month, 1);
  matrix.set(n + month, runs + month, -capacity);
}

const { status, x, value } = await solveLinearProgram({
  objective: monthly(0, holdingCost, setUpCost),
  matrix,
  rowLower: [...demand, ...monthly(-Infinity)],
  rowUpper: [...demand, ...monthly(0)],
  upper: monthly(Infinity, Infinity, 1),
  integer: monthly(false, false, true),
});

const over = (first) => x.slice(first, first + n).map(Math.round);
console.log(`${status} cost: ${Math.round(value)}, against ${n * setUpCost} for a run every month`);
console.log(`make: ${over(made).join(' ')}`);

const months = demand.map((_, month) => month + 1);
savePicture('production-plan', () =>
  plotData(
    [
      { x: months, y: over(stock), label: 'closing stock', style: 'area' },
      { x: months, y: over(made), label: 'made', style: 'both' },
      { x: months, y: demand, label: 'demand', style: 'dashed' },
    ],
    { title: 'The cheapest production plan', xLabel: 'month', yLabel: 'units' },
  ),
);
