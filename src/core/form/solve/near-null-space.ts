import type { Arena } from "../../../kernels/arena.ts";
import { indices } from "../../base/arrays.ts";
import { boxCentre, boxDiagonal } from "../../base/vector.ts";
import { componentCount } from "../../field/components.ts";
import type { Space } from "../../field/space.ts";
import { meshBounds } from "../../mesh/geometry.ts";
import { positionsOf, type Unknowns } from "../assembly/unknowns.ts";

/** For each component of the unknown in a slot, the vector that is 1 on it. */
export function constantModes(arena: Arena, { spaces, offsets, size }: Unknowns, slot: number): Float64Array[] {
  const components = componentCount(spaces[slot]);
  return indices(components).map((component) => {
    const mode = arena.zeros(size);
    for (let dof = offsets[slot] + component; dof < offsets[slot + 1]; dof += components) mode[dof] = 1;
    return mode;
  });
}

export function canRotate(space: Space): boolean {
  return space.valued === "vector" && componentCount(space) > 1;
}

/** The infinitesimal rotations of a vector unknown about the middle of the mesh. */
export function rotationModes(arena: Arena, unknowns: Unknowns, slot: number): Float64Array[] {
  const { mesh, spaces, offsets, size } = unknowns;
  const { dimension } = mesh;
  if (!canRotate(spaces[slot])) return [];
  const positions = positionsOf(unknowns);
  const centre = boxCentre(meshBounds(mesh));
  const length = boxDiagonal(meshBounds(mesh));
  const planes = indices(dimension).flatMap((second) => indices(second).map((first) => [first, second]));
  return planes.map(([first, second]) => {
    const mode = arena.zeros(size);
    for (let dof = offsets[slot]; dof < offsets[slot + 1]; dof += dimension) {
      mode[dof + first] = -(positions[second][dof] - centre[second]) / length || 0;
      mode[dof + second] = (positions[first][dof] - centre[first]) / length || 0;
    }
    return mode;
  });
}

/** Numbers the nodes of some increasing degrees of freedom from 0, and gives each multiplier one of its own. */
export function nodeNumbers(arena: Arena, unknowns: Unknowns, dofs: Int32Array, multipliers: number): Int32Array {
  const components = unknowns.spaces.map(componentCount);
  const nodes = arena.integers(dofs.length + multipliers);
  let node = -1;
  for (let at = 0, slot = 0, nodeEnd = 0; at < nodes.length; at++) {
    if (at >= dofs.length || dofs[at] >= nodeEnd) node++;
    nodes[at] = node;
    if (at >= dofs.length) continue;
    while (dofs[at] >= unknowns.offsets[slot + 1]) slot++;
    nodeEnd = dofs[at] - ((dofs[at] - unknowns.offsets[slot]) % components[slot]) + components[slot];
  }
  return nodes;
}
