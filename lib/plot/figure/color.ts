// Values as colours: the scale, its bar, and images of a field.
import { checkBoolean, checkString, oneOf } from '../../core/check.js';
import type { Checked, OptionChecks } from '../../core/options.js';
import { type VectorLike, toFinitePair } from '../../core/vector-input.js';
import type { Box, Frame } from './frame.js';
import { PLOT_OPTIONS, type PlotOptions, checkScale } from './options.js';
import { loadPeers } from './peers.js';
import { encodePng } from './png.js';
import { type PlotScale, Scale } from './scale.js';
import { element } from './svg.js';

/** The colours of a field. `'diverging'` runs from blue through white to red, and is centred on 0 by default. */
export type ColorScheme = 'viridis' | 'inferno' | 'cividis' | 'turbo' | 'blues' | 'greys' | 'diverging';

/** What plots of a quantity over the plane take. */
export interface ColorPlotOptions extends PlotOptions {
  /** The name of the quantity, beside the colour bar. */
  colorLabel?: string;
  /** The values at the ends of the bar; those beyond take the end colours. By default it covers the data. */
  colorRange?: VectorLike;
  /** `'linear'` by default. A logarithmic scale leaves values that are not above 0 blank. */
  colorScale?: PlotScale;
  /** `'viridis'` by default. */
  colorScheme?: ColorScheme;
  /** Gives a unit the same length on both axes, by shrinking the width or the height. The default for meshes and adaptive grids. */
  equalAspect?: boolean;
}

export const COLOR_OPTIONS = {
  ...PLOT_OPTIONS,
  colorLabel: checkString,
  colorRange: toFinitePair,
  colorScale: checkScale,
  colorScheme: oneOf('viridis', 'inferno', 'cividis', 'turbo', 'blues', 'greys', 'diverging'),
  equalAspect: checkBoolean,
} satisfies OptionChecks<ColorPlotOptions>;

export type ColorSettings = Checked<typeof COLOR_OPTIONS>;

/** The palette's entries, after the transparent one. */
const SHADES = 255;
/** Images have two samples to a pixel for dense displays, unless that would make more than this many. */
const MAX_SAMPLES = 2e6;
/** Shapes overlap by this much of a sample, so that rounding leaves no crack between them. */
const OVERLAP = 1e-6;

export class ColorMap {
  readonly scale: Scale;
  readonly label: string | undefined;
  readonly #palette = new Uint8Array(3 * (SHADES + 1));
  /** If set, the ascending values between which the colour is constant. */
  bands: Float64Array | undefined;

  constructor(where: string, settings: ColorSettings, data: readonly Float64Array[]) {
    const { colorLabel, colorRange, colorScale, colorScheme = 'viridis' } = settings;
    const isDiverging = colorScheme === 'diverging';
    const mirrored = isDiverging && colorScale !== 'log' ? data.map((values) => values.map((value) => -value)) : [];
    this.scale = new Scale(where, 'color', { type: colorScale, range: colorRange }, [...data, ...mirrored]);
    this.label = colorLabel;
    const color = { type: 'linear', scheme: isDiverging ? 'burd' : colorScheme, domain: [1, SHADES] };
    const ramp = loadPeers(where).plot.scale({ color });
    for (let shade = 1; shade <= SHADES; shade++) {
      const css = ramp.apply(shade);
      const channels = css.startsWith('#') ? Buffer.from(css.slice(1), 'hex') : css.slice(4, -1).split(',').map(Number);
      this.#palette.set(channels, 3 * shade);
    }
  }

  /** The palette index of a value: 0, which is transparent, if the scale cannot show it. */
  shadeOf(value: number): number {
    let fraction = this.scale.fraction(value);
    if (!Number.isFinite(fraction)) return 0;
    const { bands } = this;
    if (bands) {
      let above = 0;
      while (above < bands.length && bands[above] <= value) above++;
      const reversed = this.scale.domain[0] > this.scale.domain[1];
      fraction = (reversed ? bands.length - above : above) / bands.length;
    }
    return 1 + Math.round((SHADES - 1) * Math.max(0, Math.min(1, fraction)));
  }

  cssOf(value: number): string {
    const start = 3 * this.shadeOf(value);
    return `#${Buffer.from(this.#palette.subarray(start, start + 3)).toString('hex')}`;
  }

  image({ left, top, width, height }: Box, { xs, ys, shades }: Raster): string {
    const href = `data:image/png;base64,${encodePng(xs.length, ys.length, shades, this.#palette).toString('base64')}`;
    return element('image', { x: left, y: top, width, height, preserveAspectRatio: 'none', href });
  }
}

/** The samples of an image that fills a frame. */
export interface Raster {
  /** The x of each column of samples. */
  xs: Float64Array;
  /** The y of each row, from the top. */
  ys: Float64Array;
  /** Palette indices, row by row. */
  shades: Uint8Array;
}

export function rasterOf({ box, x, y }: Frame): Raster {
  const density = Math.min(2, Math.sqrt(MAX_SAMPLES / (box.width * box.height)));
  const [columns, rows] = [Math.ceil(density * box.width), Math.ceil(density * box.height)];
  return {
    xs: new Float64Array(columns).map((_, j) => x.valueAt((j + 0.5) / columns)),
    ys: new Float64Array(rows).map((_, i) => y.valueAt(1 - (i + 0.5) / rows)),
    shades: new Uint8Array(columns * rows),
  };
}

/** The first and one past the last of `count` samples that lie between two fractions of an axis, in either order. */
export function samplesBetween(a: number, b: number, count: number): [number, number] {
  const [low, high] = [Math.min(a, b) * count - 0.5, Math.max(a, b) * count - 0.5];
  return [Math.max(0, Math.ceil(low - OVERLAP)), Math.min(count, Math.floor(high + OVERLAP) + 1)];
}

export function drawColorBar(frame: Frame, colors: ColorMap): string {
  const raster = rasterOf(frame);
  const columns = raster.xs.length;
  raster.ys.forEach((value, i) => raster.shades.fill(colors.shadeOf(value), i * columns, (i + 1) * columns));
  return colors.image(frame.box, raster);
}
