import { equalArrays, GrowingArray } from "../../base/arrays.ts";
import { memoPerObject } from "../../base/memo.ts";
import { cellNodes, componentCount } from "../../field/space.ts";
import { addMultiple, gather } from "../../linalg/dense-vector.ts";
import {
  matrixProduct,
  type RectangularMatrix,
  RowBuilder,
  transposeMatrix,
  withSortedRows,
} from "../../linalg/product.ts";
import { multiply, type Pattern, type Restriction, restrictPattern, type SparseMatrix } from "../../linalg/sparse.ts";
import type { Unknowns } from "../assembly/unknowns.ts";
import { type NodeFrame, nodeFrame, type Prescriptions } from "./conditions.ts";
import { periodicMasters } from "./periodic.ts";
import { tieStranded } from "./stranded.ts";

/** Degrees of freedom at vertices that no cell uses have no equation, and stay 0. */
const usedDofs = memoPerObject(({ spaces, offsets, size }: Unknowns): Uint8Array => {
  const used = new Uint8Array(size);
  for (const [slot, space] of spaces.entries()) {
    const components = componentCount(space);
    for (const table of cellNodes(space).tables) {
      for (let at = 0; at < table.length; at++) {
        for (let component = 0; component < components; component++)
          used[offsets[slot] + table[at] * components + component] = 1;
      }
    }
  }
  return used;
});

const transposeOf = memoPerObject(transposeMatrix);

function selects({ pattern: { rowStarts, columns }, values }: RectangularMatrix, origins: Int32Array): boolean {
  for (let column = 0; column < origins.length; column++) {
    const at = rowStarts[origins[column]];
    if (columns[at] !== column || values[at] !== 1) return false;
  }
  return true;
}

/** The matrix T of x = lifting + T y, where y are the free unknowns. */
export class Reduction {
  readonly size: number;

  /** Whether each free unknown is one degree of freedom, with no slip wall, period or tie. */
  private readonly isSelection: boolean;
  private restriction: { of: Pattern; is: Restriction } | undefined;

  constructor(
    readonly expansion: RectangularMatrix,
    /** For each free unknown, a degree of freedom that it moves. */
    readonly origins: Int32Array,
  ) {
    this.size = expansion.width;

    this.isSelection = expansion.values.length === this.size && selects(expansion, origins);
  }

  private get transposed(): RectangularMatrix {
    return transposeOf(this.expansion);
  }

  /** lifting + T · free */
  expand(free: Float64Array, lifting: Float64Array): Float64Array {
    if (!this.isSelection) return addMultiple(multiply(this.expansion, free), lifting, 1);
    const { origins } = this;
    const whole = lifting.slice();
    for (let index = 0; index < origins.length; index++) whole[origins[index]] += free[index];
    return whole;
  }

  /** Tᵀ · vector */
  restrict(vector: Float64Array): Float64Array {
    return this.isSelection ? gather(vector, this.origins) : multiply(this.transposed, vector);
  }

  /** The free unknowns whose expansion is nearest to `vector`. */
  project(vector: Float64Array): Float64Array {
    if (this.isSelection) return this.restrict(vector);
    const squares = this.restrict(multiply(this.expansion, new Float64Array(this.size).fill(1)));
    return this.restrict(vector).map((entry, index) => entry / squares[index]);
  }

  /** Tᵀ · matrix · T */
  reduce(matrix: SparseMatrix): SparseMatrix {
    if (!this.isSelection) return withSortedRows(matrixProduct(this.transposed, matrixProduct(matrix, this.expansion)));
    if (this.restriction?.of !== matrix.pattern) {
      this.restriction = { of: matrix.pattern, is: restrictPattern(matrix.pattern, this.origins) };
    }
    const { pattern, entries } = this.restriction.is;
    return { pattern, values: gather(matrix.values, entries) };
  }
}

function expansionOf(
  unknowns: Unknowns,
  given: Prescriptions,
  frames: Map<number, NodeFrame>,
  partners: readonly (readonly number[])[],
): Reduction {
  const { size, spaces, offsets } = unknowns;
  const periodic = periodicMasters(unknowns);
  const mayStrand = unknowns.mesh.mapDimension === 3 && !unknowns.mesh.periods?.length;
  const masters = mayStrand ? tieStranded(unknowns, partners, given.priorities, periodic) : periodic;
  const used = usedDofs(unknowns);
  const firstColumns = new Int32Array(size);
  const origins = new GrowingArray<Int32Array>(Int32Array, size);
  const builder = new RowBuilder(size);
  for (const [slot, space] of spaces.entries()) {
    const components = componentCount(space);
    // The fluxes of two periodic sides both point out of the mesh.
    const copySign = space.family === "raviart-thomas" ? -1 : 1;
    for (let dof = offsets[slot]; dof < offsets[slot + 1]; dof++) {
      const master = masters[dof];
      const component = (dof - offsets[slot]) % components;
      const frame = frames.size > 0 ? frames.get(master - component) : undefined;
      firstColumns[dof] = origins.length;
      if (frame) {
        for (const [index, direction] of frame.free.entries()) {
          if (master === dof && component === 0) origins.push(dof + index);
          builder.add(firstColumns[master - component] + index, direction[component]);
        }
      } else if (used[dof] && given.priorities[master] === 0) {
        if (master === dof) origins.push(dof);
        builder.add(firstColumns[master], master === dof ? 1 : copySign);
      }
      builder.endRow();
    }
  }
  return new Reduction(builder.finish(origins.length), origins.finish());
}

export interface Constraints {
  readonly reduction: Reduction;
  /** Meets the conditions, and is 0 elsewhere. */
  readonly lifting: Float64Array;
  /** Two sets of constraints on the same unknowns with equal keys have the same reduction. */
  readonly key: {
    readonly unknowns: Unknowns;
    readonly priorities: Int32Array;
    readonly directions: number[];
    readonly partners: string;
  };
}

/** Keeps the earlier reduction if only the prescribed values have changed. */
export function constraintsOf(
  unknowns: Unknowns,
  given: Prescriptions,
  partners: readonly (readonly number[])[],
  earlier: Constraints | undefined,
): Constraints {
  const { dimension } = unknowns.mesh;
  const frames = new Map([...given.walls.keys()].map((dof) => [dof, nodeFrame(given, dof, dimension)]));
  const lifting = given.values.slice();
  for (const [dof, { prescribed }] of frames) lifting.set(prescribed.slice(0, dimension), dof);
  const masters = periodicMasters(unknowns);
  if (unknowns.mesh.periods?.length)
    for (let dof = 0; dof < lifting.length; dof++) lifting[dof] = lifting[masters[dof]];

  const directions = [...frames].flatMap(([dof, { free }]) => [dof, ...free.flat()]);
  const isSame =
    earlier?.key.unknowns === unknowns &&
    earlier.key.partners === partners.join(";") &&
    equalArrays(earlier.key.priorities, given.priorities) &&
    equalArrays(earlier.key.directions, directions);
  const reduction = isSame ? earlier.reduction : expansionOf(unknowns, given, frames, partners);
  return {
    reduction,
    lifting,
    key: { unknowns, priorities: given.priorities, directions, partners: partners.join(";") },
  };
}
