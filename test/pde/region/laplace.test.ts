import { solveLaplace2d } from '../../../lib/pde/index.js';
import { box, circle } from './shapes.js';

const { sin, cos, exp, log, hypot, abs, log2 } = Math;

/** Conditions that the harmonic function `field`, which gives u, u_x and u_y, satisfies. */
const satisfiedBy =
  (field, kind) =>
  (x, y, out, [nx, ny], place) => {
    const [u, ux, uy] = field(x, y);
    [out.a, out.b] = kind(place);
    out.c = out.a * u + out.b * (nx * ux + ny * uy);
  };
const ripple = (x, y) => [exp(x) * cos(y), exp(x) * cos(y), -exp(x) * sin(y)];
/** 3 + 2·log r + x/r² */
const source = (x, y) => {
  const s = x * x + y * y;
  return [3 + log(s) + x / s, (2 * x) / s + (y * y - x * x) / (s * s), (2 * y) / s - (2 * x * y) / (s * s)];
};
const mixed = ({ side }) =>
  [
    [1, 0],
    [0, 1],
    [2, 1],
    [100, 1],
  ][side];
const FRAME = [box(-1, -1, 1, 1), box(-0.5, -0.25, 0.25, 0.5)];

describe('solveLaplace2d', () => {
  test.each([0, 1, 2, 3])('converges at order %d + 1 or better, with a hole and mixed conditions', (degree) => {
    const [coarse, fine] = [0.25, 0.125].map((spacing) => {
      const { at } = solveLaplace2d({ contours: FRAME, boundary: satisfiedBy(ripple, mixed), spacing, degree });
      return Math.max(
        ...[
          [0.6, 0.1],
          [-0.7, 0.7],
          [0, -0.6],
        ].map(([x, y]) => abs(at(x, y) - ripple(x, y)[0])),
      );
    });
    expect(log2(coarse / fine)).toBeGreaterThan(degree + 0.8);
  });

  test('gives the missing data, and u up to and on the boundary', () => {
    const contours = [FRAME[0].toReversed(), FRAME[1]];
    const { at, points, values, normalDerivatives } = solveLaplace2d({
      contours,
      boundary: satisfiedBy(ripple, mixed),
      degree: 5,
    });
    const exact = points.toArray().map(([x, y]) => ripple(x, y));
    expect(values).toBeNear(
      exact.map(([u]) => u),
      0,
      1e-8,
    );
    expect(normalDerivatives[3]).toBeNear(exact[3][2], 0, 1e-6);
    for (const [x, y] of [
      [1 - 1e-8, 0.3],
      [1, 0.3],
      [1, 1],
      [0.25, 0.5],
    ])
      expect(at(x, y)).toBeNear(ripple(x, y)[0], 0, 1e-7);
    for (const [x, y] of [
      [0, 0],
      [1.001, 0],
    ])
      expect(() => at(x, y)).toFailWith('ERR_ARGUMENT', /outside the region/);
  });

  test.each([1, 1e-9, 1e9])('works on a circle of radius %d, where the plain method may be singular', (radius) => {
    const boundary = (x, y, out) => Object.assign(out, { a: 1, c: 2 + x / radius });
    expect(solveLaplace2d({ contours: [circle(radius, 40)], boundary }).at(radius / 2, 0)).toBeNear(2.5, 1e-10);
  });

  test.each([
    ['values and the logarithm', () => [1, 0], { logarithm: 2 }],
    ['mixed conditions and the constant', mixed, { constant: 3 }],
    ['fluxes and the constant', () => [0, 1], { constant: 3 }],
  ])('solves an exterior problem from %s', (_, kind, farField) => {
    const contours = [box(-1, -1, 1, 1), box(2, 0, 3, 1)];
    const result = solveLaplace2d({
      contours,
      exterior: true,
      boundary: satisfiedBy(source, kind),
      farField,
      degree: 4,
    });
    expect([result.farField.constant, result.farField.logarithm]).toBeNear([3, 2], 1e-7);
    for (const [x, y] of [
      [1.5, 0.5],
      [-1e6, 3e6],
    ])
      expect(result.at(x, y)).toBeNear(source(x, y)[0], 1e-7);
    expect(() => result.at(0, 0)).toFailWith('ERR_ARGUMENT');
  });

  test('finds the logarithmic capacity of a square, Γ(¼)²/(4π^1.5), despite its corners', () => {
    const boundary = (x, y, out) => (out.a = 1);
    const { farField } = solveLaplace2d({
      contours: [box(0, 0, 1, 1)],
      exterior: true,
      boundary,
      farField: { logarithm: 1 },
    });
    expect(exp(-farField.constant)).toBeNear(3.625609908221908 ** 2 / (4 * Math.PI ** 1.5), 3e-5);
    const bounded = solveLaplace2d({
      contours: [box(0, 0, 1, 1)],
      exterior: true,
      boundary: (x, y, out) => (out.a = out.c = 1),
    });
    expect(bounded.at(50, 7)).toBeNear(1, 1e-10);
  });

  test('fixes the level of an interior Neumann problem, and reports an imbalance', () => {
    const contours = [
      [
        [3, 0],
        [0, 4],
        [-3, 0],
      ],
      [
        [2, 1],
        [-2, 1],
        [0, 3],
      ],
    ];
    const flux =
      (excess) =>
      (x, y, out, [nx]) =>
        Object.assign(out, { b: 1, c: nx + excess });
    const { at } = solveLaplace2d({ contours, boundary: flux(0), boundaryMean: 1 });
    expect([at(2, 1), at(2.5, 0.5), at(3, 0)]).toBeNear([3, 3.5, 4], 1e-9);
    expect(() => solveLaplace2d({ contours, boundary: flux(0.1) })).toFailWith('ERR_SINGULAR', /out of balance/);
    expect(solveLaplace2d({ contours, boundary: flux(0.1), incompatible: 'remove' }).removedConstant).toBeNear(
      0.1,
      1e-12,
    );
  });

  test('numbers the sides as given, even after a repeated vertex', () => {
    const boundary = (x, y, out, normal, { side }) => Object.assign(out, { a: 1, c: side === 2 ? 1 : 0 });
    const { at } = solveLaplace2d({
      contours: [
        [
          [0, 0],
          [0, 0],
          [1, 0],
          [1, 1],
          [0, 1],
          [0, 0],
        ],
      ],
      boundary,
    });
    expect([at(1, 0.5), at(0.5, 0.5)]).toBeNear([1, 0.25], 1e-5);
  });

  test('refuses bad input', () => {
    const run = (change) => () =>
      solveLaplace2d({ contours: FRAME, boundary: (x, y, out) => (out.a = 1), spacing: 1, ...change });
    expect(run({ contours: [box(0, 0, 2, 2), box(1, 1, 3, 3)] })).toFailWith('ERR_ARGUMENT', /touch or cross/);
    expect(run({ contours: [] })).toFailWith('ERR_ARGUMENT');
    expect(run({ farField: { constant: 1 } })).toFailWith('ERR_ARGUMENT', /exterior/);
    expect(run({ boundaryMean: 1 })).toFailWith('ERR_ARGUMENT', /boundaryMean/);
    expect(run({ exterior: true, farField: { constant: 1, logarithm: 1 } })).toFailWith('ERR_ARGUMENT', /logarithm/);
    expect(run({ spacing: 1e-7 })).toFailWith('ERR_LIMIT');
    const apart = {
      contours: [box(0, 0, 1, 1), box(2, 0, 3, 1)],
      boundary: (x, y, out) => (out[x < 1.5 ? 'a' : 'b'] = out.c = 1),
    };
    expect(run(apart)).toFailWith('ERR_SINGULAR', /piece/);
    expect(hypot(...run({})().values)).toBe(0);
  });
});
