// A reactive gas heats itself until it ignites in an insulated corner, and a thin flame runs out towards the cooled
// walls. Nested grids follow the flame, so most of the square stays coarse.
import { solveAdaptive2d } from 'householder/pde';
import { plotAdaptiveGrid } from 'householder/plot';
import { findRoot } from 'householder/roots';
import { savePicture } from './picture.mjs';

const diffusivity = 0.1;
const reaction = (u) => 0.25 * (2 - u) * Math.exp(20 - 20 / u);
const points = 21;

const { final, stats, warning } = solveAdaptive2d({
  components: 1,
  x: [0, 1],
  y: [0, 1],
  grid: [points, points],
  times: [0, 0.245],
  spaceTolerance: 0.05,
  timeTolerance: 0.005,
  maxLevels: 4,
  equation: ({ u, ut, uxx, uyy }, out) => (out[0] = ut[0] - diffusivity * (uxx[0] + uyy[0]) - reaction(u[0])),
  boundary: ({ x, y, u, ux, uy }, out) => (out[0] = x === 1 || y === 1 ? u[0] - 1 : x === 0 ? ux[0] : uy[0]),
  initial: (x, y, out) => (out[0] = 1),
});

const front = findRoot((x) => final.at(x, 0)[0] - 1.5, [0, 1]).x;
const used = final.levels.reduce((total, level) => total + level.x.length, 0);
const uniform = ((points - 1) * 2 ** (final.levels.length - 1) + 1) ** 2;
console.log(`temperature in the corner: ${final.at(0, 0)[0].toFixed(3)}`);
console.log(`the flame has reached x: ${front.toFixed(2)}`);
console.log(`points: ${used} on ${final.levels.length} levels, against ${uniform} on a uniform grid as fine`);
console.log(`steps: ${stats.steps}`);
if (warning) console.log(warning);

savePicture('flame-front', () =>
  plotAdaptiveGrid(final, {
    title: 'A flame front, and the grids that follow it',
    xLabel: 'x',
    yLabel: 'y',
    colorLabel: 'temperature',
    colorScheme: 'inferno',
    colorRange: [1, 2.2],
    height: 540,
  }),
);
