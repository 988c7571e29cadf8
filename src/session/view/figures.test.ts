import { describe, expect, test } from "vitest";
import { areaOf, drawablesNamed, samplesOf, verticesOf, worst } from "../../../test-support/painting.ts";
import { showing } from "../../../test-support/session.ts";
import { distance, length } from "../../core/base/vector.ts";
import { embed } from "../../core/element/cell.ts";
import { colourAt, THEMES } from "../../core/figure/colour-maps.ts";
import { atPhase } from "../../core/scene/animation.ts";
import { figureDrawing } from "../../core/scene/annotation/figure.ts";
import { FITTED_CAMERA } from "../../core/scene/camera.ts";
import { scaleColour } from "../../core/scene/colour-scale.ts";
import { fromScene, signIn, toScene } from "../../core/scene/picture.ts";

/** Fields by name, each an approximation and a formula. The first is shown first. */
function problem(mesh, fields) {
  const lines = Object.entries(fields).map(
    ([name, [space, formula]]) => `${name} = interpolate(space(omega, ${space}), ${formula})\nshow ${name}`,
  );
  return showing([`omega = ${mesh}`, ...lines].join("\n"));
}
const [P0, P1, P2, VECTOR] = ['"P0"', '"P1"', '"P2"', '"P2", "vector"'];
const picked = (picture, role, reference, more = {}) => ({
  layer: 0,
  drawable: drawablesNamed(picture, role)[0].id,
  patch: 0,
  reference,
  copy: 0,
  ...more,
});
const boxOf = ({ placement }) => [placement.box.min, placement.box.max].map((corner) => fromScene(placement, corner));
const near = (numbers, digits = 6) => numbers.map((number) => expect.closeTo(number, digits));

describe("stress on a deformed body", () => {
  // Pure shear of size s has the von Mises stress √3 s. The units make every number far from 1.
  test.each([1, 1e-6, 1e4])("is drawn where the displacement takes it, in units of %s", async (unit) => {
    const { paint, read } = await problem(
      `grid("hexahedron", 2, 1, 1, x = [0, ${4 * unit}], y = [0, ${unit}], z = [0, ${unit}])`,
      {
        stress: ['"P1", "tensor"', `2e8*x/${unit}*[[0, 1, 0], [1, 0, 0], [0, 0, 0]]`],
        u: [VECTOR, `[0, 0, -1e-5*x^2/${unit}]`],
      },
    );
    const picture = await paint("-comp von-mises -deform-by u");
    const factor = picture.placement.warpFactor * picture.placement.size;
    expect(picture.notes).toEqual([`Deformation × ${Math.round(factor)}, by u`]);
    const body = samplesOf(picture, "body");
    expect(
      worst(body, ({ position: [x, , z], moved }) => (moved[2] - z + (factor * 1e-5 * x ** 2) / unit) / unit),
    ).toBeLessThan(1e-5);
    expect(worst(body, ({ position: [x], value }) => value / 2e8 - (Math.sqrt(3) * x) / unit)).toBeLessThan(1e-5);
    expect(worst(samplesOf(picture, "ghost"), ({ position, moved }) => distance(position, moved))).toBe(0);
    expect(areaOf(verticesOf(picture, "ghost")) / unit ** 2).toBeCloseTo(18, 4);
    const reading = read(picked(picture, "body", [0.5, 0.5, 0]));
    expect(reading.value / 2e8).toBeCloseTo((Math.sqrt(3) * reading.position[0]) / unit, 9);
  });

  test("takes arrows along", async () => {
    const { paint } = await problem('grid("triangle", 2)', { u: [VECTOR, "[1, 0]"], w: [VECTOR, "[0, 0.2]"] });
    const arrows = samplesOf(await paint("-velocity -deform-by w"), "arrows");
    expect(worst(arrows, ({ position, moved }) => moved[1] - position[1] - 0.2)).toBeLessThan(1e-6);
  });

  test("leaves the plane with a plate whose deflection another program wrote as a third component", async () => {
    const vtk =
      "# vtk DataFile Version 2.0\nplate\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 3 double\n0 0 0 1 0 0 0 1 0\nCELLS 1 4\n3 0 1 2\nCELL_TYPES 1\n5\nPOINT_DATA 3\nSCALARS s double\nLOOKUP_TABLE default\n1 2 3\nVECTORS u double\n0 0 0 0 0 0.2 0 0 0\n";
    const picture = await (await showing({ "plate.vtk": vtk })).paint("-mark s -deform-by u");
    expect(picture.placement.isFlat).toBe(false);
    expect(worst(samplesOf(picture, "body"), ({ position: [x], moved }) => moved[2] - 0.2 * x)).toBeLessThan(1e-6);
  });
});

