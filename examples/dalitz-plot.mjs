// The decay D⁰ → K⁻ π⁺ π⁰ through two resonances. Phase space alone fills the Dalitz plot evenly, so each resonance
// shows as a band. The amplitudes are a toy model, without spin.
import { Complex } from 'householder';
import { argmax } from 'householder/arrays';
import { phaseSpace } from 'householder/physics';
import { plotHistogram2d } from 'householder/plot';
import { Histogram2d } from 'householder/stats';
import { savePicture } from './picture.mjs';

// Masses and widths are in GeV.
const decays = phaseSpace({ energy: 1.86484, masses: [0.49368, 0.13957, 0.13498], seed: 1 });
const breitWigner = (s, mass, width) => new Complex(mass * width).divide({ re: mass * mass - s, im: -mass * width });

const dalitz = new Histogram2d({ bins: 90, lower: 0.3, upper: 3.1 }, { bins: 60, lower: 0, upper: 2 });
for (let event = 0; event < 200_000; event++) {
  const { momenta, weight } = decays.generate();
  const [kaon, charged, neutral] = momenta;
  const [kaonPion, pionPion] = [kaon.add(charged).massSquared, charged.add(neutral).massSquared];
  const amplitude = breitWigner(kaonPion, 0.8956, 0.0473).add(breitWigner(pionPion, 0.7751, 0.1491));
  dalitz.fill(kaonPion, pionPion, weight * amplitude.abs() ** 2);
}

for (const [name, axis] of [
  ['K*', 'x'],
  ['rho', 'y'],
]) {
  const projection = dalitz.project(axis);
  console.log(`${name} peak: ${Math.sqrt(projection.axis.centers[argmax(projection.contents)]).toFixed(2)} GeV`);
}

savePicture('dalitz-plot', () =>
  plotHistogram2d(dalitz, {
    title: 'D⁰ → K⁻ π⁺ π⁰',
    xLabel: 'm²(K⁻π⁺) (GeV²)',
    yLabel: 'm²(π⁺π⁰) (GeV²)',
    colorLabel: 'weighted events',
  }),
);
