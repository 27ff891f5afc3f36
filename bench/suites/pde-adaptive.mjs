import { solveAdaptive2d } from 'householder/pde';
import { javascript } from '../peers.mjs';

const VISCOSITY = 1e-3;
const END = 0.04;
const wave = (x, y, t) => 0.25 / (1 + Math.exp((4 * (y - x) - t) / (32 * VISCOSITY)));

/** Both sides take the same ten time steps, so that they differ only in their grids. */
function burgers(grids) {
  const problem = {
    components: 2,
    x: [0, 1],
    y: [0, 1],
    times: [0, END],
    firstStep: END / 10,
    timeTolerance: 0.1,
    equation({ u, ut, ux, uy, uxx, uyy }, out) {
      for (let i = 0; i < 2; i++) out[i] = ut[i] + u[0] * ux[i] + u[1] * uy[i] - VISCOSITY * (uxx[i] + uyy[i]);
    },
    boundary({ t, x, y, u }, out) {
      out[0] = u[0] - 0.75 + wave(x, y, t);
      out[1] = u[1] - 0.75 - wave(x, y, t);
    },
    initial: (x, y) => [0.75 - wave(x, y, 0), 0.75 + wave(x, y, 0)],
    ...grids,
  };
  const run = () => solveAdaptive2d(problem);
  const { final, stats } = run();
  let error = 0;
  for (let i = 0; i <= 320; i++) {
    for (let j = 0; j <= 320; j++) {
      const [x, y] = [i / 320, j / 320];
      error = Math.max(error, Math.abs(final.at(x, y)[0] - 0.75 + wave(x, y, END)));
    }
  }
  const points = final.levels.reduce((sum, { x }) => sum + x.length, 0);
  return { run, note: `error ${error.toExponential(2)}, ${points} points, ${stats.steps} steps` };
}

export default [
  {
    name: 'a Burgers front, five levels',
    setup: () => burgers({ grid: [21, 21], maxLevels: 5, spaceTolerance: 0.02 }),
    peers: [
      javascript({ label: 'uniform 321×321', target: 3, setup: () => burgers({ grid: [321, 321], maxLevels: 1 }) }),
    ],
  },
];
