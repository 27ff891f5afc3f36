// The volume common to a sphere and a cylinder, as an integral over shells about the sphere's own parallel axis. The
// closed form in elliptic integrals cancels badly near tangency; this integrand is positive.
import { sum } from '../arrays/sum.js';
import { checkNonNegative } from '../core/check.js';
import { type OptionChecks, checkNamed } from '../core/options.js';
import { quad } from '../integrate/quad.js';

/** The argument of {@link sphereCylinderVolume}. */
export interface SphereAndCylinder {
  /** 0 or more. */
  sphereRadius: number;
  /** 0 or more. */
  cylinderRadius: number;
  /** From the centre of the sphere to the axis of the cylinder; 0 by default. */
  distance?: number;
}

const FIELDS = {
  sphereRadius: checkNonNegative,
  cylinderRadius: checkNonNegative,
  distance: checkNonNegative,
} satisfies OptionChecks<SphereAndCylinder>;

const RTOL = 1e-13;

/** The part of a sphere within `c` of an axis through its centre. */
function coreVolume(radius: number, c: number): number {
  const h = Math.sqrt((1 - c / radius) * (1 + c / radius));
  // 1 − h³, without the cancellation.
  return ((4 * Math.PI) / 3) * radius * c * c * ((1 + h + h * h) / (1 + h));
}

/**
 * The volume that a sphere shares with an infinite circular cylinder, to a relative error of about 10⁻¹³, whether they
 * cross, touch or lie apart.
 *
 * @throws `ArgumentError` for a length that is negative or not finite.
 * @example
 * sphereCylinderVolume({ sphereRadius: 2, cylinderRadius: 1, distance: 1 }); // Viviani's solid, 16 (π − 4/3) / 3
 */
export function sphereCylinderVolume(shapes: SphereAndCylinder): number {
  const checked = checkNamed('sphereCylinderVolume', shapes, FIELDS, ['sphereRadius', 'cylinderRadius']);
  const { sphereRadius: radius, cylinderRadius: r, distance: d = 0 } = checked;
  if (radius === 0) return 0;
  // Shells of radius from `inner` to inner + width are cut by the cylinder's wall, and smaller ones are in or out whole.
  const inner = Math.abs(r - d);
  const toSurface = sum([radius, -Math.max(r, d), Math.min(r, d)], { method: 'exact' });
  const toFarWall = 2 * Math.min(r, d);
  const width = Math.min(toSurface, toFarWall);
  const core = r > d ? coreVolume(radius, Math.min(inner, radius)) : 0;
  if (width <= 0) return core;
  // The substitution removes the square roots at both ends, and gives the distances from them without cancellation.
  const shell = (t: number): number => {
    const [sine, cosine] = [Math.sin(t), Math.cos(t)];
    const [fromStart, toEnd] = [width * sine * sine, width * cosine * cosine];
    const s = inner + fromStart;
    const [near, far] = [Math.sqrt(fromStart), Math.sqrt(s + inner)];
    const inside = (r > d ? far : near) * Math.sqrt(toFarWall - width + toEnd);
    const halfArc = 2 * Math.atan2(inside, (r > d ? near : far) * Math.sqrt(s + d + r));
    const halfHeight = Math.sqrt((toSurface - width + toEnd) / radius) * Math.sqrt(1 + s / radius);
    return halfArc * halfHeight * (s / (inner + width)) * sine * cosine;
  };
  return core + 8 * quad(shell, 0, Math.PI / 2, { rtol: RTOL }).value * (inner + width) * width * radius;
}
