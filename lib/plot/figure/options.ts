// The options that every plot takes.
import { type Check, arrayOf, checkFinite, checkString, integerIn, oneOf } from '../../core/check.js';
import { type Checked, type OptionChecks, objectOf } from '../../core/options.js';
import { type VectorLike, toFinitePair } from '../../core/vector-input.js';
import type { PlotScale } from './scale.js';

/** Text at a point of the plot. */
export interface PlotNote {
  /** Where the middle of the text lies, along the x axis. */
  x: number;
  /** The same along the y axis. */
  y: number;
  /** Plain text, in which a newline starts a line. */
  text: string;
}

/** What every plot takes. All text is drawn as it is given: none is read as markup. */
export interface PlotOptions {
  /** A line above the plot. */
  title?: string;
  /** The name of the horizontal axis. */
  xLabel?: string;
  /** The name of the vertical axis. */
  yLabel?: string;
  /** The values at the left and right ends. By default the axis covers the data. */
  xRange?: VectorLike;
  /** The values at the bottom and the top. */
  yRange?: VectorLike;
  /** `'linear'` by default. A logarithmic axis leaves out values that are not above 0. */
  xScale?: PlotScale;
  /** The same for the vertical axis. */
  yScale?: PlotScale;
  /** In pixels, from 240 to 4000; 640 by default. */
  width?: number;
  /** In pixels, from 180 to 4000; 400 by default. */
  height?: number;
  /** Text to write inside the frame. */
  notes?: readonly PlotNote[];
}

export const checkScale: Check<PlotScale> = oneOf('linear', 'log');

export const PLOT_OPTIONS = {
  title: checkString,
  xLabel: checkString,
  yLabel: checkString,
  xRange: toFinitePair,
  yRange: toFinitePair,
  xScale: checkScale,
  yScale: checkScale,
  width: integerIn(240, 4000),
  height: integerIn(180, 4000),
  notes: arrayOf(objectOf({ x: checkFinite, y: checkFinite, text: checkString }, ['x', 'y', 'text'])),
} satisfies OptionChecks<PlotOptions>;

export type Settings = Checked<typeof PLOT_OPTIONS>;

/** Makes the check for one item or an array of them. */
export function oneOrMany<T>(check: Check<T>): Check<T[]> {
  return (where, name, value) =>
    Array.isArray(value) && value.length > 0 ? arrayOf(check)(where, name, value) : [check(where, name, value)];
}
