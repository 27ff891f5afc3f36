import { Complex } from '../../lib/core/index.js';
import {
  complexRootSteps,
  complexZeros,
  countZeros,
  findComplexRoot,
  findComplexRoots,
  scanQuadrants,
  zeroPowerSums,
} from '../../lib/roots/index.js';
import { sampler } from '../support/sample.js';

const c = (re, im = 0) => new Complex(re, im);
const sine = ({ re, im }) => c(Math.sin(re) * Math.cosh(im), Math.cos(re) * Math.sinh(im));
const withZeros = (zeros) => (z) => zeros.reduce((product, zero) => product.multiply(z.subtract(zero)), c(1));
const horner = (coefficients) => (z) => coefficients.reduceRight((sum, a) => sum.multiply(z).add(a), c(0));
const lambert = (z) => z.exp().subtract(z);
/** −W₋₁(−1), from mpmath. */
const FIXED_POINT = [0.31813150520476413, 1.3372357014306895];

function expectZeros(found, expected, atol) {
  const unused = found.toArray();
  expect(unused).toHaveLength(expected.length);
  for (const zero of expected) {
    unused.sort((a, b) => b.subtract(zero).abs() - a.subtract(zero).abs());
    expect(unused.pop().subtract(zero).abs()).toBeLessThanOrEqual(atol);
  }
}

describe('findComplexRoot', () => {
  test.each([[{}], [{ method: 'secant' }], [{ derivative: (z) => z.exp().subtract(1) }]])(
    'converges with %o',
    (options) => {
      const { x, evaluations, roundingLimited } = findComplexRoot(lambert, c(0, 1), options);
      expect(x).toBeNear(FIXED_POINT, 1e-14);
      expect(evaluations).toBeLessThan(20);
      expect(roundingLimited).toBe(false);
    },
  );

  test('takes three starts, known zeros and scaled values', () => {
    const f = (z) => ({ mantissa: withZeros([1, c(2, 1)])(z), exponent: 7000 });
    expect(findComplexRoot(f, [0.5, 0.7, 0.9], { known: [1] }).x).toBeNear([2, 1], 1e-14);
    expect(findComplexRoot(sine, 0.4).x.abs()).toBeLessThan(1e-20);
  });

  test('says how far noise leaves a multiple zero in doubt', () => {
    const { x, error } = findComplexRoot(horner([-0.027, 0.27, -0.9, 1]), c(1, 1));
    expect(x.subtract(0.3).abs()).toBeLessThan(Math.max(error, 1e-5));
  });

  test('refuses what is no zero', () => {
    expect(() => findComplexRoot((z) => z.exp(), 0)).toFailWith('ERR_CONVERGENCE');
    expect(() => findComplexRoot((z) => z.exp(), -700, { maxIterations: 5000 })).toFailWith('ERR_CONVERGENCE');
    expect(() => findComplexRoot((z) => z.reciprocal(), 1)).toFailWith('ERR_CONVERGENCE');
    expect(() => findComplexRoot((z) => z.subtract(5), 1, { maxModulus: 2 })).toFailWith('ERR_CONVERGENCE');
    expect(() => findComplexRoot(horner([1, 0, 1]), 0, { derivative: (z) => z.multiply(2) })).toFailWith(
      'ERR_CONVERGENCE',
      /derivative/,
    );
    expect(() => findComplexRoot(sine, [1, 1, 2])).toFailWith('ERR_ARGUMENT', /distinct/);
  });

  test('complexRootSteps lets the caller evaluate', () => {
    const steps = complexRootSteps(c(0, 1));
    let state = steps.next();
    while (!state.done) state = steps.next(lambert(state.value));
    expect(state.value.x).toBeNear(FIXED_POINT, 1e-14);
  });
});

test('findComplexRoots deflates (IMSL ZANLY), and keeps what it found', () => {
  const f = horner([45, 9, 5, 1]);
  expectZeros(findComplexRoots(f, [0, 0, 0]).roots, [c(0, 3), c(0, -3), -5], 1e-14);
  const { roots, converged } = findComplexRoots(f, [0, 0, 0, 0], { onFailure: 'return' });
  expect([roots.length, converged]).toEqual([3, false]);
});

