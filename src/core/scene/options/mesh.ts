import { hasArea, isPicture, isSolid } from "./conditions.ts";
import { type OptionRows, toggle } from "./option.ts";

export const MESH_OPTIONS = {
  edges: toggle("Mesh", "-edges", "Edges", "Draw the edges of the cells.", hasArea),
  full: toggle("Mesh", "-full", "Inner edges", "Draw all edges of a solid, through a translucent surface.", isSolid),
  lattice: toggle(
    "Mesh",
    "-lattice",
    "Lattice of nodes",
    "Join the nodes inside curved cells.",
    (subject, view) => hasArea(subject, view) && subject.isCurved,
  ),
  shells: {
    ...toggle(
      "Mesh",
      "-shells",
      "Shells and beams",
      "Draw the cells of a file that have fewer dimensions than its main ones.",
      ({ hasLowerParts }) => hasLowerParts,
    ),
    default: true,
  },
  shrink: toggle(
    "Mesh",
    "-shrink",
    "Shrink cells",
    "Draw each cell smaller, apart from its neighbours.",
    (subject, view) => isPicture(subject, view) && !view.revolve,
  ),
  nodeNumbers: toggle(
    "Mesh",
    "-node-numbers",
    "Node numbers",
    "Number the nodes, when few enough are in view.",
    isPicture,
  ),
  cellNumbers: toggle(
    "Mesh",
    "-cell-numbers",
    "Cell numbers",
    "Number the cells, when few enough are in view.",
    isPicture,
  ),
  subdivide: {
    flag: "-subdivide",
    label: "Subdivide",
    group: "Mesh",
    type: { kind: "number", limits: [1, 64], isWhole: true },
    default: null,
    help: "Draw each curved edge as so many straight pieces. By default it is refined to below a pixel.",
    applies: (subject, view) => isPicture(subject, view) && (subject.isCurved || view.elevation),
  },
} satisfies OptionRows;
