// A logger's gzipped CSV is read as it arrives, without touching the disk, and its sensor is calibrated. The file is as
// a German spreadsheet would save it, with semicolons and decimal commas; nothing needs to be said about that.
import { Readable } from 'node:stream';
import { createGzip } from 'node:zlib';
import { polynomialFit } from 'householder/fit';
import { readTable } from 'householder/io';
import { convertUnits } from 'householder/physics';
import { plotFit } from 'householder/plot';
import { createRng } from 'householder/random';
import { savePicture } from './picture.mjs';

/** Stands in for a socket or `process.stdin`: a platinum resistor, R = 100 (1 + A T + B T²) Ω, read to 0.05 Ω. */
function* logger(batches) {
  const rng = createRng({ seed: 1 });
  const reading = () => {
    const celsius = 600 * rng.uniform();
    const ohms = 100 * (1 + 3.9083e-3 * celsius - 5.775e-7 * celsius ** 2) + 0.05 * rng.normal();
    return `oven;${(celsius + 273.15).toFixed(3)};${ohms.toFixed(3)}\r\n`.replaceAll('.', ',');
  };
  yield 'place;kelvin;ohms\r\n';
  for (let k = 0; k < batches; k++) yield Array.from({ length: 1000 }, reading).join('');
}

const { names, columns } = await readTable(Readable.from(logger(50)).pipe(createGzip()));
const celsius = convertUnits(columns[names.indexOf('kelvin')], 'K', 'degC');
const ohms = columns[names.indexOf('ohms')];
const fit = polynomialFit(celsius, ohms, 2, { sigma: 0.05 });

const [r0, linear, quadratic] = fit.parameters;
console.log(`rows: ${ohms.length}`);
console.log(`R0: ${r0.toFixed(3)} ohm`);
console.log(`A: ${(linear / r0).toExponential(4)} per degC`);
console.log(`B: ${(quadratic / r0).toExponential(3)} per degC²`);
console.log(`chi-square per degree of freedom: ${(fit.chiSquare / fit.degreesOfFreedom).toFixed(3)}`);

savePicture('streaming-pipeline', () =>
  plotFit(fit, celsius.subarray(0, 100), ohms.subarray(0, 100), {
    title: 'Calibration, with the first 100 readings',
    xLabel: 'temperature (°C)',
    yLabel: 'resistance (Ω)',
    sigma: 0.05,
  }),
);
