import fc from 'fast-check';
import { ComplexMatrix, ComplexVector, Matrix } from '../../lib/core/index.js';
import { dct, dst, fft, fftInfo, idct, idst, ifft, irfft, rfft } from '../../lib/fft/index.js';
import { native } from '../../lib/fft/native.js';
import { range } from '../support/range.js';
import { runModule } from '../support/run-node.js';
import { sampleMatrix, sampleVector } from '../support/sample.js';

const signal = (n) => new ComplexVector(n, sampleVector(2 * n));

/** Output k by the defining sum. */
function bin({ length: n, data }, k) {
  let [re, im] = [0, 0];
  for (let j = 0; j < n; j++) {
    const angle = (-2 * Math.PI * ((j * k) % n)) / n;
    re += data[2 * j] * Math.cos(angle) - data[2 * j + 1] * Math.sin(angle);
    im += data[2 * j] * Math.sin(angle) + data[2 * j + 1] * Math.cos(angle);
  }
  return [re, im];
}

/** Entry (k, j) of each transform's matrix. */
const KERNELS = {
  dct: [
    (j, k, n) => (j === 0 || j === n - 1 ? 1 : 2) * Math.cos((Math.PI * j * k) / (n - 1)),
    (j, k, n) => 2 * Math.cos((Math.PI * (j + 0.5) * k) / n),
    (j, k, n) => (j === 0 ? 1 : 2) * Math.cos((Math.PI * j * (k + 0.5)) / n),
    (j, k, n) => 2 * Math.cos((Math.PI * (j + 0.5) * (k + 0.5)) / n),
  ],
  dst: [
    (j, k, n) => 2 * Math.sin((Math.PI * (j + 1) * (k + 1)) / (n + 1)),
    (j, k, n) => 2 * Math.sin((Math.PI * (j + 0.5) * (k + 1)) / n),
    (j, k, n) => (j === n - 1 ? 1 : 2) * Math.sin((Math.PI * (j + 1) * (k + 0.5)) / n),
    (j, k, n) => 2 * Math.sin((Math.PI * (j + 0.5) * (k + 0.5)) / n),
  ],
};

const relativeError = (found, wanted) =>
  Math.sqrt(wanted.reduce((sum, x, i) => sum + (found[i] - x) ** 2, 0) / wanted.reduce((sum, x) => sum + x * x, 0));

