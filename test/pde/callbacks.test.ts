// The PDE and sparse solvers against callbacks that throw, overwrite their arguments, or call the solver again.
import * as pde from '../../lib/pde/index.js';
import * as sparse from '../../lib/sparse/index.js';

const { sin } = Math;
const line = { components: 1, mesh: [0, 0.2, 0.4, 0.6, 0.8, 1], times: [0, 0.1], rtol: 1e-3 };
const square = { x: [0, 1], y: [0, 1], grid: [5, 5] };
// prettier-ignore
const outline = [[0, 0], [1, 0], [1, 1], [0, 1]];
const side = { range: [0, 1], points: 5, boundary: ['dirichlet', 'neumann'] };
const wave = (x) => [sin(3 * x)];
const go = () => true;
const bend = (x) => x.map((value, k) => (3 + k) * value - (x[k - 1] ?? 0) - (x[k + 1] ?? 0));
const edge = (x, y, out) => void Object.assign(out, { a: 1, b: 1, c: x });
const held = (t, u, ux, out) => void (out.gamma[0] = u[0]);

/** Each case passes its callbacks through `w`, with the position of the argument that they fill, if any. */
const CASES = {
  solveParabolic1d: (w) =>
    pde.solveParabolic1d({
      ...line,
      equation: w((x, t, u, ux, out, v) => void (out.flux[0] = v[0] * ux[0]), 4),
      left: w(held, 3),
      right: w(held, 3),
      coupled: { initial: [1], points: [0.5], equation: w((t, v, vt, [p]) => [vt[0] - p.u[0]]) },
      remesh: { monitor: w((x, t, u) => 1 + u[0] ** 2) },
      initial: w(wave),
      onProgress: w(go),
    }).final.u,
  solveEvolution1d: (w) =>
    pde.solveEvolution1d({
      ...line,
      equation: w((x, t, u, ux, uxx) => [uxx[0] - u[0]]),
      left: w((t, u) => [u[0]]),
      right: w((t, u, ux) => [ux[0]]),
      initial: w(wave),
    }).final.u,
  solveFirstOrder1d: (w) =>
    pde.solveFirstOrder1d({
      ...line,
      equation: w((x, t, u, ux, ut) => [ut[0] + ux[0]]),
      left: w((t, u) => [u[0]]),
      initial: w(wave),
    }).final.u,
  'solveConservation1d, explicit': (w) =>
    pde.solveConservation1d({
      ...line,
      flux: w((x, t, u) => [u[0] ** 2]),
      left: w((t, u) => [u[0]]),
      right: w((t, u, out, near) => [u[0] - near[0][0]]),
      initial: w(wave),
    }).final.u,
  'solveConservation1d, coupled': (w) =>
    pde.solveConservation1d({
      ...line,
      flux: w((x, t, u, out, v) => [v[0] * u[0]]),
      waveSpeed: w((x, t, u, v) => v[0]),
      source: w((x, t, u) => [-u[0]]),
      diffusion: w((x, t, u, ux) => [ux[0] / 100]),
      coupled: { initial: [1], equation: w((t, v, vt) => [vt[0] + v[0]]) },
      left: 'periodic',
      right: 'periodic',
      initial: w(wave),
    }).final.u,
  solveAdaptive2d: (w) =>
    pde.solveAdaptive2d({
      ...square,
      components: 1,
      times: [0, 0.001],
      maxLevels: 2,
      equation: w(({ ut, uxx, uyy }) => [ut[0] - uxx[0] - uyy[0]]),
      boundary: w(({ ux, uy, normal }) => [ux[0] * normal[0] + uy[0] * normal[1]]),
      initial: w(wave),
      onProgress: w(go),
    }).final.levels,
  solveHelmholtz: (w) =>
    pde.solveHelmholtz({ axes: [side, side, side], source: w((p) => p[0] * p[1]), boundaryValue: w((p) => p[2]) }),
  solveElliptic2d: (w) =>
    pde.solveElliptic2d({
      ...square,
      coefficients: w((x, y, out) => void (out.uxx = out.uyy = 1), 2),
      boundary: w(edge, 2),
      onProgress: w(go),
    }),
  solveLinearParabolic2d: (w) =>
    pde.solveLinearParabolic2d({
      ...square,
      times: [0, 0.1],
      rtol: 1e-2,
      coefficients: w((x, y, t, out) => void (out.uxx = out.uyy = 1), 3),
      boundary: w((x, y, t, out) => edge(x, y, out), 3),
      initial: w(sin),
    }),
  solveLaplace2d: (w) => pde.solveLaplace2d({ contours: [outline], spacing: 0.5, boundary: w(edge, 2) }),
  solveFiniteElement2d: (w) =>
    pde.solveFiniteElement2d({
      mesh: pde.triangulatePolygons([outline], { spacing: w(() => 0.5) }),
      coefficients: w(({ u }, out) => void (out.a = 1 + u * u), 1),
      boundary: w(edge, 2),
      guess: w(sin),
    }),
  ...Object.fromEntries(
    ['cg', 'gmres', 'bicgstab'].map((name) => [
      name,
      (w) => sparse[name](w(bend), [1, 2, 3, 4], { preconditioner: w((r) => r.slice()), onProgress: w(go) }),
    ]),
  ),
  eigs: (w) => sparse.eigs(w(bend), { size: 30, count: 1, onProgress: w(go) }),
  eigsh: (w) => sparse.eigsh(w(bend), { size: 30, count: 1, onProgress: w(go) }),
};

function overwrite(value) {
  if (ArrayBuffer.isView(value)) value.fill(NaN);
  else if (typeof value === 'object' && value !== null) Object.values(value).forEach(overwrite);
}

/** Wraps callbacks so that `after(calls, inputs)` runs once each result is known. */
function hooked(after) {
  let calls = 0;
  return (f, filled?) =>
    (...args) => {
      const result = f(...args);
      after(
        ++calls,
        args.filter((_, k) => k !== filled),
      );
      return result;
    };
}

test.each(Object.entries(CASES))('%s is not corrupted by its callbacks', (_, run) => {
  let total = 0;
  const expected = run(hooked((calls) => (total = calls)));
  const moments = [2, Math.ceil(total / 2), total];
  for (const moment of moments) {
    const failure = new RangeError('from the callback');
    const sabotage = hooked((calls) => {
      if (calls === moment) throw failure;
    });
    expect(() => run(sabotage)).toThrow(failure);
  }
  const meddle = hooked((calls, inputs) => {
    overwrite(inputs);
    if (moments.includes(calls)) run((f) => f);
  });
  expect(JSON.stringify(run(meddle))).toBe(JSON.stringify(expected));
});
