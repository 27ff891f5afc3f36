// The `multiply` method of both sparse classes, for a dense operand: a vector or a matrix, real or complex.
import { invalid, isObject } from '../../core/check.js';
import { fromGrid, toComplexMatrix } from '../../core/complex-matrix.js';
import type { ComplexMatrix } from '../../core/complex-matrix.js';
import { ComplexVector, isComplexVectorLike, toComplexVector } from '../../core/complex-vector.js';
import { ArgumentError } from '../../core/errors.js';
import { readGrid, widthOf } from '../../core/grid.js';
import type { Matrix } from '../../core/matrix.js';
import { overlaps } from '../../core/memory.js';
import { checkOptions } from '../../core/options.js';
import { checkLength, isArrayLike, outputVector, toVector } from '../../core/vector-input.js';
import { multiplyDense, multiplyVector } from './arithmetic.js';
import { type Csr, asComplex } from './storage.js';

/** The options of a product with a vector. */
export interface MultiplyOptions<Vector> {
  /** Receives the product, so that nothing is allocated. It must not overlap the operand. */
  out?: Vector;
}

const OPTIONS = { out: (_where: string, _name: string, value: unknown) => value };

/** Whether an operand is a matrix, and not a vector. */
function isMatrixOperand(value: unknown): boolean {
  return isObject(value) && ('rows' in value || isArrayLike(value[0]));
}

export function checkInnerSize(where: string, a: Csr, b: { rows: number; cols: number }, options: unknown): void {
  if (b.rows !== a.cols) throw invalid(where, 'x', `a matrix of ${a.cols} rows`, b);
  if (checkOptions(where, options, OPTIONS).out !== undefined) {
    throw new ArgumentError(`${where}: out serves only a product with a vector`);
  }
}

export function multiplyOperand(
  where: string,
  a: Csr,
  x: unknown,
  options: unknown,
): Float64Array | ComplexVector | Matrix | ComplexMatrix {
  if (isMatrixOperand(x)) {
    const b = a.complex ? toComplexMatrix(where, 'x', x) : readGrid(where, 'x', x);
    checkInnerSize(where, a, b, options);
    const data = multiplyDense(where, a, b.data, b.cols * widthOf(b));
    return fromGrid({ rows: a.rows, cols: b.cols, data, complex: b.complex });
  }
  const { out } = checkOptions(where, options, OPTIONS);
  if (!a.complex && !isComplexVectorLike(x)) {
    const vector = toVector(where, 'x', x);
    checkLength(where, 'x', vector, a.cols);
    return multiplyInto(where, a, vector, outputVector(where, out, a.rows));
  }
  const vector = toComplexVector(where, 'x', x);
  const product = out ?? new ComplexVector(a.rows);
  if (!(product instanceof ComplexVector)) throw invalid(where, 'out', 'a ComplexVector', out);
  checkLength(where, 'x', vector, a.cols);
  checkLength(where, 'out', product, a.rows);
  multiplyInto(where, asComplex(a), vector.data, product.data);
  return product;
}

function multiplyInto(where: string, a: Csr, x: Float64Array, out: Float64Array): Float64Array {
  if (overlaps(x, out)) throw new ArgumentError(`${where}: out must not overlap x`);
  multiplyVector(a, x, out);
  return out;
}
