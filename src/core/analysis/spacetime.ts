// A branch on a line as one field in the plane of space and time.
import { identityPermutation, sum } from "../base/arrays.ts";
import { lagrangeBasis } from "../element/lagrange-basis.ts";
import { latticePoints } from "../element/lattice.ts";
import { cellNodes, dofCount } from "../field/dofs.ts";
import type { LagrangeField } from "../field/field.ts";
import { lagrangeSpace } from "../field/space.ts";
import { countOf, type Mesh, verticesOf } from "../mesh/mesh.ts";
import { nodesOf } from "../mesh/numbering.ts";

/** A frame, at its height in the plane. */
export interface Row {
  readonly field: LagrangeField;
  readonly height: number;
}

/** The rows below and above a strip of cells, which have the same space. */
type Strip = readonly [Row, Row];

/** Where the mesh changes, each frame holds until half way to the next. */
function stripsOf(rows: readonly Row[]): Strip[] {
  return rows.slice(1).flatMap((above, at): Strip[] => {
    const below = rows[at];
    if (below.field.space === above.field.space) return [[below, above]];
    const height = (below.height + above.height) / 2;
    return [
      [below, { ...below, height }],
      [{ ...above, height }, above],
    ];
  });
}

function meshOf(strips: readonly Strip[]): Mesh {
  const count = sum(strips.map(([{ field }]) => countOf(field.space.mesh.cells)));
  const nodes = new Float64Array(8 * count);
  let filled = 0;
  for (const [below, above] of strips) {
    const { mesh } = below.field.space;
    for (let cell = 0; cell < countOf(mesh.cells); cell++, filled += 8) {
      const [start, end] = Array.from(verticesOf(mesh.cells, cell), (vertex) => mesh.nodes[vertex]);
      nodes.set([start, below.height, end, below.height, end, above.height, start, above.height], filled);
    }
  }
  const cells = [{ type: "quadrangle", first: 0, count, vertices: identityPermutation(4 * count) }] as const;
  const shape = { dimension: 2, mapDimension: 2, order: 1, coordinates: "cartesian" } as const;
  return { name: "spacetime", ...shape, vertexCount: 4 * count, nodes, cells, domains: [] };
}

/** It is each frame exactly at its height, and linear in between. The heights increase, and the fields have one component. */
export function spacetimeField(rows: readonly Row[]): LagrangeField {
  const strips = stripsOf(rows);
  const degree = rows.reduce((highest, { field }) => Math.max(highest, field.space.degree), 1);
  const space = lagrangeSpace(meshOf(strips), { degree, continuous: false });
  const [table] = cellNodes(space).tables;
  const points = latticePoints("quadrangle", degree);
  const values = new Float64Array(dofCount(space));
  let filled = 0;
  for (const [{ field: below }, { field: above }] of strips) {
    const basis = lagrangeBasis("edge", below.space.degree);
    const shapes = basis.tabulate(points.map(([x]) => [x, 0, 0]));
    for (let cell = 0; cell < countOf(below.space.mesh.cells); cell++) {
      const nodes = nodesOf(cellNodes(below.space), cell);
      for (let point = 0; point < points.length; point++) {
        const share = points[point][1];
        let value = 0;
        for (let local = 0; local < nodes.length; local++) {
          const blended = (1 - share) * below.values[nodes[local]] + share * above.values[nodes[local]];
          value += shapes[point * nodes.length + local] * blended;
        }
        values[table[filled++]] = value;
      }
    }
  }
  return { name: rows[0].field.name, space, values };
}
