import { indices } from "../../base/arrays.ts";
import type { Task } from "../../base/task.ts";
import { listNames, quote } from "../../base/wording.ts";
import type { DataArray, Dataset } from "../dataset/dataset.ts";
import { MAX_COMPONENTS } from "../limits.ts";
import { VTK } from "./cell-types.ts";
import {
  type CellList,
  datasetOfPiece,
  listedCells,
  POLYDATA_TYPES,
  rowByOffsets,
  TIME_NAMES,
  type VtkPiece,
} from "./piece.ts";
import { gridCells, gridSize, imagePoints, rectilinearPoints } from "./structured.ts";
import { ArrayReader } from "./xml-arrays.ts";
import { childElements, type XmlElement, type XmlFile } from "./xml-tree.ts";

const KINDS = ["UnstructuredGrid", "PolyData", "ImageData", "RectilinearGrid", "StructuredGrid"];
const POLYDATA_LISTS = ["Verts", "Lines", "Polys", "Strips"];

type PieceGeometry = Pick<VtkPiece, "points" | "cells">;

class PieceReader {
  private readonly arrays: ArrayReader;

  constructor(
    private readonly file: XmlFile,
    private readonly grid: XmlElement,
    private readonly task: Task,
  ) {
    this.arrays = new ArrayReader(file);
  }

  async read(piece: XmlElement): Promise<Dataset> {
    const isListed = this.grid.name === "UnstructuredGrid" || this.grid.name === "PolyData";
    const { points, cells } = await (isListed ? this.readListed(piece) : this.readStructured(piece));
    const counts = { point: points.length / 3, cell: cells.reduce((total, { count }) => total + count, 0) };
    const arrays: DataArray[] = [];
    const passedOver: string[] = [];
    for (const data of piece.children.filter(({ name }) => name === "PointData" || name === "CellData")) {
      const location = data.name === "PointData" ? "point" : "cell";
      for (const array of data.children) {
        const name = array.attributes.get("Name") ?? "";
        if (array.name !== "DataArray" || array.attributes.get("type") === "String") {
          passedOver.push(name);
          continue;
        }
        const components = this.componentsOf(array);
        arrays.push({
          name,
          location,
          components,
          isInteger: !/^(Float|$)/.test(array.attributes.get("type") ?? ""),
          values: await this.arrays.read(array, components * counts[location]),
        });
        await this.task.checkpoint(array.offset / this.file.bytes.length);
      }
    }
    const warnings = passedOver.length > 0 ? [`Passed over as text: ${listNames(passedOver)}.`] : [];
    return datasetOfPiece({ points, cells, arrays, warnings, time: await this.readTime() });
  }

  private componentsOf(array: XmlElement): number {
    const components = this.file.count(array, "NumberOfComponents", "component", 1) || 1;
    if (components > MAX_COMPONENTS) this.file.fail(array, `An array may have at most ${MAX_COMPONENTS} components.`);
    return components;
  }

  private async readTime(): Promise<number | undefined> {
    const array = childElements(this.grid, "FieldData")
      .flatMap((data) => childElements(data, "DataArray"))
      .find(({ attributes }) => TIME_NAMES.test(attributes.get("Name") ?? "") && attributes.get("type") !== "String");
    return array && (await this.arrays.read(array)).find(Number.isFinite);
  }

  private async readPoints(piece: XmlElement, count: number): Promise<Float64Array> {
    if (count === 0) return new Float64Array();
    const array = this.file.child(this.file.child(piece, "Points"), "DataArray");
    const components = array.attributes.has("NumberOfComponents") ? this.componentsOf(array) : 3;
    if (components > 3) this.file.fail(array, `A point cannot have ${components} coordinates.`);
    const values = await this.arrays.read(array, components * count);
    if (components === 3) return values;
    return new Float64Array(3 * count).map((_, at) =>
      at % 3 < components ? values[components * Math.floor(at / 3) + (at % 3)] : 0,
    );
  }

  private named(list: XmlElement, name: string): XmlElement | undefined {
    return list.children.find(({ attributes }) => attributes.get("Name")?.toLowerCase() === name);
  }

  private readNamed(list: XmlElement, name: string, count?: number): Promise<Float64Array> {
    return this.arrays.read(
      this.named(list, name) ?? this.file.fail(list, `<${list.name}> lacks the array ${quote(name)}.`),
      count,
    );
  }

