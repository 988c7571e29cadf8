import { gunzipSync } from "node:zlib";
import fc from "fast-check";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { fixture, openData, openFixture } from "../../../test-support/files.ts";
import { InputError } from "../base/errors.ts";
import { Task } from "../base/task.ts";
import { dofCount } from "../field/dofs.ts";
import { evaluateInCell } from "../field/field.ts";
import { lagrangeSpace } from "../field/space.ts";
import { CellMap } from "../mesh/geometry.ts";
import { measure } from "../mesh/integration.ts";
import { countOf } from "../mesh/mesh.ts";
import { entities } from "../mesh/topology.ts";
import { fieldOf } from "./document.ts";
import { writeFiles } from "./write.ts";

const SEED = 1;
/** Raise it for a longer search. */
const EFFORT = 1;
const MESHES = ["mix-e", "tiny", "mix-tq", "disk3", "sphere2", "mix-TPH", "mix-H"];

async function writtenAndRead(format, content) {
  const files = {};
  const sink = async (name, text, isMore) => {
    files[name] = (isMore ? files[name] : "") + [...text].join("");
  };
  await writeFiles(format, content, { stem: "a", sink });
  const meshes = files["a-mesh.geo"] && { "a-mesh": (await openData(files["a-mesh.geo"])).mesh };
  const document = await openData(Object.values(files).at(-1), { files, meshes });
  await document.readRest?.(new Task());
  return document;
}

const fields = fc.record({
  meshName: fc.constantFrom(...MESHES),
  degree: fc.integer({ min: 0, max: 3 }),
  continuous: fc.boolean(),
  valued: fc.constantFrom("scalar", "vector", "tensor", "unsymmetric_tensor"),
  numbers: fc.uniqueArray(fc.double({ min: -1e3, max: 1e3, noNaN: true }), { minLength: 11, maxLength: 11 }),
});

test.each(["rheolef", "msh", "vtu", "vtk"])(
  "a field is the same function after it is written as %s and read",
  async (format) => {
    const property = fc.asyncProperty(fields, async ({ meshName, degree, continuous, valued, numbers }) => {
      const { mesh } = await openFixture(`${meshName}.geo`);
      const space = lagrangeSpace(
        mesh,
        { degree, continuous: continuous && degree > 0 },
        mesh.dimension > 1 ? valued : "scalar",
      );
      const field = { name: "u", space, values: new Float64Array(dofCount(space)).map((_, dof) => numbers[dof % 11]) };
      const again = await (await writtenAndRead(format, { mesh, fields: [field] })).field("u");
      expect([again.space.valued, countOf(again.space.mesh.cells)]).toEqual([space.valued, countOf(mesh.cells)]);
      // Where no degree has to be raised, every bit comes back.
      if (degree === 0 || (degree === mesh.order && space.continuous))
        expect(again.values.toSorted()).toEqual(field.values.toSorted());
      for (let cell = 0; cell < countOf(mesh.cells); cell += 3) {
        // A wedge may come back mirrored, so the point is on its plane of symmetry.
        const cellPoint = { cell, reference: [0.3, mesh.mapDimension > 1 ? 0.3 : 0, mesh.mapDimension > 2 ? 0.2 : 0] };
        const sample = (each) => [
          ...new CellMap(each.space.mesh).select(cell).position(cellPoint.reference),
          ...evaluateInCell(each, cellPoint),
        ];
        expect(sample(again)).toEqual(sample(field).map((value) => expect.closeTo(value, 9)));
      }
    });
    await fc.assert(property, { seed: SEED, numRuns: 12 * EFFORT });
  },
);

test.each(["square", "mix-tet", "disk3"])(
  "%s keeps its domains, with their orientation, in a .msh file",
  async (name) => {
    const { mesh } = await openFixture(`${name}.geo`);
    const describe = (each) =>
      Object.fromEntries(
        each.domains.map((domain) => [domain.name, [domain.entities.length, measure(each, domain).toFixed(12)]]),
      );
    const again = (await writtenAndRead("msh", { mesh, fields: [] })).mesh;
    expect(describe(again)).toEqual(describe(mesh));
    const heads = (each) =>
      each.domains
        .filter(({ dimension }) => dimension === 1)
        .flatMap(({ entities: edges, reversed }) =>
          [...edges].map((edge, at) => entities(each, 1)[0].vertices[2 * edge + reversed[at]]),
        );
    expect(heads(again)).toEqual(heads(mesh));
  },
);

