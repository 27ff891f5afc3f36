// The worked examples of NAG's elliptic routines, against the results printed in its manual.
import { solveHelmholtz, solveLaplace2d, solveStencil, triangulateRegion } from '../../lib/pde/index.js';

const { PI, SQRT2, abs, cos, exp, hypot, sin } = Math;
const PRINTED = 5.1e-4;

/** Laplace's equation on a grid whose spacings are 1, 2, 3, … along each axis, with the boundary pinned. */
function stretchedLaplace(shape, boundary) {
  const size = shape.reduce((product, n) => product * n);
  const sides = [
    ['west', 'east'],
    ['south', 'north'],
    ['below', 'above'],
  ].slice(0, shape.length);
  const stencil = Object.fromEntries(['center', ...sides.flat()].map((name) => [name, new Float64Array(size)]));
  const rhs = new Float64Array(size).map((_, p) => {
    const index = shape.map((n, k) => Math.floor(p / shape.slice(k + 1).reduce((a, b) => a * b, 1)) % n);
    if (index.some((i, k) => i === 0 || i === shape[k] - 1)) return boundary(...index.map((i) => (i * (i + 1)) / 2));
    index.forEach((i, k) =>
      sides[k].forEach((name, end) => (stencil.center[p] -= stencil[name][p] = 2 / ((i + end) * (2 * i + 1)))),
    );
    return 0;
  });
  return solveStencil({ shape, ...stencil }, rhs, { method: 'strongly-implicit' }).values;
}

test('D03EAF: a Neumann problem between two triangles', () => {
  const { values, at } = solveLaplace2d({
    contours: [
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
    ],
    degree: 0,
    spacing: 6,
    boundary: (x, y, out) => (out.b = 1),
    boundaryMean: 1,
  });
  expect([...values, at(2, 1), at(2.5, 0.5), at(3, 0)]).toBeNear(Array(9).fill(1), 1e-12);
});

test('D03EBF: five points on a stretched grid', () => {
  const u = stretchedLaplace([6, 10], (x, y) => exp((x + 1) / 45) * cos(y / 45));
  const row = (j) => [1, 2, 3, 4].map((i) => u[10 * i + j]);
  expect([3, 6, 8].flatMap(row)).toBeNear(
    [1.036, 1.083, 1.158, 1.266, 0.934, 0.976, 1.044, 1.141, 0.728, 0.762, 0.814, 0.89],
    0,
    PRINTED,
  );
});

test('D03ECF: seven points in a stretched box', () => {
  const u = stretchedLaplace([4, 5, 6], (x, y, z) => exp((x - z) / 10) * cos((SQRT2 * y) / 10));
  const layer = (k) => [1, 2, 3].flatMap((j) => [1, 2].map((i) => u[30 * i + 6 * j + k]));
  expect([1, 4].flatMap(layer)).toBeNear(
    [0.99, 1.21, 0.912, 1.114, 0.662, 0.809, 0.403, 0.492, 0.371, 0.454, 0.27, 0.33],
    0,
    PRINTED,
  );
});

test('D03EDF: multigrid with a strong cross derivative', () => {
  const [axial, diagonal] = [0.15, 0.85];
  // The side x = 1 is at 1, and its lower corner at 1/2.
  const rhs = new Float64Array(81).map((_, p) => -0.04 - (p < 72 ? 0 : axial + (p === 72 ? diagonal / 2 : diagonal)));
  const { values } = solveStencil(
    {
      shape: [9, 9],
      center: -2.3,
      west: axial,
      east: axial,
      south: axial,
      north: axial,
      northWest: diagonal,
      southEast: diagonal,
    },
    rhs,
    { method: 'multigrid' },
  );
  const row = (j) => values.filter((_, p) => p % 9 === j);
  expect(row(0)).toBeNear([0.024, 0.047, 0.071, 0.095, 0.12, 0.148, 0.185, 0.261, 0.579], 0, PRINTED);
  expect(row(3)).toBeNear([0.095, 0.191, 0.289, 0.393, 0.511, 0.656, 0.81, 0.915, 0.967], 0, PRINTED);
});

test('D03FAF: the error of a Helmholtz problem with three kinds of side', () => {
  const exact = ([x, y, z]) => x ** 4 * sin(y) * cos(z);
  const {
    values,
    coordinates: [xs, ys, zs],
  } = solveHelmholtz({
    axes: [
      { range: [0, 1], points: 17, boundary: ['dirichlet', 'dirichlet'] },
      { range: [0, 2 * PI], points: 33, boundary: 'periodic' },
      { range: [0, PI / 2], points: 21, boundary: ['dirichlet', 'neumann'] },
    ],
    lambda: -2,
    source: ([x, y, z]) => 4 * x * x * (3 - x * x) * sin(y) * cos(z),
    boundaryValue: (point, axis, side) => (axis === 2 && side === 1 ? -(point[0] ** 4) * sin(point[1]) : exact(point)),
  });
  const errors = values.map((u, p) =>
    abs(u - exact([xs[Math.floor(p / (33 * 21))], ys[Math.floor(p / 21) % 33], zs[p % 21]])),
  );
  expect(Math.max(...errors)).toBeNear(5.176553e-4, 1e-7);
});

// The lattice has another origin than NAG's, so the nodes differ. Its mesh has 10 on the circle and 4 inside.
test('D03MAF: a coarse mesh of a disc', () => {
  // The manual's lattice has its straight lines along y. With the axes exchanged, this box gives the same one.
  const { nodes, onBoundary, triangles } = triangulateRegion({
    inside: (y, x) => hypot(x - 7, y - 7) <= 6,
    x: [-2, 14],
    y: [-2 * Math.sqrt(3), 16],
    spacing: 4,
  });
  // prettier-ignore
  const printed = [
    [1.013182, 6.584961], [1.412366, 9.18457], [2.268242, 3.30957], [3.464102, 8], [3.584195, 11.930664],
    [6.928203, 1.001953], [6.928203, 6], [6.928203, 10], [6.928203, 12.998047], [11.686269, 3.25293],
    [10.392305, 8], [10.392305, 11.947266], [12.978541, 6.506836], [12.562443, 9.25293],
  ];
  const inner = [3, 6, 7, 10];
  const points = nodes.toArray();
  expect(points).toHaveLength(printed.length);
  printed.forEach(([x, y], k) => {
    const distances = points.map(([py, px]) => hypot(px - x, py - y));
    const nearest = distances.indexOf(Math.min(...distances));
    // The manual bisects ten times. Its twelfth node moves 0.053 along one edge, and ours 0.047 along another.
    expect(distances[nearest]).toBeLessThan(k === 11 ? 0.053 : 4 / 2 ** 10);
    expect(Boolean(onBoundary[nearest])).toBe(!inner.includes(k));
    if (onBoundary[nearest]) expect(hypot(points[nearest][0] - 7, points[nearest][1] - 7)).toBeNear(6, 1e-12);
  });
  // Euler's formula for a disc with four inner nodes and ten on its rim.
  expect(triangles).toHaveLength(3 * (2 * 4 + 10 - 2));
});
