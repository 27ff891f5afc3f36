// How stiff is a steel channel when it is twisted? Prandtl's stress function solves −∇²φ = 2 on the cross-section, with
// φ = 0 on its edge, and the torsion constant is twice its integral.
import { sumTerms } from 'householder/arrays';
import { solveFiniteElement2d, triangulatePolygons } from 'householder/pde';
import { plotMesh } from 'householder/plot';
import { savePicture } from './picture.mjs';

function twist(outline) {
  const solution = solveFiniteElement2d({
    mesh: triangulatePolygons([outline], { spacing: 3 }),
    degree: 2,
    coefficients: (point, out) => void Object.assign(out, { a: 1, f: 2 }),
    boundary: (x, y, out) => void (out.a = 1),
  });
  // The mean over the midpoints of a triangle's sides is exact for a quadratic.
  const { nodes, triangles } = solution.mesh;
  const overTriangle = (k) => {
    const [a, b, c] = Array.from(triangles.subarray(3 * k, 3 * k + 3), (node) => nodes.row(node));
    const area = ((b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])) / 2;
    const between = (p, q) => solution.at((p[0] + q[0]) / 2, (p[1] + q[1]) / 2);
    return (area * (between(a, b) + between(b, c) + between(c, a))) / 3;
  };
  return { ...solution, constant: 2 * sumTerms(overTriangle, triangles.length / 3) };
}

// Both sections have an area of 2500 mm².
// prettier-ignore
const channel = twist([[0, 0], [100, 0], [100, 50], [85, 50], [85, 100 / 7], [15, 100 / 7], [15, 50], [0, 50]]);
// prettier-ignore
const square = twist([[0, 0], [50, 0], [50, 50], [0, 50]]);

console.log(`square bar: ${square.constant.toFixed(0)} mm⁴ (Saint-Venant's series gives 0.140577 a⁴ = 878606)`);
console.log(`channel: ${channel.constant.toPrecision(3)} mm⁴`);

savePicture('beam-torsion', () =>
  plotMesh(channel.mesh, {
    values: channel.values,
    title: 'Torsion of a channel section',
    xLabel: 'x (mm)',
    yLabel: 'y (mm)',
    colorLabel: 'stress function (mm²)',
  }),
);
