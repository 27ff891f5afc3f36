// The explicit Runge-Kutta pairs of low order, and the form that all the pairs share.

/** A pair whose last stage is the first of the next step. */
export interface Tableau {
  readonly order: number;
  /** The index of the stage at the new solution: its row of `a` holds the weights. Later stages serve interpolation. */
  readonly last: number;
  readonly c: readonly number[];
  readonly a: readonly (readonly number[])[];
  /** The weights of the error estimate; a second row is a coarser estimate that rescales the first. */
  readonly errors: readonly (readonly number[])[];
  /** The weights of the terms θ²(1 − θ)², θ³(1 − θ)², θ³(1 − θ)³, … that are added to the cubic Hermite interpolant. */
  readonly dense: readonly (readonly number[])[];
  /** The length of the real stability interval. */
  readonly stabilityLimit: number;
}

/** P. Bogacki and L. F. Shampine, A 3(2) pair of Runge-Kutta formulas, Applied Mathematics Letters 2 (1989). */
export const BOGACKI_SHAMPINE: Tableau = {
  order: 3,
  last: 3,
  c: [0, 1 / 2, 3 / 4, 1],
  a: [[], [1 / 2], [0, 3 / 4], [2 / 9, 1 / 3, 4 / 9]],
  errors: [[5 / 72, -1 / 12, -1 / 9, 1 / 8]],
  dense: [],
  stabilityLimit: 2.5,
};

/**
 * J. R. Dormand and P. J. Prince, A family of embedded Runge-Kutta formulae, Journal of Computational and Applied
 * Mathematics 6 (1980), with the interpolant of order 4 of Hairer, Nørsett and Wanner, §II.6.
 */
// prettier-ignore
export const DORMAND_PRINCE: Tableau = {
  order: 5,
  last: 6,
  c: [0, 1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1],
  a: [
    [],
    [1 / 5],
    [3 / 40, 9 / 40],
    [44 / 45, -56 / 15, 32 / 9],
    [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
    [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
    [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
  ],
  errors: [[71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40]],
  dense: [[
    -12715105075 / 11282082432, 0, 87487479700 / 32700410799, -10690763975 / 1880347072,
    701980252875 / 199316789632, -1453857185 / 822651844, 69997945 / 29380423,
  ]],
  stabilityLimit: 3.3,
};
