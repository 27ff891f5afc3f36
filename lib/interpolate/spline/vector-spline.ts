// Splines with vector values: one spline for each component.
import { arrayOf, invalid, isObject } from '../../core/check.js';
import { checkStored } from '../../core/json.js';
import { Matrix } from '../../core/matrix.js';
import { type VectorLike, checkLength, checkFloat64Array, outputVector, toVector } from '../../core/vector-input.js';
import { checkShape } from '../../core/grid.js';
import type { Ordinates } from '../samples.js';
import { BSpline, type BSplineJson } from './b-spline.js';
import { PiecewisePolynomial, type PiecewisePolynomialJson } from './piecewise.js';

/** The JSON form of a {@link VectorSpline}. */
export interface VectorSplineJson {
  format: 'householder.VectorSpline';
  version: 1;
  components: (PiecewisePolynomialJson | BSplineJson)[];
}

function readComponent(where: string, name: string, value: unknown): PiecewisePolynomial | BSpline {
  if (!isObject(value)) throw invalid(where, name, 'a stored spline', value);
  return value.format === 'householder.BSpline'
    ? BSpline.from(value as unknown as BSplineJson)
    : PiecewisePolynomial.from(value as unknown as PiecewisePolynomialJson);
}

/**
 * A spline with vector values. The spline builders return one when `y` is a matrix with a row for each point.
 *
 * @example
 * const path = cubicSpline([0, 1, 2], [[0, 0], [1, 1], [2, 4]]);
 * path.at(1.5); // Float64Array [1.5, 2.25]
 */
export class VectorSpline<Component extends PiecewisePolynomial | BSpline = PiecewisePolynomial | BSpline> {
  /** The spline of each component. */
  readonly components: readonly Component[];

  /** Throws `ArgumentError` unless given one or more splines. */
  constructor(components: readonly Component[]) {
    const splines = arrayOf((where, name, value) => {
      if (!(value instanceof PiecewisePolynomial || value instanceof BSpline))
        throw invalid(where, name, 'a PiecewisePolynomial or a BSpline', value);
      return value as Component;
    })('VectorSpline', 'components', components);
    if (splines.length === 0) throw invalid('VectorSpline', 'components', 'one or more splines', components);
    this.components = splines;
  }

  /** Reads the JSON form. */
  static from(json: VectorSplineJson): VectorSpline {
    const { components } = checkStored('VectorSpline.from', json, 'householder.VectorSpline', 1);
    return new VectorSpline(arrayOf(readComponent)('VectorSpline.from', 'components', components));
  }

  /** The vector at `x`. */
  at(x: number, out?: Float64Array): Float64Array {
    const { components } = this;
    const values = outputVector('at', out, components.length);
    for (let j = 0; j < values.length; j++) values[j] = components[j].at(x);
    return values;
  }

  /** A matrix with a row for each of `xs`. */
  evaluate(xs: VectorLike, out?: Matrix): Matrix {
    const points = toVector('evaluate', 'xs', xs);
    const [rows, cols] = [points.length, this.components.length];
    if (out !== undefined) {
      if (!(out instanceof Matrix)) throw invalid('evaluate', 'out', 'a Matrix', out);
      checkShape('evaluate', 'out', out, rows, cols);
      checkLength('evaluate', 'out.data', checkFloat64Array('evaluate', 'out.data', out.data), rows * cols);
    }
    const result = out ?? new Matrix(rows, cols);
    const columns = this.components.map((spline) => spline.evaluate(points));
    for (let i = 0; i < rows; i++) for (let j = 0; j < cols; j++) result.data[i * cols + j] = columns[j][i];
    return result;
  }

  /** The derivative of the given order, 1 by default. */
  derivative(order = 1): VectorSpline<Component> {
    return new VectorSpline(this.components.map((spline) => spline.derivative(order) as Component));
  }

  /** The integral from the start of the domain. */
  antiderivative(): VectorSpline<Component> {
    return new VectorSpline(this.components.map((spline) => spline.antiderivative() as Component));
  }

  /** The integral of each component from `a` to `b`. */
  integrate(a: number, b: number): Float64Array {
    return Float64Array.from(this.components, (spline) => spline.integrate(a, b));
  }

  toJSON(): VectorSplineJson {
    const components = this.components.map((spline) => spline.toJSON());
    return { format: 'householder.VectorSpline', version: 1, components };
  }
}

/** What a builder returns for ordinates of type `Y`: one spline for a vector, and a {@link VectorSpline} for a matrix. */
export type SplineFor<Y, Form extends PiecewisePolynomial | BSpline> = Y extends VectorLike ? Form : VectorSpline<Form>;

/** Builds a spline for each column of `y`, and returns them in the shape that `y` came in. */
export function splineFor<Y, Form extends PiecewisePolynomial | BSpline>(
  y: Ordinates,
  build: (column: Float64Array, component: number) => Form,
): SplineFor<Y, Form> {
  const splines = y.columns.map(build);
  return (y.isVector ? new VectorSpline(splines) : splines[0]) as SplineFor<Y, Form>;
}
