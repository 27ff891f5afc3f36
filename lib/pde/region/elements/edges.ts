// The boundary conditions of the finite element equations. They are linear, so they are sampled once.
import { hypot } from '../../../core/complex.js';
import { allocate } from '../../../core/memory.js';
import { legendreRule } from '../../../integrate/rules/legendre.js';
import { type Csr, assemble } from '../../../sparse/csr/storage.js';
import { type EdgeFunction, readCondition } from '../../conditions/edge-condition.js';
import type { ElementSpace } from './space.js';

export interface EdgeTerms {
  /** The value of each unknown that a Dirichlet condition gives. */
  readonly given: ReadonlyMap<number, number>;
  /** The other conditions add matrix·u − load to the residual. */
  readonly matrix: Csr;
  readonly load: Float64Array;
}

/** An end that is not Dirichlet itself takes its value from this far along its Dirichlet edge. */
const NUDGE = 1e-9;

/** The shape functions of an edge, a share t along it: of its two ends, and then of its middle. */
const edgeShapes = (degree: number, t: number): number[] =>
  degree === 1 ? [1 - t, t] : [(1 - t) * (1 - 2 * t), t * (2 * t - 1), 4 * t * (1 - t)];

/** An edge is of the kind that its middle has. Its ends may belong to the next stretch of the boundary. */
export function sampleEdges(where: string, space: ElementSpace, boundary: EdgeFunction): EdgeTerms {
  const { mesh, unknowns, points, width, degree, size } = space;
  const { nodes, weights } = legendreRule(where, degree + 1);
  const sums = new Map<number, { total: number; count: number }>();
  const [rows, cols, entries]: number[][] = [[], [], []];
  const load = allocate(where, size);
  mesh.neighbors.forEach((other, edge) => {
    if (other >= 0) return;
    const [start, k] = [width * Math.floor(edge / 3), edge % 3];
    const own = [k, (k + 1) % 3, 3 + k].slice(0, degree + 1).map((local) => unknowns[start + local]);
    const [x0, y0, x1, y1] = [points[2 * own[0]], points[2 * own[0] + 1], points[2 * own[1]], points[2 * own[1] + 1]];
    const length = hypot(x1 - x0, y1 - y0);
    const conditionAt = (t: number) => {
      const [x, y] = t === 1 ? [x1, y1] : [x0 + t * (x1 - x0), y0 + t * (y1 - y0)];
      return readCondition(where, boundary, x, y, (y1 - y0) / length, (x0 - x1) / length);
    };
    const middle = conditionAt(0.5);
    if (middle.b === 0) {
      own.forEach((unknown, local) => {
        const near = local === 2 ? [] : [local, Math.abs(local - NUDGE)].map(conditionAt);
        const { a, c } = near.find(({ b }) => b === 0) ?? middle;
        const { total = 0, count = 0 } = sums.get(unknown) ?? {};
        sums.set(unknown, { total: total + c / a, count: count + 1 });
      });
      return;
    }
    nodes.forEach((node, q) => {
      const condition = conditionAt((1 + node) / 2);
      const { a, b, c } = condition.b === 0 ? middle : condition;
      const shapes = edgeShapes(degree, (1 + node) / 2);
      own.forEach((row, i) => {
        const weight = (weights[q] * length * shapes[i]) / (2 * b);
        load[row] += weight * c;
        rows.push(...own.map(() => row));
        cols.push(...own);
        entries.push(...shapes.map((shape) => weight * a * shape));
      });
    });
  });
  const [i, j] = [Int32Array.from(rows), Int32Array.from(cols)];
  return {
    given: new Map(Array.from(sums, ([unknown, { total, count }]) => [unknown, total / count])),
    matrix: assemble(where, { rows: size, cols: size }, i, j, Float64Array.from(entries)),
    load,
  };
}
