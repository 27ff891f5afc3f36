import fc from 'fast-check';
import { solveStencil, stronglyImplicitSweep } from '../../../lib/pde/index.js';
import { range } from '../../support/range.js';

const NAMES = [
  ['west', 'east'],
  ['south', 'north'],
  ['below', 'above'],
];

/** −∇·(k∇u) with no flux through the edge of the grid, and its product with a vector. */
function diffusion(shape, conductance, isPinned = () => false) {
  const size = shape.reduce((a, b) => a * b);
  const strides = shape.map((_, k) => shape.slice(k + 1).reduce((a, b) => a * b, 1));
  const stencil = { shape, center: new Float64Array(size) };
  const links = [];
  for (const name of NAMES.slice(0, shape.length).flat()) stencil[name] = new Float64Array(size);
  for (let p = 0; p < size; p++) {
    const index = shape.map((n, k) => Math.floor(p / strides[k]) % n);
    if (isPinned(index)) continue;
    shape.forEach((n, k) =>
      [-1, 1].forEach((step, side) => {
        if (index[k] + step < 0 || index[k] + step >= n) return;
        const link = conductance(index.with(k, index[k] + step / 2));
        stencil.center[p] -= stencil[NAMES[k][side]][p] = -link;
        links.push([p, p + step * strides[k], link]);
      }),
    );
  }
  const apply = (u) => {
    const product = u.map((value, p) => (stencil.center[p] === 0 ? value : 0));
    for (const [p, q, link] of links) product[p] += link * (u[p] - u[q]);
    return product;
  };
  return { stencil, apply, exact: range(size, (p) => 1 + Math.sin(p / 300) + 0.1 * Math.cos(p * p)) };
}

const inHole = ([i, j]) => i === 0 || Math.hypot(i - 9, j - 7) < 3;

describe('solveStencil', () => {
  test.each([
    ['multigrid', [50, 37]],
    ['strongly-implicit', [30, 21]],
    ['direct', [20, 13]],
    ['strongly-implicit', [14, 12, 9]],
    ['direct', [6, 5, 4]],
    ['auto', [3000, 1]],
    ['auto', [2, 2000]],
    ['auto', [5, 1, 4]],
  ])('%s recovers a solution on %j nodes with a pinned hole', (method, shape) => {
    const { stencil, apply, exact } = diffusion(shape, ([i, j]) => 2 + Math.sin(i + j), inHole);
    const { values, history, iterations, residualNorm } = solveStencil(stencil, apply(exact), { method });
    expect(values).toBeNear(exact, 0, 2e-9);
    expect(history).toHaveLength(iterations);
    expect(residualNorm).toBeLessThan(3e-10);
  });

  test.each([
    ['multigrid', 90, 1e6, 15],
    ['strongly-implicit', 33, 1e3, 60],
  ])('%s copes with coefficients that jump', (method, n, contrast, most) => {
    const checkers = ([i, j]) => ((Math.floor(i / 7) + Math.floor(j / 11)) % 2 ? contrast : 1);
    const { stencil, apply, exact } = diffusion([n, n], checkers, inHole);
    const { values, iterations } = solveStencil(stencil, apply(exact), { method });
    expect(values).toBeNear(exact, 0, 1e-7);
    expect(iterations).toBeLessThan(most);
  });

  test('agrees with elimination on any dominant nine-point stencil', () => {
    const names = ['west', 'east', 'south', 'north', 'southWest', 'northWest', 'southEast', 'northEast'];
    const links = fc.array(fc.integer({ min: 0, max: 9 }), { minLength: 8, maxLength: 8 });
    const property = fc.property(links, fc.integer({ min: 36, max: 45 }), fc.constantFrom(1, -3), (sizes, n, sign) => {
      const stencil = { shape: [n, 81 - n], center: sign * sizes.reduce((a, b) => a + b, 0.01) };
      names.forEach((name, k) => (stencil[name] = -sign * sizes[k]));
      const { values } = solveStencil(stencil, 1, { method: 'multigrid' });
      expect(values).toBeNear(solveStencil(stencil, 1, { method: 'direct' }).values, 1e-7);
    });
    fc.assert(property, { seed: 1, numRuns: 12 });
  });

  test.each([[[40, 41]], [[9, 8, 7]]])('fixes singular equations on %j nodes by a reference node', (shape) => {
    const { stencil, apply, exact } = diffusion(shape, () => 0.1);
    const rhs = apply(exact);
    expect(solveStencil(stencil, rhs, { reference: 5 }).values).toBeNear(
      exact.map((u) => u - exact[5]),
      0,
      1e-8,
    );
    expect(() => solveStencil(stencil, rhs)).toFailWith('ERR_SINGULAR', /reference/);
    expect(() => solveStencil(stencil, 1, { reference: 5 })).toFailWith('ERR_SINGULAR', /no solution/);
    expect(() => solveStencil(stencil, rhs, { reference: 1e6 })).toFailWith('ERR_ARGUMENT', /reference/);
  });

  test('refuses equations with a piece that nothing holds', () => {
    const { stencil } = diffusion([40, 40], ([i]) => (i === 20.5 ? 0 : 1), inHole);
    expect(() => solveStencil(stencil, 1)).toFailWith('ERR_SINGULAR');
  });

  test('takes separate tolerances on the change and the residual', () => {
    const { stencil, apply, exact } = diffusion([60, 60], () => 1, inHole);
    const [loose, tight] = [1, 1e-9].map((residualTolerance) =>
      solveStencil(stencil, apply(exact), { atol: 0.01, residualTolerance }),
    );
    expect(loose.iterations).toBeLessThan(tight.iterations);
    expect(tight.residualNorm).toBeLessThan(1e-9);
    expect(solveStencil(stencil, 0, { guess: 3 }).values.every((u) => u === 0)).toBe(true);
  });

  test('refuses bad input', () => {
    const plane = { shape: [3, 3], center: 1 };
    expect(() => solveStencil({ ...plane, above: 1 }, 0)).toFailWith('ERR_ARGUMENT', /cannot have above/);
    expect(() => solveStencil({ ...plane, west: [1] }, 0)).toFailWith(
      'ERR_ARGUMENT',
      /stencil.west must have length 9/,
    );
    expect(() => solveStencil(plane, 0, { reference: 0 })).toFailWith('ERR_ARGUMENT', /sum to 0/);
    expect(() => solveStencil({ shape: [2, 2, 2], center: 1 }, 0, { method: 'multigrid' })).toFailWith('ERR_ARGUMENT');
    expect(() => solveStencil({ shape: [1e3, 1e3, 1e3], center: 1 }, 0)).toFailWith('ERR_LIMIT');
  });
});

