// The residual and the Jacobian of Galerkin's equations. Where convection outruns diffusion across a triangle, the
// test functions lean upstream (Brooks and Hughes, Comput. Methods Appl. Mech. Engrg. 32, 1982).
import { allocate } from '../../../core/memory.js';
import { axpy, maxAbs } from '../../../core/vector.js';
import { multiplyVector } from '../../../sparse/csr/arithmetic.js';
import { type Csr, findEntry, rowIndicesOf } from '../../../sparse/csr/storage.js';
import type { EdgeFunction } from '../../conditions/edge-condition.js';
import { boundsOf } from '../mesh/outline.js';
import { type EdgeTerms, sampleEdges } from './edges.js';
import { Material, type MaterialFunction } from './material.js';
import { ElementPoint, type ElementSpace } from './space.js';

export class Assembly {
  readonly where: string;
  readonly space: ElementSpace;
  readonly edges: EdgeTerms;
  /** As of the last call of `linearize`, with no regard to Dirichlet conditions. */
  readonly jacobian: Csr;
  /** The integral of each test function, which is what a unit source takes from the residual. */
  readonly mass: Float64Array;
  /** The calls of the coefficients. */
  evaluations = 0;
  readonly #material: Material;
  readonly #point: ElementPoint;
  readonly #extent: number;
  /** The test functions for the terms without a divergence, and the matrix of one triangle. */
  readonly #tests: Float64Array;
  readonly #local: Float64Array;

  constructor(where: string, space: ElementSpace, coefficients: MaterialFunction, boundary: EdgeFunction) {
    [this.where, this.space] = [where, space];
    this.edges = sampleEdges(where, space, boundary);
    this.jacobian = space.newMatrix(where);
    this.mass = allocate(where, space.size);
    this.#material = new Material(coefficients);
    this.#point = new ElementPoint(space);
    this.#extent = boundsOf([space.mesh.nodes.data]).extent;
    this.#tests = new Float64Array(space.width);
    this.#local = new Float64Array(space.width * space.width);
  }

  /** Fills the residual. False if the coefficients are not finite and elliptic at this u. */
  residual(u: Float64Array, out: Float64Array): boolean {
    return this.#integrate(u, out, 0);
  }

  /** Fills the residual and the Jacobian, or throws if the coefficients are not finite and elliptic. */
  linearize(u: Float64Array, out: Float64Array): void {
    const { jacobian, where } = this;
    const { matrix } = this.edges;
    jacobian.values.fill(0);
    this.mass.fill(0);
    rowIndicesOf(matrix).forEach((row, k) => {
      jacobian.values[findEntry(jacobian, row, matrix.columnIndices[k])] = matrix.values[k];
    });
    if (!this.#integrate(u, out, maxAbs(u) || 1)) throw this.#material.refusal(where, this.#point);
    this.#material.checkTerms(where, this.#point);
  }

  /** A `size` above 0, typical of u, asks for the Jacobian too. */
  #integrate(u: Float64Array, out: Float64Array, size: number): boolean {
    const { mesh, rule, unknowns, width } = this.space;
    const [point, material, tests] = [this.#point, this.#material, this.#tests];
    const { shapeX, shapeY } = point;
    const { parts } = material;
    multiplyVector(this.edges.matrix, u, out);
    axpy(-1, this.edges.load, out);
    for (let t = 0; t < mesh.regions.length; t++) {
      point.enter(t);
      for (const { at, weight } of rule) {
        point.moveTo(at, u);
        this.evaluations += size > 0 ? 4 : 1;
        if (!material.evaluate(point, mesh.regions[t])) return false;
        this.#chooseTests();
        const share = weight * point.area;
        for (let i = 0; i < width; i++) {
          out[unknowns[point.start + i]] += share * (tests[i] * parts[0] + shapeX[i] * parts[1] + shapeY[i] * parts[2]);
        }
        if (size === 0) continue;
        material.differentiate(point, mesh.regions[t], size, size / this.#extent);
        this.#addTangent(share);
      }
      if (size > 0) this.#scatter();
    }
    return true;
  }

  /** v + τ·b·∇v, where τ gives along the flow just the diffusion that a cell Péclet number of 2 needs. */
  #chooseTests(): void {
    const { shape, shapeX, shapeY, area } = this.#point;
    const { a, axx, axy, ayy, bx, by } = this.#material.terms;
    const square = bx * bx + by * by;
    let tau = 0;
    if (square > 0) {
      const diffusion = a + (axx * bx * bx + 2 * axy * bx * by + ayy * by * by) / square;
      tau = Math.max(Math.sqrt(2 * area * square) / (2 * this.space.degree) - diffusion, 0) / square;
    }
    for (let i = 0; i < shape.length; i++) this.#tests[i] = shape[i] + tau * (bx * shapeX[i] + by * shapeY[i]);
  }

  #addTangent(share: number): void {
    const { shape, shapeX, shapeY, start } = this.#point;
    const { unknowns, width } = this.space;
    const tests = this.#tests;
    const local = this.#local;
    const d = this.#material.tangent;
    for (let j = 0; j < width; j++) {
      const rest = share * (d[0] * shape[j] + d[1] * shapeX[j] + d[2] * shapeY[j]);
      const fluxX = share * (d[3] * shape[j] + d[4] * shapeX[j] + d[5] * shapeY[j]);
      const fluxY = share * (d[6] * shape[j] + d[7] * shapeX[j] + d[8] * shapeY[j]);
      for (let i = 0; i < width; i++) local[i * width + j] += tests[i] * rest + shapeX[i] * fluxX + shapeY[i] * fluxY;
      this.mass[unknowns[start + j]] += share * tests[j];
    }
  }

  #scatter(): void {
    const { jacobian } = this;
    const { unknowns, width } = this.space;
    const { start } = this.#point;
    const local = this.#local;
    for (let i = 0, k = 0; i < width; i++) {
      for (let j = 0; j < width; j++, k++) {
        jacobian.values[findEntry(jacobian, unknowns[start + i], unknowns[start + j])] += local[k];
        local[k] = 0;
      }
    }
  }
}
