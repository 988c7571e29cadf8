import { indices } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import type { Vector } from "../base/vector.ts";
import { lagrangeBasis } from "../element/lagrange-basis.ts";
import type { CellPoint } from "../mesh/locate.ts";
import { locate, type PointLocation } from "../mesh/locate.ts";
import { type Mesh, typeOf } from "../mesh/mesh.ts";
import { nodesOf } from "../mesh/numbering.ts";
import { componentCount, tensorComponent } from "./components.ts";
import { cellNodes } from "./dofs.ts";
import type { LagrangeSpace, Space } from "./space.ts";

/** A function in any finite element space, as a problem computes with it. */
export interface Field {
  /** Its mark in a file or its name in a problem; empty if it has none. */
  readonly name: string;
  readonly space: Space;
  readonly values: Float64Array;
}

/** The only kind of field that is drawn, measured, saved, or sent to another thread. */
export interface LagrangeField extends Field {
  readonly space: LagrangeSpace;
}

/** Fields that follow a parameter, such as time. A frame may be read only when it is asked for. */
export interface Branch {
  readonly parameter: string;
  readonly marks: readonly string[];
  /** The parameter's value in each frame. It grows while a file is read or a problem runs. */
  readonly values: readonly number[];
  field(frame: number, mark: string): Promise<LagrangeField>;
}

export function locateOrFail(mesh: Mesh, point: Vector): PointLocation {
  const location = locate(mesh, point);
  if (location) return location;
  throw new InputError(`The point (${point.slice(0, mesh.dimension).join(", ")}) is outside the mesh ${mesh.name}.`);
}

/** The stored components at a point of a cell, differentiated along each of the reference `axes`. */
export function evaluateInCell(
  { space, values }: LagrangeField,
  { cell, reference }: CellPoint,
  axes: readonly number[] = [],
  components: number = componentCount(space),
): number[] {
  const basis = lagrangeBasis(typeOf(space.mesh.cells, cell), space.degree);
  const shapes = axes.length > 0 ? basis.tabulate([reference], axes) : basis.valuesOnce(reference);
  const nodes = nodesOf(cellNodes(space), cell);
  return indices(components).map((component) => {
    let total = 0;
    for (let local = 0; local < nodes.length; local++)
      total += shapes[local] * values[nodes[local] * components + component];
    return total;
  });
}

/** A number, the components of a vector, or those of a tensor row by row, without the hoop component. */
export function valueAt(field: LagrangeField, point: Vector): number | number[] {
  const { space } = field;
  const stored = evaluateInCell(field, locateOrFail(space.mesh, point));
  if (space.valued === "scalar") return stored[0];
  if (space.valued === "vector") return stored;
  const axes = indices(space.mesh.dimension);
  return axes.flatMap((row) => axes.map((column) => stored[tensorComponent(space, row, column)]));
}
