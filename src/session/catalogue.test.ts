import { expect, test } from "vitest";
import { lagrangeSpace } from "../core/field/space.ts";
import { grid } from "../core/mesh/grid.ts";
import { summarise } from "./catalogue.ts";
import { fieldsDocument, Recording } from "./results/recording.ts";
import { Session } from "./session.ts";

const LINE = "mesh\n4\nheader\ndimension 1\nnodes 2\nedges 1\nend header\n0\n1\ne 0 1\n\ndomain\nleft\n2 0 1\n0\n";
const FIELD = "field\n3\nheader\nconstitution vector(P1){line}*P0{line}\nsize 3\nend header\n1\n2\n3\n";
const view = (step) => `$NodeData\n1\n"u"\n1\n${step}\n3\n${step}\n3\n1\n1 1 2 0\n$EndNodeData\n`;
/** A triangle with a side in one group, and another side and two beams in a second. */
const FRAME = `$MeshFormat\n2.2 0 8\n$EndMeshFormat
$PhysicalNames\n3\n1 1 "side"\n1 2 "struts"\n2 3 "plate"\n$EndPhysicalNames
$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 4 4 0\n$EndNodes
$Elements\n5\n1 2 2 3 1 1 2 3\n2 1 2 1 1 1 2\n3 1 2 2 2 2 4\n4 1 2 2 2 3 4\n5 1 2 2 2 2 3\n$EndElements\n`;

function setUp() {
  const items = new Map();
  const session = new Session((event) => event.type === "item" && items.set(event.item.name, event.item));
  const open = async (path, text) => {
    const [id] = await session.files.open([{ path, blob: new Blob([text]), serial: items.size }]);
    await session.files.finishReading();
    return id;
  };
  return { session, items, open };
}

test.each([
  ["u.field", `#u\n${FIELD}`],
  ["u.branch", `branch\n1 1 1 t u\n#t 0\n#u\n${FIELD}`],
])("%s lists its fields at once, and its domains while its mesh is open", async (path, text) => {
  const { session, items, open } = setUp();
  await open(path, text);
  expect(items.get(path).fields).toEqual([
    { mark: "u0", valued: "vector" },
    { mark: "u1", valued: "scalar" },
  ]);
  expect(items.get(path).domains).toEqual([]);
  const mesh = await open("line.geo", LINE);
  expect(items.get(path).domains).toEqual([{ name: "left", dimension: 0, size: 1 }]);
  await session.files.close(mesh);
  expect(items.get(path).domains).toEqual([]);
});

test.each([1, 2])("a file of %i steps lists the domains of its beams too, each name once", async (steps) => {
  const { items, open } = setUp();
  await open("frame.msh", FRAME + [0, 1].slice(0, steps).map(view).join(""));
  expect(items.get("frame.msh").fields).toEqual([{ mark: "u", valued: "vector" }]);
  expect(items.get("frame.msh").domains).toEqual([
    { name: "side", dimension: 1, size: 1 },
    { name: "struts", dimension: 1, size: 2 },
    { name: "plate", dimension: 2, size: 1 },
  ]);
});

test("results list their fields and domains", async () => {
  const { session, items } = setUp();
  const space = lagrangeSpace(grid({ cell: "quadrangle", counts: [2, 1] }), { degree: 0, continuous: false }, "vector");
  const field = { name: "u", space, values: new Float64Array(4) };
  const recording = new Recording("t", ["u"]);
  await recording.add(0, [field]);
  for (const document of [fieldsDocument([field]), recording]) {
    await summarise(document);
    session.catalogue.announce(session.catalogue.add({ id: "result", name: "result", document }));
    expect(items.get("result").fields).toEqual([{ mark: "u", valued: "vector" }]);
    expect(items.get("result").domains).toContainEqual({ name: "top", dimension: 1, size: 2 });
  }
});
