// Tensor products of B-splines in any number of variables (de Boor, A Practical Guide to Splines, ch. XVII).
import { arrayOf } from '../../core/check.js';
import { type JsonNumber, checkStored, decodeNumbers, encodeNumbers } from '../../core/json.js';
import { checkOptions } from '../../core/options.js';
import { type VectorLike, checkLength, copyFiniteVector, toFiniteVector } from '../../core/vector-input.js';
import { Domain, type Outside, checkOutside } from '../domain.js';
import { BSplineBasis, differentiateSeries } from '../spline/basis.js';
import { checkDegree, checkRepresentable } from '../spline/spline.js';
import {
  type Axis,
  GRID_OUTSIDE_OPTIONS,
  GridFunction,
  type GridOutsideOptions,
  checkAxisList,
  perAxis,
  spread,
} from './tensor-product.js';

/** The JSON form of a {@link TensorSpline}. */
export interface TensorSplineJson {
  format: 'householder.TensorSpline';
  version: 1;
  knots: JsonNumber[][];
  coefficients: JsonNumber[];
  degree: number[];
  outside: Outside[];
}

class SplineAxis implements Axis {
  readonly basis: BSplineBasis;
  readonly range: Domain;
  readonly size: number;
  readonly width: number;

  constructor(basis: BSplineBasis, outside: Outside) {
    this.basis = basis;
    this.range = new Domain(...basis.domain, outside);
    this.size = basis.size;
    this.width = basis.degree + 1;
  }

  fill(x: number, order: number, weights: Float64Array): number {
    return this.basis.fill(x, order, weights);
  }
}

/**
 * The spline Σ coefficients[i, j, …] · Bᵢ(x) · Bⱼ(y) ⋯, with knots and a degree for each axis.
 *
 * @example
 * const product = new TensorSpline([[0, 0, 1, 1], [0, 0, 1, 1]], [0, 0, 0, 1], 1);
 * product.gradient([0.5, 0.25]); // Float64Array [0.25, 0.5]
 */
export class TensorSpline extends GridFunction {
  /** The knots, degree and number of B-splines of each axis. */
  readonly bases: readonly BSplineBasis[];
  /** The coefficients, with the last axis fastest. Do not change them. */
  readonly coefficients: Float64Array;

  /** Copies its arguments. `degree` serves all axes, or is a list. Throws `ArgumentError` if the sizes disagree. */
  constructor(
    knots: readonly VectorLike[],
    coefficients: VectorLike,
    degree: number | ArrayLike<number>,
    options?: GridOutsideOptions,
  ) {
    const where = 'TensorSpline';
    const lists = checkAxisList(where, 'knots', knots);
    const degrees = spread(where, 'degree', perAxis(checkDegree)(where, 'degree', degree), lists.length);
    const { outside = 'throw' } = checkOptions(where, options, GRID_OUTSIDE_OPTIONS);
    const rules = spread(where, 'outside', outside, lists.length);
    const bases = lists.map((list, k) => new BSplineBasis(toFiniteVector(where, `knots[${k}]`, list), degrees[k]));
    const data = copyFiniteVector(where, 'coefficients', coefficients);
    const count = bases.reduce((product, { size }) => product * size, 1);
    checkLength(where, 'coefficients', data, count);
    const factors = bases.map((basis, k) => new SplineAxis(basis, rules[k]));
    super(factors, data);
    this.bases = bases;
    this.coefficients = data;
  }

  /** Reads the JSON form. */
  static from(json: TensorSplineJson): TensorSpline {
    const where = 'TensorSpline.from';
    const { knots, coefficients, degree, outside } = checkStored(where, json, 'householder.TensorSpline', 1);
    return new TensorSpline(
      arrayOf(decodeNumbers)(where, 'knots', knots),
      decodeNumbers(where, 'coefficients', coefficients),
      arrayOf(checkDegree)(where, 'degree', degree),
      { outside: arrayOf(checkOutside)(where, 'outside', outside) },
    );
  }

  /** The partial derivative of order `orders[k]` along each axis k. */
  derivative(orders: ArrayLike<number> | number): TensorSpline {
    const counts = this.readOrders(orders);
    const bases = [...this.bases];
    let { coefficients } = this;
    for (let k = bases.length - 1, inner = 1; k >= 0; inner *= bases[k--].size) {
      for (let step = Math.min(counts[k], bases[k].degree + 1); step > 0; step--) {
        [bases[k], coefficients] = differentiateSeries(bases[k], coefficients, inner);
      }
    }
    const outside = this.factors.map(({ range }, k) => range.differentiated(counts[k]));
    return tensorSplineOn(bases, checkRepresentable('derivative', coefficients), outside);
  }

  /** The integral over the box with these corners, exact but for rounding. Limits beyond the domain follow `outside`. */
  integrate(lower: VectorLike | number, upper: VectorLike | number): number {
    return this.integrateBy(lower, upper, (k, a, b, add) => this.bases[k].visitIntegrals(a, b, add));
  }

  toJSON(): TensorSplineJson {
    return {
      format: 'householder.TensorSpline',
      version: 1,
      knots: this.bases.map(({ knots }) => encodeNumbers(knots)),
      coefficients: encodeNumbers(this.coefficients),
      degree: this.bases.map(({ degree }) => degree),
      outside: this.outside,
    };
  }
}

/** The tensor spline on bases that are already made. */
export function tensorSplineOn(
  bases: readonly BSplineBasis[],
  coefficients: Float64Array,
  outside?: GridOutsideOptions['outside'],
): TensorSpline {
  const [knots, degrees] = [bases.map((basis) => basis.knots), bases.map((basis) => basis.degree)];
  return new TensorSpline(knots, coefficients, degrees, { outside });
}
