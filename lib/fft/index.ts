/**
 * Fourier, cosine and sine transforms, convolution, and the inverse Laplace transform.
 *
 * @module householder/fft
 */

export { type ConvolveOptions, convolve, correlate } from './convolve.js';
export { fft, ifft, irfft, rfft } from './fourier.js';
export {
  type FrequencyOptions,
  type ShiftOptions,
  fftFrequencies,
  fftShift,
  ifftShift,
  nextFastLength,
  rfftFrequencies,
} from './frequencies.js';
export type { Norm, TransformOptions } from './layout.js';
export { type FftInfo, fftInfo } from './native.js';
export { type TrigonometricOptions, dct, dst, idct, idst } from './trigonometric.js';
export { type InverseLaplaceOptions, type InverseLaplaceResult, inverseLaplace } from './laplace.js';
export { type LaplaceSeries, inverseLaplaceSeries } from './laplace-laguerre.js';
export type { LaplaceOptions, LaplaceTransform } from './laplace-transform.js';
