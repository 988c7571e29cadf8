import type { Task } from "../../base/task.ts";
import { counted, formatCount, listNames, quote, suggest } from "../../base/wording.ts";
import type { Scanner } from "../bytes/scanner.ts";
import type { DataArray, Dataset } from "../dataset/dataset.ts";
import { MAX_COMPONENTS } from "../limits.ts";
import { LegacyInput, STRING_TYPES } from "./legacy-input.ts";
import { type CellList, datasetOfPiece, listedCells, POLYDATA_TYPES, TIME_NAMES } from "./piece.ts";
import { gridCells, imagePoints, rectilinearPoints } from "./structured.ts";

const KINDS = ["UNSTRUCTURED_GRID", "POLYDATA", "STRUCTURED_POINTS", "STRUCTURED_GRID", "RECTILINEAR_GRID"];
const POLYDATA_LISTS = ["VERTICES", "LINES", "POLYGONS", "TRIANGLE_STRIPS"];
const AXIS_LISTS = ["X_COORDINATES", "Y_COORDINATES", "Z_COORDINATES"];

/** The attributes that are written as a name, a type and values, with their numbers of components. */
const PLAIN_ATTRIBUTES = new Map([
  ["VECTORS", 3],
  ["NORMALS", 3],
  ["TENSORS", 9],
  ["TENSORS6", 6],
  ["GLOBAL_IDS", 1],
  ["PEDIGREE_IDS", 1],
  ["EDGE_FLAGS", 1],
]);

interface Connections {
  readonly connectivity: Float64Array;
  readonly ends: Float64Array;
}

class LegacyReader {
  private readonly scanner: Scanner;
  private readonly numbers = new Map<string, Float64Array>();
  private readonly triples = new Map<string, number[]>();
  private readonly lists = new Map<string, Connections>();
  private readonly arrays: DataArray[] = [];
  private readonly passedOver: string[] = [];
  private time: number | undefined;
  /** What the attributes that come now belong to. */
  private section: { location: "point" | "cell"; rows: number } | undefined;

  constructor(private readonly input: LegacyInput) {
    this.scanner = input.scanner;
  }

  async read(): Promise<Dataset> {
    const { input, scanner } = this;
    if (input.nextLineIs("FIELD")) scanner.fail("This VTK file holds arrays, but no mesh.");
    input.expect("DATASET");
    const kind = scanner.word("the kind of data set").toUpperCase();
    if (!KINDS.includes(kind)) scanner.fail(`The data set ${quote(kind)} is not supported.${suggest(kind, KINDS)}`);
    while (scanner.peek() >= 0) {
      const { position } = scanner;
      const keyword = scanner.word("a keyword").toUpperCase();
      if ((await this.readGeometry(keyword)) || (await this.readAttribute(keyword))) continue;
      scanner.position = position;
      scanner.failExpecting("a keyword of VTK after as many values as were declared");
    }
    const warnings = this.passedOver.length > 0 ? [`Passed over as text: ${listNames(this.passedOver)}.`] : [];
    const points = this.pointsOf(kind);
    return datasetOfPiece({
      points,
      cells: this.cellsOf(kind, points.length / 3),
      arrays: this.arrays,
      warnings,
      time: this.time,
      title: input.title,
    });
  }

  private needed<Value>(found: ReadonlyMap<string, Value>, keyword: string): Value {
    return found.get(keyword) ?? this.scanner.failAtEnd(`The file ends without its ${keyword}. Is it truncated?`);
  }

  private pointsOf(kind: string): Float64Array {
    if (kind === "RECTILINEAR_GRID")
      return rectilinearPoints(AXIS_LISTS.map((axis) => this.needed(this.numbers, axis)));
    if (kind !== "STRUCTURED_POINTS") return this.needed(this.numbers, "POINTS");
    const { triples } = this;
    const spacing = triples.get("SPACING") ?? triples.get("ASPECT_RATIO") ?? [1, 1, 1];
    return imagePoints({
      counts: this.needed(triples, "DIMENSIONS"),
      origin: triples.get("ORIGIN") ?? [0, 0, 0],
      spacing,
    });
  }

  private cellsOf(kind: string, pointCount: number): CellList[] {
    if (kind === "POLYDATA") {
      return POLYDATA_LISTS.flatMap((keyword, at) => {
        const list = this.lists.get(keyword);
        return list ? [listedCells(list.connectivity, list.ends, POLYDATA_TYPES[at])] : [];
      });
    }
    if (kind !== "UNSTRUCTURED_GRID") return [gridCells(this.needed(this.triples, "DIMENSIONS"), pointCount)];
    if (!this.lists.has("CELLS") && this.arrays.length > 0) return [];
    const { connectivity, ends } = this.needed(this.lists, "CELLS");
    const types = this.needed(this.numbers, "CELL_TYPES");
    if (types.length !== ends.length) {
      this.scanner.fail(`There are ${counted(ends.length, "cell")}, but CELL_TYPES has ${formatCount(types.length)}.`);
    }
    return [listedCells(connectivity, ends, types)];
  }

