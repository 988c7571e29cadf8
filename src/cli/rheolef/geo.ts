import { indices } from "../../core/base/arrays.ts";
import { type FiniteRange, finiteRangeOf } from "../../core/base/finite-range.ts";
import { inFile, meshOf } from "../../core/formats/document.ts";
import { geoText } from "../../core/formats/rheolef/write.ts";
import { numberText } from "../../core/formats/text.ts";
import { checkMesh } from "../../core/mesh/check.ts";
import { domainOf, findDomain } from "../../core/mesh/domains.ts";
import { edgeLengths, meshBounds } from "../../core/mesh/geometry.ts";
import { entityMeasures, measure } from "../../core/mesh/integration.ts";
import { countOf, type Mesh } from "../../core/mesh/mesh.ts";
import { subdivide } from "../../core/mesh/subdivide.ts";
import { submesh } from "../../core/mesh/submesh.ts";
import { type CliCommand, inform, type ParsedArguments, warnAbout } from "../command.ts";
import { diskOf } from "../disk.ts";
import { findInput } from "../input.ts";
import { print } from "../output.ts";
import { CONVERSION_FLAGS, outputOf, printConverted } from "./conversion.ts";
import { DRAWING_FLAGS, DRAWING_NOTES, draw, viewFromFlags } from "./drawing.ts";
import { COORDINATE_FLAGS, INPUT_FLAGS, preferredSuffixes, ROUND_FLAG, rounding, withCoordinates } from "./flags.ts";

function cellMeasures(mesh: Mesh): FiniteRange {
  if (mesh.coordinates === "cartesian") return finiteRangeOf(entityMeasures(mesh, mesh.mapDimension));
  const weighted = (cell: number): number => measure(mesh, domainOf("", mesh.mapDimension, Int32Array.of(cell)));
  return finiteRangeOf(indices(countOf(mesh.cells)).map(weighted));
}

function sixDigits(...numbers: number[]): string {
  return numbers.map((number) => numberText(number, 6)).join(" ");
}

/** In the order in which Rheolef answers them. */
const QUERIES: readonly { name: string; aliases?: string[]; help: string; answer(mesh: Mesh): string }[] = [
  {
    name: "-hmin",
    help: "print the length of the shortest edge",
    answer: (mesh) => `hmin = ${sixDigits(edgeLengths(mesh).shortest)}`,
  },
  {
    name: "-hmax",
    help: "print the length of the longest edge",
    answer: (mesh) => `hmax = ${sixDigits(edgeLengths(mesh).longest)}`,
  },
  {
    name: "-xmin",
    help: "print the low corner of the bounding box",
    answer: (mesh) => `xmin = ${sixDigits(...meshBounds(mesh).min)}`,
  },
  { name: "-xmax", help: "print its high corner", answer: (mesh) => `xmax = ${sixDigits(...meshBounds(mesh).max)}` },
  {
    name: "-size",
    aliases: ["-n-element"],
    help: "print the number of cells",
    answer: ({ cells }) => `size = ${countOf(cells)}`,
  },
  {
    name: "-n-vertex",
    help: "print the number of vertices",
    answer: ({ vertexCount }) => `n_vertex  = ${vertexCount}`,
  },
  {
    name: "-sys-coord",
    help: "print the coordinate system",
    answer: ({ coordinates }) => `sys_coord = ${coordinates}`,
  },
  {
    name: "-min-element-measure",
    help: "print the measure of the smallest cell",
    answer: (mesh) => `min_element_measure = ${sixDigits(cellMeasures(mesh).min)}`,
  },
  {
    name: "-max-element-measure",
    help: "print the measure of the largest cell",
    answer: (mesh) => `max_element_measure = ${sixDigits(cellMeasures(mesh).max)}`,
  },
];

function filtered(read: Mesh, parsed: ParsedArguments): Mesh {
  let mesh = withCoordinates(read, parsed);
  if (parsed.has("-add-boundary") && !mesh.domains.some(({ name }) => name === "boundary")) {
    mesh = { ...mesh, domains: [...mesh.domains, findDomain(mesh, "boundary")] };
  }
  const round = rounding(parsed);
  return round ? { ...mesh, nodes: round(mesh.nodes) } : mesh;
}

/** As in Rheolef, a subdivided mesh is straight, and `-upgrade` lists edges and faces anew even if the file has them. */
function renumbered(mesh: Mesh, pieces: number, isUpgraded: boolean): Mesh {
  if (pieces > 1) return subdivide(mesh, pieces, 1);
  return isUpgraded && (mesh.edges || mesh.faces) ? subdivide(mesh, 1) : mesh;
}

async function run(parsed: ParsedArguments): Promise<void> {
  const disk = diskOf(parsed);
  const input = await findInput(disk, parsed.someFiles(), preferredSuffixes(parsed, [".geo"]));
  const document = await input.open();
  const read = meshOf(document, input.path);
  warnAbout(input.path, document);
  const { domain, subdivide: pieces } = viewFromFlags(parsed);
  await inFile(input.path, async (): Promise<void> => {
    const whole = filtered(read, parsed);
    const mesh = domain ? submesh(whole, domain) : whole;
    if (parsed.has("-check")) checkMesh(mesh);
    const asked = QUERIES.filter(({ name }) => parsed.has(name));
    if (asked.length > 0) return print(asked.map(({ answer }) => `${answer(mesh)}\n`));

    const output = outputOf(parsed, ["-geo"]) ?? (parsed.has("-upgrade") ? "-geo" : undefined);
    if (output) {
      const fine = renumbered(mesh, pieces ?? 1, parsed.has("-upgrade"));
      return output === "-geo" ? print(geoText(fine)) : printConverted(output, fine, []);
    }
    if (parsed.has("-check") && !parsed.has("-image-format")) return inform(parsed, `${input.path} is a sound mesh.`);
    const replacement = whole === read && document.kind === "mesh" ? undefined : geoText(whole);
    return draw({ disk, input, document, mesh, replacement }, parsed);
  });
}

export const command: CliCommand = {
  synopsis: "weakform geo FILE|- [FLAG]...",
  summary: "Draws, measures or converts a mesh of any format, with the flags of Rheolef's geo.",
  flags: [
    ...INPUT_FLAGS,
    ...QUERIES,
    { name: "-check", help: "check the lists of edges and faces, and the orientation of every cell" },
    { name: "-add-boundary", help: 'add the domain "boundary" if there is none' },
    { name: "-subdivide", value: "N", help: "cut every edge into N" },
    { name: "-domain", value: "NAME", help: "keep one domain only" },
    ROUND_FLAG,
    ...COORDINATE_FLAGS,
    { name: "-geo", help: "print it as a .geo file" },
    { name: "-upgrade", help: "the same, with its edges and faces listed anew" },
    ...CONVERSION_FLAGS,
    ...DRAWING_FLAGS,
  ],
  notes: DRAWING_NOTES,
  run,
};
