import earcut from "earcut";
import { indices } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { addScaled, cross, distance, ORIGIN, subtract, type Vector } from "../../base/vector.ts";
import { counted } from "../../base/wording.ts";
import type { CellType } from "../../element/cell.ts";
import { ElementList } from "../dataset/dataset.ts";
import { type ElementShape, linearShape } from "../dataset/shapes.ts";
import { type Nodes, VTK, VTK_TYPES, vtkShape, withLastEdgesSwapped } from "./cell-types.ts";

/** The faces in VTK's stream: their count, then each as its size and its points. */
function facesIn(stream: Nodes, cell: number): number[][] {
  const faces: number[][] = [];
  let at = 1;
  for (; faces.length < stream[0] && stream[at] >= 3; at += stream[at] + 1) {
    faces.push(Array.from(stream.subarray(at + 1, at + 1 + stream[at])));
  }
  if (faces.length < 4 || faces.length !== stream[0] || at > stream.length) {
    throw new InputError(`The list of faces of cell ${cell}, a polyhedron, is damaged.`);
  }
  return faces;
}

function facesOfPrism(nodes: readonly number[]): number[][] {
  const half = nodes.length / 2;
  const walls = indices(half).map((at) => [at, (at + 1) % half, half + ((at + 1) % half), half + at]);
  return [nodes.slice(0, half), nodes.slice(half), ...walls.map((wall) => wall.map((local) => nodes[local]))];
}

/** Turns VTK's cells, one after another, into elements. Those that have no counterpart are cut into simplices. */
export class CellConverter {
  readonly elements = new ElementList();
  /** Points to add after the file's own: each is the mean of some of those. */
  readonly centres: number[][] = [];
  private polygons = 0;
  private last: { code: number; count: number; shape?: ElementShape } = { code: -1, count: 0 };

  constructor(private readonly points: Float64Array) {}

  get warnings(): string[] {
    const polyhedra = counted(this.centres.length, "polyhedron", "polyhedra");
    return [
      ...(this.polygons > 0 ? [`Cut into triangles: ${counted(this.polygons, "polygon")}.`] : []),
      ...(this.centres.length > 0 ? [`Cut into tetrahedra around the centre: ${polyhedra}.`] : []),
    ];
  }

  /** The nodes of a polyhedron are its stream of faces. */
  add(code: number, nodes: Nodes, cell: number): void {
    if (code === VTK.polyhedron) {
      this.addPolyhedron(facesIn(nodes, cell), cell);
      return;
    }
    this.checkPoints(nodes, cell);
    if (code === VTK.polyVertex) this.addChain("point", nodes, cell);
    else if (code === VTK.polyLine) this.addChain("edge", nodes, cell);
    else if (code === VTK.strip) this.addChain("triangle", nodes, cell);
    else if (code === VTK.polygon) this.addPolygon(nodes, cell);
    else if (code === VTK.pentagonalPrism && nodes.length === 10) this.addPolyhedron(facesOfPrism([...nodes]), cell);
    else if (code === VTK.hexagonalPrism && nodes.length === 12) this.addPolyhedron(facesOfPrism([...nodes]), cell);
    else if (code !== VTK.empty) this.addSingle(code, nodes, cell);
  }

  private checkPoints(nodes: ArrayLike<number>, cell: number): void {
    const count = this.points.length / 3;
    for (let at = 0; at < nodes.length; at++) {
      if (nodes[at] >= 0 && nodes[at] < count && Number.isInteger(nodes[at])) continue;
      throw new InputError(`Point ${nodes[at]} of cell ${cell} is out of range: there are ${counted(count, "point")}.`);
    }
  }

  private position(point: number): Vector {
    return [this.points[3 * point], this.points[3 * point + 1], this.points[3 * point + 2]];
  }