describe("inside a solid", () => {
  const solid = () =>
    problem('grid("hexahedron", 3, x = [-1, 1], y = [-1, 1], z = [-1, 1])', {
      r2: [P2, "x^2 + y^2 + z^2"],
      p: [P1, "x + 2*z"],
      u: [VECTOR, "[-y, x, 0.25]"],
    });

  test("several isosurfaces are translucent spheres of their radii", async () => {
    const picture = await (await solid()).paint("-isovalues 0.16 0.49 0.81 5");
    const surfaces = drawablesNamed(picture, "isosurface");
    expect(surfaces.map(({ style }) => style.isSorted)).toEqual([true, true, true]);
    for (const [at, radius] of [0.4, 0.7, 0.9].entries()) {
      const vertices = verticesOf({ ...picture, layers: [{ drawables: [surfaces[at]] }] }, "");
      // A pixel is 0.007.
      expect(worst(vertices, (vertex) => length(vertex) - radius)).toBeLessThan(0.007);
    }
    expect(picture.notes).toEqual([
      "Isosurfaces at 0.16, 0.49, 0.81",
      "The field does not pass through 5 inside any cell",
    ]);
  });

  test("an isosurface has the shape of one field and the colours of another", async () => {
    const { paint, read } = await solid();
    const picture = await paint("-iso 0.49 -color-by p");
    expect(picture.layers[0]).toMatchObject({ quantity: "p", scale: { low: -3, high: 3 } });
    const samples = samplesOf(picture, "isosurface");
    expect(worst(samples, ({ position }) => length(position) - 0.7)).toBeLessThan(0.002);
    expect(worst(samples, ({ position: [x, , z], value }) => value - x - 2 * z)).toBeLessThan(1e-5);
    const { value, position, others } = read(picked(picture, "isosurface", [0.3, 0.4, 0.5]));
    expect([value, others[0].value]).toEqual(near([position[0] + 2 * position[2], length(position) ** 2]));
  });

  test("three slices meet at the origin that is given", async () => {
    const picture = await (await solid()).paint("-slices -origin 0.1 0.2 0.5");
    const vertices = verticesOf(picture, "cut");
    expect(areaOf(vertices)).toBeCloseTo(12, 4);
    expect(worst(vertices, ([x, y, z]) => Math.min(...[x - 0.1, y - 0.2, z - 0.5].map(Math.abs)))).toBeLessThan(1e-6);
  });

  test("a tube follows the helix through its seed, from one end of the mesh to the other", async () => {
    const { paint, read } = await solid();
    const picture = await paint("-mark u -seed 0.5 0 0 -seed-radius 0");
    const samples = samplesOf(picture, "tubes");
    const fromHelix = ([x, y, z]) => Math.hypot(x - 0.5 * Math.cos(4 * z), y - 0.5 * Math.sin(4 * z));
    const axis = [1, 2, 3, 4].map((patch) => read(picked(picture, "tubes", [0, 0, 0], { patch: 10 * patch })).position);
    expect(worst(axis, fromHelix)).toBeLessThan(1e-5);
    // The last step meets the boundary on its chord.
    expect(worst(samples, ({ value }) => value - Math.hypot(0.5, 0.25))).toBeLessThan(2e-4);
    expect(worst(samples, ({ position }) => position[2])).toBeCloseTo(1, 1);
    expect((await paint("-mark u -seed 5 0 0")).notes).toEqual(["The seed is outside the mesh"]);
  });

  test("a flow's texture has the velocity on the cut", async () => {
    const picture = await (await solid()).paint("-mark u -lic -slice -normal 0 0 1");
    expect(
      worst(samplesOf(picture, "flow on cut"), ({ position: [x, y], value }) => value - Math.hypot(x, y, 0.25)),
    ).toBeLessThan(1e-5);
  });
});

