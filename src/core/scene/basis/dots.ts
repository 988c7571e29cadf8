import { type Quantity, quantityAt } from "../../analysis/quantity.ts";
import { indices } from "../../base/arrays.ts";
import { dot, subtract, type Vector } from "../../base/vector.ts";
import { type CellType, sideBarycentric } from "../../element/cell.ts";
import type { Quadrature } from "../../element/quadrature.ts";
import { subdivision } from "../../element/subdivision.ts";
import { typicalElement } from "../../field/space.ts";
import type { CellPart } from "../../mesh/adjacency.ts";
import { CellMap } from "../../mesh/geometry.ts";
import type { CellPoint } from "../../mesh/locate.ts";
import { countOf, typeOf } from "../../mesh/mesh.ts";
import { attachmentOf } from "../geometry/patches.ts";
import { faceNormal, visiblePatches } from "../geometry/surface.ts";
import { placeOf } from "../paint/labels.ts";
import type { DrawnField, LayerBuilder } from "../paint/layer-builder.ts";
import type { Dot, Picture } from "../picture.ts";
import type { GlobalBasis } from "./basis.ts";

/** Counted cell by cell. */
const MAX_DOTS = 7000;
const MAX_PLOTTED_NODES = 250;
/** Of a cell's size. */
const RELIEF_SLACK = 0.15;
/** Between the nodes along a cell's edge. */
const SMALLEST_GAP_PIXELS = 11;

/** The nodes and quadrature points to draw over a basis function. */
export interface BasisMarks {
  readonly basis: GlobalBasis;
  readonly node: number;
  /** The node, in each cell that has it. */
  readonly support: readonly CellPoint[];
  ruleOf?(type: CellType): Quadrature;
}

export function liesOnSide(type: CellType, { part }: CellPart, reference: Vector): boolean {
  const { constant, slope } = sideBarycentric(type, part);
  return Math.abs(constant + dot(slope, reference)) < 1e-9;
}

/** Those of the node's own cells, with their weights as shares of the largest. */
function quadratureDots({ basis, support, ruleOf }: BasisMarks, place: (cellPoint: CellPoint) => Vector): Dot[] {
  return support.flatMap(({ cell }) => {
    const { points = [], weights = [] } = ruleOf?.(typeOf(basis.mesh.cells, cell)) ?? {};
    const largest = Math.max(...weights.map(Math.abs));
    return points.map((reference, at) => ({
      position: place({ cell, reference }),
      weight: weights[at] / largest,
      showsThrough: true,
    }));
  });
}

/** On a plot, a dot's position is its abscissa and the value there. */
export function plotDots(marks: BasisMarks, quantity: Quantity): Dot[] {
  const { basis } = marks;
  if (basis.mesh.dimension > 1) return [];
  const map = new CellMap(basis.mesh);
  const place = (cellPoint: CellPoint): Vector => [
    map.select(cellPoint.cell).position(cellPoint.reference)[0],
    quantityAt(quantity, cellPoint),
    0,
  ];
  const cells = basis.size > MAX_PLOTTED_NODES ? marks.support.map(({ cell }) => cell) : undefined;
  const cellPoints = (cells ?? indices(countOf(basis.mesh.cells))).flatMap((cell) => basis.nodesIn(cell));
  const nodes = new Map(cellPoints.map((cellPoint) => [cellPoint.node, cellPoint]));
  return [
    ...quadratureDots(marks, place),
    ...[...nodes].map(([node, cellPoint]) => ({ position: place(cellPoint), node, isChosen: node === marks.node })),
  ];
}

type NodePoint = CellPoint & { readonly node: number; readonly normal?: Vector };

function hasRoom({ degree, space }: GlobalBasis, map: CellMap, cell: number, pixel: number): boolean {
  return map.select(cell).extent() >= SMALLEST_GAP_PIXELS * pixel * (degree + Number(typicalElement(space).isBroken));
}

