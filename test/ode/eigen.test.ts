import { solveEigenBvp, sturmLiouville, sturmLiouvilleCount, sturmLiouvilleDensity } from '../../lib/ode/index.js';

const { PI, abs, cos, cosh, exp, sin, sqrt } = Math;
const LINE = [-Infinity, Infinity];
const HALF_LINE = [0, Infinity];
const FREE = { left: [0, 1], right: [0, 1] };
const CHEBYSHEV = { p: (x) => sqrt(1 - x * x), w: (x) => 1 / sqrt(1 - x * x), interval: [-1, 1], index: 2 };
/** The square of the first zero of J₀. */
const BESSEL = 5.783185962946785;

describe('sturmLiouville', () => {
  test.each([
    ['a string', { interval: [0, PI], index: 300 }, 301 ** 2],
    ['free ends', { q: () => -10, interval: [0, PI], ...FREE }, -10],
    ['hydrogen', { q: (x) => 2 / (x * x) - 1 / x, interval: HALF_LINE, index: 10 }, -0.25 / 144],
    ['Legendre', { p: (x) => 1 - x * x, interval: [-1, 1], index: 7, ...FREE }, 56],
    ['associated Legendre', { p: (x) => 1 - x * x, q: (x) => 1 / (1 - x * x), interval: [-1, 1], index: 2 }, 12],
    ['Legendre in the angle', { p: sin, w: sin, interval: [0, PI], index: 2 }, 6],
    ['Bessel', { p: (x) => x, w: (x) => x, interval: [0, 1] }, BESSEL],
    ['Bessel in normal form', { q: (x) => -0.25 / (x * x), interval: [0, 1] }, BESSEL],
    ['Chebyshev, second kind', CHEBYSHEV, 9],
    ['Chebyshev, first kind', { ...CHEBYSHEV, ...FREE }, 4],
    ['Hermite', { p: (x) => exp(-x * x), w: (x) => exp(-x * x), interval: LINE, index: 3 }, 6],
    ['Laguerre', { p: (x) => x * exp(-x), w: (x) => exp(-x), interval: HALF_LINE, index: 3 }, 3],
    ['Airy', { q: (x) => -x, interval: [-Infinity, 0] }, 2.338107410459767],
    ['Morse', { q: (x) => 9 * exp(-2 * x) - 18 * exp(-x), interval: LINE, index: 2 }, -0.25],
    ['a distant well', { q: (x) => (x - 1000) ** 2, interval: LINE, index: 2 }, 5],
    ['a well a nanometre wide', { q: (x) => 1e36 * x * x, interval: LINE, index: 2 }, 5e18],
    ['a state bound by its end condition', { interval: HALF_LINE, left: [2, 1] }, -4],
  ])('%s', (_, problem, exact) => {
    const { value, error } = sturmLiouville(problem);
    expect(value).toBeNear(exact, 1e-8);
    expect(abs(value - exact)).toBeLessThanOrEqual(error);
  });

  test.each([undefined, [-1, 1]])('a square well, with breakpoints %j', (breakpoints) => {
    const { value } = sturmLiouville({ q: (x) => (abs(x) < 1 ? -10 : 0), interval: LINE, breakpoints });
    const k = sqrt(10 + value);
    expect(k * Math.tan(k)).toBeNear(sqrt(-value), 1e-6);
  });

  test('separates the triplet of the Coffey-Evans equation', () => {
    const q = (x) => 400 * sin(2 * x) ** 2 - 40 * cos(2 * x);
    const values = [2, 3, 4].map((index) => sturmLiouville({ q, interval: [-PI / 2, PI / 2], index }).value);
    // From Pryce, Numerical Solution of Sturm-Liouville Problems.
    expect(values).toBeNear([151.462778, 151.463224, 151.463669], 0, 1e-6);
  });

  test('normalises its eigenfunctions, up to singular and infinite ends', () => {
    const hydrogen = sturmLiouville({ q: (x) => -1 / x, interval: HALF_LINE });
    const xs = [0, 1e-12, 0.5, 2, 10, Infinity];
    expect(xs.map(hydrogen.at)).toBeNear(
      xs.map((x) => (x * exp(-x / 2)) / sqrt(2) || 0),
      1e-7,
    );
    expect(hydrogen.fluxAt(1)).toBeNear(exp(-0.5) / sqrt(8), 1e-7);
    const legendre = sturmLiouville({ p: (x) => 1 - x * x, interval: [-1, 1], index: 3 });
    expect([-1, 0.5, 1].map(legendre.at)).toBeNear(
      [1, 0.4375, -1].map((value) => value * sqrt(3.5)),
      1e-7,
    );
    expect(sturmLiouville({ ...CHEBYSHEV, ...FREE }).at(0)).toBeNear(-sqrt(2 / PI), 1e-6);
    expect(sturmLiouville({ interval: [0, PI], index: 2 }).spectralWeight).toBeNear(18 / PI, 1e-7);
    expect(() => legendre.at(2)).toFailWith('ERR_ARGUMENT');
  });

  test('puts each state of a tilted double well in its own side', () => {
    const state = (index) =>
      sturmLiouville({ q: (x) => (x * x - 16) ** 2 + 0.5 * x, interval: LINE, index, rtol: 1e-6 }).at;
    const [low, high] = [state(0), state(1)];
    expect([low(-4), low(4), high(-4), high(4)].map(abs)).toBeNear([1.26, 0, 0, 1.26], 0.01, 1e-12);
  });

  test('says when there are too few eigenvalues, or the coefficients fail', () => {
    const well = { q: (x) => -6 / cosh(x) ** 2, interval: LINE };
    expect(sturmLiouville({ ...well, index: 1 }).value).toBeNear(-1, 1e-8);
    expect(() => sturmLiouville({ ...well, index: 2 })).toFailWith(
      'ERR_CONVERGENCE',
      /no eigenvalue of index 2.* λ = 0 up/,
    );
    expect(sturmLiouville({ q: (x) => -1 / (x * x), interval: [0, 1], onFailure: 'return' }).at(0.5)).toBeNaN();
    const q = (x) => (x > 0.3 && x < 0.3005 ? NaN : 1 / (x - 0.3002) ** 2);
    expect(() => sturmLiouville({ q, interval: [0, 1] })).toFailWith('ERR_CONVERGENCE', /stops near x = 0.(3|29999)/);
  });

  test.each([
    [{ interval: [1, 0] }, /interval\[1\]/],
    [{ interval: [0, 1], left: [0, 0] }, /left/],
    [{ interval: HALF_LINE, right: [0, 1] }, /infinite end/],
    [{ interval: [-1, 1], p: (x) => x }, /must be positive/],
    [{ interval: [0, 1], w: () => 0 }, /must be positive/],
    [{ interval: [0, 1], rtol: 1e-16 }, /rtol/],
  ])('refuses %j', (problem, message) => expect(() => sturmLiouville(problem)).toFailWith('ERR_ARGUMENT', message));
});

