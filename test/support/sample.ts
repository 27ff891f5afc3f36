// Reproducible test data that owes nothing to the code under test.
import { ComplexMatrix, Matrix } from '../../lib/core/index.js';

/** A function that gives numbers in (−1, 1), from Park and Miller's generator. */
export function sampler(seed = 1) {
  let state = 20_011 + 7919 * seed;
  return () => (state = (state * 48_271) % 2_147_483_647) / 1_073_741_823.5 - 1;
}

export const sampleVector = (length, seed = length) => Float64Array.from({ length }, sampler(seed));

export function sampleMatrix(rows, cols, { complex = false, seed = 1000 * rows + cols } = {}) {
  const data = sampleVector(rows * cols * (complex ? 2 : 1), seed);
  return complex ? new ComplexMatrix(rows, cols, data) : new Matrix(rows, cols, data);
}
