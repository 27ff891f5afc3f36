import fc from 'fast-check';
import { TriangleMesh, triangulatePolygons, triangulateRegion } from '../../../lib/pde/index.js';
import { areaOf, box, circle, eulerNumber, measure } from './shapes.js';

const shoelace = (polygon) =>
  Math.abs(polygon.reduce((sum, [x, y], k) => sum + polygon.at(k - 1)[0] * y - polygon.at(k - 1)[1] * x, 0)) / 2;

describe('TriangleMesh', () => {
  const nodes = box(0, 0, 1, 1);

  test('turns triangles anticlockwise, and finds the boundary', () => {
    const mesh = TriangleMesh.from({ nodes, triangles: [0, 2, 1, 0, 2, 3] });
    expect([...mesh.triangles]).toEqual([0, 1, 2, 0, 2, 3]);
    expect([...mesh.neighbors]).toEqual([-1, -1, 1, 0, -1, -1]);
    expect([...mesh.boundaryEdges]).toEqual([0, 1, 1, 2, 2, 3, 3, 0]);
  });

  test('opens a stored copy', () => {
    const stored =
      '{"format":"householder.TriangleMesh","version":1,"nodes":{"format":"householder.Matrix","version":1,"rows":3,"cols":2,"data":[0,0,2,0,0,1]},"triangles":[0,1,2],"regions":[4]}';
    const mesh = TriangleMesh.from(JSON.parse(stored));
    expect(areaOf(mesh, 4)).toBe(1);
    expect(JSON.stringify(mesh)).toBe(stored);
    expect(() => TriangleMesh.from({ ...JSON.parse(stored), version: 2 })).toFailWith('ERR_ARGUMENT', /version/);
  });

  test.each([
    [[0, 1, 2], /belongs to no/],
    [[0, 1, 2, 0, 1, 3], /overlap/],
    [[0, 1, 1], /no area/],
    [[0, 1, 4], /from 0 to 3/],
    [[0, 1], /three nodes/],
  ])('refuses the triangles %j', (triangles, message) => {
    expect(() => TriangleMesh.from({ nodes, triangles })).toFailWith('ERR_ARGUMENT', message);
  });
});