test('sturmLiouvilleCount counts up to the continuous spectrum', () => {
  expect(sturmLiouvilleCount({ interval: [0, PI], lower: 2, upper: 30 })).toEqual({ first: 1, count: 4 });
  expect(sturmLiouvilleCount({ q: (x) => x * x, interval: LINE, lower: 3.001, upper: 4.999 })).toEqual({
    first: 2,
    count: 0,
  });
  const well = { q: (x) => -12 / cosh(x) ** 2, interval: LINE };
  expect(sturmLiouvilleCount({ ...well, upper: 0 })).toEqual({ first: 0, count: 3 });
  expect(() => sturmLiouvilleCount({ ...well, upper: 0.01 })).toFailWith('ERR_ARGUMENT', /continuous spectrum/);
});

test('sturmLiouvilleDensity agrees with closed forms', () => {
  const density = (problem) => sturmLiouvilleDensity({ interval: HALF_LINE, lambda: 4, ...problem }).value;
  expect([density({}), density({ left: [0, 1] }), density({ lambda: -1 })]).toBeNear([2 / PI, 1 / (2 * PI), 0], 1e-6);
  expect(density({ q: (x) => 2 / (x + 1) ** 2 })).toBeNear(8 / (5 * PI), 1e-6);
  // 1 / (π²·(Ai² + Bi²)) at 0, where Bi² = 3·Ai².
  expect(density({ q: (x) => -x, lambda: 0 })).toBeNear(1 / (2 * PI * 0.3550280538878172) ** 2, 1e-6);
  expect(() => density({ interval: [0, 1] })).toFailWith('ERR_ARGUMENT', /infinite/);
});

