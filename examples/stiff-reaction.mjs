// Robertson's reaction, whose rates span nine orders of magnitude, followed over ten million seconds. The solver finds
// out by itself that the problem is stiff.
import { geomspace, sum } from 'householder/arrays';
import { solveIvp } from 'householder/ode';
import { plotSolution } from 'householder/plot';
import { savePicture } from './picture.mjs';

function kinetics(t, [a, b, c], dydt) {
  dydt[0] = -0.04 * a + 1e4 * b * c;
  dydt[2] = 3e7 * b * b;
  dydt[1] = -dydt[0] - dydt[2];
}

const run = solveIvp(kinetics, [0, 1e7], [1, 0, 0], {
  rtol: 1e-8,
  atol: 1e-14,
  dense: true,
  times: geomspace(1e-5, 1e7, 1001),
  events: [{ fn: (t, [a]) => a - 0.5 }],
});

console.log(`A after 40 s: ${run.at(40)[0].toFixed(7)}`);
console.log(`half of A is gone after: ${run.events[0].t.toFixed(2)} s`);
console.log(`mass lost: ${Math.abs(1 - sum(run.final)).toExponential(1)}`);
console.log(`steps: ${run.stats.steps}`);

savePicture('stiff-reaction', () =>
  plotSolution(run, {
    title: "Robertson's reaction",
    labels: ['A', 'B', 'C'],
    xLabel: 'time (s)',
    yLabel: 'concentration',
    xScale: 'log',
    yScale: 'log',
    yRange: [1e-10, 3],
  }),
);