describe.each([
  ['the best kernels', false],
  ['the portable kernels', true],
])('with %s', (_, portable) => {
  beforeAll(() => native().reset(portable));
  afterAll(() => native().reset(false));

  test('every short length agrees with the defining sum', () => {
    if (portable) expect(fftInfo().kernel).toBe('portable');
    for (const n of range(135, (i) => i + 1)) {
      const [z, x] = [signal(n), sampleVector(n)];
      const spectrum = range(n, (k) => bin(z, k));
      expect(fft(z)).toBeNear(spectrum, 0, 2e-15 * n);
      expect(ifft(new ComplexVector(n, Float64Array.from(spectrum.flat())))).toBeNear(z, 0, 1e-14);
      expect(rfft(x)).toBeNear(
        range((n >> 1) + 1, (k) => bin(ComplexVector.from(x), k)),
        0,
        2e-15 * n,
      );
      expect(irfft(rfft(x), n)).toBeNear(x, 0, 3e-15);
    }
  });

  test.each([452, 1331, 10_007, 113 * 113, 16_385, 3 ** 9, 2 * 10_007, 17 * 19 * 23 * 5, 50_000, 2 ** 17])(
    'length %i',
    (n) => {
      const [z, x] = [signal(n), sampleVector(n)];
      const [full, half] = [fft(z), rfft(x)];
      for (const k of [1, Math.floor(n / 3), n >> 1]) {
        expect(full.get(k)).toBeNear(bin(z, k), 0, 1e-15 * n);
        expect(half.get(k)).toBeNear(bin(ComplexVector.from(x), k), 0, 1e-15 * n);
      }
      expect(relativeError(ifft(full).data, z.data)).toBeLessThan(5 * Number.EPSILON);
      expect(relativeError(irfft(half, n), x)).toBeLessThan(5 * Number.EPSILON);
    },
  );

  describe.each([
    ['dct', dct, idct],
    ['dst', dst, idst],
  ])('%s', (name, forward, inverse) => {
    test.each([1, 2, 3, 4])('type %i is its sum, and is undone under every norm', (type) => {
      for (const n of [1, 2, 3, 4, 5, 8, 15, 38, 74, 75].filter((n) => n > 1 || name + type !== 'dct1')) {
        const x = sampleVector(n);
        const sums = range(n, (k) => x.reduce((sum, value, j) => sum + value * KERNELS[name][type - 1](j, k, n), 0));
        expect(forward(x, { type })).toBeNear(sums, 0, 1e-14 * n);
        for (const norm of ['backward', 'forward', 'ortho']) {
          expect(inverse(forward(x, { type, norm }), { type, norm })).toBeNear(x, 0, 4e-15);
        }
        const q = forward(Matrix.identity(n), { type, norm: 'ortho', axis: 0 });
        expect(inverse(Matrix.identity(n), { type, norm: 'ortho', axis: 1 })).toBeNear(q, 0, 2e-15);
      }
    });
  });

  test('any axis of any shape is the transform of each line, also in place', () => {
    const shapes = fc.array(fc.constantFrom(1, 2, 3, 5, 8, 18, 37), { minLength: 1, maxLength: 3 });
    const ofLine = { fft, ifft, rfft, dct, dst: (x, options) => dst(x, { ...options, type: 1 }) };
    const property = fc.property(shapes, fc.nat(), fc.constantFrom(...Object.keys(ofLine)), (shape, pick, name) => {
      const axis = pick % shape.length;
      const [n, inner] = [shape[axis], shape.slice(axis + 1).reduce((a, b) => a * b, 1)];
      const x = sampleVector(shape.reduce((a, b) => a * b));
      const whole = ofLine[name](x, { shape, axis });
      const entry = (vector, i) => (vector.complex ? vector.get(i) : vector[i]);
      for (const line of [0, pick % (x.length / n), x.length / n - 1]) {
        const [slab, column] = [Math.floor(line / inner), line % inner];
        const wanted = ofLine[name](range(n, (j) => x[(slab * n + j) * inner + column]));
        expect(range(wanted.length, (k) => entry(whole, (slab * wanted.length + k) * inner + column))).toBeNear(
          wanted,
          0,
          1e-13,
        );
      }
      if (name === 'rfft')
        expect(relativeError(irfft(whole, n, { shape: shape.with(axis, (n >> 1) + 1), axis }), x)).toBeLessThan(2e-15);
      else {
        const out = whole.complex ? ComplexVector.from(x) : x;
        expect(ofLine[name](out, { shape, axis, out })).toBe(out);
        expect(relativeError(out.data ?? out, whole.data ?? whole)).toBeLessThan(2e-15);
      }
    });
    fc.assert(property, { seed: 7, numRuns: 150 });
  });

  test.each([
    [150, 130],
    [2100, 5],
  ])('a plane wave on a %i×%i grid has one frequency', (rows, cols) => {
    const angle = (i, j) => 2 * Math.PI * (((7 * i) % rows) / rows + ((2 * j) % cols) / cols);
    const wave = ComplexMatrix.fromFunction(rows, cols, (i, j) => ({
      re: Math.cos(angle(i, j)),
      im: Math.sin(angle(i, j)),
    }));
    const spike = new ComplexMatrix(rows, cols);
    spike.set(7, 2, 1);
    expect(relativeError(fft(wave, { norm: 'forward' }).data, spike.data)).toBeLessThan(2e-15);
    expect(relativeError(ifft(spike, { norm: 'forward' }).data, wave.data)).toBeLessThan(2e-15);
  });
});