describe('solveEigenBvp', () => {
  /** y″ = coefficient(λ)·y with y(0) = y(π) = 0. */
  const string = (coefficient, guess, rest) =>
    solveEigenBvp({
      size: 2,
      mesh: [0, PI],
      guess,
      matrix: (x, lambda, a) => (a.set(0, 1, 1), a.set(1, 0, coefficient(lambda))),
      boundary: (lambda, left, right) => (left.set(0, 0, 1), right.set(1, 0, 1)),
      ...rest,
    });

  test.each([
    [0, 1],
    [3, 2],
    [4, 2],
    [28, 5],
  ])('from the guess %d finds mode %d', (guess, k) => {
    const { value, at } = string((lambda) => -lambda, guess);
    expect(value).toBeNear(k * k, 1e-10);
    expect(at(1)).toBeNear(
      [sin(k), k * cos(k)].map((entry) => entry / sqrt((PI * (1 + k * k)) / 2)),
      1e-7,
    );
  });

  test('solves a quadratic problem with complex eigenvalues', () => {
    const { value, at } = string((lambda) => lambda.multiply(lambda.add(0.2)), { re: 0, im: 2.2 });
    expect(value).toBeNear([-0.1, sqrt(3.99)], 1e-9);
    expect(at(1)).toBeNear(
      [sin(2), 0, 2 * cos(2), 0].map((entry) => entry / sqrt(2.5 * PI)),
      0,
      1e-7,
    );
  });

  test('takes a returned matrix', () => {
    const matrix = (x, lambda) => [
      [0, 1],
      [-lambda, 0],
    ];
    expect(string(undefined, 8, { matrix }).value).toBeNear(9, 1e-10);
  });

  test('takes the eigenvalue in a boundary condition', () => {
    const boundary = (k, left, right) => (left.set(0, 0, 1), right.data.set([0, 0, -k * k, 1]));
    const k = string((lambda) => -lambda * lambda, 1.3, { boundary }).value;
    expect([k * Math.tan(k * PI), Math.floor(k)]).toBeNear([1, 1], 1e-9);
  });

  test('finds the unstable mode of plane Poiseuille flow', () => {
    const { value } = solveEigenBvp({
      size: 4,
      mesh: [-1, 1],
      guess: { re: 0.24, im: 0 },
      rtol: 1e-6,
      matrix(x, c, a) {
        for (const [i, j] of [
          [0, 1],
          [1, 0],
          [1, 2],
          [2, 3],
        ])
          a.set(i, j, 1);
        a.set(3, 0, { re: 0, im: 2e4 });
        a.set(3, 2, { re: 1 + 1e4 * c.im, im: 1e4 * (1 - x * x - c.re) });
      },
      boundary: (c, left, right) => [0, 1].forEach((j) => (left.set(j, j, 1), right.set(j + 2, j, 1))),
    });
    // Orszag, Accurate solution of the Orr-Sommerfeld stability equation (1971), at Reynolds number 10,000.
    expect(value).toBeNear([0.23752649, 0.00373967], 0, 1e-8);
  });

  test('fails where there is no eigenvalue', () => {
    expect(() => string(() => 1, 1)).toFailWith('ERR_CONVERGENCE', /does not depend on λ/);
    expect(string(() => NaN, { re: 1, im: 0 }, { onFailure: 'return' }).converged).toBe(false);
    expect(() => string((lambda) => lambda * lambda, 1, { maxPoints: 60 })).toFailWith('ERR_CONVERGENCE');
  });
});

