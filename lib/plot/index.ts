/**
 * Charts as SVG text.
 *
 * @module householder/plot
 */

export { type AdaptiveGridOptions, plotAdaptiveGrid } from './adaptive-grid.js';
export { type ContourOptions, type HeatMapOptions, plotContour, plotHeatMap } from './contour.js';
export { type DataSeries, type ErrorBars, plotData } from './data.js';
export type { Field, GridField } from './field.js';
export type { ColorPlotOptions, ColorScheme } from './figure/color.js';
export type { PlotNote, PlotOptions } from './figure/options.js';
export type { PlotScale } from './figure/scale.js';
export type { SeriesStyle } from './figure/series.js';
export { type FitPlotOptions, plotFit } from './fit.js';
export { type FunctionPlotOptions, plotFunction } from './function.js';
export { type HistogramPlotOptions, plotHistogram, plotHistogram2d } from './histogram.js';
export { type MeshPlotOptions, plotMesh } from './mesh.js';
export type { Curve } from './sampling.js';
export { type PlottableSolution, type SolutionPlotOptions, plotSolution } from './solution.js';
