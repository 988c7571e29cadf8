import { InputError } from "../../base/errors.ts";
import { CELL_TYPES, CELLS } from "../../element/cell.ts";
import { evaluateInCell, locateOrFail } from "../../field/field.ts";
import { displayField } from "../../form/assembly/display.ts";
import { compileFormula } from "../../form/symbolic/formula.ts";
import { ball, ballDimension } from "../../mesh/generate/ball.ts";
import { CELL_MIXES, dimensionOfMix, type Interval } from "../../mesh/generate/mixes.ts";
import { factorFor, geometricLevels, stretched } from "../../mesh/generate/stretch.ts";
import { ugrid } from "../../mesh/generate/ugrid.ts";
import { grid } from "../../mesh/grid.ts";
import { locateNearby } from "../../mesh/locate.ts";
import { COORDINATE_SYSTEMS, type CoordinateSystem, MAX_MESH_ORDER, type Mesh } from "../../mesh/mesh.ts";
import type { SizeAt } from "../../mesh/planar/discretise.ts";
import type { Arc } from "../../mesh/planar/outline.ts";
import { triangulate } from "../../mesh/planar/triangulate.ts";
import {
  type CallArguments,
  itemsOf,
  toChoice,
  toInteger,
  toInterval,
  toKind,
  toNumber,
  toScalar,
  type Value,
} from "../value.ts";
import type { Builtin } from "./builtin.ts";
import { meshMaker } from "./mesh-cache.ts";

const GRID_CELLS = CELL_TYPES.filter((type) => type !== "point");
const AXES = ["x", "y", "z"];

function isOn(given: CallArguments, name: string): boolean {
  return name in given && toNumber(given[name], name) !== 0;
}

export function orderIn({ order }: CallArguments, usual: number = 1): number {
  return order ? toInteger(order, "order", 1, MAX_MESH_ORDER) : usual;
}

export function periodicAxes({ periodic }: CallArguments, dimension: number): number[] {
  const axes = AXES.slice(0, dimension);
  const chosen = (periodic ? itemsOf(periodic) : []).map((axis) => axes.indexOf(toChoice(axis, "periodic", axes)));
  return [...new Set(chosen)];
}

function coordinatesIn({ coordinates }: CallArguments): CoordinateSystem | undefined {
  return coordinates && toChoice(coordinates, "coordinates", COORDINATE_SYSTEMS);
}

function boundsIn(given: CallArguments, dimension: number, usual: Interval): Interval[] {
  return AXES.slice(0, dimension).map((axis) => (given[axis] ? toInterval(given[axis], axis) : usual));
}

/** One number for all the axes, or one for each. */
function perAxis(value: Value | undefined, what: string, dimension: number, usual: number): number[] {
  const numbers = value ? itemsOf(value).map((item) => toNumber(item, what)) : [usual];
  if (value?.kind !== "list") return new Array(dimension).fill(numbers[0]);
  if (numbers.length !== dimension)
    throw new InputError(`${what} needs one number, or ${dimension}: one for each axis.`);
  return numbers;
}

/** For each axis, the ends of its cells as shares of its length. A negative `first` is the length of the last cell. */
export function levelsIn(given: CallArguments, counts: readonly number[], bounds: readonly Interval[]): number[][] {
  const factors = perAxis(given.stretch, "stretch", counts.length, 1);
  const firsts = perAxis(given.first, "first", counts.length, 0);
  return counts.map((count, axis) => {
    const [factor, first, [low, high]] = [factors[axis], firsts[axis], bounds[axis]];
    if (factor <= 0) throw new InputError(`stretch must be above 0, but it is ${factor}. Below 1, the cells shrink.`);
    if (first === 0) return geometricLevels(count, factor);
    if (factor !== 1) throw new InputError("Give an axis either stretch or first: each follows from the other.");
    return geometricLevels(count, factorFor(count, Math.abs(first) / (high - low)) ** Math.sign(first));
  });
}