describe("some of the cells", () => {
  const bar = () =>
    problem('grid("hexahedron", 4, 1, 1, x = [0, 4], region = true)', {
      s: [P1, "x"],
      material: [P0, "3 + 4*(x > 1)"],
    });

  test("are those whose centres are within a threshold, closed by their own faces", async () => {
    const { paint, read } = await bar();
    const picture = await paint("-threshold 1.5 2.5");
    expect(areaOf(verticesOf(picture, "body"))).toBeCloseTo(10, 5);
    expect(picture.notes).toEqual(["2 cells with 1.5 ≤ s ≤ 2.5 at the centre"]);
    expect([read([0.5, 0.5, 0.5]), read([1.2, 0.5, 0.5]).value]).toEqual([undefined, expect.closeTo(1.2)]);
    expect(areaOf(verticesOf(await paint("-above 3 -cut -normal 0 1 0"), "cut"))).toBeCloseTo(1, 5);
    expect((await paint("-below 0")).notes).toEqual(["0 cells with s ≤ 0 at the centre"]);
  });

  test("are those of the domains that are not hidden, in every layer", async () => {
    const { paint } = await bar();
    expect(areaOf(verticesOf(await paint("-hide west"), "body"))).toBeCloseTo(10, 5);
    expect(areaOf(verticesOf(await paint("-hide west,top"), "body"))).toBeCloseTo(8, 5);
    expect(verticesOf(await paint("-hide west -layer -iso 1"), "isosurface")).toEqual([]);
  });

  test("have a colour for each material, and a legend in place of the bar", async () => {
    const picture = await (await bar()).paint("-mark material");
    const [{ legend, hasColourBar }] = picture.layers;
    expect([legend.map(({ label }) => label), hasColourBar]).toEqual([["material 3", "material 7"], false]);
    expect(new Set(samplesOf(picture, "body").map(({ value }) => value))).toEqual(new Set([3, 7]));
  });
});

test("a mode swings as a cosine, inside a box that holds both of its extremes", async () => {
  const { paint } = await problem('grid("triangle", 2)', { u: [VECTOR, "[0, 0.1*x]"] });
  const picture = await paint("-deformation -swing -extrema");
  expect(boxOf(picture).map(([, y]) => y)).toEqual(near([-0.1, 1.1]));
  const tipAt = (phase) => {
    const { placement, labels } = atPhase(picture, phase);
    return fromScene(placement, labels.at(-1).position)[1];
  };
  const rest = tipAt(0.25);
  expect([0, 1 / 6, 0.5].map((phase) => tipAt(phase) - rest)).toEqual(near([0.1, 0.05, -0.1]));
});

