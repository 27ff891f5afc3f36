// What the two methods of Laplace inversion share: their options, and counted calls of the transform.
import { checkCount, checkFinite, checkFunction, checkNonNegative } from '../core/check.js';
import { Complex, type ComplexLike, toComplex } from '../core/complex.js';
import { type FailureOptions, checkOnFailure } from '../core/convergence.js';
import { ArgumentError } from '../core/errors.js';
import type { OptionChecks } from '../core/options.js';

/** The Laplace transform F(s) of a real function. It is called only to the right of `abscissa`, with Im s ≥ 0. */
export type LaplaceTransform = (s: Complex) => ComplexLike | number;

/** The options that both methods of Laplace inversion take. */
export interface LaplaceOptions extends FailureOptions {
  /** No singularity of F lies to the right of this: f grows no faster than exp(abscissa · t). 0 by default. */
  abscissa?: number;
  /** The relative tolerance, 1e-10 by default. */
  rtol?: number;
  /** The absolute tolerance, 0 by default. */
  atol?: number;
  /** The most calls of F for each time, or for a whole series; 100,000 by default. */
  maxEvaluations?: number;
}

export const LAPLACE_OPTIONS = {
  abscissa: checkFinite,
  rtol: checkNonNegative,
  atol: checkNonNegative,
  maxEvaluations: checkCount,
  onFailure: checkOnFailure,
} satisfies OptionChecks<LaplaceOptions>;

/** A transform, with the settings of its inversion. */
export class LaplaceProblem {
  readonly where: string;
  readonly abscissa: number;
  readonly rtol: number;
  readonly atol: number;
  readonly maxEvaluations: number;
  evaluations = 0;
  readonly #transform: LaplaceTransform;

  constructor(where: string, transform: unknown, options: LaplaceOptions) {
    this.where = where;
    this.#transform = checkFunction<LaplaceTransform>(where, 'transform', transform);
    this.abscissa = options.abscissa ?? 0;
    this.rtol = options.rtol ?? 1e-10;
    this.atol = options.atol ?? 0;
    this.maxEvaluations = options.maxEvaluations ?? 100_000;
  }

  at(re: number, im: number): Complex {
    this.evaluations++;
    const transform = this.#transform;
    const value = toComplex(this.where, 'the result of transform', transform(new Complex(re, im)));
    if (!Number.isFinite(value.re) || !Number.isFinite(value.im)) {
      throw new ArgumentError(`${this.where}: transform must be finite, got ${value.toString()} at s = ${re} + ${im}i`);
    }
    return value;
  }
}