/** The nodes of the cells in view, if they are far enough apart. On a solid, once for each outer face that has them. */
function nodesInView(basis: GlobalBasis, { context: { mesh, detail }, notes }: LayerBuilder): NodePoint[] {
  const map = new CellMap(mesh);
  const cellPoints: NodePoint[] = [];
  let isCrowded = false;
  for (const patches of visiblePatches(mesh)) {
    for (let patch = 0; patch < patches.cells.length && cellPoints.length <= MAX_DOTS; patch++) {
      const face = attachmentOf(patches, patch);
      if (!detail.isInView(map.select(face.cell).node(0), map.extent())) continue;
      if (!hasRoom(basis, map, face.cell, detail.pixel)) {
        isCrowded = true;
        continue;
      }
      for (const cellPoint of basis.nodesIn(face.cell)) {
        if (mesh.mapDimension < 3) cellPoints.push(cellPoint);
        else if (liesOnSide(map.type, face, cellPoint.reference)) {
          cellPoints.push({ ...cellPoint, normal: faceNormal(map, face, cellPoint.reference) });
        }
      }
    }
  }
  if (isCrowded || cellPoints.length > MAX_DOTS) notes.push("Zoom in to see all the nodes");
  return cellPoints.length > MAX_DOTS ? [] : cellPoints;
}

/** The nodes in view, and those of the chosen node's cells even inside a solid. */
export function pictureDots(marks: BasisMarks, builder: LayerBuilder, drawn: DrawnField): Dot[] {
  const { basis, support } = marks;
  const { mesh, detail, placement, plane } = builder.context;
  const map = new CellMap(mesh);
  const place = (cellPoint: CellPoint): Vector => placeOf(builder.context, cellPoint, drawn).position;
  const isRoomy = (cell: number): boolean => hasRoom(basis, map, cell, detail.pixel);
  const isCutOff = ({ cell, reference }: CellPoint): boolean => {
    if (!plane || countOf(mesh.cells) === 1) return false;
    const offset = subtract(map.select(cell).position(reference), plane.origin);
    return dot(offset, plane.normal) > 1e-9 * placement.size;
  };
  const near: NodePoint[] = support
    .flatMap(({ cell }) => basis.nodesIn(cell))
    .filter(({ cell, node }) => node === marks.node || isRoomy(cell));
  const nearNodes = new Set(near.map(({ node }) => node));

  const dots = new Map<number, Dot & { facing?: Vector[] }>();
  for (const cellPoint of [...nodesInView(basis, builder), ...near]) {
    const { node, normal } = cellPoint;
    if (isCutOff(cellPoint)) continue;
    const own = dots.get(node) ?? {
      node,
      position: place(cellPoint),
      isChosen: node === marks.node,
      showsThrough: nearNodes.has(node),
      facing: mesh.mapDimension === 3 ? [] : undefined,
    };
    if (normal) own.facing?.push(normal);
    dots.set(node, own);
  }
  const points = support.some(({ cell }) => isRoomy(cell)) ? quadratureDots(marks, place) : [];
  return [...points, ...dots.values()];
}

/** Only the node's own cells rise in an elevation, so only they can hide a dot. */
export function reliefOf({ support }: BasisMarks, builder: LayerBuilder, drawn: DrawnField): Picture["relief"] {
  const { mesh, placement } = builder.context;
  if (!placement.height || mesh.mapDimension !== 2) return undefined;
  const triangles = support.flatMap(({ cell }) => {
    const { points, simplices } = subdivision(typeOf(mesh.cells, cell), support.length > 1 ? 6 : 16);
    const positions = points.map((reference) => placeOf(builder.context, { cell, reference }, drawn).position);
    return indices(simplices.length / 3).map((first) =>
      indices(3).map((corner) => positions[simplices[3 * first + corner]]),
    );
  });
  return { triangles, slack: (RELIEF_SLACK * new CellMap(mesh).select(support[0].cell).extent()) / placement.size };
}