describe('stronglyImplicitSweep', () => {
  test.each([[[20, 17]], [[12, 11, 6]]])('converges in the caller’s own loop on %j nodes', (shape) => {
    const { stencil, apply, exact } = diffusion(
      shape,
      () => 1,
      (index) => index.some((i, k) => i % (shape[k] - 1) === 0),
    );
    const rhs = apply(exact);
    let u = exact.map(() => 0);
    for (let iteration = 0; iteration < 36; iteration++) {
      const correction = stronglyImplicitSweep(
        stencil,
        apply(u).map((value, p) => rhs[p] - value),
        { iteration },
      );
      u = u.map((value, p) => value + correction[p]);
    }
    expect(u).toBeNear(exact, 0, 1e-8);
  });

  test('is exact for a linear function as α tends to 1, as Stone’s cancellation requires', () => {
    const { stencil, apply } = diffusion([6, 5, 4], ([i, j]) => 1 + i + j);
    stencil.center = stencil.center.map((value) => value + 1);
    const linear = range(120, (p) => 1 + Math.floor(p / 20) - 2 * (Math.floor(p / 4) % 5) + 3 * (p % 4));
    const rhs = apply(linear).map((value, p) => value + linear[p]);
    for (const iteration of [0, 1]) {
      expect(stronglyImplicitSweep(stencil, rhs, { iteration, acceleration: 1e-12 })).toBeNear(linear, 0, 1e-9);
    }
  });

  test('reports a breakdown', () => {
    const stencil = { shape: [1, 2], center: 1, south: 1, north: 1 };
    expect(() => stronglyImplicitSweep(stencil, 1)).toFailWith('ERR_SINGULAR');
  });
});

test('residuals are those of the equations as given, whatever their signs', () => {
  const n = 6;
  const signs = Array.from({ length: n * n }, (_, p) => (p === 8 ? 0 : p % 3 === 0 ? -1 : 1));
  const [center, link] = [4, -1].map((value) => signs.map((sign) => sign * value));
  const stencil = { shape: [n, n], center, west: link, east: link, south: link, north: link };
  const options = { method: 'strongly-implicit', acceleration: 30, onProgress: () => false } as const;
  const { values, residuals } = solveStencil(stencil, 1, options);
  const u = (i, j) => (Math.min(i, j) < 0 || Math.max(i, j) >= n ? 0 : values[i * n + j]);
  const expected = signs.map((sign, p) => {
    const [i, j] = [Math.floor(p / n), p % n];
    return sign && 1 - sign * (4 * u(i, j) - u(i - 1, j) - u(i + 1, j) - u(i, j - 1) - u(i, j + 1));
  });
  expect(Math.max(...expected.map(Math.abs))).toBeGreaterThan(1e-13);
  expect(residuals).toBeNear(expected, 0, 1e-14);
});