describe('complexZeros', () => {
  const random = sampler(3);
  const cloud = Array.from({ length: 40 }, () => c(0.7 * random(), 0.7 * random()));
  const multiples = (from, to) => Array.from({ length: to - from + 1 }, (_, k) => (from + k) * Math.PI);
  const ring = Array.from({ length: 34 }, (_, k) => Complex.fromPolar(0.5, (k * Math.PI) / 17));
  const ell = [c(0, 0), c(0, 2), c(1, 2), c(1, 1), c(2, 1), c(2, 0)];
  test.each([
    ['a cloud', withZeros(cloud), { radius: 1 }, cloud, 1e-14],
    ['a ring that could alias', withZeros(ring), { radius: 1 }, ring, 1e-14],
    ['63 zeros of the sine', sine, { radius: 100 }, multiples(-31, 31), 1e-12],
    ['a thin rectangle', sine, { vertices: [c(1, -0.1), c(40, -0.1), c(40, 0.1), c(1, 0.1)] }, multiples(1, 12), 1e-13],
    [
      'a polygon with a notch',
      withZeros([c(0.5, 1.5), c(1.5, 1.5), c(1.5, 0.5)]),
      { vertices: ell },
      [c(0.5, 1.5), c(1.5, 0.5)],
      1e-14,
    ],
    ['zeros 1e-8 from the edge', withZeros([1 - 1e-8, c(0, 1 + 1e-8)]), { radius: 1 }, [1 - 1e-8], 1e-14],
    ['a pair 1e-7 apart', withZeros([0.5, 0.5 + 1e-7]), { radius: 1 }, [0.5, 0.5 + 1e-7], 1e-13],
    [
      'a fivefold zero',
      withZeros([0.3, 0.3, 0.3, 0.3, 0.3, -0.5]),
      { radius: 1 },
      [0.3, 0.3, 0.3, 0.3, 0.3, -0.5],
      1e-10,
    ],
    ['a noisy triple zero', horner([-0.027, 0.27, -0.9, 1]), { radius: 1 }, [0.3, 0.3, 0.3], 1e-5],
    ['a small, distant disc', sine, { center: 1000 * Math.PI, radius: 1e-3 }, [1000 * Math.PI], 1e-11],
    ['a steep factor', (z) => z.multiply(60).exp().multiply(z.subtract(0.5)), { radius: 1 }, [0.5], 1e-14],
  ])('%s', (_, f, region, zeros, atol) => {
    expect(countZeros(f, region)).toBe(zeros.length);
    expectZeros(complexZeros(f, region), zeros, atol);
  });

  test('refuses zeros on the boundary, cuts and poles', () => {
    expect(() => countZeros(withZeros([c(0.6, 0.8)]), { radius: 1 })).toFailWith('ERR_CONVERGENCE', /boundary/);
    expect(() => countZeros((z) => z.sqrt(), { radius: 1 })).toFailWith('ERR_CONVERGENCE', /boundary/);
    expect(() => complexZeros((z) => z.subtract(0.5).divide(z), { radius: 1 })).toFailWith('ERR_CONVERGENCE', /poles/);
    expect(() => complexZeros(sine, { radius: 9 }, { maxEvaluations: 50 })).toFailWith(
      'ERR_CONVERGENCE',
      /maxEvaluations/,
    );
    expect(() => countZeros(sine, { vertices: [c(0, 0), c(2, 2), c(2, 0), c(0, 1)] })).toFailWith(
      'ERR_ARGUMENT',
      /cross/,
    );
    expect(() => countZeros(sine, { center: 0 })).toFailWith('ERR_ARGUMENT', /region/);
    expect(countZeros((z) => z.reciprocal(), { radius: 1 })).toBe(-1);
  });
});

test('zeroPowerSums', () => {
  const sums = zeroPowerSums(withZeros([0.5, 0.9, 2]), { center: 0.1, radius: 0.9 }, 12);
  expect(sums).toBeNear(
    Array.from({ length: 13 }, (_, p) => [0.5 ** p + 0.9 ** p, 0]),
    0,
    1e-10,
  );
});

test('scanQuadrants points to zeros and not to poles', () => {
  const f = (z) => z.subtract(c(0.52, 0.27)).divide(z.add(c(0.33, 0.41)));
  const { quadrants, candidates } = scanQuadrants(f, { re: [-1, 1], im: [-1, 1], grid: [21, 11] });
  expect([quadrants.rows, quadrants.cols]).toEqual([11, 21]);
  expect(candidates).toBeNear([0.55, 0.3], 1e-14);
  expect(scanQuadrants((z) => z, { re: [-1, 1], im: [-1, 1], grid: [2, 2] }).quadrants).toBeNear([3, 4, 2, 1]);
});

test('complexZeros tells a tight cluster from a multiple zero', () => {
  const fifthPower = (w) => w.multiply(w).multiply(w).multiply(w).multiply(w);
  const ring = complexZeros((z) => fifthPower(z.subtract(0.3)).subtract(1e-35), { radius: 1 }).toArray();
  expect(ring.map((z) => z.subtract(0.3).abs())).toBeNear(Array(5).fill(1e-7), 1e-7);
  const pair = complexZeros((z) => z.subtract(1).multiply(z.subtract(2)), { radius: 1e12 }).toArray();
  expect(pair.map(({ re }) => re)).toBeNear([1, 2], 1e-12);
});