describe('triangulatePolygons', () => {
  test('keeps to the spacing and the angle around holes', () => {
    const holes = [circle(0.3, 24, 1), box(2, -0.5, 2.01, 0.5)];
    const mesh = triangulatePolygons([[...box(0, -1, 3, 1), [0, -1]]], { holes, spacing: 0.2, minAngle: 30 });
    expect(areaOf(mesh)).toBeNear(6 - shoelace(holes[0]) - 0.01, 1e-12);
    expect(eulerNumber(mesh)).toBe(-1);
    expect(measure(mesh).filter(({ least, longest }) => least < 30 - 1e-6 || longest > 0.2 + 1e-12)).toEqual([]);
  });

  test('follows polygons that nest, touch and cross', () => {
    const tilt = (polygon) => polygon.map(([x, y]) => [100 + 0.6 * x - 0.8 * y, 0.8 * x + 0.6 * y]);
    const mesh = triangulatePolygons([box(0, 0, 4, 4), box(1, 1, 2, 2), box(4, 1, 5, 3), box(3, 3, 5, 5)].map(tilt));
    expect([0, 1, 2, 3].map((region) => areaOf(mesh, region))).toBeNear([14, 1, 2, 4], 1e-12);
    expect(eulerNumber(mesh)).toBe(1);
  });

  test('grades the mesh as asked, and ends at a corner of half a degree', () => {
    const graded = triangulatePolygons([box(0, 0, 1, 1)], { spacing: (x, y) => 1e-4 + 0.3 * Math.hypot(x, y) });
    expect(Math.min(...measure(graded).map(({ longest }) => longest))).toBeLessThan(2e-4);
    expect(graded.nodes.rows).toBeLessThan(1000);
    const needle = [
      [0, 0],
      [1, 0],
      [0.73, 0.006],
    ];
    const mesh = triangulatePolygons([box(-1, -1, 2, 1), needle], { spacing: 0.3 });
    expect(areaOf(mesh, 1)).toBeNear(0.003, 1e-11);
  });

  test('covers any triangles that overlap', () => {
    const point = fc
      .tuple(fc.integer({ min: 0, max: 12 }), fc.integer({ min: 0, max: 12 }))
      .map(([x, y]) => [x / 7, y / 11]);
    const triangle = fc.tuple(point, point, point).filter((corners) => shoelace(corners) > 1e-9);
    const property = fc.property(fc.array(triangle, { minLength: 1, maxLength: 4 }), (polygons) => {
      const mesh = triangulatePolygons([box(0, 0, 2, 2), ...polygons], { maxNodes: 50_000 });
      expect(areaOf(mesh, polygons.length)).toBeNear(shoelace(polygons.at(-1)), 1e-9);
      expect([areaOf(mesh), eulerNumber(mesh)]).toBeNear([4, 1], 1e-11);
    });
    fc.assert(property, { seed: 3, numRuns: 10 });
  });

  test('refuses what it cannot mesh', () => {
    const square = [box(0, 0, 1, 1)];
    expect(() => triangulatePolygons(square, { spacing: 1e-5 })).toFailWith('ERR_LIMIT');
    expect(() => triangulatePolygons(square, { spacing: () => 0.01, maxNodes: 200 })).toFailWith('ERR_LIMIT');
    expect(() => triangulatePolygons(square, { spacing: () => NaN })).toFailWith('ERR_ARGUMENT', /spacing at/);
    expect(() => triangulatePolygons(square, { holes: square })).toFailWith('ERR_ARGUMENT', /no area/);
    expect(() => triangulatePolygons(square, { minAngle: 40 })).toFailWith('ERR_ARGUMENT', /minAngle/);
    expect(() =>
      triangulatePolygons([
        [
          [0, 0],
          [1, 0],
          [2, 0],
        ],
      ]),
    ).toFailWith('ERR_ARGUMENT', /no area/);
    expect(() =>
      triangulatePolygons([
        [
          [0, 0],
          [1, 0],
          [0, 0],
        ],
      ]),
    ).toFailWith('ERR_ARGUMENT', /distinct/);
    expect(() => triangulatePolygons(square, { spacing: 0.01, onProgress: () => false })).toFailWith('ERR_CONVERGENCE');
  });
});

describe('triangulateRegion', () => {
  const ring = { inside: (x, y) => Math.abs(Math.hypot(x, y) - 0.7) < 0.3, x: [-1, 1], y: [-1, 1] };

  test.each([0.13, 0.1, 0.071, 0.04])('meshes a ring at spacing %d, with its edge on the circles', (spacing) => {
    const mesh = triangulateRegion({ ...ring, spacing });
    expect(eulerNumber(mesh)).toBe(0);
    expect(areaOf(mesh)).toBeNear(0.84 * Math.PI, 0, spacing * spacing);
    const offsets = mesh.nodes.toArray().map(([x, y]) => Math.abs(Math.hypot(x, y) - 0.7));
    expect(offsets.filter((offset, k) => Math.abs(offset - 0.3) < 1e-13 !== (mesh.onBoundary[k] === 1))).toEqual([]);
    expect(measure(mesh).filter(({ least, most }) => least < 15 || most > 140)).toEqual([]);
  });

  test('keeps to the box, and refuses bad input', () => {
    expect(areaOf(triangulateRegion({ ...ring, inside: () => true, spacing: 0.07 }))).toBeNear(4, 0, 0.01);
    expect(() => triangulateRegion({ ...ring, inside: () => false, spacing: 0.5 })).toFailWith(
      'ERR_ARGUMENT',
      /no triangle/,
    );
    expect(() => triangulateRegion({ ...ring, inside: (x) => x, spacing: 0.5 })).toFailWith(
      'ERR_ARGUMENT',
      /true or false/,
    );
    expect(() => triangulateRegion({ ...ring, spacing: 1e-6 })).toFailWith('ERR_LIMIT');
  });
});
