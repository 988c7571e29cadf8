import type { Vector } from "../base/vector.ts";
import type { CellType, Part } from "./cell.ts";
import type { Functional } from "./functional.ts";

/** What is continuous between cells: nothing at every point, the value, the normal component or the tangential one. */
type SobolevSpace = "L2" | "H1" | "H(div)" | "H(curl)";

/** How a value on the reference cell becomes one on a cell with the Jacobian J: as it is, J v / |det J|, or J⁻ᵀ v. */
export type ValueMap = "identity" | "contravariant Piola" | "covariant Piola";

/** Some degrees of freedom in a particular order: the i-th is `signs[i]` times the cell's own number `locals[i]`. */
export interface OrientedDofs {
  readonly locals: readonly number[];
  /** Absent if all are 1. */
  readonly signs?: readonly number[];
}

/**
 * A finite element on a reference cell, in Ciarlet's sense [Ciarlet2002]. It says all that numbering, assembly,
 * conditions and interpolation need to know, so none of them asks which family it is of.
 */
export interface Element {
  readonly cell: CellType;
  /** The number of its basis functions, and of its degrees of freedom. */
  readonly size: number;
  /** Empty for a scalar, and the cell's dimension for a vector. */
  readonly valueShape: readonly number[];
  readonly sobolevSpace: SobolevSpace;
  readonly map: ValueMap;
  /** The lowest degree of a Lagrange space that holds its functions. */
  readonly degree: number;
  /** It holds every polynomial of this degree, so its interpolant converges at one order more. */
  readonly completeDegree: number;
  /** Whether cells share no degree of freedom. All of them then belong to the cell itself. */
  readonly isBroken: boolean;
  /** Whether each degree of freedom is the value at a point. */
  readonly isNodal: boolean;
  /** The degrees of freedom of each vertex, edge and face, and of the cell, by dimension. They run in that order. */
  readonly entityDofs: readonly (readonly (readonly number[])[])[];
  readonly functionals: readonly Functional[];
  /** Where each degree of freedom is drawn, and where it counts as being when unknowns are ordered. */
  readonly nodes: readonly Vector[];
  /** The degrees of freedom of an entity as a cell would have them that lists its vertices in this other order. */
  transformation(entity: Part): OrientedDofs;
  /** A row per point: one component of every basis function, differentiated along each of `axes` in turn. */
  tabulate(points: readonly Vector[], axes: readonly number[], component: number): Float64Array;
}
