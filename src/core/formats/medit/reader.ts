import { InputError } from "../../base/errors.ts";
import type { Task } from "../../base/task.ts";
import { listNames, quote } from "../../base/wording.ts";
import { readPlain } from "../bytes/decode.ts";
import { finiteCoordinate, scanInBatches } from "../bytes/numbers.ts";
import { Scanner } from "../bytes/scanner.ts";
import { type ByteSource, readAll } from "../bytes/source.ts";
import { ElementList, topDimension } from "../dataset/dataset.ts";
import { documentOf } from "../dataset/fields.ts";
import { numberedGroups } from "../dataset/labels.ts";
import type { ElementShape } from "../dataset/shapes.ts";
import { type Document, inFile, type OpenContext } from "../document.ts";
import type { FileType } from "../format-table.ts";
import { skipToHeader } from "../header.ts";
import { siblingName } from "../paths.ts";
import type { Reader } from "../reader.ts";
import { vtkShape } from "../vtk/cell-types.ts";
import { atDomainNames, type DomainNames, namedGroups, readDomainNames } from "./domain-names.ts";

/** Medit numbers the nodes of these as VTK does: the VTK type, and the number of nodes. */
const ELEMENT_SECTIONS = new Map<string, [number, number]>([
  ["edges", [3, 2]],
  ["triangles", [5, 3]],
  ["quadrilaterals", [9, 4]],
  ["quadrangles", [9, 4]],
  ["tetrahedra", [10, 4]],
  ["hexahedra", [12, 8]],
  ["prisms", [13, 6]],
  ["pentahedra", [13, 6]],
  ["pyramids", [14, 5]],
  ["edgesp2", [21, 3]],
  ["trianglesp2", [22, 6]],
  ["quadrilateralsq2", [28, 9]],
  ["tetrahedrap2", [24, 10]],
]);

/** Sections that steer a mesher or tie the mesh to its geometry. */
const IGNORED_SECTIONS =
  /^(meshversion|identifier|geometry|subdomain|vertexon|verticeson|edgeon|required|corners|ridges|normal|tangent|hvertices|angleof|meshsupport|identityof)/;

class MeditSections {
  points = new Float64Array();
  vertexLabels = new Int32Array();
  readonly elements = new ElementList();
  readonly unknown: string[] = [];
  hasEnd = false;
  private dimension = 3;

  constructor(
    private readonly scanner: Scanner,
    private readonly task: Task,
  ) {}

  async read(): Promise<void> {
    const { scanner } = this;
    skipToHeader(scanner);
    while (scanner.peek() >= 0 && !atDomainNames(scanner)) {
      if (!this.atKeyword()) scanner.failExpecting("a keyword after as many entries as were declared");
      const word = scanner.word("a keyword");
      const keyword = word.toLowerCase();
      const element = ELEMENT_SECTIONS.get(keyword);
      this.hasEnd = keyword === "end";
      if (this.hasEnd) break;
      if (keyword === "dimension") this.readDimension();
      else if (keyword === "vertices") await this.readVertices();
      else if (element) await this.readElements(vtkShape(...element) as ElementShape);
      else if (keyword.startsWith("solat")) scanner.fail("This is a Medit solution, not a mesh. Open the .mesh file.");
      else if (/[pq]\d(ordering)?$/.test(keyword)) scanner.fail(`Medit's ${quote(word)} are not supported.`);
      else {
        if (!IGNORED_SECTIONS.test(keyword)) this.unknown.push(word);
        while (scanner.peek() >= 0 && !this.atKeyword()) scanner.skipLine();
      }
    }
  }

  private atKeyword(): boolean {
    return /[a-z]/i.test(String.fromCharCode(this.scanner.peek()));
  }

  private readDimension(): void {
    this.dimension = this.scanner.natural("the dimension");
    if (this.dimension < 1 || this.dimension > 3) this.scanner.fail("The dimension must be 1, 2 or 3.");
  }

  private async readVertices(): Promise<void> {
    const { scanner } = this;
    if (this.points.length > 0) scanner.fail("The vertices are listed twice.");
    const count = scanner.checkCount(scanner.natural("the number of vertices"), "point", 4);
    this.points = new Float64Array(3 * count);
    this.vertexLabels = new Int32Array(count);
    await scanInBatches(scanner, count, this.task, (from, to) => {
      for (let vertex = from; vertex < to; vertex++) {
        for (let axis = 0; axis < this.dimension; axis++) {
          this.points[3 * vertex + axis] = finiteCoordinate(scanner, scanner.number("a number (a coordinate)"));
        }
        this.vertexLabels[vertex] = scanner.integer("a vertex's label");
      }
    });
  }

  private async readElements(shape: ElementShape): Promise<void> {
    const { scanner } = this;
    const vertexCount = this.vertexLabels.length;
    const nodes = new Int32Array(shape.size);
    const count = scanner.checkCount(scanner.natural("the number of elements"), "element", 2 * shape.size);
    this.elements.reserve(shape, count);
    await scanInBatches(scanner, count, this.task, (from, to) => {
      for (let element = from; element < to; element++) {
        for (let local = 0; local < shape.size; local++) {
          const vertex = scanner.natural("a vertex number");
          if (vertex < 1 || vertex > vertexCount) {
            scanner.fail(`Vertex ${vertex} is out of range: the mesh has vertices 1 to ${vertexCount}.`);
          }
          nodes[local] = vertex - 1;
        }
        this.elements.add(shape, nodes, element, scanner.integer("an element's label"));
      }
    });
  }
}

/** They follow the mesh in the same file, as `bamg2geo` takes them on its input, or are in `NAME.dmn`. */
async function findDomainNames(scanner: Scanner, context: OpenContext): Promise<DomainNames | undefined> {
  if (atDomainNames(scanner)) return readDomainNames(scanner);
  const file = context.findFile?.(siblingName(context.path, ".dmn"), context.path);
  return (
    file && inFile(file.path, async () => readDomainNames(new Scanner(await readPlain(file.open(), context.task))))
  );
}

/** Reads Medit's text format, of which bamg's is a dialect. */
async function read(source: ByteSource, _type: FileType, context: OpenContext): Promise<Document> {
  const bytes = await readAll(source, context.task);
  const scanner = new Scanner(bytes);
  const sections = new MeditSections(scanner, context.task);
  await sections.read();
  const { points, elements, vertexLabels, unknown } = sections;
  const top = topDimension(elements);
  if (top < 0) throw new InputError("The file holds no cells. Is it truncated?");
  const names = top === 2 ? await findDomainNames(scanner, context) : undefined;
  const groups = names
    ? namedGroups(elements, vertexLabels, names)
    : [1, 2, 3].flatMap((dimension) => numberedGroups(elements, dimension));
  const warnings = unknown.length > 0 ? [`Passed over as unknown sections: ${listNames(unknown)}.`] : [];
  if (!sections.hasEnd) warnings.push('The file has no "End". If it was cut short, a part of the mesh is missing.');
  const isStray = (dimension: number, label: number): boolean => dimension < 2 && label === 0;
  return documentOf({ points, elements, groups, arrays: [], warnings, dropsUngrouped: true, isStray }, context);
}

export const reader: Reader = { read };
