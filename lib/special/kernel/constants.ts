// Mathematical constants, correctly rounded. NAME_LOW is what rounding NAME to a double lost.

export const EULER = 0.5772156649015329;
export const PI_LOW = 1.2246467991473532e-16;
export const LN2_LOW = 2.3190468138462996e-17;
export const HALF_PI = Math.PI / 2;
export const TWO_PI = 2 * Math.PI;
export const SQRT_PI = 1.772453850905516;
export const SQRT_TWO_PI = 2.5066282746310007;
export const ONE_OVER_SQRT_PI = 0.5641895835477563;
export const LOG_PI = 1.1447298858494002;
export const LOG_SQRT_TWO_PI = 0.9189385332046728;
export const LOG_SQRT_TWO_PI_LOW = -3.8782941580672414e-17;
/** ζ(2) = π²/6. */
export const ZETA_2 = 1.6449340668482264;

/** A term this much smaller than a sum no longer changes it: 2⁻⁵⁵. */
export const NEGLIGIBLE = Number.EPSILON / 8;
