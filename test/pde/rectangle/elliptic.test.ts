import { discretizeElliptic2d, solveElliptic2d, solveStencil } from '../../../lib/pde/index.js';

const { PI, sin, cos, exp, abs, log2 } = Math;

function smooth(x, y) {
  const [s, c] = [sin(2 * x + 0.3) * exp(y), cos(2 * x + 0.3) * exp(y)];
  return { u: s, ux: 2 * c, uy: s, uxx: -4 * s, uxy: 2 * c, uyy: s };
}

const manufactured = (n, terms, edge = () => [1, 0]) => ({
  x: [0, 1],
  y: [-0.5, 1],
  grid: [n + 1, (3 * n) / 4 + 1],
  coefficients(x, y, out) {
    const derivatives = smooth(x, y);
    for (const [key, factor] of Object.entries(terms(x, y))) out.source += (out[key] = factor) * derivatives[key];
  },
  boundary(x, y, out, normal) {
    const { u, ux, uy } = smooth(x, y);
    [out.a, out.b] = edge(normal);
    out.c = out.a * u + out.b * (normal[0] * ux + normal[1] * uy);
  },
});

const errorOf = ({ x, y, values }, shift = 0) =>
  values.reduce(
    (most, u, p) => Math.max(most, abs(u + shift - smooth(x[Math.floor(p / y.length)], y[p % y.length]).u)),
    0,
  );
const general = (x, y) => ({ uxx: 1 + x, uxy: 1.2 * cos(4 * x + y), uyy: 1.5, ux: 3 * y, uy: -x, u: -1 });
const laplacian = () => ({ uxx: 1, uyy: 1 });

