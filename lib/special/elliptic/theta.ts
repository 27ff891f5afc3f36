// Jacobi's theta functions: their Fourier series for a small nome, and otherwise the sums of Gaussians that Jacobi's
// imaginary transformation gives (DLMF 20.2, 20.7.30–33).

const FOURIER_BELOW = 0.1;
/** Both sums are complete to rounding after this many terms. */
const TERMS = 5;

/** Sums the series for θ₁ and θ₂ (odd multiples of z), or θ₃ and θ₄; θ₁ and θ₄ are θ₂ and θ₃ a quarter-turn on. */
function fourier(isOdd: boolean, cosine: number, q: number): number {
  // cos(j z) for j = 1, 3, 5, … or j = 2, 4, 6, …, by Chebyshev's recurrence.
  const doubled = 2 * cosine * cosine - 1;
  let previous = isOdd ? cosine : 1;
  let current = isOdd ? cosine : doubled;
  let power = isOdd ? 1 : q;
  let ratio = power;
  let sum = 0;
  for (let n = 0; n < TERMS; n++) {
    sum += power * current;
    const next = 2 * doubled * current - previous;
    previous = current;
    current = next;
    ratio *= q * q;
    power *= ratio;
  }
  return isOdd ? 2 * Math.sqrt(Math.sqrt(q)) * sum : 1 + 2 * sum;
}

function gaussians(isOdd: boolean, cosine: number, sine: number, q: number): number {
  const width = Math.abs(Math.log(q));
  const toPeak = Math.atan2(Math.abs(sine), Math.abs(cosine));
  const toTrough = Math.atan2(Math.abs(cosine), Math.abs(sine));
  const sign = isOdd ? Math.sign(cosine) : 1;
  if (width === 0) return toPeak === 0 ? sign * Infinity : 0;
  // The peaks are taken in pairs about the trough, so that the zeros of θ₁ and θ₂ keep their relative accuracy.
  let sum = 0;
  for (let n = TERMS - 2; n >= 0; n--) {
    const distance = toPeak + n * Math.PI;
    const partner = Math.expm1((-2 * Math.PI * (2 * n + 1) * toTrough) / width);
    const peak = Math.exp((-distance * distance) / width);
    sum = isOdd ? -peak * partner - sum : peak * (2 + partner) + sum;
  }
  return sign * Math.sqrt(Math.PI / width) * sum;
}

/**
 * Jacobi's theta function θₖ(z, q) for k = 1, 2, 3 or 4, real z and a nome 0 ≤ q ≤ 1, with θ₃ = 1 + 2 Σ q^(n²) cos 2nz.
 * At q = 1 it is the limit. The relative error is a few units in the last place, plus |ln θ|.
 *
 * @example
 * jacobiTheta(3, 0, 0.1); // 1.2002000020000002
 */
export function jacobiTheta(k: number, z: number, q: number): number {
  if (!(Number.isInteger(k) && k >= 1 && k <= 4 && Number.isFinite(z) && q >= 0 && q <= 1)) return NaN;
  const isShifted = k === 1 || k === 4;
  const cosine = isShifted ? Math.sin(z) : Math.cos(z);
  if (q < FOURIER_BELOW) return fourier(k <= 2, cosine, q);
  return gaussians(k <= 2, cosine, isShifted ? Math.cos(z) : Math.sin(z), q);
}
