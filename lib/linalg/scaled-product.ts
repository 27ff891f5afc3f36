// A long product, such as a determinant, kept as a mantissa and a power of two so that it cannot overflow.
import { hypot } from '../core/complex.js';
import { exponentOf, scaleByPowerOfTwo } from '../core/float.js';

export class ScaledProduct {
  re = 1;
  im = 0;
  exponent = 0;

  /** Multiplies by the finite number re + i · im. */
  multiply(re: number, im = 0): void {
    const size = Math.max(Math.abs(re), Math.abs(im));
    const shift = size === 0 ? 0 : exponentOf(size);
    const x = scaleByPowerOfTwo(re, -shift);
    const y = scaleByPowerOfTwo(im, -shift);
    const productRe = this.re * x - this.im * y;
    const productIm = this.re * y + this.im * x;
    const grown = Math.max(Math.abs(productRe), Math.abs(productIm));
    const excess = grown === 0 ? 0 : exponentOf(grown);
    this.re = scaleByPowerOfTwo(productRe, -excess);
    this.im = scaleByPowerOfTwo(productIm, -excess);
    this.exponent += shift + excess;
  }

  /** The modulus of the mantissa. */
  get size(): number {
    return hypot(this.re, this.im);
  }
}