  private async readListed(piece: XmlElement): Promise<PieceGeometry> {
    const { file } = this;
    const points = await this.readPoints(piece, file.count(piece, "NumberOfPoints", "point"));
    const isPolygonal = this.grid.name === "PolyData";
    const cells: CellList[] = [];
    for (const [at, name] of (isPolygonal ? POLYDATA_LISTS : ["Cells"]).entries()) {
      const count = file.count(piece, `NumberOf${name}`, "cell", isPolygonal ? 0 : undefined);
      if (count === 0) continue;
      const list = file.child(piece, name);
      const ends = await this.readNamed(list, "offsets", count);
      const types = isPolygonal ? POLYDATA_TYPES[at] : await this.readNamed(list, "types", count);
      const plain = listedCells(await this.readNamed(list, "connectivity"), ends, types);
      const facesOf =
        typeof types !== "number" && types.includes(VTK.polyhedron) && (await this.readFaces(list, count));
      const nodesOf = (cell: number): ReturnType<CellList["nodesOf"]> =>
        facesOf && plain.typeOf(cell) === VTK.polyhedron ? facesOf(cell) : plain.nodesOf(cell);
      cells.push({ ...plain, nodesOf });
    }
    return { points, cells };
  }

  /** Gives a polyhedron's stream of faces. From version 2.3 on, cells refer to one list of faces instead. */
  private async readFaces(list: XmlElement, count: number): Promise<(cell: number) => Float64Array> {
    if (this.named(list, "faces")) {
      const streams = await this.readNamed(list, "faces");
      const ends = await this.readNamed(list, "faceoffsets", count);
      for (let cell = 0; cell < count; cell++) if (ends[cell] < 0) ends[cell] = ends[cell - 1] ?? 0;
      return (cell) => rowByOffsets(streams, ends, cell);
    }
    const [points, faceEnds] = [
      await this.readNamed(list, "face_connectivity"),
      await this.readNamed(list, "face_offsets"),
    ];
    const [faces, ends] = [
      await this.readNamed(list, "polyhedron_to_faces"),
      await this.readNamed(list, "polyhedron_offsets"),
    ];
    return (cell) => {
      const own = Array.from(rowByOffsets(faces, ends, cell), (face) => rowByOffsets(points, faceEnds, face));
      return Float64Array.from([own.length, ...own.flatMap((face) => [face.length, ...face])]);
    };
  }

  private async readStructured(piece: XmlElement): Promise<PieceGeometry> {
    const { file, grid } = this;
    const extent = file.numbers(piece, "Extent", 6);
    const starts = indices(3).map((axis) => extent[2 * axis]);
    const counts = starts.map((start, axis) => Math.max(extent[2 * axis + 1] - start + 1, 0));
    const size = gridSize(counts);
    let points: Float64Array;
    if (grid.name === "ImageData") {
      const [origin, spacing] = [
        file.numbers(grid, "Origin", 3, [0, 0, 0]),
        file.numbers(grid, "Spacing", 3, [1, 1, 1]),
      ];
      const direction = grid.attributes.has("Direction") ? file.numbers(grid, "Direction", 9) : undefined;
      points = imagePoints({ counts, starts, origin, spacing, direction });
    } else if (grid.name === "RectilinearGrid" && size > 0) {
      const lists = childElements(file.child(piece, "Coordinates"), "DataArray");
      if (lists.length !== 3) file.fail(piece, "<Coordinates> needs three arrays.");
      points = rectilinearPoints(await Promise.all(lists.map((list, axis) => this.arrays.read(list, counts[axis]))));
    } else points = await this.readPoints(piece, size);
    return { points, cells: [gridCells(counts, size)] };
  }
}

/** The pieces of a file that holds its own data: `.vtu`, `.vtp`, `.vti`, `.vtr` or `.vts`. */
export async function readXmlPieces(file: XmlFile, task: Task): Promise<Dataset[]> {
  const kind = file.root.attributes.get("type") ?? "";
  if (!KINDS.includes(kind)) file.fail(file.root, `VTK files of the type ${quote(kind)} are not supported.`);
  const grid = file.child(file.root, kind);
  if (grid.attributes.has("TimeValues"))
    file.fail(grid, "Several time steps in one file are not supported. Save a file for each.");
  file.child(grid, "Piece");
  const reader = new PieceReader(file, grid, task);
  const pieces: Dataset[] = [];
  for (const piece of childElements(grid, "Piece")) pieces.push(await reader.read(piece));
  return pieces;
}
