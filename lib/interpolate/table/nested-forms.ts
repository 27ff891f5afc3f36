// Interpolants that take one point at a time: Newton's polynomial and Thiele's continued fraction (Stoer and Bulirsch,
// Introduction to Numerical Analysis, §2.1–2.2).

/** A value with its first two derivatives. */
export interface Jet {
  value: number;
  slope: number;
  secondDerivative: number;
}

/** a₀ + (x − x₀) ∘ (a₁ + (x − x₁) ∘ (a₂ + ⋯)), where ∘ multiplies for a polynomial and divides for a fraction. */
export class NestedForm {
  readonly #isFraction: boolean;
  readonly #nodes: number[] = [];
  readonly #coefficients: number[] = [];

  constructor(isFraction: boolean) {
    this.#isFraction = isFraction;
  }

  /** Passes through one more point. A fraction that does so already has an infinite coefficient, and stays as it is. */
  add(x: number, y: number): void {
    let difference = y;
    this.#nodes.forEach((node, j) => {
      const excess = difference - this.#coefficients[j];
      difference = this.#isFraction ? (x - node) / excess : excess / (x - node);
    });
    if (this.#isFraction && !Number.isFinite(difference)) return;
    this.#nodes.push(x);
    this.#coefficients.push(difference);
  }

  /** The form as top / bottom, both polynomials, so that a zero inside a fraction does no harm. */
  at(x: number): Jet {
    const last = this.#nodes.length - 1;
    let top = [this.#coefficients[last], 0, 0];
    let bottom = [1, 0, 0];
    for (let j = last - 1; j >= 0; j--) {
      const [inner, outer] = this.#isFraction ? [bottom, top] : [top, bottom];
      const gap = x - this.#nodes[j];
      top = outer.map((entry, k) => this.#coefficients[j] * entry + gap * inner[k] + (k > 0 ? k * inner[k - 1] : 0));
      bottom = outer;
    }
    const value = top[0] / bottom[0];
    const slope = (top[1] - value * bottom[1]) / bottom[0];
    return { value, slope, secondDerivative: (top[2] - 2 * slope * bottom[1] - value * bottom[2]) / bottom[0] };
  }
}
