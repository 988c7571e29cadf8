import { identityPermutation } from "../../base/arrays.ts";
import { memoPerObject } from "../../base/memo.ts";
import { traceOf } from "../../element/element.ts";
import { elementOf } from "../../field/space.ts";
import { domainOf } from "../../mesh/domains.ts";
import { periodicTwins } from "../../mesh/periodic.ts";
import { cellDofs } from "../assembly/cell-dofs.ts";
import { groupsOf, memberCount } from "../assembly/groups.ts";
import type { Unknowns } from "../assembly/unknowns.ts";

/** For each degree of freedom, the lowest one that is at the same place of a periodic mesh. */
export const periodicMasters = memoPerObject(({ mesh, spaces, offsets, size }: Unknowns): Int32Array | undefined => {
  const sides = [...periodicTwins(mesh)].filter(([side, twin]) => side < twin.side).map(([side]) => side);
  if (sides.length === 0) return undefined;
  const masters = identityPermutation(size);
  const find = (dof: number): number => (masters[dof] === dof ? dof : find(masters[dof]));

  for (const group of groupsOf(mesh, domainOf("periodic", mesh.mapDimension - 1, Int32Array.from(sides)), true)) {
    for (const [slot, space] of spaces.entries()) {
      if (!space.continuous) continue;
      const [inner, outer] = group.neighbours.map((neighbour) => {
        const { nodes, size: perCell, components } = cellDofs(space, neighbour);
        const { locals } = traceOf(elementOf(space, neighbour.type), neighbour.type, neighbour.part);
        return (member: number): number[] =>
          locals.flatMap((local) => {
            const first = offsets[slot] + nodes[neighbour.rows[member] * perCell + local] * components;
            return Array.from({ length: components }, (_, component) => first + component);
          });
      });
      for (let member = 0; member < memberCount(group); member++) {
        const others = outer(member);
        for (const [at, dof] of inner(member).entries()) {
          const pair = [find(dof), find(others[at])];
          masters[Math.max(...pair)] = Math.min(...pair);
        }
      }
    }
  }
  return masters.map(find);
});
