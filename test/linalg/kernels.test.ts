import { ComplexVector } from '../../lib/core/index.js';
import { BandLu } from '../../lib/linalg/kernels/band-lu.js';
import { DenseLu } from '../../lib/linalg/kernels/lu.js';
import { bothFields, expectSolution } from '../support/linear-algebra.js';
import { sampleMatrix } from '../support/sample.js';

function expectSolves(kernel, a) {
  const b = sampleMatrix(a.rows, 1, { complex: kernel.complex });
  const x = b.data.slice();
  expect(kernel.factor()).toBe(true);
  kernel.solve(x);
  expectSolution(a, kernel.complex ? new ComplexVector(a.rows, x) : x, b);
  for (const bad of [0, NaN]) {
    kernel.data.fill(bad);
    expect(kernel.factor()).toBe(false);
  }
}

test.each(bothFields([1, 2, 7, 14, 15, 40]))('DenseLu of order %i, complex: %s', (n, complex) => {
  const a = sampleMatrix(n, n, { complex });
  const kernel = new DenseLu(n, complex);
  kernel.data.set(a.data);
  expectSolves(kernel, a);
});

test.each(
  bothFields([
    [0, 0],
    [1, 1],
    [3, 1],
    [1, 4],
    [9, 8],
  ]),
)('BandLu of widths %i and %i, complex: %s', (lower, upper, complex) => {
  const n = 25;
  const kernel = new BandLu(n, lower, upper, complex);
  const a = sampleMatrix(n, n, { complex }).map((entry, i, j) => {
    if (i - j > lower || j - i > upper) return 0;
    kernel.data.set(complex ? [entry.re, entry.im] : [entry], kernel.indexOf(i, j) * (complex ? 2 : 1));
    return entry;
  });
  expectSolves(kernel, a);
});
