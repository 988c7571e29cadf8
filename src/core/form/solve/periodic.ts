import { identityPermutation } from "../../base/arrays.ts";
import { memoPerObject } from "../../base/memo.ts";
import { elementOf } from "../../element/approximation.ts";
import { closureDofs } from "../../element/closure.ts";
import { onOwnMesh, type Space, typicalElement } from "../../field/space.ts";
import { domainOf } from "../../mesh/domains.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { periodicImages } from "../../mesh/periodic.ts";
import { cellDofs } from "../assembly/cell-dofs.ts";
import { type Group, groupsOf, memberCount } from "../assembly/groups.ts";
import type { Unknowns } from "../assembly/unknowns.ts";

/** Degrees of freedom that take the value of another: x[dof] = signs[dof] · x[masters[dof]]. */
export interface Ties {
  /** A master is its own, and is the lowest of those that are tied to it. */
  readonly masters: Int32Array;
  /** Absent if all are 1. */
  readonly signs?: Int8Array;
}

interface SignedDof {
  readonly dof: number;
  readonly sign: number;
}

/** A union-find whose links have signs. */
class TieBuilder {
  private readonly masters: Int32Array;
  private readonly signs: Int8Array;

  constructor(size: number) {
    this.masters = identityPermutation(size);
    this.signs = new Int8Array(size).fill(1);
  }

  /** Makes a.sign · x[a.dof] equal to b.sign · x[b.dof]. */
  tie(a: SignedDof, b: SignedDof): void {
    const [low, high] = [this.masterOf(a), this.masterOf(b)].sort((first, second) => first.dof - second.dof);
    if (low.dof === high.dof) return;
    this.masters[high.dof] = low.dof;
    this.signs[high.dof] = low.sign * high.sign;
  }

  finish(): Ties {
    // A link always leads to a lower number, which by then leads straight to its master.
    const { masters, signs } = this;
    for (let dof = 0; dof < masters.length; dof++) {
      signs[dof] *= signs[masters[dof]];
      masters[dof] = masters[masters[dof]];
    }
    return { masters, signs: signs.includes(-1) ? signs : undefined };
  }

  private masterOf({ dof, sign }: SignedDof): SignedDof {
    const master = this.masters[dof];
    return master === dof ? { dof, sign } : this.masterOf({ dof: master, sign: sign * this.signs[dof] });
  }
}

/** The sides of the seams, each with the cell on either end. */
const seamGroups = memoPerObject((mesh: Mesh): Group[] => {
  const sides = [...periodicImages(mesh)].filter(([side, image]) => side < image.side).map(([side]) => side);
  return sides.length > 0
    ? groupsOf(mesh, domainOf("periodic", mesh.mapDimension - 1, Int32Array.from(sides)), true)
    : [];
});

/** Gives the degrees of freedom of a member's closure in one of its two cells, in an order that both agree on. */
function closureIn(group: Group, which: number, space: Space, offset: number): (member: number) => SignedDof[] {
  const neighbour = group.neighbours[which];
  const element = elementOf(space, neighbour.type);
  const closure = closureDofs(element, neighbour.part);
  const { nodes, size, components, signs } = cellDofs(space, neighbour);
  return (member) =>
    closure.locals.flatMap((local, place) => {
      const at = neighbour.rows[member] * size + local;
      // What leaves the mesh at one end enters it at the other.
      const isOpposite = which === 1 && element.functionals[local].isOutward;
      const sign = (signs?.[at] ?? 1) * (closure.signs?.[place] ?? 1) * (isOpposite ? -1 : 1);
      const first = offset + nodes[at] * components;
      return Array.from({ length: components }, (_, component) => ({ dof: first + component, sign }));
    });
}

/** Ties the degrees of freedom that are at the same place of a periodic mesh. */
export const periodicTies = memoPerObject(({ mesh, spaces, offsets, size }: Unknowns): Ties | undefined => {
  if (seamGroups(mesh).length === 0) return undefined;
  const builder = new TieBuilder(size);
  for (const [slot, space] of spaces.map(onOwnMesh).entries()) {
    if (typicalElement(space).isBroken) continue;
    for (const group of seamGroups(space.mesh)) {
      const [inner, outer] = [0, 1].map((which) => closureIn(group, which, space, offsets[slot]));
      for (let member = 0; member < memberCount(group); member++) {
        const others = outer(member);
        for (const [at, dof] of inner(member).entries()) builder.tie(dof, others[at]);
      }
    }
  }
  return builder.finish();
});
