// Redraws docs/images: the pictures of the examples, and two for docs/plot.md. Run it from the root, after a build.
import { execFileSync } from 'node:child_process';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { plotContour, plotFunction } from 'householder/plot';
import { gamma, reciprocalGamma } from 'householder/special';

const folder = 'docs/images';
const himmelblau = (x, y) => (x * x + y - 11) ** 2 + (x + y * y - 7) ** 2;
const pictures = {
  function: plotFunction([gamma, reciprocalGamma], [-4, 4], {
    labels: ['Γ(x)', '1/Γ(x)'],
    xLabel: 'x',
    yRange: [-6, 6],
  }),
  contour: plotContour(himmelblau, {
    title: "Himmelblau's function",
    xRange: [-5, 5],
    yRange: [-5, 5],
    levels: [1, 3, 10, 30, 100, 300],
    colorScale: 'log',
    colorRange: [0.3, 1000],
  }),
};
for (const [name, svg] of Object.entries(pictures)) writeFileSync(`${folder}/${name}.svg`, svg);

for (const file of readdirSync('examples').filter((name) => name.endsWith('.mjs'))) {
  const draws = readFileSync(`examples/${file}`, 'utf8').includes("from './picture.mjs'");
  if (draws) execFileSync(process.execPath, [`examples/${file}`, folder]);
}
