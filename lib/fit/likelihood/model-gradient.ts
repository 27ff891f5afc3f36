// The derivatives of a model by its named parameters, from which those of a cost follow by the chain rule.
import { type VectorReturn, takeVector } from '../../core/callback.js';
import { checkFunction } from '../../core/check.js';
import { axpy } from '../../core/vector.js';

/** The option that gives a model's derivatives. */
export interface ModelGradientOptions<Name extends string = string, X = number> {
  /** Fills `out` with the derivatives of what the model returns, in the order of the parameters. By default, differences. */
  gradient?: (x: X, p: Record<Name, number>, out: Float64Array) => VectorReturn;
}

type Point = number | Float64Array;
type ModelGradient = (x: Point, p: Record<string, number>, out: Float64Array) => VectorReturn;

export const GRADIENT_OPTIONS = { gradient: checkFunction<ModelGradient> };

/** Adds `factor` times the model's gradient at x to `sum`. */
export type AddGradient = (factor: number, x: Point, p: Record<string, number>, sum: Float64Array) => void;

export function gradientAdder(
  where: string,
  gradient: ModelGradient | undefined,
  size: number,
): AddGradient | undefined {
  if (!gradient) return undefined;
  const row = new Float64Array(size);
  return (factor, x, p, sum) => {
    takeVector(where, 'gradient', gradient(x, { ...p }, row.fill(0)), row);
    axpy(factor, row, sum);
  };
}
