import { solveHelmholtz, solveLaplace2d, solveSeparable2d } from '../../lib/pde/index.js';

const side = { range: [0, 1], points: 9, boundary: ['dirichlet', 'dirichlet'] };
const one = { value: () => 1 };

test.each([
  [solveHelmholtz, { axes: [side, side, side], source: () => 1 }],
  [solveSeparable2d, { x: [0, 1], y: [0, 1], grid: [9, 9], left: one, right: one, bottom: one, top: one }],
  [
    solveLaplace2d,
    {
      contours: [
        [
          [0, 0],
          [1, 0],
          [0, 1],
        ],
      ],
      spacing: 0.5,
      boundary: (x, y, out) => (out.a = out.c = 1),
    },
  ],
])('%p counts its parts, and can be stopped', (solver, problem) => {
  const reports = [];
  const { values } = solver({ ...problem, onProgress: (report) => reports.push(report) });
  expect(values).toEqual(solver(problem).values);
  expect(reports.length).toBeGreaterThan(3);
  expect(reports).toEqual(reports.map((_, k) => ({ done: k + 1, total: reports.length })));
  expect(() => solver({ ...problem, onProgress: ({ done }) => done < 2 })).toFailWith('ERR_CONVERGENCE', /stopped/);
});