describe('solveElliptic2d', () => {
  test.each([
    ['Dirichlet edges', 2, general, () => [2, 0], {}],
    ['Robin edges and corners, with a cross term', 2, general, () => [1, 0.5], {}],
    ['mixed edges', 2, general, (n) => (n[0] > 0 ? [1, 0] : [0, -1]), {}],
    ['negative leading terms', 2, () => ({ uxx: -1, uxy: 0.5, uyy: -2, ux: 1, u: 3 }), () => [0, 1], {}],
    ['central differences', 2, general, undefined, { convection: 'central' }],
    ['upwind differences', 1, () => ({ uxx: 1, uyy: 1, ux: 20, uy: 9 }), undefined, { convection: 'upwind' }],
  ])('%s give order %d', (_, order, terms, edge, options) => {
    const [coarse, fine] = [32, 64].map((n) =>
      errorOf(solveElliptic2d({ ...manufactured(n, terms, edge), ...options })),
    );
    expect(log2(coarse / fine)).toBeNear(order, 0, 0.25);
  });

  test.each([
    ['a general operator', general],
    ['anisotropy along x', () => ({ uxx: 1, uyy: 1e-3 })],
    ['anisotropy along y', () => ({ uxx: 1e-3, uyy: 1 })],
  ])('takes few cycles on a coarse and a fine grid: %s', (_, terms) => {
    for (const n of [68, 204]) {
      const { iterations, stats } = solveElliptic2d({ ...manufactured(n, terms), method: 'multigrid' });
      expect(iterations).toBeLessThanOrEqual(8);
      expect(stats.levels).toBeGreaterThan(1);
    }
  });

  test('meets its tolerance on the error, not only on the residual', () => {
    const problem = manufactured(96, general, () => [0, 1]);
    const direct = solveElliptic2d({ ...problem, method: 'direct' });
    for (const rtol of [1e-4, 1e-8])
      expect(solveElliptic2d({ ...problem, rtol }).values).toBeNear(direct.values, 0, 3 * rtol);
    expect(solveElliptic2d({ ...problem, rtol: 0 }).converged).toBe(true);
    expect(solveElliptic2d({ ...problem, guess: direct.values }).iterations).toBe(1);
  });

  test('turns to elimination when multigrid stalls', () => {
    const problem = manufactured(64, () => ({ uxx: 1, uyy: 1, u: 4000 }));
    const result = solveElliptic2d(problem);
    expect(result.stats.method).toBe('direct');
    expect(result.diagonallyDominant).toBe(false);
    expect(errorOf(result)).toBeLessThan(1e-4);
    expect(() => solveElliptic2d({ ...problem, method: 'multigrid' })).toFailWith('ERR_CONVERGENCE', /stalled/);
  });

  test.each([16, 64])('refuses a resonance of the grid of %d intervals', (n) => {
    const u = 8 * (n * sin(PI / (2 * n))) ** 2;
    const problem = { ...manufactured(n, () => ({ uxx: 1, uyy: 1, u })), y: [0, 1], grid: [n + 1, n + 1] };
    expect(() => solveElliptic2d(problem)).toFailWith('ERR_SINGULAR');
  });

  test('keeps an unresolved layer between its bounds', () => {
    const { values, diagonallyDominant } = solveElliptic2d({
      x: [0, 1],
      y: [0, 1],
      grid: [50, 50],
      coefficients: (x, y, out) => Object.assign(out, { uxx: 1e-5, uxy: 1e-5, uyy: 1e-5, ux: -1, uy: -0.4 }),
      boundary: (x, y, out) => Object.assign(out, { a: 1, c: x === 0 ? 1 : 0 }),
    });
    expect(diagonallyDominant).toBe(true);
    expect(values.every((u) => u > -1e-9 && u < 1 + 1e-9)).toBe(true);
  });

  test('solves a pure Neumann problem with mean 0, or reports its imbalance', () => {
    const problem = manufactured(
      48,
      (x, y) => ({ ...general(x, y), u: 0 }),
      () => [0, 1],
    );
    const mean = (((cos(0.3) - cos(2.3)) / 2) * (exp(1) - exp(-0.5))) / 1.5;
    const result = solveElliptic2d(problem);
    expect(errorOf(result, mean)).toBeLessThan(2e-3);
    const coefficients = (x, y, out) => [problem.coefficients(x, y, out), (out.source += 2)];
    expect(() => solveElliptic2d({ ...problem, coefficients })).toFailWith('ERR_SINGULAR', /out of balance/);
    const mended = solveElliptic2d({ ...problem, coefficients, incompatible: 'remove' });
    expect(mended.removedConstant).toBeNear(2 + result.removedConstant, 1e-8);
    expect(mended.values).toBeNear(result.values, 0, 1e-8);
  });

  test('refuses a problem whose only value is given downstream of a strong flow', () => {
    const problem = manufactured(
      16,
      () => ({ uxx: 1e-4, uyy: 1e-4, ux: -1 }),
      (n) => (n[0] > 0 ? [1, 0] : [0, 1]),
    );
    expect(() => solveElliptic2d(problem)).toFailWith('ERR_SINGULAR', /level of u/);
  });

  test.each([1e-200, 1e200])('does not depend on a scale of %d in u', (scale) => {
    const { at } = solveElliptic2d({
      x: [0, PI],
      y: [0, PI],
      grid: [41, 41],
      coefficients: (x, y, out) => Object.assign(out, { uxx: 1, uyy: 1, source: -2 * scale * sin(x) * sin(y) }),
      boundary: (x, y, out) => (out.a = 1),
    });
    expect(at(PI / 2, PI / 2)).toBeNear(scale, 1e-3);
  });

  test('reports progress, and keeps to its budgets', () => {
    const problem = manufactured(48, laplacian);
    const stopped = solveElliptic2d({ ...problem, onProgress: ({ iterations }) => iterations < 2 });
    expect(stopped).toMatchObject({ converged: false, iterations: 2, message: expect.stringMatching(/onProgress/) });
    expect(() => solveElliptic2d({ ...problem, maxIterations: 1 })).toFailWith('ERR_CONVERGENCE', /maxIterations/);
    expect(solveElliptic2d({ ...problem, timeLimit: 1e-6, onFailure: 'return' }).message).toMatch(/timeLimit/);
  });

  test('refuses bad input', () => {
    const run = (change) => () => solveElliptic2d({ ...manufactured(4, laplacian), ...change });
    const terms = (more) => ({ coefficients: (x, y, out) => Object.assign(out, laplacian(), more) });
    expect(run(terms({ uxy: 2 }))).toFailWith('ERR_ARGUMENT', /elliptic/);
    expect(run(terms({ sorce: 1 }))).toFailWith('ERR_ARGUMENT', /did you mean 'source'/);
    expect(run(terms({ ux: NaN }))).toFailWith('ERR_ARGUMENT', /out.ux/);
    expect(run({ boundary: () => {} })).toFailWith('ERR_ARGUMENT', /both are 0/);
    expect(run({ grid: [2, 9] })).toFailWith('ERR_ARGUMENT', /grid\[0\]/);
    expect(run({ grid: [40_000, 40_000] })).toFailWith('ERR_LIMIT');
  });
});

test('discretizeElliptic2d gives the equations that solveElliptic2d solves', () => {
  const problem = manufactured(40, general, (n) => (n[1] > 0 ? [1, 0] : [1, 1]));
  const { stencil, rhs } = discretizeElliptic2d(problem);
  expect(solveStencil(stencil, rhs).values).toBeNear(solveElliptic2d(problem).values, 0, 1e-9);
  const windy = manufactured(8, () => ({ uxx: 1, uyy: 1, ux: 100 }));
  const isDominant = (convection) => discretizeElliptic2d({ ...windy, convection }).diagonallyDominant;
  expect(['central', 'upwind', 'auto'].map(isDominant)).toEqual([false, true, true]);
});
