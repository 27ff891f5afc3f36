// Sod's shock tube: a membrane between two gases bursts, and a rarefaction, a contact and a shock run out from it.
import { linspace } from 'householder/arrays';
import { eulerFlux, solveConservation1d } from 'householder/pde';
import { plotData } from 'householder/plot';
import { savePicture } from './picture.mjs';

const gamma = 1.4;
const time = 0.2;
const mesh = linspace(0, 1, 200);

// The unknowns are density, momentum and energy.
const tube = solveConservation1d({
  components: 3,
  mesh,
  times: [0, time],
  rtol: 1e-4,
  atol: 1e-4,
  numericalFlux: eulerFlux('roe', { gamma }),
  left: 'outflow',
  right: 'outflow',
  initial: (x) => (x < 0.5 ? [1, 0, 1 / (gamma - 1)] : [0.125, 0, 0.1 / (gamma - 1)]),
});

function gasAt(x) {
  const [density, momentum, energy] = tube.at(x, time);
  const velocity = momentum / density;
  return { density, velocity, pressure: (gamma - 1) * (energy - (momentum * velocity) / 2) };
}

const exact = { density: 0.26557, velocity: 0.92745, pressure: 0.30313 };
for (const [name, value] of Object.entries(gasAt(0.77))) {
  console.log(`${name} behind the shock: ${value.toFixed(4)} (exact ${exact[name].toFixed(4)})`);
}

savePicture('shock-tube', () =>
  plotData(
    Object.keys(exact).map((label) => ({ x: mesh, y: mesh.map((x) => gasAt(x)[label]), label, style: 'line' })),
    { title: `Sod's shock tube at t = ${time}`, xLabel: 'x' },
  ),
);