  private async readGeometry(keyword: string): Promise<boolean> {
    const { input, numbers } = this;
    if (keyword === "POINTS") numbers.set(keyword, await input.numbers(input.count("point"), input.type(), 3));
    else if (AXIS_LISTS.includes(keyword))
      numbers.set(keyword, await input.numbers(input.count("point"), input.type()));
    else if (keyword === "CELL_TYPES") numbers.set(keyword, await input.numbers(input.count("cell"), "int"));
    else if (keyword === "CELLS" || POLYDATA_LISTS.includes(keyword)) this.lists.set(keyword, await this.readCells());
    else if (/^(DIMENSIONS|ORIGIN|SPACING|ASPECT_RATIO)$/.test(keyword))
      this.triples.set(keyword, input.triple(keyword));
    else return false;
    return true;
  }

  /** From version 5 on there are offsets; before, each cell begins with its number of points. */
  private async readCells(): Promise<Connections> {
    const { input, scanner } = this;
    const [count, size] = [input.count("cell"), input.count("entry")];
    const { line } = scanner;
    if (input.nextLineIs("OFFSETS")) {
      input.expect("OFFSETS");
      const offsets = await input.numbers(count, input.type());
      input.expect("CONNECTIVITY");
      return { ends: offsets.subarray(1), connectivity: await input.numbers(size, input.type()) };
    }
    const entries = await input.numbers(size, "int");
    const ends = new Float64Array(Math.min(count, size));
    let [read, kept, cell] = [0, 0, 0];
    for (; cell < ends.length && entries[read] >= 0 && Number.isInteger(entries[read]); cell++) {
      const end = Math.min(read + 1 + entries[read], size + 1);
      for (read++; read < end; read++) entries[kept++] = entries[read];
      ends[cell] = kept;
    }
    if (cell !== count || read !== size) {
      scanner.fail(`The ${counted(count, "cell")} do not add up to the declared ${counted(size, "number")}.`, line);
    }
    return { ends, connectivity: entries };
  }

  private async readAttribute(keyword: string): Promise<boolean> {
    const { input, scanner, section } = this;
    const plain = PLAIN_ATTRIBUTES.get(keyword);
    const colourType = input.isBinary ? "unsigned_char" : "float";
    if (keyword === "POINT_DATA") this.section = { location: "point", rows: input.count("point") };
    else if (keyword === "CELL_DATA") this.section = { location: "cell", rows: input.count("cell") };
    else if (keyword === "FIELD") await this.readField();
    else if (!section) return false;
    else if (plain) await this.readArray(input.name(), plain, section.rows, input.type());
    else if (keyword === "TEXTURE_COORDINATES") {
      await this.readArray(input.name(), input.count("component"), section.rows, input.type());
    } else if (keyword === "COLOR_SCALARS") {
      const colours = await this.readArray(input.name(), input.count("component"), section.rows, colourType);
      if (input.isBinary) colours.set(colours.map((level) => level / 255));
    } else if (keyword === "LOOKUP_TABLE") {
      input.name();
      await input.numbers(input.count("colour"), colourType, 4);
    } else if (keyword === "SCALARS") {
      const [name, type] = [input.name(), input.type()];
      const components = scanner.atLineEnd() || input.nextLineIs("LOOKUP_TABLE") ? 1 : input.count("component");
      if (input.nextLineIs("LOOKUP_TABLE") && input.accept("LOOKUP_TABLE")) input.name();
      await this.readArray(name, components, section.rows, type);
    } else return false;
    return true;
  }

  private async readField(): Promise<void> {
    const { input } = this;
    input.name();
    for (let left = input.count("array"); left > 0; left--) {
      if (input.accept("NULL_ARRAY")) continue;
      const name = input.name();
      const values = await this.readArray(name, input.count("component"), input.count("row"), input.type());
      if (!this.section && TIME_NAMES.test(name) && Number.isFinite(values[0])) this.time = values[0];
    }
  }

  private async readArray(name: string, components: number, rows: number, type: string): Promise<Float64Array> {
    const { input, section } = this;
    if (components < 1 || components > MAX_COMPONENTS) {
      this.scanner.fail(`The array ${quote(name)} has ${components} components; the limit is ${MAX_COMPONENTS}.`);
    }
    if (STRING_TYPES.test(type)) {
      input.skipStrings(rows * components);
      if (section) this.passedOver.push(name);
      return new Float64Array();
    }
    const values = await input.numbers(rows, type, components);
    const isInteger = !/^(float|double)/i.test(type);
    if (section) this.arrays.push({ name, location: section.location, components, values, isInteger });
    return values;
  }
}

/** Reads every kind of data set of the legacy format, up to version 5.1, as text or binary. */
export function readLegacy(bytes: Uint8Array, task: Task): Promise<Dataset> {
  return new LegacyReader(new LegacyInput(bytes, task)).read();
}
