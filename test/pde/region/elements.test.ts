import { solveFiniteElement2d, triangulatePolygons, triangulateRegion } from '../../../lib/pde/index.js';
import { range } from '../../support/range.js';
import { box, circle } from './shapes.js';

const { PI, sin, cos, exp, abs, hypot, log2 } = Math;
const grounded = (x, y, out) => (out.a = 1);

/** The unit square, cut evenly. */
const square = (n) => ({
  nodes: range((n + 1) ** 2, (p) => [Math.floor(p / (n + 1)) / n, (p % (n + 1)) / n]),
  triangles: range(n * n, (k) => k + Math.floor(k / n)).flatMap((p) => [p, p + n + 1, p + n + 2, p, p + n + 2, p + 1]),
});
const SAMPLES = range(200, (k) => [(k * 0.6180339887) % 1, (k + 0.5) / 200]);
const errorOf = ({ at }, exact) =>
  hypot(...SAMPLES.map(([x, y]) => at(x, y) - exact(x, y))) / Math.sqrt(SAMPLES.length);

describe('solveFiniteElement2d', () => {
  const exact = (x, y) => sin(2 * x + y);

  test.each([1, 2])('has order degree + 1 = %d + 1, with every term and mixed conditions', (degree) => {
    const [coarse, fine] = [8, 16].map((n) => {
      const result = solveFiniteElement2d({
        mesh: square(n),
        degree,
        coefficients({ x, y }, out) {
          Object.assign(out, { a: 1, axx: 1, axy: 0.5, ayy: 2, bx: y, by: -1, c: x, px: x * x, py: y });
          out.f = (13 + x) * exact(x, y) + (2 * y - 1) * cos(2 * x + y) + 2 * x + 1;
        },
        boundary(x, y, out, [nx, ny]) {
          [out.a, out.b] = nx < 0 ? [2, 0] : ny > 0 ? [0, 1] : [1 + x, 3];
          const rate = cos(2 * x + y);
          out.c = out.a * exact(x, y) + out.b * (nx * (4.5 * rate - x * x) + ny * (4 * rate - y));
        },
      });
      expect(result.iterations).toBe(1);
      return errorOf(result, exact);
    });
    expect(log2(coarse / fine)).toBeNear(degree + 1, 0, 0.25);
  });

  test('has order 2 on a disc from an inside test', () => {
    const [coarse, fine] = [0.1, 0.05].map((spacing) => {
      const mesh = triangulateRegion({ inside: (x, y) => hypot(x, y) < 1, x: [-1, 1], y: [-1, 1], spacing });
      const coefficients = (point, out) => Object.assign(out, { a: 1, f: 4 });
      return 1 - solveFiniteElement2d({ mesh, coefficients, boundary: grounded, degree: 2 }).at(0, 0);
    });
    expect(log2(coarse / fine)).toBeNear(2, 0, 0.3);
  });

  test('is exact for two materials in series', () => {
    const { at, gradient } = solveFiniteElement2d({
      mesh: triangulatePolygons([box(0, 0, 1, 1), box(1, 0, 2, 1)], { spacing: 0.3 }),
      coefficients: ({ region }, out) => (out.a = [1e-12, 4e-12][region]),
      boundary: (x, y, out, [nx]) => Object.assign(out, nx === 0 ? { b: 1 } : { a: 1, c: x * 2.5 }),
    });
    expect([at(1, 0.3), at(2, 1), ...gradient(0.5, 0.5), ...gradient(1.5, 0.5)]).toBeNear([4, 5, 4, 0, 1, 0], 0, 1e-11);
    expect(() => at(2.001, 0.5)).toFailWith('ERR_ARGUMENT', /outside the mesh/);
  });

  test('finds the even field within a polarised cylinder', () => {
    const { gradient } = solveFiniteElement2d({
      mesh: triangulatePolygons([circle(2, 64), circle(1, 64)], { spacing: 0.4 }),
      degree: 2,
      coefficients: ({ region }, out) => Object.assign(out, { a: 1, px: region }),
      boundary: grounded,
    });
    expect(gradient(0.2, 0.1)).toBeNear([(1 - 1 / 4) / 2, 0], 0, 1e-4);
  });

  test('solves a material that saturates steeply', () => {
    // The flux is the same all along the bar, so ν(B)·B = 1000 in both materials.
    const reluctivity = (b) => 1e-3 + b ** 8 / (1e-3 * b ** 8 + 1);
    const { gradient, iterations } = solveFiniteElement2d({
      mesh: triangulatePolygons([box(0, 0, 1, 1), box(1, 0, 2, 1)], { spacing: 0.5 }),
      coefficients: ({ region, ux, uy }, out) => (out.a = region === 0 ? 1000 : reluctivity(hypot(ux, uy))),
      boundary: (x, y, out, [nx]) => Object.assign(out, nx < 0 ? { a: 1 } : { b: 1, c: 1000 * nx }),
    });
    const [field] = gradient(1.5, 0.5);
    expect([gradient(0.5, 0.5)[0], field * reluctivity(field)]).toBeNear([1, 1000], 1e-8);
    expect(iterations).toBeLessThan(20);
  });

  test('has order 3 on Scherk’s minimal surface', () => {
    const scherk = (x, y) => Math.log(cos(y) / cos(x));
    const [coarse, fine] = [6, 12].map((n) =>
      errorOf(
        solveFiniteElement2d({
          mesh: square(n),
          degree: 2,
          coefficients: ({ ux, uy }, out) => (out.a = 1 / hypot(1, ux, uy)),
          boundary: (x, y, out) => Object.assign(out, { a: 1, c: scherk(x, y) }),
        }),
        scherk,
      ),
    );
    expect(log2(coarse / fine)).toBeNear(3, 0, 0.3);
  });

  const bratu = (lambda) => ({
    mesh: square(8),
    degree: 2,
    boundary: grounded,
    coefficients: ({ u }, out) => Object.assign(out, { a: 1, f: lambda * exp(u) }),
  });

  test('solves Bratu’s problem below its fold, and gives up beyond it', () => {
    expect(solveFiniteElement2d(bratu(6)).at(0.5, 0.5)).toBeNear(0.7971, 1e-3);
    expect(() => solveFiniteElement2d({ ...bratu(8), maxIterations: 20 })).toFailWith('ERR_CONVERGENCE');
    expect(solveFiniteElement2d({ ...bratu(6), onProgress: () => false })).toMatchObject({
      converged: false,
      iterations: 1,
    });
  });

  test('stays accurate outside a layer that the mesh cannot resolve', () => {
    const { at } = solveFiniteElement2d({
      mesh: square(16),
      coefficients: (point, out) => Object.assign(out, { a: 1e-6, bx: 1, f: 1 }),
      boundary: (x, y, out, [nx]) => (out[nx === 0 ? 'b' : 'a'] = 1),
    });
    expect([at(0.25, 0.5), at(0.5625, 0.5)]).toBeNear([0.25, 0.5625], 0, 1e-3);
  });

  test('solves a pure Neumann problem with mean 0, or reports its imbalance', () => {
    const problem = (excess) => ({
      mesh: square(10),
      degree: 2,
      boundary: (x, y, out) => (out.b = 1),
      coefficients: ({ x }, out) => Object.assign(out, { a: 1, f: excess + PI * PI * cos(PI * x) }),
    });
    expect(errorOf(solveFiniteElement2d(problem(0)), (x) => cos(PI * x))).toBeLessThan(3e-4);
    expect(() => solveFiniteElement2d(problem(2))).toFailWith('ERR_SINGULAR', /out of balance/);
    expect(abs(solveFiniteElement2d({ ...problem(2), incompatible: 'remove' }).removedConstant - 2)).toBeLessThan(1e-8);
  });

  test('refuses bad input', () => {
    const run = (change) => () => solveFiniteElement2d({ ...bratu(1), ...change });
    expect(run({ coefficients: () => {} })).toFailWith('ERR_ARGUMENT', /elliptic/);
    expect(run({ coefficients: (p, out) => Object.assign(out, { a: 1, source: 1 }) })).toFailWith(
      'ERR_ARGUMENT',
      /unknown field/,
    );
    expect(run({ mesh: [] })).toFailWith('ERR_ARGUMENT', /mesh.nodes/);
    const mesh = triangulatePolygons([box(0, 0, 1, 1), box(2, 0, 3, 1)], { spacing: 0.2 });
    const coefficients = (p, out) => (out.a = out.f = 1);
    expect(run({ mesh, coefficients, boundary: (x, y, out) => (out[x < 1.5 ? 'a' : 'b'] = 1) })).toFailWith(
      'ERR_SINGULAR',
      /piece/,
    );
  });
});
