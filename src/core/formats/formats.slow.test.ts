import { PassThrough } from "node:stream";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { errorFrom } from "../../../test-support/expectations.ts";
import { fixture, openData } from "../../../test-support/files.ts";
import { norms } from "../analysis/integrals.ts";
import { equalArrays } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { Cancelled, Task } from "../base/task.ts";
import { valueAt } from "../field/field.ts";
import { lagrangeSpace } from "../field/space.ts";
import { grid } from "../mesh/grid.ts";
import { measure } from "../mesh/integration.ts";
import { BlobStore } from "./bytes/blob-store.ts";
import { GrowingSource } from "./bytes/growing.ts";
import { Scanner } from "./bytes/scanner.ts";
import { open } from "./open.ts";
import { recipeComment, recipeIn } from "./recipe.ts";
import { readLargeGeo } from "./rheolef/geo.ts";
import { branchHeaderText, fieldText, frameText, geoText } from "./rheolef/write.ts";

const SQUARE = `mesh
4
header
 dimension 2
 nodes 4
 triangles 2
end header
0 0
1.5 0
1.5 1
0 1
t 0 1 2
t 0 2 3
domain
côté
1 1 1
e 1 0
`;
const FIELD = "field\n1 4\nsquare\nP1\n1\n2\n3\n4\n";
const onSquare = async () => ({ meshes: { square: (await openData(SQUARE, { path: "square.geo" })).mesh } });
const whole = (text) => [...text].join("");

test.each([
  ["t 5 6 999", /Vertex 999 is out of range/],
  ["t 5 6 4294967303", /out of range/],
  ["t 5 6 5", /vertex 5 twice/],
  ["t 5 6 7x", /found "7x"/],
])("the entry %s amid a long valid list is refused at its own line", async (entry, message) => {
  const lines = whole(geoText(grid({ cell: "triangle", counts: [8, 8] }))).split("\n");
  const index = lines.findIndex((line) => /^t\s/.test(line)) + 50;
  const error = await errorFrom(openData(lines.with(index, entry).join("\n"), { path: "long.geo" }));
  expect(error).toMatchObject({ line: index + 1, message: expect.stringMatching(message) });
});

