// A small peak on a falling background, fitted by Poisson likelihood. With so few events the errors are not
// symmetric, and the profile likelihood says by how much.
import { binnedFit } from 'householder/fit';
import { plotHistogram } from 'householder/plot';
import { createRng } from 'householder/random';
import { Histogram1d, exponential, normal } from 'householder/stats';
import { savePicture } from './picture.mjs';

// Simulated data: 60 events at 3.1 GeV with a width of 0.12, among 600 of background.
const rng = createRng({ seed: 2 });
const spectrum = new Histogram1d({ bins: 50, lower: 1, upper: 6 });
spectrum.fillAll(normal({ mean: 3.1, sd: 0.12 }).sample(rng, 60));
spectrum.fillAll(exponential({ scale: 2 }).sample(rng, 600));

/** Events per GeV. */
const model = (m, { signal, mass, width, background, falloff }) =>
  (signal * Math.exp(-0.5 * ((m - mass) / width) ** 2)) / (width * Math.sqrt(2 * Math.PI)) +
  (background / falloff) * Math.exp(-m / falloff);

const fit = binnedFit(model, spectrum, {
  signal: { value: 40, lower: 0 },
  mass: 3,
  width: { value: 0.2, lower: 0.02 },
  background: { value: 500, lower: 0 },
  falloff: { value: 1.5, lower: 0.1 },
});

for (const name of ['signal', 'mass', 'width']) {
  const { lower, upper } = fit.profileErrors(name);
  console.log(`${name}: ${fit.values[name].toPrecision(4)} ${lower.toPrecision(3)} +${upper.toPrecision(3)}`);
}
console.log(`chi-square: ${fit.chiSquare.toFixed(1)} on ${fit.degreesOfFreedom} degrees of freedom`);

savePicture('peak-fit', () =>
  plotHistogram(spectrum, {
    title: 'A peak on a falling background',
    xLabel: 'mass (GeV)',
    yLabel: 'events per GeV',
    errorBars: true,
    perUnit: true,
    curve: (m) => model(m, fit.values),
  }),
);
