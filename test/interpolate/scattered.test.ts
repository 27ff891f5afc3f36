import fc from 'fast-check';
import { GHOST, Triangulation } from '../../lib/interpolate/delaunay/triangulation.js';
import {
  RadialBasisInterpolant,
  delaunay,
  radialBasisInterpolant,
  scatteredInterpolant,
} from '../../lib/interpolate/index.js';
import { distance, evenly, range } from '../support/range.js';
import { sampleMatrix } from '../support/sample.js';

const square = (n) => evenly(-1, 1, n).flatMap((x) => evenly(-1, 1, n).map((y) => [x, y]));
const cloud = (n) => [...square(2), ...sampleMatrix(n, 2).toArray()];
const turned = ([x, y]) => [0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y];
const smooth = ([x, y]) => Math.sin(2 * x) * Math.exp(y);
const PROBES = sampleMatrix(200, 2, { seed: 5 }).toArray();

/** Checks a triangulation of small integers, for which floating point is exact. */
function expectDelaunay(points, { triangles, neighbors, hull }) {
  const cross = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
  const lift = (p, d) => (p[0] - d[0]) ** 2 + (p[1] - d[1]) ** 2;
  expect(triangles.length / 3).toBe(2 * points.length - 2 - hull.length);
  expect(neighbors.filter((t) => t < 0)).toHaveLength(hull.length);
  const isEmpty = (t) => {
    const [a, b, c] = range(3, (k) => points[triangles[3 * t + k]]);
    const isInside = (d) => lift(a, d) * cross(d, b, c) + lift(b, d) * cross(d, c, a) + lift(c, d) * cross(d, a, b) > 0;
    return cross(a, b, c) > 0 && !points.some(isInside);
  };
  expect(range(triangles.length / 3).every(isEmpty)).toBe(true);
  expect(hull.every((v, i) => points.every((p) => cross(points[v], points[hull[(i + 1) % hull.length]], p) >= 0))).toBe(
    true,
  );
}

describe('delaunay', () => {
  test('circumcircles are empty on lattices, full of collinear and cocircular points, at any scale', () => {
    const point = fc.tuple(fc.nat(6), fc.nat(6));
    const sets = fc.uniqueArray(point, { minLength: 8, maxLength: 40, selector: String });
    const property = fc.property(sets, fc.constantFrom(1, 2 ** -1060, 2 ** 900), (points, unit) =>
      expectDelaunay(points, delaunay(points.map((p) => p.map((x) => x * unit)))),
    );
    fc.assert(property, { seed: 3, numRuns: 120 });
  });

  test('points a rounding error apart', () => {
    const lattice = range(36, (i) => [i % 6, Math.floor(i / 6)]);
    expectDelaunay(lattice, delaunay(lattice.map((p) => p.map((x) => 1 + x * Number.EPSILON))));
    const circle = range(300, (i) => [Math.cos(i), Math.sin(i)]);
    expect(delaunay(circle).hull).toHaveLength(300);
  });

  test('refuses repeated and collinear points', () => {
    expect(() =>
      delaunay([
        [0, 0],
        [1, 0],
        [0, 1],
        [1, 0],
      ]),
    ).toFailWith('ERR_ARGUMENT', /points\[3\] repeats points\[1\]/);
    expect(() =>
      delaunay([
        [0, 0],
        [1, 1],
        [2, 2],
      ]),
    ).toFailWith('ERR_ARGUMENT', /one line/);
    expect(() =>
      delaunay([
        [0, 0],
        [1, 1],
      ]),
    ).toFailWith('ERR_ARGUMENT', /three or more/);
  });

  test('points can be added later', () => {
    const mesh = new Triangulation('mesh', square(2).flat());
    expect([mesh.add(0, 0), mesh.add(1, 1), mesh.add(0, 1)]).toEqual([4, 3, 5]);
    const around = (vertex) => new Set(mesh.edgesFrom(vertex).map((edge) => mesh.target(edge)));
    expect([around(4), around(5)]).toEqual([new Set([0, 1, 2, 3, 5]), new Set([1, 3, 4, GHOST])]);
  });
});