describe("copies", () => {
  const ring = (coordinates) =>
    problem(`grid("quadrangle", 2, x = [1, 2], y = [3, 7]${coordinates})`, { s: [P2, "x*y"], u: [VECTOR, "[x, y]"] });

  test("of a section make a solid, whose surface has the values at its radius", async () => {
    const { paint, read } = await ring(', coordinates = "rz"');
    const picture = await paint("-revolve");
    expect(boxOf(picture)).toEqual([near([-2, 3, -2]), near([2, 7, 2])]);
    const swept = samplesOf(picture, "swept");
    expect(worst(swept, ({ position: [r, z], value }) => value - r * z)).toBeLessThan(1e-5);
    // A third of the way round 270° is a right angle about y, which takes x to -z.
    const {
      position: [r, z],
      drawnAt,
    } = read(picked(picture, "swept", [0.5, 1 / 3, 0]));
    expect(fromScene(picture.placement, drawnAt)).toEqual(near([0, z, -r]));
  });

  test("of a Cartesian section may turn about x", async () => {
    expect(boxOf(await (await ring("")).paint("-revolve 360 -about x"))).toEqual([near([1, -7, -7]), near([2, 7, 7])]);
  });

  test("in a mirror have the opposite normal component, and the range has both", async () => {
    const { paint, read } = await ring("");
    const picture = await paint("-mark u -comp x -reflect xmin -reflect y");
    const [layer] = picture.layers;
    expect(picture.placement.copies.map((copy) => signIn(copy, layer))).toEqual([1, -1, 1, -1]);
    expect([layer.scale.low, layer.scale.high]).toEqual([-2, 2]);
    const {
      value,
      position: [x, y],
      imagePosition,
    } = read(picked(picture, "body", [0.5, 0.5, 0], { copy: 3 }));
    expect([value, imagePosition]).toEqual([expect.closeTo(-x), near([2 - x, -y, 0])]);
    const signs = async (flags) => (await paint(flags)).layers[0].oddAxes;
    expect([await signs("-reflect x"), await signs("-reflect x -odd"), await signs("-mark u -reflect x")]).toEqual([
      [],
      [0, 1, 2],
      [],
    ]);
  });

  test("are a period or a sector apart", async () => {
    const { paint } = await ring("");
    const imagesOf = async (flags) => {
      const { placement } = await paint(flags);
      return placement.copies.map(({ transform }) =>
        fromScene(placement, embed(transform, toScene(placement, [1, 3, 0]))),
      );
    };
    expect(await imagesOf("-repeat 2 2")).toEqual(
      [
        [1, 3, 0],
        [2, 3, 0],
        [1, 7, 0],
        [2, 7, 0],
      ].map((point) => near(point)),
    );
    expect(await imagesOf("-sectors 4")).toEqual(
      [
        [1, 3, 0],
        [-3, 1, 0],
        [-1, -3, 0],
        [3, -1, 0],
      ].map((point) => near(point)),
    );
    expect((await paint("-mark u -comp 0 -sectors 4")).notes).toEqual([expect.stringContaining("axes of the first")]);
  });
});

describe("a branch on a line", () => {
  const line = (cells = "4") =>
    showing(
      `for i in 0..4 {\n t = 1e-9*i^2\n u = interpolate(space(grid("edge", ${cells}, x = [0, 1000]), "P2"), x^2 + 1e9*t)\n record t: u\n}`,
    );

  test("is one picture of space and time, whatever their units and steps", async () => {
    const { paint, read, statistics, item } = await line();
    const {
      subject: { ordinate },
      plot,
      layers: [{ scale }],
    } = await paint("-spacetime");
    expect([plot, ordinate.name, scale.range.max]).toEqual([undefined, "t", expect.closeTo(1e6 + 16, 6)]);
    expect(read([3, (6.5e-9 - ordinate.offset) / ordinate.factor, 0]).value).toBeCloseTo(9 + 6.5, 6);
    expect((await statistics(item, { spacetime: true }, 2)).min).toBeCloseTo(4, 9);
  });

  test.each(["-spacetime", "-spacetime -elevation"])("has its times on an axis with %s", async (flags) => {
    const { paint } = await showing(
      `for t in 7..9 {\n u = interpolate(space(grid("edge", 2), "P1"), x)\n record t: u\n}`,
    );
    const drawing = figureDrawing(await paint(flags), FITTED_CAMERA, { width: 800, height: 600 }, THEMES.light);
    expect(drawing.map(({ text }) => Number(text))).toEqual(expect.arrayContaining([7, 8, 9]));
  });

  test("holds each frame until half way to the next where the mesh changes", async () => {
    const { paint, read } = await line("2 + i");
    const { ordinate } = (await paint("-spacetime")).subject;
    expect([6, 7].map((t) => read([0, (1e-9 * t) / ordinate.factor, 0]).value)).toEqual(near([4, 9]));
  });

  test("is a plot of several frames", async () => {
    const { paint, read } = await line();
    const { curve, others } = (await paint("-curves 3")).plot;
    expect([curve, ...others].map(({ label, y }) => [label, y[0]])).toEqual([
      ["t = 0", 0],
      ["t = 4e−9", expect.closeTo(4)],
      ["t = 1.6e−8", expect.closeTo(16)],
    ]);
    expect(read([2, 0, 0]).others.map(({ value }) => value)).toEqual(near([4, 8, 20]));
    expect((await paint("-curves 3", 3)).plot.others.at(-1).label).toBe("t = 9e−9");
  });
});

