// The natural frequencies of a steel cantilever, by finite elements: K x = ω² M x.
import { Matrix } from 'householder';
import { blasInfo, eigh, matmul, norm } from 'householder/linalg';

const length = 2; // m
const rigidity = 210e9 * (0.05 ** 4 / 12); // E·I of a bar 50 mm square, N·m²
const density = 7850 * 0.05 ** 2; // kg/m
const elements = 100;

// Cubic beam elements, with a deflection and a slope (times h) at each node.
const h = length / elements;
const elementStiffness = Matrix.from([
  [12, 6, -12, 6],
  [6, 4, -6, 2],
  [-12, -6, 12, -6],
  [6, 2, -6, 4],
]).scale(rigidity / h ** 3);
const elementMass = Matrix.from([
  [156, 22, 54, -13],
  [22, 4, 13, -3],
  [54, 13, 156, -22],
  [-13, -3, -22, 4],
]).scale((density * h) / 420);

function assemble(element) {
  const whole = Matrix.zeros(2 * elements + 2);
  for (let at = 0; at < 2 * elements; at += 2) whole.setBlock(at, at, whole.block(at, at, 4, 4).add(element));
  return whole.block(2, 2, 2 * elements, 2 * elements); // The clamped node cannot move.
}
const [stiffness, mass] = [assemble(elementStiffness), assemble(elementMass)];

// Posed for 1/ω², the lowest modes have the largest eigenvalues, which are the most accurate.
const { values, vectors } = eigh(mass, { b: stiffness });

console.log(`Cantilever, ${stiffness.rows} degrees of freedom\nmode  frequency (Hz)  beam theory (Hz)`);
[1.8751040687, 4.694091133, 7.8547574382, 10.9955407349].forEach((root, k) => {
  const computed = Math.sqrt(1 / values.at(-1 - k)) / (2 * Math.PI);
  const exact = ((root / length) ** 2 * Math.sqrt(rigidity / density)) / (2 * Math.PI);
  console.log(`${k + 1}`.padStart(4), computed.toFixed(4).padStart(15), exact.toFixed(4).padStart(17));
});

const residual = matmul(mass, vectors).subtract(matmul(matmul(stiffness, vectors), Matrix.diagonal(values)));
const scale = (norm(mass) + values.at(-1) * norm(stiffness)) * norm(vectors);
console.log(`relative residual: ${(norm(residual) / scale).toExponential(1)}`);

const n = 1000;
const a = Matrix.fromFunction(n, n, Math.random);
const out = matmul(a, a);
const start = performance.now();
matmul(a, a, { out });
const gigaflops = (2 * n ** 3) / (performance.now() - start) / 1e6;
const { library, version, kernel, threads } = blasInfo();
console.log(`${library} ${version}, ${kernel} kernel, ${threads} threads: ${gigaflops.toFixed(0)} GFLOP/s in matmul`);
