// Measures functions against the tables of tabulate.py. CommonJS, so that both Jest and accuracy.mjs can load it.
const { readFileSync, readdirSync } = require('node:fs');
const { basename, join } = require('node:path');

const REFERENCE_FOLDER = join(__dirname, '../../test/special/reference');

/** Every table of a folder, as `{ family, entry, name, domain, budget, points }`. */
function readTables(folder = REFERENCE_FOLDER) {
  return readdirSync(folder)
    .sort()
    .flatMap((file) =>
      JSON.parse(readFileSync(join(folder, file), 'utf8')).map((table) => ({
        family: basename(file, '.json'),
        ...table,
      })),
    );
}

const decode = (x) => (Array.isArray(x) ? { re: x[0], im: x[1] } : x);

function errorsAt(f, point) {
  const [value, remainder, scale] = point.slice(-3);
  const found = f(...point.slice(0, -3).map(decode));
  const gap = Array.isArray(value)
    ? Math.hypot(found.re - value[0] - remainder[0], found.im - value[1] - remainder[1])
    : Math.abs(found - value - remainder);
  const units = (size) => (Number.isNaN(gap) ? Infinity : gap / size / Number.EPSILON);
  return { point, found, scaled: units(scale), plain: units(Math.hypot(...[value].flat())) };
}

/** The errors of f in units of 2⁻⁵²: `median` and `worst` over the condition number, `plain…` relative to the value. */
function measure(f, { points }) {
  const errors = points.map((point) => errorsAt(f, point)).sort((a, b) => a.scaled - b.scaled || 0);
  const plain = Float64Array.from(errors, (error) => error.plain).sort();
  const { point, found, scaled } = errors.at(-1);
  const middle = errors.length >> 1;
  return {
    median: errors[middle].scaled,
    worst: scaled,
    plainMedian: plain[middle],
    plainWorst: plain.at(-1),
    where: `at ${JSON.stringify(point.slice(0, -3))}: got ${found}, expected ${point.at(-3)}`,
  };
}

module.exports = { measure, readTables };
