import { equalArrays, GrowingArray, identityPermutation, nonZeroIndices } from "../../base/arrays.ts";
import { memoPerObject } from "../../base/memo.ts";
import { componentCount } from "../../field/components.ts";
import { cellNodes, spaceNodeCount } from "../../field/dofs.ts";
import { RowBuilder } from "../../linalg/row-builder.ts";
import type { Unknowns } from "../assembly/unknowns.ts";
import { areEqualConditions, type GroupCondition } from "./conditions.ts";
import { DirichletValues, type NodeFrame, nodeFrame } from "./dirichlet-values.ts";
import { type Couplings, tieIsolatedPressures } from "./isolated-pressures.ts";
import { periodicTies, type Ties } from "./periodic.ts";
import { combination, type Reduction, selection } from "./reduction.ts";

/** Degrees of freedom at vertices that no cell uses have no equation, and stay 0. */
const usedDofs = memoPerObject(({ spaces, offsets, size }: Unknowns): Uint8Array => {
  const used = new Uint8Array(size);
  for (const [slot, space] of spaces.entries()) {
    const isUsed = new Uint8Array(spaceNodeCount(space));
    for (const table of cellNodes(space).tables) markAll(isUsed, table);
    const components = componentCount(space);
    for (let node = 0, dof = offsets[slot]; node < isUsed.length; node++) {
      for (let component = 0; component < components; component++) used[dof++] = isUsed[node];
    }
  }
  return used;
});

function markAll(flags: Uint8Array, places: Int32Array): void {
  for (let at = 0; at < places.length; at++) flags[places[at]] = 1;
}

/** Nothing, if each degree of freedom has its own value. */
function tiesOf(unknowns: Unknowns, { priorities }: DirichletValues, couplings: Couplings): Ties | undefined {
  return periodicTies(unknowns) ?? tieIsolatedPressures(unknowns, couplings, priorities);
}

function plainReduction(unknowns: Unknowns, { priorities }: DirichletValues): Reduction {
  const isFree = usedDofs(unknowns).slice();
  for (let dof = 0; dof < isFree.length; dof++) if (priorities[dof] > 0) isFree[dof] = 0;
  return selection(nonZeroIndices(isFree));
}

function reductionOf(
  unknowns: Unknowns,
  given: DirichletValues,
  frames: Map<number, NodeFrame>,
  couplings: Couplings,
): Reduction {
  const { size, spaces, offsets } = unknowns;
  const ties = tiesOf(unknowns, given, couplings);
  if (!ties && frames.size === 0) return plainReduction(unknowns, given);
  const masters = ties?.masters ?? identityPermutation(size);
  const used = usedDofs(unknowns);
  const firstColumns = new Int32Array(size);
  const origins = new GrowingArray<Int32Array>(Int32Array, size);
  const builder = new RowBuilder(size, size);
  for (const [slot, space] of spaces.entries()) {
    const components = componentCount(space);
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
        builder.add(firstColumns[master], ties?.signs?.[dof] ?? 1);
      }
      builder.endRow();
    }
  }
  return combination(builder.finish(origins.length), origins.finish());
}

export interface Constraints {
  readonly conditions: readonly GroupCondition[];
  readonly reduction: Reduction;
  /** Meets the conditions, and is 0 elsewhere. */
  readonly lifting: Float64Array;
  /** The degrees of freedom at which a lifting of these conditions can differ from 0. */
  readonly lifted: Int32Array;
  /** Two sets of constraints on the same unknowns with equal keys have the same reduction. */
  readonly key: {
    readonly unknowns: Unknowns;
    readonly priorities: Int32Array;
    readonly directions: number[];
    readonly couplings: string;
  };
}

function liftedDofs(unknowns: Unknowns, { priorities, walls }: DirichletValues): Int32Array {
  const isLifted = new Uint8Array(unknowns.size);
  for (let dof = 0; dof < isLifted.length; dof++) if (priorities[dof] > 0) isLifted[dof] = 1;
  for (const dof of walls.keys()) isLifted.fill(1, dof, dof + unknowns.mesh.dimension);
  return nonZeroIndices(copyFromMasters(unknowns, isLifted));
}

function copyFromMasters<Values extends Uint8Array | Float64Array>(unknowns: Unknowns, values: Values): Values {
  const ties = periodicTies(unknowns);
  for (let dof = 0; ties && dof < values.length; dof++)
    values[dof] = (ties.signs?.[dof] ?? 1) * values[ties.masters[dof]];
  return values;
}

/** Keeps the earlier reduction if only the prescribed values have changed. */
export function constraintsOf(
  unknowns: Unknowns,
  conditions: readonly GroupCondition[],
  couplings: Couplings,
  earlier: Constraints | undefined,
): Constraints {
  const couplingsKey = [...couplings.coupledSlots, couplings.penalised].join(";");
  const fits = earlier?.key.unknowns === unknowns && earlier.key.couplings === couplingsKey;
  const isUnchanged =
    fits &&
    conditions.length === earlier.conditions.length &&
    conditions.every((each, at) => areEqualConditions(each, earlier.conditions[at]));
  if (isUnchanged) return earlier;

  const given = new DirichletValues(unknowns, conditions);
  const { dimension } = unknowns.mesh;
  const frames = new Map([...given.walls.keys()].map((dof) => [dof, nodeFrame(given, dof, dimension)]));
  for (const [dof, { prescribed }] of frames) given.values.set(prescribed.slice(0, dimension), dof);
  const lifting = copyFromMasters(unknowns, given.values);

  const directions = [...frames].flatMap(([dof, { free }]) => [dof, ...free.flat()]);
  const key = { unknowns, priorities: given.priorities, directions, couplings: couplingsKey };
  const isSame =
    fits && equalArrays(earlier.key.priorities, key.priorities) && equalArrays(earlier.key.directions, directions);
  if (isSame) return { ...earlier, conditions, lifting };
  return {
    reduction: reductionOf(unknowns, given, frames, couplings),
    conditions,
    lifting,
    lifted: liftedDofs(unknowns, given),
    key,
  };
}
