import { ComplexVector } from '../../lib/core/index.js';
import {
  convolve,
  correlate,
  fftFrequencies,
  fftShift,
  ifftShift,
  nextFastLength,
  rfftFrequencies,
} from '../../lib/fft/index.js';
import { range } from '../support/range.js';
import { sampleVector } from '../support/sample.js';

describe.each(['direct', 'fft'])('by the %s method', (method) => {
  test('each mode keeps its part', () => {
    const [a, b] = [
      [1, 2, 3, 4],
      [1, 0, 10],
    ];
    expect(convolve(a, b, { method })).toBeNear([1, 2, 13, 24, 30, 40], 0, 1e-13);
    expect(convolve(a, b, { method, mode: 'same' })).toBeNear([2, 13, 24, 30], 0, 1e-13);
    expect(convolve(b, a, { method, mode: 'valid' })).toBeNear([13, 24], 0, 1e-13);
    expect(convolve(a, b, { method, mode: 'circular' })).toBeNear([31, 42, 13, 24], 0, 1e-13);
    expect(correlate(a, b, { method })).toBeNear([10, 20, 31, 42, 3, 4], 0, 1e-13);
    expect(correlate(a, b, { method, mode: 'circular' })).toBeNear([31, 42, 13, 24], 0, 1e-13);
    expect(correlate([1, 2, 3], [0, 1, 0], { method, mode: 'circular' })).toBeNear([2, 3, 1], 0, 1e-13);
  });

  test('complex correlation conjugates its second argument', () => {
    const i = { re: 0, im: 1 };
    expect(convolve([1, i], [2, i], { method })).toBeNear([2, 0, 0, 3, -1, 0], 0, 1e-14);
    expect(correlate([1, 2], [3, i], { method })).toBeNear([0, -1, 3, -2, 6, 0], 0, 1e-14);
  });

  test('matrices', () => {
    const [a, b] = [
      [
        [1, 2],
        [3, 4],
      ],
      [
        [1, 0],
        [0, 10],
      ],
    ];
    expect(convolve(a, b, { method })).toBeNear(
      [
        [1, 2, 0],
        [3, 14, 20],
        [0, 30, 40],
      ],
      0,
      1e-13,
    );
    expect(correlate(a, b, { method, mode: 'valid' })).toBeNear([[41]], 0, 1e-13);
    expect(convolve(a, b, { method, mode: 'circular' })).toBeNear(
      [
        [41, 32],
        [23, 14],
      ],
      0,
      1e-13,
    );
  });

  test('extreme sizes neither overflow nor underflow', () => {
    expect(convolve([1e308, 1e308], [1e-308, 1e-308], { method })).toBeNear([1, 2, 1], 1e-14);
  });
});

test('overlapping blocks agree with the plain sum', () => {
  for (const wrap of [(x) => x, (x) => new ComplexVector(x.length / 2, x)]) {
    const [a, b] = [wrap(sampleVector(12_000)), wrap(sampleVector(90))];
    expect(convolve(a, b)).toBeNear(convolve(a, b, { method: 'direct' }), 0, 1e-13);
  }
});

test('convolution refuses what it cannot do', () => {
  expect(() => convolve([1, NaN], [1])).toFailWith('ERR_ARGUMENT', /a\[1\]/);
  expect(() => convolve([[1]], [[Infinity]])).toFailWith('ERR_ARGUMENT', /b\[0\]\[0\]/);
  expect(() => convolve([[1]], [1])).toFailWith('ERR_ARGUMENT', /both/);
  expect(() => convolve([[1, 2]], [[1], [2]], { mode: 'valid' })).toFailWith('ERR_ARGUMENT', /inside/);
});

test('frequencies and shifts', () => {
  expect(fftFrequencies(5, { spacing: 0.1 })).toBeNear([0, 2, 4, -4, -2]);
  expect(rfftFrequencies(5, { spacing: 0.1 })).toBeNear([0, 2, 4]);
  expect(fftShift(fftFrequencies(4))).toBeNear([-0.5, -0.25, 0, 0.25]);
  expect(
    fftShift([
      [0, 1, 2],
      [3, 4, 5],
    ]),
  ).toBeNear([
    [5, 3, 4],
    [2, 0, 1],
  ]);
  expect(ifftShift(ComplexVector.from([1, 2, 3]))).toBeNear([2, 0, 3, 0, 1, 0]);
  expect(ifftShift(fftShift(range(15), { shape: [3, 5], axis: 0 }), { shape: [3, 5], axis: 0 })).toBeNear(range(15));
  expect([1, 7, 1009, 10_007].map(nextFastLength)).toEqual([1, 8, 1024, 10_125]);
});
