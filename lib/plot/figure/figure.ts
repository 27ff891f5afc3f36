// Lays out a figure: a title, a legend, panels that share their x axis, and a colour bar.
import { type ColorMap, drawColorBar } from './color.js';
import { type Box, Frame } from './frame.js';
import type { Settings } from './options.js';
import { loadPeers } from './peers.js';
import type { Scale } from './scale.js';
import { FONT_SIZE, element, escape, text, textWidth } from './svg.js';

export interface Panel {
  y: Scale;
  label: string | undefined;
  /** Its part of the height, where the parts sum to 1. */
  share?: number;
  draw(frame: Frame): string;
}

export interface LegendEntry {
  label: string;
  color: string;
  line: boolean;
  marker: boolean;
  dash?: string;
}

export interface Figure {
  x: Scale;
  panels: readonly Panel[];
  legend?: readonly LegendEntry[];
  colors?: ColorMap;
  /** Gives a unit the same length on both axes. */
  equalAspect?: boolean;
}

// Lengths in pixels.
const EDGE = 10;
const LINE = 18;
const TICK = 9;
const SWATCH = 22;
const PANEL_GAP = 12;
const BAR = 14;
const LEAST_FRAME = 60;
const ROWS_PER_TICK = 50;
const COLUMNS_PER_TICK = 80;
const INK = '#222';
const SVG = 'http://www.w3.org/2000/svg';

const ticksAlong = (scale: Scale, height: number): number[] => scale.ticks(Math.max(3, height / ROWS_PER_TICK));
const widestLabel = (scale: Scale, ticks: number[]): number =>
  Math.max(0, ...ticks.map((tick) => textWidth(scale.format(tick))));

function upright(label: string | undefined, x: number, { top, height }: Box): string {
  return label ? text(label, { transform: `translate(${x},${Math.round(top + height / 2)}) rotate(-90)` }) : '';
}

/** Rows of entries from `top` down. Those that would take more than `room` are only counted. */
function drawLegend(entries: readonly LegendEntry[], { left, top, width, height: room }: Box): [string, number] {
  const parts = [];
  let [x, y] = [left, top + LINE / 2];
  for (const [k, { label, color, line, marker, dash = 'none' }] of entries.entries()) {
    const length = SWATCH + 6 + textWidth(label);
    if (x > left && x + length > left + width) [x, y] = [left, y + LINE];
    if (x === left && y > top + room) {
      parts.push(text(`and ${entries.length - k} more`, { x, y: y + 4 }));
      break;
    }
    const stroke = { stroke: color, 'stroke-width': 2, 'stroke-dasharray': dash };
    if (line) parts.push(element('line', { x1: x, x2: x + SWATCH, y1: y, y2: y, ...stroke }));
    if (marker) parts.push(element('circle', { cx: x + SWATCH / 2, cy: y, r: 3, fill: color }));
    parts.push(text(label, { x: x + SWATCH + 6, y: y + 4 }));
    x += length + 12;
  }
  if (entries.length === 0) return ['', 0];
  return [element('g', { 'aria-label': 'legend', 'text-anchor': 'start' }, parts.join('')), y + LINE - top - 4];
}

function axisOf(scale: Scale, ticks: number[]): object {
  return { ticks, tickFormat: (tick: number) => scale.format(tick), label: null, tickSize: 5 };
}

function drawPanel(frame: Frame, panel: Panel, notes: Settings['notes'], isLowest: boolean): string {
  const { x, y, box, plot } = frame;
  const spacing = Math.max(COLUMNS_PER_TICK, 1.6 * widestLabel(x, x.ticks(8)));
  const xAxis = axisOf(x, x.ticks(Math.max(2, box.width / spacing)));
  const axes = [plot.axisY(axisOf(y, ticksAlong(y, box.height)))];
  if (isLowest) axes.push(plot.axisX(xAxis));
  const shown = (notes ?? []).filter((note) => frame.canShow(note.x, note.y));
  const channels = {
    x: shown.map((note) => frame.column(note.x)),
    y: shown.map((note) => frame.row(note.y)),
    text: shown.map((note) => note.text),
  };
  const written = shown.length > 0 ? frame.marks([plot.text(shown, channels)]) : '';
  const outline = { x: box.left, y: box.top, width: box.width, height: box.height };
  // An inner svg element clips without an id, so that several figures can share a page.
  const clipped = element(
    'svg',
    { ...outline, viewBox: Object.values(outline).join(' ') },
    panel.draw(frame) + written,
  );
  const border = element('rect', { ...outline, fill: 'none', stroke: INK });
  return clipped + border + frame.axes(axes) + upright(panel.label, EDGE + FONT_SIZE, box);
}