  private addSingle(code: number, nodes: Nodes, cell: number): void {
    const count = nodes.length;
    if (code !== this.last.code || count !== this.last.count) this.last = { code, count, shape: vtkShape(code, count) };
    const { shape } = this.last;
    if (!shape) {
      throw new InputError(
        `Cell ${cell} has VTK's type ${code} with ${counted(count, "point")}, which is not supported.`,
      );
    }
    if (shape.size !== count) {
      throw new InputError(`Cell ${cell} has ${counted(count, "point")}, but its type ${code} has ${shape.size}.`);
    }
    const isLagrangeHexahedron = shape.order > 1 && VTK_TYPES.hexahedron.indexOf(code) > 1;
    this.elements.add(shape, isLagrangeHexahedron ? this.inVtk9Order(nodes, shape.order) : nodes, cell);
  }

  /** Not every file says whether its nodes are in the order of VTK 8 or 9, so their positions decide. */
  private inVtk9Order(nodes: Nodes, order: number): Nodes {
    const [third, fourth] = [10, 11].map((edge) => 8 + edge * (order - 1));
    const gap = (a: number, b: number): number => distance(this.position(nodes[a]), this.position(nodes[b]));
    const isPresent = gap(third, 2) + gap(fourth, 3) <= gap(third, 3) + gap(fourth, 2);
    return isPresent ? nodes : withLastEdgesSwapped(nodes, order);
  }

  /** Every window of consecutive points is a cell. A strip turns a corner by repeating a point, which makes none. */
  private addChain(type: CellType, nodes: Nodes, cell: number): void {
    const shape = linearShape(type);
    for (let at = 0; at + shape.size <= nodes.length; at++) {
      const own = Array.from(nodes.subarray(at, at + shape.size));
      if (type === "triangle" && at % 2 === 1) own.reverse();
      if (new Set(own).size === shape.size) this.elements.add(shape, own, cell);
    }
  }

  /** By ear clipping in the coordinate plane that the polygon faces most. Its triangles turn as it does. */
  private triangulate(nodes: readonly number[]): number[][] {
    const corners = nodes.map((node) => subtract(this.position(node), this.position(nodes[0])));
    const normal = corners.reduce(
      (total, corner, at) => addScaled(total, cross(corners.at(at - 1) as Vector, corner), 1),
      ORIGIN,
    );
    const facing = normal.map(Math.abs).indexOf(Math.max(...normal.map(Math.abs)));
    const flat = corners.flatMap((corner) => [corner[(facing + 1) % 3], corner[(facing + 2) % 3]]);
    const ears = earcut(flat);
    return indices(ears.length / 3).map((ear) => {
      const locals = ears.slice(3 * ear, 3 * ear + 3).sort((a, b) => a - b);
      return locals.map((local) => nodes[local]);
    });
  }

  private addPolygon(nodes: Nodes, cell: number): void {
    if (nodes.length < 3) throw new InputError(`Cell ${cell} is a polygon with ${counted(nodes.length, "point")}.`);
    if (nodes.length <= 4) {
      this.elements.add(linearShape(nodes.length === 3 ? "triangle" : "quadrangle"), nodes, cell);
      return;
    }
    this.polygons++;
    for (const triangle of this.triangulate([...nodes])) this.elements.add(linearShape("triangle"), triangle, cell);
  }

  private addPolyhedron(faces: readonly number[][], cell: number): void {
    this.checkPoints(faces.flat(), cell);
    const centre = this.points.length / 3 + this.centres.length;
    this.centres.push([...new Set(faces.flat())]);
    for (const face of faces) {
      // Both cells of a face must cut it alike, so it is listed from its lowest point towards the lower neighbour.
      const start = face.indexOf(face.reduce((a, b) => Math.min(a, b)));
      const [lowest, ...rest] = [...face.slice(start), ...face.slice(0, start)];
      if (rest[0] > rest[rest.length - 1]) rest.reverse();
      for (const triangle of this.triangulate([lowest, ...rest])) {
        this.elements.add(linearShape("tetrahedron"), [...triangle, centre], cell);
      }
    }
  }
}