function makeGrid(given: CallArguments): Mesh {
  const cell = toChoice(given.cell, "The cell", GRID_CELLS);
  const { dimension } = CELLS[cell];
  const counts: number[] = [];
  for (const axis of AXES.slice(0, dimension)) {
    const count = given[`n${axis}`];
    counts.push(count ? toInteger(count, `n${axis}`, 1) : counts[counts.length - 1]);
  }
  const bounds = boundsIn(given, dimension, [0, 1]);
  const even = grid({
    cell,
    counts,
    bounds,
    region: isOn(given, "region"),
    corner: isOn(given, "corner"),
    coordinates: coordinatesIn(given),
    periodic: periodicAxes(given, dimension),
  });
  return given.stretch || given.first ? stretched(even, levelsIn(given, counts, bounds)) : even;
}

function makeUnstructuredBox(given: CallArguments): Mesh {
  const cell = toChoice(given.cell, "The cell", CELL_MIXES);
  return ugrid({
    cell,
    count: toInteger(given.n, "n", 1),
    bounds: boundsIn(given, dimensionOfMix(cell), [0, 1]),
    region: isOn(given, "region"),
    corner: isOn(given, "corner"),
    coordinates: coordinatesIn(given),
  });
}

function makeBall(given: CallArguments): Mesh {
  const [cell, surface] = [toChoice(given.cell, "The cell", CELL_MIXES), isOn(given, "surface")];
  const bounds = boundsIn(given, ballDimension(cell, surface), [-1, 1]);
  return ball({ cell, surface, bounds, count: toInteger(given.n, "n", 1), order: orderIn(given) });
}

function arcsOf(value: Value | undefined, what: string): Arc[] {
  if (value?.kind === "list") return value.items.flatMap((item) => arcsOf(item, what));
  return value ? [...toKind("shape", value, what).arcs] : [];
}

function sizeOf(value: Value): number | SizeAt {
  if (value.kind === "number") return toNumber(value, "size");
  const expression = toScalar(value, "size");
  if (!expression.mesh) {
    const formula = compileFormula(expression, 2);
    return (x, y) => formula.at([x, y])[0];
  }
  const field = displayField("", expression);
  const { mesh } = field.space;
  return (x, y) => evaluateInCell(field, locateNearby(mesh, [x, y, 0]) ?? locateOrFail(mesh, [x, y, 0]))[0];
}

function makeTriangulation(given: CallArguments): Mesh {
  return triangulate({
    outline: arcsOf(given.outline, "The outline"),
    holes: arcsOf(given.holes, "A hole"),
    regions: arcsOf(given.regions, "A region"),
    size: given.size && sizeOf(given.size),
    order: orderIn(given),
    coordinates: coordinatesIn(given),
  });
}

export const GENERATOR_BUILTINS: Builtin[] = [
  meshMaker(
    'grid(cell, nx, ny?, nz?, x = [0, 1], y = [0, 1], z = [0, 1], region = false, corner = false, coordinates = "cartesian", periodic = [], stretch = 1, first?)',
    "A segment, rectangle or box in rows, with the domain names of Rheolef's `mkgeo_grid`. Each cell is `stretch` times the one before, or the first has the length `first`.",
    makeGrid,
  ),
  meshMaker(
    'ugrid(cell, n, x = [0, 1], y = [0, 1], z = [0, 1], region = false, corner = false, coordinates = "cartesian")',
    "An unstructured rectangle or box with about n cells along a side, like Rheolef's `mkgeo_ugrid`.",
    makeUnstructuredBox,
  ),
  meshMaker(
    "ball(cell, n, order = 1, surface = false, x = [-1, 1], y = [-1, 1], z = [-1, 1])",
    "A disc, ball or ellipsoid with about n cells across, or its surface, like Rheolef's `mkgeo_ball`.",
    makeBall,
  ),
  meshMaker(
    'triangulate(outline, holes = [], regions = [], size?, order = 1, coordinates = "cartesian")',
    "Triangles inside shapes, with edges of about `size`, which may depend on position. Above order 1 they are curved.",
    makeTriangulation,
  ),
];
