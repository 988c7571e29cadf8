import { parseLagrangeName } from "../../src/core/element/lagrange-approximation.ts";
import { latticePoints } from "../../src/core/element/lattice.ts";
import { cellNodes } from "../../src/core/field/dofs.ts";
import { lagrangeSpace } from "../../src/core/field/space.ts";
import { branchHeaderText, fieldText, frameText, geoText } from "../../src/core/formats/rheolef/write.ts";
import { CellMap } from "../../src/core/mesh/geometry.ts";
import { grid } from "../../src/core/mesh/grid.ts";
import { nodesOf } from "../../src/core/mesh/numbering.ts";

const DIMENSIONS = { edge: 1, triangle: 2, quadrangle: 2 };
const whole = (text) => [...text].join("");

/** Files that hold known functions on a grid. `formula` gets x, y, z and the cell's number. */
export function sample({
  cell = "quadrangle",
  n = 1,
  approx = "P2",
  valued = "scalar",
  name = "grid",
  ...options
} = {}) {
  const mesh = grid({ cell, counts: Array(DIMENSIONS[cell] ?? 3).fill(n), ...options });
  const space = lagrangeSpace(mesh, parseLagrangeName(approx), valued);
  const map = new CellMap(mesh);
  const interpolate = (mark, formula) => {
    const values = [];
    for (let index = 0; index < mesh.cells[0].count; index++) {
      for (const [local, node] of nodesOf(cellNodes(space), index).entries()) {
        values[node] = formula(...map.select(index).position(latticePoints(cell, space.degree)[local]), index);
      }
    }
    return { name: mark, space, values: Float64Array.from(values.flat()) };
  };
  return {
    geo: { name: `${name}.geo`, text: whole(geoText(mesh)) },
    field: (formulas, file = "u") => ({
      name: `${file}.field`,
      text: Object.entries(formulas)
        .map(([mark, formula]) => whole(fieldText(interpolate(mark, formula), name)))
        .join(""),
    }),
    branch: (times, formula) => ({
      name: "u.branch",
      text:
        branchHeaderText("t", ["u"]) +
        times
          .map((t) => whole(frameText("t", t, [interpolate("u", (x, y, z) => formula(x, y, z, t))], [name])))
          .join(""),
    }),
  };
}

/** A grid and one field `u` on it. */
export function withField(options, formula) {
  const { geo, field } = sample(options);
  return [geo, field({ u: formula })];
}

/** Its field is rate · t · x in the frames t = 1 to 4, so any value that a test reads is known. */
export const RAMP = `# A ramp
param rate = 1.0 in 0..4
V = space(grid("triangle", 2), "P1")
for t in 1..4 {
  u = interpolate(V, rate*t*x)
  record t: u
}
report top = max(u)
show u "-n-iso 0"
`;

/** It would show in the page's title if it were ever taken for markup. */
export const MARKUP = `</script></title><img src=x onerror="document.title='run'">`;