test("numbers are rounded as JavaScript rounds them", () => {
  const digits = fc.stringMatching(/^[0-9]{1,19}$/);
  const property = fc.property(
    digits,
    digits,
    fc.integer({ min: -330, max: 310 }),
    fc.boolean(),
    (before, after, exponent, isPlain) => {
      const text = `-${before}.${after}${isPlain ? "" : `e${exponent < 0 ? "" : "+"}${exponent}`}`;
      expect(new Scanner(new TextEncoder().encode(`${text}\n`)).number("a number")).toBe(Number(text));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

test.each(
  Object.entries({
    "a byte order mark": `\ufeff${SQUARE}`,
    CRLF: SQUARE.replaceAll("\n", "\r\n"),
    "carriage returns alone": SQUARE.replaceAll("\n", "\r"),
    "UTF-16": Buffer.from(`\ufeff${SQUARE}`, "utf16le"),
    "big-endian UTF-16 without a mark": Buffer.from(SQUARE, "utf16le").swap16(),
    "Latin-1": Buffer.from(SQUARE, "latin1"),
    "Fortran exponents": SQUARE.replaceAll("1.5", "0.15D+01"),
    "log lines and comments": `mesh generation took 3 s\nfield size: 12\n${SQUARE.replace("t 0 2", "# more\n\nt\t0  2")}`,
    "two gzip members": Buffer.concat([gzipSync(SQUARE.slice(0, 50)), gzipSync(SQUARE.slice(50))]),
    "no last line end": SQUARE.trimEnd(),
  }),
)("a mesh with %s reads like the clean one", async (_, data) => {
  const { mesh } = await openData(data);
  expect(measure(mesh)).toBeCloseTo(1.5, 14);
  expect(mesh.domains.map(({ name, reversed }) => [name, ...reversed])).toEqual([["côté", 1]]);
});

describe("a broken file is refused with its line and the cause", () => {
  test.each([
    ["t 0 2 3", "t 0 2 9", 13, /Vertex 9 is out of range/],
    ["t 0 2 3", "t 0 2 2", 13, /vertex 2 twice/],
    ["1.5 1\n", "1,5 1\n", 10, /not a comma/],
    ["1.5 1\n", "nan 1\n", 10, /not finite/],
    ["triangles 2", "triangles 1", 13, /longer than its declared count/],
    ["triangles 2", "triangles 3", 14, /Expected a cell/],
    ["triangles 2", "triangels 2", 6, /Did you mean "triangles"/],
    ["nodes 4", "nodes 4000000000000", 7, /only \d+ bytes follow/],
    ["e 1 0", "e 1 3", 17, /does not exist in the mesh/],
    ["e 1 0\n", "e 1", 17, /file ends/],
    ["mesh\n4", "mesh\n7", 2, /version 7/],
  ])("%s as %s", async (clean, broken, line, message) => {
    expect(await errorFrom(openData(SQUARE.replace(clean, broken), { path: "a.geo" }))).toMatchObject({
      file: "a.geo",
      line,
      message: expect.stringMatching(message),
    });
  });

  test.each([
    ["", /empty/],
    ["Point(1) = {0, 0, 0};", /Gmsh geometry script/],
    ["version https://git-lfs.github.com/spec/v1", /Git LFS/],
    [gzipSync(SQUARE).subarray(0, -9), /gzip/],
    [gzipSync(SQUARE, { level: 0 }).map((byte, at) => (at === 80 ? byte ^ 1 : byte)), /checksum/],
    [`${FIELD}5\n`, /More numbers follow/],
    [FIELD.replace("P1", "P3[fekete]"), /without the option "fekete"/],
    [FIELD.replace("P1", "Z9"), /"Z9" is not supported/],
  ])("%#", async (data, message) => {
    expect((await errorFrom(openData(data))).message).toMatch(message);
  });

  test("a field that does not fit its mesh", async () => {
    const document = await openData(FIELD.replace("P1", "P2"), await onSquare());
    expect((await errorFrom(document.field(""))).message).toMatch(/has 4 values, but P2 on the mesh square has 9/);
  });

  test.each([
    "disk3.geo",
    "mix-TPH-simple.geo",
    "plate3-simple.geo",
    "v1-t.geo",
    "mix-t-boundary-P3.field",
    "old.branch",
  ])("a mutated %s is read or refused, and never crashes", async (name) => {
    const words = String(fixture(name)).split(/(?<=\s)/);
    const replacement = fc.constantFrom(
      "",
      "0 ",
      "1 ",
      "3 ",
      "-1 ",
      "99999999999 ",
      "x ",
      "q ",
      "#u\n",
      "1e999 ",
      "domain\n",
    );
    const place = fc.oneof(fc.nat(30), fc.nat(words.length - 1));
    const property = fc.asyncProperty(place, replacement, async (at, word) => {
      try {
        const document = await openData(words.with(at, word).join(""));
        if (document.kind === "mesh") measure(document.mesh);
        else if ([...document.meshNames].every((mesh) => ["mix-t", "tiny"].includes(mesh))) {
          await document.readRest?.(new Task());
          norms(await (document.kind === "field" ? document.field("") : document.field(0, document.marks[0])));
        }
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        expect(error.place.file).toBeDefined();
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 150 });
  });
});

describe("a branch", () => {
  const frame = (t) => `#t ${t}\n#u\n${FIELD.replace("\n4\n", `\n${t}.25\n`)}`;
  const text = `#!branch\nbranch\n1 1 -1\nt u\n${[1, 2, 3].map(frame).join("")}`;

  test("that is cut anywhere keeps its whole frames, and never loses one without a warning", async () => {
    const context = await onSquare();
    for (let length = text.indexOf("#t 2"); length <= text.length; length++) {
      const branch = await openData(text.slice(0, length), context);
      await branch.readRest(new Task());
      const begun = text.slice(0, length).match(/^#t\b/gm).length;
      const last = (await branch.field(branch.values.length - 1, "u")).values[3];
      expect(branch.values.length).toBeGreaterThanOrEqual(begun - 1);
      if (branch.values.length < begun || last !== branch.values.length + 0.25) expect(branch.warnings).toHaveLength(1);
    }
  });

  test("with a broken frame names its line and keeps those before", async () => {
    const branch = await openData(text.replace("2.25", "oops"), await onSquare());
    expect(await errorFrom(branch.readRest(new Task()))).toMatchObject({
      line: 24,
      message: expect.stringContaining('"oops"'),
    });
    expect(branch.values).toEqual([1]);
  });

  test("that is longer than the window reads every frame exactly, gzipped or not", async () => {
    const mesh = grid({ cell: "edge", counts: [30_000] });
    const fieldAt = (t) => ({
      name: "u",
      space: lagrangeSpace(mesh, { degree: 1, continuous: true }),
      values: mesh.nodes.map((x) => Math.sin(x + t)),
    });
    const long =
      branchHeaderText("t", ["u"]) +
      [0, 1, 2, 3, 4, 5].map((t) => whole(frameText("t", t, [fieldAt(t)], ["line"]))).join("");
    for (const data of [long, gzipSync(long)]) {
      const branch = await openData(data, { meshes: { line: mesh } });
      expect(branch.values).toEqual([0]);
      await branch.readRest(new Task());
      expect((await branch.field(4, "u")).values).toEqual(fieldAt(4).values);
      expect([branch.values.length, branch.warnings]).toEqual([6, []]);
    }
  });
});

test("numbers with every digit are read back exactly", () => {
  const property = fc.property(
    fc.double({ min: 1e-9, max: 1e9, noNaN: true }),
    fc.constantFrom(16, 17, 19, 21),
    (value, digits) => {
      const text = value.toPrecision(digits);
      expect(new Scanner(new TextEncoder().encode(`${text}\n`)).number("a number")).toBe(Number(text));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 3000 });
  // Half way between two doubles, and just either side of it.
  for (const text of ["9007199254740993", "9007199254740993.001", "9007199254740992.999", "4503599627370497.5"]) {
    expect(new Scanner(new TextEncoder().encode(`${text}\n`)).number("a number")).toBe(Number(text));
  }
});

test("a mesh that is read through a sliding window is the same, and its errors have their line numbers", async () => {
  const mesh = grid({ cell: "triangle", counts: [170, 170] });
  const text = whole(geoText(mesh));
  const fromDisk = (content) => {
    const bytes = Buffer.from(content);
    const readInto = (offset, buffer) => buffer.subarray(0, bytes.copy(buffer, 0, offset));
    const read = async (offset, length) => bytes.subarray(offset, offset + length);
    return { size: bytes.length, readInto, read };
  };
  const slid = await readLargeGeo(fromDisk(text), "a", new Task());
  expect([equalArrays(slid.nodes, mesh.nodes), equalArrays(slid.cells[0].vertices, mesh.cells[0].vertices)]).toEqual([
    true,
    true,
  ]);
  expect(slid.domains).toEqual(mesh.domains);
  const at = text.lastIndexOf("\ne\t");
  const context = { path: "a.geo", task: new Task() };
  const error = await errorFrom(open(fromDisk(`${text.slice(0, at)}\ne 5 5${text.slice(at)}`), context));
  expect(error).toMatchObject({
    line: text.slice(0, at).split("\n").length + 1,
    message: expect.stringMatching(/twice/),
  });
  const padded = text.replace("\nt\t", `\n# ${"-".repeat(3e6)}\nt\t`);
  expect(measure((await open(fromDisk(padded), context)).mesh)).toBeCloseTo(1, 10);
});

test("a branch in a pipe gives each frame as soon as it is whole", async () => {
  const frame = (t) => `#t ${t}\n#u\n${FIELD}`;
  const pipe = new PassThrough();
  pipe.write(`#!branch\nbranch\n1 1 -1\nt u\n${frame(1)}${frame(2).slice(0, -1)}`);
  const branch = await open(new GrowingSource(pipe, new BlobStore()), {
    path: "pipe",
    task: new Task(),
    findMesh: async () => (await onSquare()).meshes.square,
  });
  expect(branch.values).toEqual([1]);
  const second = branch.readRest(new Task(), 2);
  pipe.write(".5\n");
  await second;
  expect((await branch.field(1, "u")).values[3]).toBe(4.5);
  pipe.end(frame(3));
  await branch.readRest(new Task());
  expect([branch.values, branch.warnings]).toEqual([[1, 2, 3], []]);
});

test.each(["mix-tet", "mix-P"])(
  "Rheolef's interpolant of a cubic at Warburton's nodes on %s is that cubic",
  async (mesh) => {
    const field = await (await openData(fixture(`${mesh}-cubic-warburton.field`))).field("");
    const [x, y, z] = [0.43, 0.61, 0.37];
    expect(valueAt(field, [x, y, z])).toBeCloseTo(1 + x + 2 * y - z + x * y + x * x * z, 12);
  },
);

test("reading can be cancelled", async () => {
  const task = new Task();
  task.cancel();
  await expect(openData(SQUARE, { task })).rejects.toThrow(Cancelled);
});

test.each([
  "mix-TPH-P4",
  "curved-T3-P4",
  "zr-P2-tensor",
  "mix-t-simple-P2",
  "mix-t-boundary-P3",
  "mix-q-B3",
  "mix-t-RT1d-vector",
])("%s is the same after it is written and read", async (name) => {
  const field = await (await openData(fixture(`${name}.field`))).field("");
  const { mesh } = await openData(whole(geoText(field.space.mesh)));
  const again = await (await openData(whole(fieldText(field, "copy")), { meshes: { copy: mesh } })).field("");
  expect(again.values).toEqual(field.values);
  expect(mesh.domains).toEqual(field.space.mesh.domains);
  expect(norms(again)).toEqual(norms(field));
});

test("a recipe survives in a comment, whatever its text", async () => {
  const recipe = { text: "# Title\nmesh\n4\n\n#u\nfield\n1 2", settings: { n: 3, cell: 'a "b"\n' } };
  const saved = recipeComment(recipe) + FIELD;
  expect(recipeIn(saved)).toEqual(recipe);
  expect((await openData(saved)).marks).toEqual([""]);
});