/** Shrinks one side of the box, so that both axes have the same unit. */
function equalize(box: Box, x: Scale, y: Scale): void {
  const aspect = Math.abs((y.domain[1] - y.domain[0]) / (x.domain[1] - x.domain[0]));
  if (box.width * aspect < box.height) box.height = Math.max(1, Math.round(box.width * aspect));
  else box.width = Math.max(1, Math.round(box.height / aspect));
}

/** The whole SVG document. */
export function drawFigure(where: string, settings: Settings, figure: Figure): string {
  const peers = loadPeers(where);
  const { title, xLabel, notes, width = 640, height = 400 } = settings;
  const { x, panels, legend = [], colors, equalAspect } = figure;
  // The ticks depend on the frame's height, and the frame on their labels, so these allow for the densest.
  const labelRoom = (y: Scale, share = 1): number =>
    Math.ceil(Math.max(...[0, share * height].map((rows) => widestLabel(y, ticksAlong(y, rows)))));
  const left =
    EDGE + TICK + Math.max(...panels.map(({ y, share, label }) => labelRoom(y, share) + (label ? LINE + 4 : 0)));
  const barRoom = colors ? PANEL_GAP + BAR + TICK + labelRoom(colors.scale) + (colors.label ? LINE : 0) : 0;
  const right = EDGE + Math.max(barRoom, Math.ceil(widestLabel(x, x.ticks(8)) / 2));
  const bottom = EDGE + LINE + (xLabel ? LINE + 2 : 0);
  const top = EDGE + (title ? LINE + 6 : 0);
  const box = { left, top, width: Math.max(LEAST_FRAME, width - left - right), height: height / 6 };
  const [key, keyHeight] = drawLegend(legend, box);
  box.top += keyHeight;
  box.height = Math.max(LEAST_FRAME, height - box.top - bottom);
  if (equalAspect) equalize(box, x, panels[0].y);

  const middle = left + box.width / 2;
  const whole = { width: left + box.width + right, height: box.top + box.height + bottom };
  // A narrow frame must not cut the title.
  if (title) whole.width = Math.max(whole.width, Math.min(width, Math.ceil(left + 1.25 * textWidth(title))));
  const parts = [title ? element('title', {}, escape(title)) : '', element('rect', { ...whole, fill: '#fff' }), key];
  if (title)
    parts.push(text(title, { x: left, y: EDGE + 14, 'font-size': 14, 'font-weight': 600, 'text-anchor': 'start' }));
  if (xLabel) parts.push(text(xLabel, { x: middle, y: whole.height - EDGE }));
  let row = box.top;
  panels.forEach((panel, k) => {
    const rows = Math.round((panel.share ?? 1) * (box.height - PANEL_GAP * (panels.length - 1)));
    const frame = new Frame(where, peers, { ...box, top: row, height: rows }, x, panel.y);
    parts.push(drawPanel(frame, panel, k === 0 ? notes : undefined, k === panels.length - 1));
    row += rows + PANEL_GAP;
  });
  if (colors) {
    const bar = new Frame(where, peers, { ...box, left: left + box.width + PANEL_GAP, width: BAR }, x, colors.scale);
    const axis = { ...axisOf(colors.scale, ticksAlong(colors.scale, box.height)), anchor: 'right' };
    parts.push(drawColorBar(bar, colors), bar.axes([peers.plot.axisY(axis)]));
    parts.push(upright(colors.label, left + box.width + barRoom, box));
  }
  const font = { 'font-family': 'system-ui, sans-serif', 'font-size': FONT_SIZE, 'text-anchor': 'middle' };
  const root = { xmlns: SVG, ...whole, viewBox: `0 0 ${whole.width} ${whole.height}`, role: 'img', ...font };
  return `${element('svg', { ...root, color: INK, fill: INK }, parts.join(''))}\n`;
}
