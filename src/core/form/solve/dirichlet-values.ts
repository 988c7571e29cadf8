import { addScaled, dot, normalize, scale, type Vector, vectorOf } from "../../base/vector.ts";
import type { Unknowns } from "../assembly/unknowns.ts";
import type { GroupCondition } from "./conditions.ts";
import { periodicTies, type Ties } from "./periodic.ts";

/** The sides of a wall that meet at a node. `normal` and `flux` are sums over them, weighted by their size. */
export interface Wall {
  normal: Vector;
  flux: number;
  priority: number;
}

/** Sides whose normals differ by more than about 40° meet at a corner, where both constrain the node. */
const SAME_WALL = 0.76;

/** What the boundary conditions of a problem say about each degree of freedom. */
export class DirichletValues {
  readonly values: Float64Array;
  /** 0 for a free one; otherwise higher for a later condition. */
  readonly priorities: Int32Array;
  /** By the first degree of freedom of a node. */
  readonly walls = new Map<number, Wall[]>();

  constructor(unknowns: Unknowns, conditions: readonly GroupCondition[]) {
    this.values = new Float64Array(unknowns.size);
    this.priorities = new Int32Array(unknowns.size);
    for (const each of conditions) this.impose(each, unknowns.offsets[each.slot], periodicTies(unknowns));
  }

  private impose(
    { fixes, trace, priority, isWall, results }: GroupCondition,
    offset: number,
    ties: Ties | undefined,
  ): void {
    const { dofs, signs } = trace;
    for (let at = 0; at < dofs.length; at++) {
      const own = offset + dofs[at];
      const first = ties?.masters[own] ?? own;
      const sign = (signs?.[at] ?? 1) * (ties?.signs?.[own] ?? 1);
      if (isWall) {
        const normal = vectorOf(results.slice(1).map((component) => component[at]));
        this.addWall(first, { normal, flux: results[0][at], priority });
        continue;
      }
      for (let index = 0; index < results.length; index++) {
        const dof = first + (typeof fixes === "number" ? fixes : index);
        this.values[dof] = sign * results[index][at];
        this.priorities[dof] = priority;
      }
    }
  }

  private addWall(dof: number, side: Wall): void {
    const walls = this.walls.get(dof) ?? [];
    this.walls.set(dof, walls);
    const wall = walls.find(({ normal }) => dot(normalize(normal), normalize(side.normal)) > SAME_WALL);
    if (!wall) {
      walls.push(side);
      return;
    }
    wall.normal = addScaled(wall.normal, side.normal, 1);
    wall.flux += side.flux;
    wall.priority = side.priority;
  }
}

/** Of a node on a slip wall: a vector that meets its conditions, and the directions in which it is still free. */
export interface NodeFrame {
  readonly prescribed: Vector;
  readonly free: readonly Vector[];
}

/** A direction this close to those already fixed adds no constraint of its own. */
const INDEPENDENT = 0.3;

/** Gram-Schmidt on the node's constraints, from the latest to the earliest, then on the axes. */
export function nodeFrame({ walls, values, priorities }: DirichletValues, dof: number, dimension: number): NodeFrame {
  const axes = (
    [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ] satisfies Vector[]
  ).slice(0, dimension);
  const fixedAxes = axes.map(
    (normal, axis): Wall => ({ normal, flux: values[dof + axis], priority: priorities[dof + axis] }),
  );
  const constraints = [...(walls.get(dof) ?? []), ...fixedAxes.filter(({ priority }) => priority > 0)];
  const basis: Vector[] = [];
  const extendBasis = (direction: Vector): Vector | undefined => {
    const rest = basis.reduce((left, unit) => addScaled(left, unit, -dot(left, unit)), normalize(direction));
    if (dot(rest, rest) < INDEPENDENT ** 2) return undefined;
    basis.push(normalize(rest));
    return basis.at(-1);
  };
  let prescribed = scale(axes[0], 0);
  for (const { normal, flux } of constraints.sort((a, b) => b.priority - a.priority)) {
    const unit = extendBasis(normal);
    if (unit) prescribed = addScaled(prescribed, unit, (flux - dot(normal, prescribed)) / dot(normal, unit));
  }
  const fixedCount = basis.length;
  for (const axis of axes) extendBasis(axis);
  return { prescribed, free: basis.slice(fixedCount) };
}
