// Step-size control for one-step methods: the classical rule, held back by Gustafsson's prediction where the error is
// growing from step to step (Hairer and Wanner, Solving Ordinary Differential Equations II, §IV.8).

const SAFETY = 0.9;
const MIN_FACTOR = 0.2;
const MAX_FACTOR = 8;

/** An error far below the tolerance is mostly chance, and shows no trend. */
const LEAST_TREND_ERROR = 0.01;

/** x^(−1/power). For a small system, `Math.pow` would take a twentieth of a step's time. */
function inverseRoot(x: number, power: number): number {
  if (power !== 4 && power !== 8) return Math.pow(x, -1 / power);
  const fourth = Math.sqrt(Math.sqrt(x));
  return 1 / (power === 4 ? fourth : Math.sqrt(fourth));
}

export class StepSizeRule {
  readonly #power: number;
  readonly #largestRoot: number;
  #lastStep = NaN;
  #lastRoot = NaN;

  /** For an error estimate that behaves as h^power. */
  constructor(power: number) {
    this.#power = power;
    this.#largestRoot = inverseRoot(LEAST_TREND_ERROR, power);
  }

  forget(): void {
    this.#lastStep = NaN;
  }

  /** The factor by which to shorten a step whose error, in units of the tolerance, was above 1. */
  afterFailure(error: number): number {
    return Math.max(MIN_FACTOR, SAFETY * inverseRoot(error, this.#power));
  }

  /** The length of the step to follow an accepted one of length `step`. */
  afterSuccess(step: number, error: number, wasRetried: boolean): number {
    const root = inverseRoot(error, this.#power);
    const trend = (step / this.#lastStep) * (root / this.#lastRoot);
    const factor = SAFETY * root * (trend < 1 ? trend : 1);
    this.#lastStep = step;
    this.#lastRoot = Math.min(root, this.#largestRoot);
    return step * Math.max(MIN_FACTOR, Math.min(factor, wasRetried ? 1 : MAX_FACTOR));
  }
}
