// Carries cell means to another mesh by integrating a limited linear reconstruction, which keeps every total and
// makes no new extremum.
import type { Space, Transfer } from '../lines/space.js';
import { limitSlope } from './fluxes.js';

/** The sides of the cells around the mesh points. */
function facesOf(mesh: Float64Array): Float64Array {
  const last = mesh.length - 1;
  return new Float64Array(last + 2).map((_, j) => (mesh[Math.max(j - 1, 0)] + mesh[Math.min(j, last)]) / 2);
}

/** The limiter is frozen at its values for y, so that the map is linear. */
export function remap(
  { mesh, size, components: c }: Space,
  y: Float64Array,
  target: Space,
  periodic: boolean,
): Transfer {
  const [from, to] = [facesOf(mesh), facesOf(target.mesh)];
  const last = mesh.length - 1;
  // The slope in a cell is its gain times the difference between its two neighbours.
  const gains = new Float64Array(size);
  for (let k = c; k < size - c; k++) {
    const j = Math.floor(k / c);
    const [behind, ahead] = [y[k] - y[k - c], y[k + c] - y[k]];
    const slope = limitSlope((2 * behind) / (from[j + 1] - from[j - 1]), (2 * ahead) / (from[j + 2] - from[j]));
    const steepest = (2 * Math.min(Math.abs(behind), Math.abs(ahead))) / (from[j + 1] - from[j]);
    if (slope !== 0) gains[k] = Math.min(Math.abs(slope), steepest) / Math.abs(behind + ahead);
  }
  return (old, out) => {
    out.fill(0, 0, size);
    for (let p = 0, q = 0; p <= last && q <= last; from[p + 1] < to[q + 1] ? p++ : q++) {
      const low = Math.max(from[p], to[q]);
      const high = Math.min(from[p + 1], to[q + 1]);
      const share = (high - low) / (to[q + 1] - to[q]);
      const offset = (low + high - from[p] - from[p + 1]) / 2;
      for (let i = 0, k = p * c; i < c; i++, k++) {
        out[q * c + i] += share * (gains[k] === 0 ? old[k] : old[k] + offset * gains[k] * (old[k + c] - old[k - c]));
      }
    }
    if (!periodic) return;
    const share = (to[1] - to[0]) / (to[1] - to[0] + to[last + 1] - to[last]);
    for (let i = 0; i < c; i++) out[i] = out[size - c + i] = share * out[i] + (1 - share) * out[size - c + i];
  };
}
