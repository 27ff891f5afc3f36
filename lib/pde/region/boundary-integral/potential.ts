// A harmonic function at any point, from its boundary data by Green's formula.
import { checkFinite } from '../../../core/check.js';
import { ArgumentError } from '../../../core/errors.js';
import { formatPoint } from '../../conditions/fields.js';
import { boundsOf } from '../mesh/outline.js';
import type { Panel, PanelBasis } from './panels.js';

/** u and ∂u/∂n at the Gauss points of the panels, and the constant of the formula. */
interface Layers {
  readonly values: Float64Array;
  readonly normalDerivatives: Float64Array;
  readonly constant: number;
  readonly exterior: boolean;
}

/** Makes the evaluator. On the boundary it interpolates the data, and averages where panels meet. */
export function greensFormula(
  where: string,
  panels: readonly Panel[],
  basis: PanelBasis,
  { values, normalDerivatives, constant, exterior }: Layers,
): (x: number, y: number) => number {
  const { resolution } = boundsOf(panels.map(({ x, y }) => [x, y]));
  const { single, double } = basis;
  return (x, y) => {
    checkFinite(where, 'x', x);
    checkFinite(where, 'y', y);
    // The formula for u = 1 gives 1 in the region and 0 outside it.
    let [u, one] = [constant, exterior ? 1 : 0];
    const onBoundary: number[] = [];
    panels.forEach((panel, p) => {
      const first = p * single.length;
      basis.place(panel, x, y);
      if (Math.max(Math.abs(basis.across), Math.abs(basis.along) - 1) * panel.half <= resolution) {
        onBoundary.push(basis.interpolate(values, first, basis.along));
      }
      basis.integrate(panel.half);
      for (let k = 0; k < single.length; k++) {
        u += single[k] * normalDerivatives[first + k] - double[k] * values[first + k];
        one -= double[k];
      }
    });
    if (onBoundary.length > 0) return onBoundary.reduce((sum, value) => sum + value) / onBoundary.length;
    if (!(one > 0.5)) throw new ArgumentError(`${where}: the point ${formatPoint([x, y])} is outside the region`);
    return u;
  };
}
