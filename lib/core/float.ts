// The structure of a double: its limits, its exponent, and exact scaling by powers of two.

/** The spacing of doubles just above 1, 2⁻⁵². */
export const EPSILON = Number.EPSILON;

/** The least positive double with full precision, 2⁻¹⁰²². */
export const MIN_NORMAL = 2.2250738585072014e-308;

const bits = new DataView(new ArrayBuffer(8));

/** ⌊log₂|x|⌋ exactly, for finite x ≠ 0. */
export function exponentOf(x: number): number {
  const isSubnormal = Math.abs(x) < MIN_NORMAL;
  bits.setFloat64(0, isSubnormal ? x * 2 ** 64 : x);
  return ((bits.getUint16(0) >> 4) & 0x7ff) - (isSubnormal ? 1087 : 1023);
}

/** 2ⁿ for an integer n from −1022 to 1023. */
export function powerOfTwo(n: number): number {
  bits.setUint32(0, (n + 1023) << 20);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}

/** x · 2ⁿ for any integer n, exact unless the result overflows or is subnormal. */
export function scaleByPowerOfTwo(x: number, n: number): number {
  if (n >= -1022 && n <= 1023) return x * powerOfTwo(n);
  const clamped = Math.max(-2200, Math.min(2200, n));
  const third = Math.trunc(clamped / 3);
  return x * powerOfTwo(third) * powerOfTwo(third) * powerOfTwo(clamped - 2 * third);
}