describe('conditions that depend on the eigenvalue', () => {
  /** The root of g in (low, high), where it changes sign once. */
  function bisect(g, low, high) {
    for (let k = 0; k < 60; k++) {
      const middle = (low + high) / 2;
      if (g(middle) * g(low) > 0) low = middle;
      else high = middle;
    }
    return low;
  }

  it.each([0, 1, 7])('finds mode %i of a string with a mass at either end', (index) => {
    const k = bisect((s) => Math.cos(s) - s * Math.sin(s), index * Math.PI, (index + 0.5) * Math.PI);
    const onRight = sturmLiouville({ interval: [0, 1], right: [0, 1, -1, 0], index });
    expect(onRight.value).toBeNear(k * k, 1e-8);
    expect(onRight.at(0.05)).toBeNear(Math.sin(0.05 * k) / Math.sqrt(0.5 - Math.sin(2 * k) / (4 * k)), 1e-6);
    expect(sturmLiouville({ interval: [0, 1], left: [0, 1, 1, 0], index }).value).toBeNear(k * k, 1e-8);
  });

  it('keeps count where the condition passes through u = 0', () => {
    // u + (λ − 30)·u′ = 0 at x = 1, and its mirror image.
    const g = (s) => Math.sin(s) + (s * s - 30) * s * Math.cos(s);
    const roots = [];
    for (let s = 0.05; s < 12; s += 0.05) if (g(s) * g(s + 0.05) < 0) roots.push(bisect(g, s, s + 0.05) ** 2);
    expect(roots).toHaveLength(5);
    for (const ends of [{ right: [1, -30, 0, 1] }, { left: [1, 30, 0, -1] }]) {
      roots.forEach((root, index) =>
        expect(sturmLiouville({ interval: [0, 1], ...ends, index }).value).toBeNear(root, 1e-8),
      );
      expect(sturmLiouvilleCount({ interval: [0, 1], ...ends, upper: 144 }).count).toBe(5);
    }
  });

  it('refuses the sign that allows complex eigenvalues, and a singular end', () => {
    expect(() => sturmLiouville({ interval: [0, 1], right: [0, 1, 1, 0] })).toFailWith('ERR_ARGUMENT', /positive/);
    expect(() => sturmLiouville({ p: (x) => x, interval: [0, 1], left: [0, 1, 1, 0] })).toFailWith(
      'ERR_ARGUMENT',
      /singular end/,
    );
  });
});

it('stops a search for a huge index at timeLimit', () => {
  const run = () => sturmLiouville({ q: (x) => x, interval: [0, 3], index: 1e7, timeLimit: 1 });
  expect(run).toFailWith('ERR_CONVERGENCE', /timeLimit/);
});

test.each([
  ['left', { left: [1000, 1] }, (x) => x],
  ['right', { right: [-1000, 1] }, (x) => 1 - x],
])('the eigenfunction of a state that clings to the %s end', (_, condition, place) => {
  const { value, at } = sturmLiouville({ interval: [0, 1], ...condition });
  expect(value).toBeNear(-1e6, 1e-8);
  for (const x of [0, 0.001, 0.01]) expect(at(place(x))).toBeNear(sqrt(2000) * exp(-1000 * x), 1e-6);
});

test('shots over many orders of magnitude stay cheap', () => {
  expect(sturmLiouville({ interval: HALF_LINE, left: [3, 1] }).evaluations).toBeLessThan(1e5);
  expect(sturmLiouville({ interval: [1, Infinity], w: (x) => x ** -4 }).evaluations).toBeLessThan(1e5);
});

test.each([
  ['narrow, and marked', 51, 3, { breakpoints: [50, 51] }],
  ['weak', 70, 0.01, {}],
])('the density allows for a distant barrier that is %s', (_, end, height, marks) => {
  const [k, width] = [sqrt(4 - height), end - 50];
  const u = (sin(100) / 2) * cos(k * width) + (cos(100) * sin(k * width)) / k;
  const slope = cos(100) * cos(k * width) - (sin(100) / 2) * k * sin(k * width);
  const q = (x) => (x > 50 && x < end ? height : 0);
  const { value } = sturmLiouvilleDensity({ q, interval: HALF_LINE, lambda: 4, ...marks });
  expect(value).toBeNear(1 / (PI * (2 * u * u + (slope * slope) / 2)), 1e-6);
});
