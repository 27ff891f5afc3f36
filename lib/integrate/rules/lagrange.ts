// Lagrange's polynomials in barycentric form (Berrut and Trefethen, 2004), for the nodes of a rule on [−1, 1].

/** The differences are doubled, since [−1, 1] has capacity 1/2: the products then stay in range. */
export function barycentricWeights(nodes: Float64Array): Float64Array {
  return nodes.map((x, i) => 1 / nodes.reduce((product, y, j) => product * (i === j ? 1 : 2 * (x - y)), 1));
}

/** Fills `out` with the value at t of the polynomial of each node. */
export function lagrangeAt(nodes: Float64Array, barycentric: Float64Array, t: number, out: Float64Array): Float64Array {
  let total = 0;
  for (let i = 0; i < nodes.length; i++) {
    if (t === nodes[i]) return out.fill(0).fill(1, i, i + 1);
    total += out[i] = barycentric[i] / (t - nodes[i]);
  }
  for (let i = 0; i < nodes.length; i++) out[i] /= total;
  return out;
}
