// Polygons and measurements for the tests of meshes and of the solvers on them.
import { range } from '../../support/range.js';

export const box = (x0, y0, x1, y1) => [
  [x0, y0],
  [x1, y0],
  [x1, y1],
  [x0, y1],
];

export const circle = (radius, n, x = 0) =>
  range(n, (k) => [x + radius * Math.cos((2 * Math.PI * k) / n), radius * Math.sin((2 * Math.PI * k) / n)]);

/** The area, the longest side and the extreme angles, in degrees, of each triangle. */
export const measure = ({ nodes, triangles, regions }) =>
  Array.from(regions, (region, t) => {
    const [p, q, r] = range(3, (k) => [nodes.get(triangles[3 * t + k], 0), nodes.get(triangles[3 * t + k], 1)]);
    const [a, b, c] = [
      [p, q],
      [q, r],
      [r, p],
    ]
      .map(([u, v]) => Math.hypot(u[0] - v[0], u[1] - v[1]))
      .sort((u, v) => u - v);
    const facing = (u, v, w) => (Math.acos((v * v + w * w - u * u) / (2 * v * w)) * 180) / Math.PI;
    const area = ((q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])) / 2;
    return { region, area, longest: c, least: facing(a, b, c), most: facing(c, a, b) };
  });

export const areaOf = (mesh, region) =>
  measure(mesh).reduce((sum, t) => sum + (region === undefined || t.region === region ? t.area : 0), 0);

/** Nodes − edges + triangles: the pieces of a mesh, less its holes. */
export const eulerNumber = ({ nodes, regions, boundaryEdges }) =>
  nodes.rows - (3 * regions.length + boundaryEdges.length / 2) / 2 + regions.length;
