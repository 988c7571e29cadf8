import { test } from "./support/studio.ts";
import { saveWebp } from "./support/webp.ts";

const BLOBS = `omega = grid("hexahedron", 10)
blob(c, k) = exp(-k*norm([x, y, z] - c)^2)
s = interpolate(space(omega, "P2"), blob([0.38, 0.4, 0.58], 11) + 0.8*blob([0.68, 0.66, 0.34], 20))
u = interpolate(space(omega, "P2", "vector"), [0.5 - y, x - 0.5, 0.05 + 0.25*z])
speed = interpolate(space(omega, "P2"), norm(u))
show s\nshow u\nshow speed`;
const LAMINATE = `omega = grid("hexahedron", 12, 8, 6, x = [0, 2], y = [0, 1.3])
material = interpolate(space(omega, "P0"), floor(3*z) + (3 - floor(3*z))*(norm([x - 1.5, y]) < 0.5))
show material`;
const MODES = `omega = grid("hexahedron", 16, 4, 1, x = [0, 4], z = [0, 0.1])
V = space(omega, "P2", "vector")
eigen lambda, u in V for v (count = 4) {
  integrate(2*ddot(D(u), D(v)) + 1.5*div(u)*div(v)) = lambda*integrate(dot(u, v))
  u = 0 on "back"
}
mode = u[1]
show mode`;

/** A footing of solids, four columns of beams and a roof of shells, with a stress that grows away from one corner. */
function canopy() {
  const [points, cells] = [[], []];
  const pointAt = (point) => {
    const known = points.findIndex((each) => String(each) === String(point));
    return known < 0 ? points.push(point) - 1 : known;
  };
  const add = (type, corners) => cells.push([type, corners.map(pointAt)]);
  const square = (x, y, z) => [
    [x, y, z],
    [x + 1, y, z],
    [x + 1, y + 1, z],
    [x, y + 1, z],
  ];
  for (let x = 0; x < 6; x++) {
    for (let y = 0; y < 4; y++) {
      add(12, [...square(x, y, 0), ...square(x, y, 1)]);
      add(9, square(x, y, 5));
    }
  }
  for (const [x, y] of [
    [1, 1],
    [5, 1],
    [5, 3],
    [1, 3],
  ]) {
    for (let z = 1; z < 5; z++)
      add(3, [
        [x, y, z],
        [x, y, z + 1],
      ]);
  }
  const lines = [
    "# vtk DataFile Version 2.0\ncanopy\nASCII\nDATASET UNSTRUCTURED_GRID",
    `POINTS ${points.length} double\n${points.flat().join(" ")}`,
    `CELLS ${cells.length} ${cells.flat(2).length}`,
    ...cells.map(([, corners]) => [corners.length, ...corners].join(" ")),
    `CELL_TYPES ${cells.length}\n${cells.map(([type]) => type).join(" ")}`,
    `POINT_DATA ${points.length}\nSCALARS stress double\nLOOKUP_TABLE default`,
    points.map((point) => 10 * Math.hypot(...point)).join(" "),
  ];
  return { name: "canopy.vtk", text: `${lines.join("\n")}\n` };
}

const example = (title) => (studio) => studio.openExample(title);
const problem = (text) => (studio) => studio.run(text);

/** By name: what opens it, and flags. */
const FIGURES = {
  "deformed-stress": [example("A beam in three dimensions"), "-comp von-mises -colormap viridis -label 'von Mises'"],
  "pressure-streamlines": [example("The driven cavity"), ""],
  "temperature-isolines": [example("Convection in a heated cavity"), ""],
  translucent: [problem(BLOBS), "-layer -isosurfaces 3"],
  "coloured-isosurface": [problem(BLOBS), "-iso 0.3 -color-by speed"],
  "slices-tubes": [
    problem(BLOBS),
    "-slices -origin 0.3 0.7 0.25 -layer -mark u -tubes -seed 0.6 0.4 0.5 -seed-radius 0.2 -density 0.8",
  ],
  threshold: [problem(BLOBS), "-above 0.35 -edges -n-iso 0"],
  materials: [problem(LAMINATE), "-nocut -edges"],
  "shells-beams": [(studio) => studio.pick(canopy()), "-edges -n-iso 0"],
  mode: [problem(MODES), "-deformation -swing -ghost"],
  revolved: [example("An axisymmetric contraction"), "-revolve 270"],
  copies: [example("A plate with a hole"), "-noedges"],
  texture: [example("The driven cavity"), "-mark u"],
  spacetime: [example("Burgers' equation"), "-spacetime"],
  curves: [example("Burgers' equation"), "-curves 6"],
  bands: [example("Neumann and Robin: a cooling fin"), "-bands 8 -reverse -title 'Cooling fin' -units °C"],
};

for (const [name, [open, flags]] of Object.entries(FIGURES)) {
  test(`picture of ${name}`, async ({ studio, page }) => {
    await page.emulateMedia({ reducedMotion: "reduce" });
    await page.setViewportSize({ width: 1380, height: 680 });
    await open(studio);
    await studio.flags(flags);
    const { bytes } = await studio.export("PNG", { Width: 1120, Height: name === "bands" ? 560 : 1000 });
    await saveWebp(page, bytes, `docs/pictures/${name}.webp`, 700);
  });
}