test.each(["rheolef", "msh", "vtu"])(
  "a branch keeps its times and values as %s, and names stay text",
  async (format) => {
    const source = await openFixture("heat.branch");
    await source.readRest(new Task());
    await source.field(0, "u");
    const name = format === "vtu" ? '<a b="ψ">&' : "ψ";
    const frames = await Promise.all(
      source.values.map(async (value, at) => ({ value, fields: [{ ...(await source.field(at, "u")), name }] })),
    );
    const branch = await writtenAndRead(format, { parameter: "t", frames });
    expect([branch.values, branch.marks]).toEqual([source.values, [name]]);
    expect((await branch.field(3, name)).values).toEqual(frames[3].fields[0].values);
  },
);

const FOREIGN = "fixtures/foreign";
const SAMPLES = {
  ...Object.fromEntries(
    [
      ...["plate1-22-ascii.msh", "plate1-41-binary.msh", "plate1-data-41-ascii.msh", "plate-tq2-22-binary.msh"],
      ...["mix-tq-42-ascii.vtk", "mix-TPH-51-binary.vtk", "mix-t-ascii.vtu", "mix-TPH-appended-raw-zlib-u64.vtu"],
      ...["series.pvd", "pim.pvti", "wedge.bamg", "cube-hex.mesh", "cube.ele", "cube.node"],
    ].map((name) => [name, fixture(name, FOREIGN)]),
  ),
  ...Object.fromEntries(
    ["scheme.msh", "linear-image.vti", "linear-polyhedra.vtk", "linear-lz4-big-endian.vtu", "linear-lzma.vtu"].map(
      (name) => [name, gunzipSync(fixture(`${name}.gz`, "fixtures/polynomial"))],
    ),
  ),
  "a.zip": Buffer.from(zipSync({ "a.msh": fixture("plate1-22-ascii.msh", FOREIGN) })),
};

function expectValid(mesh) {
  expect(mesh.nodes.every(Number.isFinite)).toBe(true);
  expect(mesh.cells.every(({ vertices }) => vertices.every((vertex) => vertex >= 0 && vertex < mesh.vertexCount))).toBe(
    true,
  );
  for (const { dimension, entities: members } of mesh.domains) {
    expect(members.every((member) => member >= 0 && member < countOf(entities(mesh, dimension)))).toBe(true);
  }
}

test.each(Object.keys(SAMPLES))("a mutated %s gives a valid mesh or a located error", async (name) => {
  const text = SAMPLES[name].toString("latin1");
  const place = fc.oneof(fc.nat(Math.min(400, text.length)), fc.nat(text.length));
  const insert = fc.constantFrom(
    "",
    "0",
    "1",
    "7",
    "-1",
    " ",
    "\n",
    "99999999999",
    "1e999",
    "0.5",
    "x",
    "<",
    '"',
    "\0",
    "\xff\xff\xff\x7f",
  );
  const property = fc.asyncProperty(
    place,
    fc.constantFrom(0, 1, 1, 4, 40, Infinity),
    insert,
    async (at, length, word) => {
      const data = Buffer.from(text.slice(0, at) + word + text.slice(at + length), "latin1");
      try {
        const document = await openData(data, { folder: FOREIGN, path: name });
        await document.readRest?.(new Task());
        expectValid(document.mesh);
        for (const mark of document.marks ?? []) {
          const { space, values } = await fieldOf(document, 0, mark);
          expect(values).toHaveLength(dofCount(space));
        }
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expect(error.place.file).toBeDefined();
      }
    },
  );
  await fc.assert(property, { seed: SEED, numRuns: 40 * EFFORT });
});
