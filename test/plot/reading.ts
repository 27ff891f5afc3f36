// Reads values back from a figure as a person would: by its tick labels and its colour bar.
import { inflateSync } from 'node:zlib';

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

function readLabel(label) {
  const plain = label.replace(/[−⁻]/g, '-').replace(/^10(?=-?[⁰¹²³⁴-⁹])/, '1e');
  return Number(plain.replace(/[⁰¹²³⁴-⁹]/g, (digit) => SUPERSCRIPTS.indexOf(digit)));
}

/** The contents of each group of marks with this name. */
export const groups = (svg, name) =>
  Array.from(svg.matchAll(new RegExp(`<g aria-label="${name}".*?</g>`, 'gs')), ([group]) => group);

/** The numeric attributes of each element with this name. */
export const elements = (svg, name) =>
  Array.from(svg.matchAll(new RegExp(`<${name} [^>]*>`, 'g')), ([tag]) =>
    Object.fromEntries(
      Array.from(tag.matchAll(/([\w-]+)="([^"]*)"/g), ([, key, value]) => [key, isNaN(+value) ? value : +value]),
    ),
  );

/** An axis, as maps between pixels and values. `index` counts panels from the top, and then the colour bar. */
export function axis(svg, name, { index = 0, log = false } = {}) {
  const ticks = Array.from(
    groups(svg, `${name}-axis tick label`)[index].matchAll(/translate\(([^,]+),([^)]+)\)"[^>]*>([^<]+)</g),
    (match) => ({
      pixel: Number(match[name === 'x' ? 1 : 2]),
      level: log ? Math.log(readLabel(match[3])) : readLabel(match[3]),
    }),
  );
  const [first, last] = [ticks[0], ticks.at(-1)];
  const slope = (last.level - first.level) / (last.pixel - first.pixel);
  return {
    valueAt: (pixel) => (log ? Math.exp : Number)(first.level + slope * (pixel - first.pixel)),
    pixelOf: (value) => first.pixel + ((log ? Math.log(value) : value) - first.level) / slope,
  };
}

/** The separate strokes of a path, each a list of [x, y] in the units of the axes. */
export function strokes(svg, d, xOptions, yOptions) {
  const [x, y] = [axis(svg, 'x', xOptions), axis(svg, 'y', yOptions)];
  const read = (stroke) =>
    Array.from(stroke.matchAll(/([-\d.]+),([-\d.]+)/g), ([, u, v]) => [x.valueAt(+u), y.valueAt(+v)]);
  return d.split('M').slice(1).map(read);
}

export const lines = (svg, ...options) =>
  groups(svg, 'line').map((group) => strokes(svg, elements(group, 'path')[0].d, ...options));

function decode({ href, x, y, width, height }) {
  const png = Buffer.from(href.split(',')[1], 'base64');
  const [columns, rows] = [png.readUInt32BE(16), png.readUInt32BE(20)];
  const data = inflateSync(png.subarray(png.lastIndexOf('IDAT') + 4));
  for (let k = columns + 1; k < data.length; k++) data[k] += data[k - columns - 1];
  return (u, v) =>
    data[Math.floor(((v - y) / height) * rows) * (columns + 1) + 1 + Math.floor(((u - x) / width) * columns)];
}

/** The value at (x, y) by the colour bar, or NaN where the picture is blank. */
export function colorReader(svg, { log = false, xLog = false } = {}) {
  const images = elements(svg, 'image');
  const [picture, bar] = images.map(decode);
  const [across, up, scale] = [axis(svg, 'x', { log: xLog }), axis(svg, 'y'), axis(svg, 'y', { index: 1, log })];
  const rows = Array.from({ length: 2 * images[1].height }, (_, i) => images[1].y + (i + 0.5) / 2);
  return (x, y) => {
    const shade = picture(across.pixelOf(x), up.pixelOf(y));
    const matches = rows.filter((row) => bar(images[1].x, row) === shade);
    return scale.valueAt((matches[0] + matches.at(-1)) / 2);
  };
}
