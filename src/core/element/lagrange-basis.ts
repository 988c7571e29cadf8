import { memo } from "../base/memo.ts";
import { dot, type Vector } from "../base/vector.ts";
import { CELLS, type CellType } from "./cell.ts";
import { lattice, latticePoints } from "./lattice.ts";

/** Interpolation at equispaced nodes loses all its digits not far beyond this. */
export const MAX_DEGREE = 20;

/**
 * The Lagrange basis on equispaced nodes, by Silvester's formula [Silvester1969]: each function is a product over the
 * barycentric coordinates λ of R(n, λ) = Π (kλ - i)/(i + 1), i < n, where the node has kλ = n.
 */
export class LagrangeBasis {
  readonly size: number;
  /** For each node, its n for each barycentric coordinate. */
  readonly exponents: readonly (readonly number[])[];
  private readonly scratch: Float64Array;
  private readonly factors: Float64Array;
  private readonly factorSlopes: Float64Array;

  constructor(
    readonly type: CellType,
    readonly degree: number,
  ) {
    const { barycentrics } = CELLS[type];
    this.exponents = lattice(type, degree).map((node) =>
      barycentrics.map(({ constant, slope }) => constant * degree + dot(slope, node)),
    );
    this.size = this.exponents.length;
    this.scratch = new Float64Array(this.size);
    this.factors = new Float64Array(barycentrics.length * (degree + 1));
    this.factorSlopes = new Float64Array(this.factors.length);
  }

  values(point: Vector, out: Float64Array = new Float64Array(this.size)): Float64Array {
    this.prepareFactors(point);
    const stride = this.degree + 1;
    for (let node = 0; node < this.size; node++) {
      const exponents = this.exponents[node];
      let product = 1;
      for (let m = 0; m < exponents.length; m++) product *= this.factors[m * stride + exponents[m]];
      out[node] = product;
    }
    return out;
  }

  /** Like `values`, in an array that the next call overwrites. */
  valuesOnce(point: Vector): Float64Array {
    return this.values(point, this.scratch);
  }

  /** The derivative of every function along one reference axis. */
  derivatives(point: Vector, axis: number): Float64Array {
    this.prepareFactors(point);
    const { barycentrics } = CELLS[this.type];
    const stride = this.degree + 1;
    const out = new Float64Array(this.size);
    for (let node = 0; node < this.size; node++) {
      let product = 1;
      let derivative = 0;
      for (let m = 0; m < barycentrics.length; m++) {
        const at = m * stride + this.exponents[node][m];
        derivative = derivative * this.factors[at] + product * this.factorSlopes[at] * barycentrics[m].slope[axis];
        product *= this.factors[at];
      }
      out[node] = derivative;
    }
    return out;
  }

  /** Every function, differentiated along each of `axes` in turn, at every point: a row per point. */
  tabulate(points: readonly Vector[], axes: readonly number[] = []): Float64Array {
    if (axes.length > 1) return this.differentiateTable(this.tabulate(points, axes.slice(1)), axes[0]);
    const table = new Float64Array(points.length * this.size);
    points.forEach((point, row) => {
      table.set(axes.length === 0 ? this.values(point) : this.derivatives(point, axes[0]), row * this.size);
    });
    return table;
  }

  /** A derivative lies in the same space, so it is the interpolant of its values at the nodes. */
  private differentiateTable(table: Float64Array, axis: number): Float64Array {
    const { size } = this;
    const atNodes = this.tabulate(latticePoints(this.type, this.degree), [axis]);
    const result = new Float64Array(table.length);
    for (let row = 0; row < table.length; row += size) {
      for (let node = 0; node < size; node++) {
        for (let shape = 0; shape < size; shape++) {
          result[row + shape] += table[row + node] * atNodes[node * size + shape];
        }
      }
    }
    return result;
  }

  private prepareFactors(point: Vector): void {
    const { degree, factors, factorSlopes } = this;
    const { barycentrics } = CELLS[this.type];
    for (let m = 0; m < barycentrics.length; m++) {
      const steps = degree * (barycentrics[m].constant + dot(barycentrics[m].slope, point));
      const first = m * (degree + 1);
      factors[first] = 1;
      factorSlopes[first] = 0;
      for (let n = 0; n < degree; n++) {
        const at = first + n;
        factors[at + 1] = (factors[at] * (steps - n)) / (n + 1);
        factorSlopes[at + 1] = (factorSlopes[at] * (steps - n) + factors[at] * degree) / (n + 1);
      }
    }
  }
}

export const lagrangeBasis = memo((type: CellType, degree: number): LagrangeBasis => new LagrangeBasis(type, degree));
