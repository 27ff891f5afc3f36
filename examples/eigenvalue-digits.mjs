// The small eigenvalues of Frank's matrix are so ill conditioned that the QR algorithm gets only half their digits.
// They are the reciprocals of the large ones, which shows how many are right.
import { Matrix } from 'householder';
import { eig } from 'householder/linalg';

const n = 12;
const frank = Matrix.fromFunction(n, n, (i, j) => (j >= i - 1 ? n - Math.max(i, j) : 0));
const plain = eig(frank).values.real().sort();
const { values, valueErrors } = eig(frank, { refine: true });
const refined = Array.from(values.real(), (value, j) => ({ value, bound: valueErrors[j] })).sort(
  (p, q) => p.value - q.value,
);

console.log('refined eigenvalue     relative bound  error of plain eig  |λ·λ′ − 1|');
refined.slice(0, 4).forEach(({ value, bound }, k) => {
  const figures = [bound / value, Math.abs(plain[k] / value - 1), Math.abs(value * refined.at(-1 - k).value - 1)];
  console.log(String(value).padEnd(22), figures.map((x) => x.toExponential(0).padEnd(17)).join(' '));
});
