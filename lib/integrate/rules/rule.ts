// What a quadrature rule is, and how one on [−1, 1] moves to another interval.
import { invalid } from '../../core/check.js';

/** A quadrature rule: the integral is about Σ weights[i] · f(nodes[i]). */
export interface QuadratureRule {
  /** Where to evaluate the integrand, ascending. */
  nodes: Float64Array;
  /** The weight of each node. */
  weights: Float64Array;
}

/** Moves a rule from [−1, 1] to [a, b] in place. If b < a the nodes still ascend, and the weights change sign. */
export function moveRule<Rule extends QuadratureRule>(rule: Rule, a: number, b: number): Rule {
  const { nodes, weights } = rule;
  const center = a / 2 + b / 2;
  const half = b / 2 - a / 2;
  for (let i = 0; i < nodes.length; i++) {
    nodes[i] = center + Math.abs(half) * nodes[i];
    weights[i] *= half;
  }
  return rule;
}

/** The exponent of an integrable singularity. */
export function checkExponent(where: string, name: string, value: unknown): number {
  if (typeof value !== 'number' || !(value > -1 && value < Infinity)) {
    throw invalid(where, name, 'a finite number above -1', value);
  }
  return value;
}