test("bands have the colour of their middles, from either end of the map", async () => {
  const { paint } = await problem('grid("triangle", 1)', { s: [P1, "8*x"] });
  const [{ scale }] = (await paint("-bands 4 -reverse")).layers;
  expect([0.01, 0.24, 0.26, 0.99].map((fraction) => scaleColour(scale, fraction))).toEqual(
    [7 / 8, 7 / 8, 5 / 8, 1 / 8].map((place) => colourAt("viridis", place)),
  );
});

describe("a flat mesh in space", () => {
  const vtk = (points, cell, type) =>
    `# vtk DataFile Version 2.0\nflat\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS ${points.length} float\n${points
      .flat()
      .map((part) => part.toPrecision(6))
      .join(" ")}\n` +
    `CELLS 1 ${cell.length + 1}\n${cell.length} ${cell.join(" ")}\nCELL_TYPES 1\n${type}\nPOINT_DATA ${points.length}\nSCALARS s double\nLOOKUP_TABLE default\n${points.map((_, at) => at).join(" ")}\n`;
  const open = (...parts) => showing({ "flat.vtk": vtk(...parts) });

  test.each([
    [
      [
        [0, 5, 0],
        [1, 5, 0],
        [0, 5, 1],
      ],
      [1, 0, 0],
      [0, 0, 1],
    ],
    [
      [
        [0, 0, 2],
        [0, 1, 2],
        [1, 0, 2],
      ],
      [1, 0, 0],
      [0, 1, 0],
    ],
    [
      [
        [0, 0, 0],
        [0.6, 0.8, 0],
        [0, 0, 1 / 3],
      ],
      [0.6, 0.8, 0],
      [0, 0, 1],
    ],
  ])("opens face on and upright (%#)", async (points, right, up) => {
    const { paint } = await open(points, [0, 1, 2], 5);
    const { isFlat, frame } = (await paint()).placement;
    expect([isFlat, frame[0], frame[1]]).toEqual([true, near(right), near(up)]);
    expect((await paint("-noface-on")).placement.isFlat).toBe(false);
  });

  test("does not if it is warped", async () => {
    const { paint } = await open(
      [
        [0, 0, 1],
        [1, 0, 1],
        [1, 1, 1.01],
        [0, 1, 1],
      ],
      [0, 1, 2, 3],
      9,
    );
    expect((await paint()).placement.isFlat).toBe(false);
  });

  test.each([
    [
      [
        [2, 0, 9],
        [2, 0, 4],
      ],
      "z, at x = 2, y = 0",
      [9, 4],
    ],
    [
      [
        [1, 1, 0],
        [4, 5, 0],
      ],
      "distance from (1, 1)",
      [0, 5],
    ],
  ])("opens as a plot if it is a straight line (%#)", async (points, abscissa, ends) => {
    const { plot } = await (await open(points, [0, 1], 3)).paint();
    expect([plot.abscissa, [...plot.curve.x], [...plot.curve.y]]).toEqual([abscissa, near(ends), [0, 1]]);
  });
});
