import { memoPerObject } from "../../base/memo.ts";
import type { LagrangeField } from "../../field/field.ts";
import { lagrangeSpace } from "../../field/space.ts";
import { entityMeasures } from "../../mesh/integration.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { sideNeighbours } from "../../mesh/topology.ts";

function perimeters(mesh: Mesh, cellCount: number): Float64Array {
  const sides = entityMeasures(mesh, mesh.mapDimension - 1);
  const totals = new Float64Array(cellCount);
  sideNeighbours(mesh).cells.forEach((cell, slot) => {
    if (cell >= 0) totals[cell] += sides[slot >> 1];
  });
  return totals;
}

/** A P0 field: |K|^(1/d) for `h_local`, and |∂K|/|K| for `penalty`. Neither carries the weight r. */
export const cellMeasureField = memoPerObject((mesh: Mesh, name: "h_local" | "penalty"): LagrangeField => {
  const volumes = entityMeasures(mesh, mesh.mapDimension);
  const values =
    name === "h_local"
      ? volumes.map((volume) => volume ** (1 / mesh.mapDimension))
      : perimeters(mesh, volumes.length).map((perimeter, cell) => perimeter / volumes[cell]);
  return { name, space: lagrangeSpace(mesh, { degree: 0, continuous: false }), values };
});
