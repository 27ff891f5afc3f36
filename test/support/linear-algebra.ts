// Plain-loop matrix arithmetic, by which the results of LAPACK are judged.
import { ComplexMatrix, ComplexVector, Matrix } from '../../lib/core/index.js';
import { sampleMatrix } from './sample.js';

export const EPS = Number.EPSILON;

/** Any matrix, or a vector as one column, made complex. */
function widen(a) {
  if (a.rows !== undefined || a[0]?.length !== undefined) return ComplexMatrix.from(a);
  return new ComplexMatrix(a.length, 1, ComplexVector.from(a).data);
}

const narrow = (a, complex) => (complex ? a : a.real());

export function product(a, b, ...more) {
  const [x, y] = [widen(a), widen(b)];
  expect(x.cols).toBe(y.rows);
  const c = new ComplexMatrix(x.rows, y.cols);
  for (let i = 0; i < x.rows; i++) {
    for (let k = 0; k < x.cols; k++) {
      const [re, im] = [x.data[2 * (i * x.cols + k)], x.data[2 * (i * x.cols + k) + 1]];
      for (let j = 0, from = 2 * k * y.cols, to = 2 * i * y.cols; j < y.cols; j++, from += 2, to += 2) {
        c.data[to] += re * y.data[from] - im * y.data[from + 1];
        c.data[to + 1] += re * y.data[from + 1] + im * y.data[from];
      }
    }
  }
  const result = narrow(c, a.complex || b.complex);
  return more.length > 0 ? product(result, ...more) : result;
}

export const adjoint = (a) => (a.complex ? a.adjoint() : a.transpose());
export const diagonal = (values) => (values.complex ? ComplexMatrix : Matrix).diagonal(values);
export const largest = (a) => widen(a).data.reduce((most, x) => Math.max(most, Math.abs(x)), 0);

/** The matrices agree to a modest multiple of n · ε · scale, as a backward stable method promises. */
export function expectClose(actual, expected, scale = largest(expected)) {
  const [x, y] = [widen(actual), widen(expected)];
  expect([x.rows, x.cols]).toEqual([y.rows, y.cols]);
  expect(largest(x.subtract(y))).toBeLessThanOrEqual(30 * Math.max(x.rows, x.cols, 2) * EPS * scale);
}

export const expectOrthonormal = (q) => expectClose(product(adjoint(q), q), Matrix.identity(q.cols));

export const expectSolution = (a, x, b) => expectClose(product(a, x), b, largest(a) * largest(x));

/** A Hermitian matrix with `shift` added to its diagonal. */
export function sampleHermitian(n, { complex = false, shift = 0, seed = n } = {}) {
  const a = sampleMatrix(n, n, { complex, seed });
  return a.add(adjoint(a)).add(Matrix.identity(n).scale(shift));
}

export const sampleDefinite = (n, options) => sampleHermitian(n, { ...options, shift: 6 * Math.sqrt(n) });

/** Each case for real and for complex matrices, as rows for `test.each`. */
export const bothFields = (cases) => [false, true].flatMap((complex) => cases.map((item) => [item, complex].flat()));