describe('scatteredInterpolant', () => {
  test('points that differ only by rounding do not spoil the slopes', () => {
    const sites = range(30).map((k) => [(k * 0.7548776662) % 1, (k * 0.569840291) % 1]);
    const points = sites.flatMap(([x, y]) => [
      [x, y],
      [x + 3e-16, y],
      [x, y + 3e-16],
    ]);
    const bowl = ([x, y]) => 1 + 2.1 * x - 0.7 * y + x * x + y * y;
    const surface = scatteredInterpolant(points, points.map(bowl));
    // Many of these lie in the slivers between the copies of two sites.
    const between = sites.flatMap(([x, y]) => sites.map(([u, v]) => [(x + u) / 2, (y + v) / 2]));
    expect(surface.evaluate(between)).toBeNear(between.map(bowl), 0, 1e-8);
  });

  test('reproduces a quadratic, also on a turned grid with slivers along its edge', () => {
    const f = ([x, y]) => 1 + x - 2 * y + x * x - 3 * x * y + 0.5 * y * y;
    const edge = evenly(-1, 1, 41).map((x) => turned([x, 1]));
    for (const [points, probes] of [
      [cloud(80), PROBES],
      [square(9).map(turned), [...PROBES.map(turned), ...edge]],
    ]) {
      expect(scatteredInterpolant(points, points.map(f)).evaluate(probes)).toBeNear(probes.map(f), 0, 1e-11);
    }
  });

  test.each([
    ['cubic', 3],
    ['linear', 2],
  ])('%s has order %i', (method, order) => {
    const [coarse, fine] = [17, 33].map((n) => {
      const surface = scatteredInterpolant(square(n), square(n).map(smooth), { method });
      return distance((p) => surface.at(p), smooth, square(60));
    });
    expect(Math.log2(coarse / fine)).toBeNear(order, 0, 0.4);
  });

  test('has a continuous slope across edges', () => {
    const points = cloud(15);
    const surface = scatteredInterpolant(points, points.map(smooth));
    expect(surface.evaluate(points)).toBeNear(points.map(smooth), 0, 1e-14);
    const bend = (n) => {
      const line = surface.evaluateGrid([evenly(-0.9, 0.9, n), [0.1]]);
      return Math.max(...range(n - 2, (i) => Math.abs(line[i] - 2 * line[i + 1] + line[i + 2])));
    };
    expect(bend(1001) / bend(8001)).toBeGreaterThan(40);
  });

  test('beyond the hull', () => {
    const plane = (outside) =>
      scatteredInterpolant(
        square(5),
        square(5).map(([x, y]) => x + 2 * y),
        { outside },
      );
    const far = [
      [3, 0.2],
      [-2, -9],
      [0.9, 1.01],
      [NaN, 0],
    ];
    expect(plane('extrapolate').evaluate(far)).toBeNear([3.4, -20, 2.92, NaN], 1e-13);
    expect(plane('clamp').evaluate(far)).toBeNear([1.4, -3, 2.9, NaN], 1e-13);
    expect([plane('zero').at(far[0]), plane('nan').at(far[0])]).toBeNear([0, NaN]);
    expect(() => plane().at(far[0])).toFailWith('ERR_ARGUMENT', /convex hull/);
    expect(
      scatteredInterpolant(
        [
          [0, 0],
          [1, 0],
          [0, 1],
        ],
        [0, 1, 2],
      ).at([0.25, 0.25]),
    ).toBeNear(0.75, 1e-14);
  });
});

describe('radialBasisInterpolant', () => {
  const points = cloud(150);

  // The values are those of SciPy's RBFInterpolator, with epsilon = 1/2: the default width here is three spacings of 2/3.
  test.each([
    ['linear', 0.7672522065380302],
    ['thin-plate', 0.8559995164395584],
    ['cubic', 0.8714191075738168],
    ['quintic', 0.8395080323839254],
    ['multiquadric', 0.8324831170280814],
    ['inverse-multiquadric', 0.845904527405124],
    ['gaussian', 0.8034152724470244],
  ])('%s, whatever the units', (kernel, value) => {
    const move = (p) => p.map((x) => 1e6 + 1e3 * x);
    const surface = radialBasisInterpolant(square(4).map(move), square(4).map(smooth), { kernel });
    expect(surface.evaluate(square(4).map(move))).toBeNear(square(4).map(smooth), 0, 1e-10);
    expect(surface.at(move([0.2, 0.7]))).toBeNear(value, 1e-10);
  });

  test('the cubic kernel on a line is the natural spline, and the tail is reproduced', () => {
    expect(radialBasisInterpolant([[0], [1], [2]], [0, 1, 0], { kernel: 'cubic' }).at([0.5])).toBeNear(11 / 16, 1e-14);
    const space = sampleMatrix(30, 3).toArray();
    const f = ([x, y, z]) => x * z - y * y + z;
    expect(radialBasisInterpolant(space, space.map(f), { degree: 2 }).at([2, 3, 4])).toBeNear(3, 1e-11);
  });

  test('heavy smoothing leaves the least-squares line', () => {
    expect(radialBasisInterpolant([[0], [1], [1], [2]], [0, 2, 4, 2], { smoothing: 1e9 }).at([2])).toBeNear(3, 1e-8);
  });

  test('refuses what it cannot determine', () => {
    const line = range(5, (i) => [i, i]);
    expect(() => radialBasisInterpolant(line, range(5))).toFailWith('ERR_SINGULAR', /one line/);
    expect(() => radialBasisInterpolant([[0], [1], [0]], range(3))).toFailWith('ERR_ARGUMENT', /points\[2\] repeats/);
    expect(() => radialBasisInterpolant(line, range(5), { degree: 2 })).toFailWith('ERR_ARGUMENT', /too few/);
    expect(() => radialBasisInterpolant(line, range(5), { degree: 0 })).toFailWith('ERR_ARGUMENT', /degree/);
    expect(() => radialBasisInterpolant(points, range(154), { kernel: 'gaussian', width: 50 })).toFailWith(
      'ERR_SINGULAR',
      /width/,
    );
  });

  test('a stored copy opens', () => {
    const matrix = { format: 'householder.Matrix', version: 1, rows: 2, cols: 1, data: [0, 4] };
    const stored = {
      format: 'householder.RadialBasisInterpolant',
      version: 1,
      points: matrix,
      kernel: 'linear',
      width: 2,
      degree: 1,
      weights: [1, -1, 5, 2],
    };
    expect(RadialBasisInterpolant.from(stored).at([1])).toBeNear(5);
    expect(RadialBasisInterpolant.from(stored).toJSON()).toEqual(stored);
  });
});