test('a real matrix has half the spectrum of a complex one', () => {
  const a = sampleMatrix(6, 9);
  expect(rfft(a)).toBeNear(fft(a).block(0, 0, 6, 5), 0, 1e-14);
  expect(rfft(a, { axis: [1, 0] })).toBeNear(fft(a).block(0, 0, 4, 9), 0, 1e-14);
  const out = new Matrix(6, 9);
  expect(irfft(rfft(a, { norm: 'ortho' }), 9, { norm: 'ortho', out })).toBe(out);
  expect(out).toBeNear(a, 0, 1e-15);
  expect(fft([1, 1, 1, 1], { norm: 'ortho' }).real()).toBeNear([2, 0, 0, 0]);
});

test('out may overlap the input, and a NaN stays in its own line', () => {
  const buffer = sampleVector(300);
  const wanted = dct(buffer.slice(0, 256));
  expect(dct(buffer.subarray(0, 256), { out: buffer.subarray(9, 265) })).toBeNear(wanted);
  const rows = fft(
    [
      [1, NaN, 3],
      [1, 2, 3],
      [0, 0, 0],
      [0, 0, 1],
    ],
    { axis: -1 },
  );
  expect([rows.get(0, 0).re, rows.get(1, 0).re, rows.get(3, 0).re]).toBeNear([NaN, 6, 1]);
});

test('bad arguments are named', () => {
  expect(() => fft([])).toFailWith('ERR_ARGUMENT', /empty/);
  expect(() => fft([1, 2, 3], { shape: [2, 2] })).toFailWith('ERR_ARGUMENT', /shape/);
  expect(() => fft([1, 2], { shape: [] })).toFailWith('ERR_ARGUMENT', /shape/);
  expect(() => fft([[1, 2]], { axis: 2 })).toFailWith('ERR_ARGUMENT', /axis/);
  expect(() => fft([[1, 2]], { axis: [1, -1] })).toFailWith('ERR_ARGUMENT', /repeat/);
  expect(() => fft([1, 2], { out: new Float64Array(4) })).toFailWith('ERR_ARGUMENT', /ComplexVector/);
  expect(() => fft([1, 2], { out: new ComplexVector(3) })).toFailWith('ERR_ARGUMENT', /length 2/);
  expect(() => rfft(signal(4))).toFailWith('ERR_ARGUMENT', /real/);
  expect(() => irfft(signal(4), 9)).toFailWith('ERR_ARGUMENT', /5 frequencies/);
  expect(() => dct([1], { type: 1 })).toFailWith('ERR_ARGUMENT', /two or more/);
  const short = new Float64Array(4);
  expect(() => native().transform(0, false, false, 1, 1, 8, 1, short, short, false)).toFailWith('ERR_ARGUMENT');
});

test('the plan cache is bounded', () => {
  for (let n = 200; n < 260; n++) fft(signal(n));
  expect(fftInfo().plans).toBe(32);
  native().reset(false);
  expect(fftInfo()).toMatchObject({ plans: 0, bytes: 0 });
});

test('threads transform at the same time', () => {
  const output = runModule(`
    import { once } from 'node:events';
    import { Worker } from 'node:worker_threads';
    const code = \`import('householder/fft').then(({ rfft, irfft }) => {
      let worst = 0;
      for (let n = 500; n < 700; n++) {
        const x = Float64Array.from({ length: n }, (_, i) => Math.sin(i * i));
        irfft(rfft(x), n).forEach((value, i) => (worst = Math.max(worst, Math.abs(value - x[i]))));
      }
      require('node:worker_threads').parentPort.postMessage(worst < 1e-14);
    })\`;
    const runs = [0, 1, 2].map(() => once(new Worker(code, { eval: true, execArgv: [] }), 'message'));
    console.log((await Promise.all(runs)).join());`);
  expect(output).toBe('true,true,true');
});
