// The callbacks of a conservation law.
import type { VectorReturn } from '../../../core/callback.js';
import { ArgumentError } from '../../../core/errors.js';

/** Fills the flux at x between the states `left` and `right`: that of their Riemann problem, or near it. */
export type NumericalFlux = (
  x: number,
  t: number,
  left: Float64Array,
  right: Float64Array,
  out: Float64Array,
  v: Float64Array,
) => VectorReturn;

/** Fills a term that depends on u. `v` and `vt` are the coupled unknowns and their rates. */
export type PointTerm = (
  x: number,
  t: number,
  u: Float64Array,
  out: Float64Array,
  v: Float64Array,
  vt: Float64Array,
) => VectorReturn;

/** Fills the diffusive flux, midway between two mesh points. */
export type DiffusiveFlux = (
  x: number,
  t: number,
  u: Float64Array,
  ux: Float64Array,
  out: Float64Array,
  v: Float64Array,
) => VectorReturn;

/** The solution at the mesh points next to an end, from the nearest inwards. */
export interface Neighbors extends ReadonlyArray<Float64Array> {
  /** Where those points are. */
  readonly x: Float64Array;
}

/** Fills one residual for each component at an end: physical conditions, and extrapolations of what leaves there. */
export type ConservationBoundary = (
  t: number,
  u: Float64Array,
  out: Float64Array,
  near: Neighbors,
  v: Float64Array,
  vt: Float64Array,
) => VectorReturn;

/** Residuals; or `'outflow'`, where nothing varies across the end; or `'periodic'`, at both ends. */
export type ConservationEnd = ConservationBoundary | 'outflow' | 'periodic';

export interface ConservationModel {
  readonly numericalFlux: NumericalFlux;
  /** The option from which `numericalFlux` came, for messages. */
  readonly fluxName: string;
  readonly ends: readonly ConservationEnd[];
  readonly neighbors: number;
  readonly source?: PointTerm | undefined;
  readonly capacity?: PointTerm | undefined;
  readonly diffusion?: DiffusiveFlux | undefined;
  readonly diffusionFactor?: PointTerm | undefined;
}

/** A flux was asked for a state that cannot exist. Within a run, this only rejects the reconstruction or the step. */
export class UnphysicalState extends ArgumentError {}
