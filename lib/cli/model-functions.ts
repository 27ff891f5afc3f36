// The functions that a model may call.
import type { Scope } from './expression.js';

export async function modelFunctions(): Promise<Scope['functions']> {
  const [{ erf, erfc }, { gamma, logGamma }, { besselJ, besselY }, { besselI, besselK }, { lambertW }] =
    await Promise.all([
      import('../special/error/erf.js'),
      import('../special/gamma/gamma.js'),
      import('../special/bessel/ordinary.js'),
      import('../special/bessel/modified.js'),
      import('../special/elementary/lambert.js'),
    ]);
  const { abs, sign, floor, ceil, min, max, pow, sqrt, cbrt, hypot, exp, expm1, log, log1p, log2, log10 } = Math;
  const { sin, cos, tan, asin, acos, atan, atan2, sinh, cosh, tanh, asinh, acosh, atanh } = Math;
  return {
    ...{ abs, sign, floor, ceil, min, max, pow, sqrt, cbrt, hypot, exp, expm1, log, ln: log, log1p, log2, log10 },
    ...{ sin, cos, tan, asin, acos, atan, atan2, sinh, cosh, tanh, asinh, acosh, atanh },
    ...{ erf, erfc, gamma, logGamma, besselJ, besselY, besselI, besselK, lambertW },
  };
}
