import { indices } from "../base/arrays.ts";
import { memo, memoPerObject } from "../base/memo.ts";
import type { Vector } from "../base/vector.ts";
import { invertDense } from "../linalg/dense.ts";
import { CELLS, type CellType, type Part } from "./cell.ts";
import { closureDofs } from "./closure.ts";
import type { Element, OrientedDofs } from "./element.ts";
import { type Functional, interpolationOf, isPointValue, type ReferenceFunction } from "./functional.ts";
import { lagrangeBasis } from "./lagrange-basis.ts";
import { latticePoints } from "./lattice.ts";
import { orientedEntity } from "./orientation.ts";

export interface ElementDefinition
  extends Pick<Element, "cell" | "sobolevSpace" | "degree" | "completeDegree">,
    Partial<Pick<Element, "map" | "valueShape">> {
  /** The degrees of freedom of a vertex, edge or face, or of the cell. Its vertices may be listed in any order. */
  functionalsOf(entity: Part): Functional[];
}

/** Of the largest value of a basis function, or of 1 in a transformation: anything smaller is rounding. */
const ROUNDING = { value: 1e-14, transformation: 1e-6 };

/** Numbers the degrees of freedom entity after entity. */
export function numberEntityDofs(cell: CellType, countOn: (entity: Part) => number): number[][][] {
  let next = 0;
  return CELLS[cell].parts.map((entities) => entities.map((entity) => indices(countOn(entity)).map(() => next++)));
}

/** Each functional, applied to each of the functions whose components `tabulate` gives at some points. */
function dualMatrix(
  functionals: readonly Functional[],
  size: number,
  tabulate: (points: readonly Vector[], component: number) => Float64Array,
): Float64Array[] {
  const { points, matrix } = interpolationOf(functionals);
  const components = matrix[0].length / points.length;
  const tables = indices(components).map((component) => tabulate(points, component));
  return matrix.map((weights) => {
    const row = new Float64Array(size);
    for (const [column, weight] of weights.entries()) {
      if (weight === 0) continue;
      const table = tables[column % components];
      const first = Math.floor(column / components) * size;
      for (let shape = 0; shape < size; shape++) row[shape] += weight * table[first + shape];
    }
    return row;
  });
}

/**
 * The functionals of the reoriented entity, applied to the basis, say how they combine the element's own
 * [Scroggs2022]. A `DofMap` can follow a combination only if it is a permutation with signs.
 */
function deriveTransformation(element: Element, definition: ElementDefinition, entity: Part): OrientedDofs {
  const { dimension, index, isAligned } = orientedEntity(element.cell, entity);
  const own = element.entityDofs[dimension][index];
  if (isAligned || own.length === 0) return { locals: own };
  const rows = dualMatrix(definition.functionalsOf(entity), element.size, (points, component) =>
    element.tabulate(points, [], component),
  );
  const locals = rows.map((row) => {
    const present = indices(element.size).filter((local) => Math.abs(row[local]) > ROUNDING.transformation);
    if (present.length === 1 && Math.abs(Math.abs(row[present[0]]) - 1) < ROUNDING.transformation) return present[0];
    throw new Error(`Reorienting a ${entity.type} must only permute its degrees of freedom and change their signs.`);
  });
  const signs = rows.map((row, at) => Math.sign(row[locals[at]]));
  return { locals, signs: signs.includes(-1) ? signs : undefined };
}

/** A times B, for matrices that are stored by rows, where B has `width` columns. */
function tableProduct(a: Float64Array, b: Float64Array, width: number): Float64Array {
  const inner = b.length / width;
  const product = new Float64Array((a.length / inner) * width);
  for (let at = 0; at < a.length; at++) {
    if (a[at] === 0) continue;
    const [from, to] = [(at % inner) * width, Math.floor(at / inner) * width];
    for (let column = 0; column < width; column++) product[to + column] += a[at] * b[from + column];
  }
  return product;
}

/**
 * An element whose basis is known. `latticeValues` gives one component of every basis function at each Lagrange node
 * of its degree, from which the Lagrange basis gives values and derivatives everywhere.
 */
export function elementFromBasis(
  definition: ElementDefinition,
  latticeValues: (component: number, functionals: readonly Functional[]) => Float64Array,
): Element {
  const { cell, degree, completeDegree, sobolevSpace, map = "identity", valueShape = [] } = definition;
  const byEntity = new Map(CELLS[cell].parts.flat().map((entity) => [entity, definition.functionalsOf(entity)]));
  const functionals = [...byEntity.values()].flat();
  const coefficients = memo((component: number) => latticeValues(component, functionals));
  const element: Element = {
    cell,
    size: functionals.length,
    valueShape,
    sobolevSpace,
    map,
    degree,
    completeDegree,
    isBroken: false,
    isNodal: functionals.every(isPointValue),
    entityDofs: numberEntityDofs(cell, (entity) => byEntity.get(entity)?.length ?? 0),
    functionals,
    nodes: functionals.map(({ node }) => node),
    transformation: (entity) => deriveTransformation(element, definition, entity),
    tabulate(points: readonly Vector[], axes: readonly number[], component: number): Float64Array {
      if (points === latticePoints(cell, degree) && axes.length === 0) return coefficients(component).slice();
      return tableProduct(lagrangeBasis(cell, degree).tabulate(points, axes), coefficients(component), element.size);
    },
  };
  return element;
}

/** Makes exact the zeros that keep a basis function off the sides where it has no degree of freedom. */
function withoutRounding(table: Float64Array, size: number): Float64Array {
  const largest = new Float64Array(size);
  for (const [at, value] of table.entries()) largest[at % size] = Math.max(largest[at % size], Math.abs(value));
  return table.map((value, at) => (Math.abs(value) < ROUNDING.value * largest[at % size] ? 0 : value));
}

/**
 * The element whose basis lies in a span and is dual to the functionals. A span of orthogonal polynomials keeps the
 * matrix that is inverted here well conditioned.
 */
export function elementFromSpan(definition: ElementDefinition, span: readonly ReferenceFunction[]): Element {
  const size = span.length;
  const tabulateSpan = (points: readonly Vector[], component: number): Float64Array =>
    Float64Array.from(points.flatMap((point) => span.map((evaluate) => evaluate(point)[component])));
  const combinations = memoPerObject((functionals: readonly Functional[]): Float64Array => {
    const inverse = invertDense(dualMatrix(functionals, size, tabulateSpan));
    return Float64Array.from(inverse.flatMap((row) => [...row]));
  });
  const element = elementFromBasis(definition, (component, functionals) => {
    const spanValues = tabulateSpan(latticePoints(definition.cell, definition.degree), component);
    return withoutRounding(tableProduct(spanValues, combinations(functionals), size), size);
  });
  if (element.size !== size) throw new Error(`A span of ${size} functions cannot have ${element.size} functionals.`);
  return element;
}

/** The same functions and degrees of freedom, none of which is shared between cells. */
export const brokenElement = memoPerObject((element: Element): Element => {
  const { cell, size } = element;
  const broken: Partial<Element> = {
    sobolevSpace: "L2",
    isBroken: true,
    entityDofs: numberEntityDofs(cell, ({ type }) => (type === cell ? size : 0)),
    transformation: (entity) => (entity.type === cell ? closureDofs(element, entity) : { locals: [] }),
  };
  return { ...element, ...broken };
});
