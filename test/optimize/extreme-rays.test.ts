import { extremeRays } from '../../lib/optimize/index.js';
import { range } from '../support/range.js';

const dot = (x, y) => x.reduce((sum, value, k) => sum + value * y[k], 0);
const signs = (n) => range(2 ** n, (mask) => range(n, (j) => ((mask >> j) & 1 ? 1 : -1)));
const vertices = ({ rays }, scales = []) =>
  rays
    .toArray()
    .map(([first, ...rest]) => rest.map((x, j) => Math.round((1e9 * x * (scales[j] ?? 1)) / first) / 1e9 + 0).join())
    .sort();

describe('extremeRays', () => {
  test('the corners of a cube, however it is scaled', () => {
    const scales = [1e-14, 1, 1e15, 3, 1e-7];
    const faces = range(10, (i) =>
      [1, ...scales.map((scale, j) => (j === i >> 1 ? (-1) ** i * scale : 0))].map((x) => x * 100 ** (i - 5)),
    );
    const cone = extremeRays(faces);
    expect(vertices(cone, scales)).toEqual(signs(5).map(String).sort());
    expect(cone.active.every((rows) => rows.length === 5)).toBe(true);
  });

  test('the cross-polytope, whose vertices are highly degenerate', () => {
    const cone = extremeRays(signs(6).map((row) => [1, ...row]));
    expect(vertices(cone)).toEqual(range(12, (i) => range(6, (j) => (j === i >> 1 ? (-1) ** i : 0)).join()).sort());
    expect(cone.active.every((rows) => rows.length === 32)).toBe(true);
  });

  test('a cyclic polytope attains the upper bound theorem, n(n − 3)/2 in four dimensions', () => {
    const curve = range(20, (k) => (Math.PI * k) / 10).map((t) => [
      1,
      Math.cos(t),
      Math.sin(t),
      Math.cos(2 * t),
      Math.sin(2 * t),
    ]);
    const { rays } = extremeRays(curve);
    expect(rays.rows).toBe(170);
    expect(Math.min(...rays.toArray().flatMap((ray) => curve.map((row) => dot(row, ray))))).toBeGreaterThan(-1e-13);
    expect(() => extremeRays(curve, { maxRays: 50 })).toFailWith('ERR_LIMIT', /maxRays/);
    expect(() => extremeRays(curve, { timeLimit: 1e-9 })).toFailWith('ERR_LIMIT', /timeLimit/);
  });

  test('lines, equalities, repeated rows and inconsistency', () => {
    const { rays, lines } = extremeRays([
      [1, -1, 0],
      [-1, 1, 0],
      [1, 0, 0],
      [2, 0, 0],
      [0, 0, 0],
    ]);
    expect(rays.data).toBeNear([Math.SQRT1_2, Math.SQRT1_2, 0], 1e-15);
    expect(lines.toArray()).toEqual([[0, 0, 1]]);
    expect(
      extremeRays([
        [1, 0],
        [0, 1],
        [-1, -1],
      ]),
    ).toMatchObject({ trivial: true, active: [] });
  });
});
