import { type Extremes, extremesOf } from "../../analysis/extremes.ts";
import { quantityAt } from "../../analysis/quantity.ts";
import {
  addScaled,
  between,
  dot,
  dualBasis,
  ORIGIN,
  scale as scaled,
  subtract,
  type Vector,
  vectorOf,
} from "../../base/vector.ts";
import { CELLS, contains, embed, embeddingOf } from "../../element/cell.ts";
import { latticePoints, partNodes } from "../../element/lattice.ts";
import { evaluateInCell } from "../../field/field.ts";
import { valueAtFraction } from "../../figure/axis-scale.ts";
import { formatWithin } from "../../figure/ticks.ts";
import { CellMap } from "../../mesh/geometry.ts";
import { type CellPoint, locate, locateAmong } from "../../mesh/locate.ts";
import { geometryNodes, nodesOf } from "../../mesh/numbering.ts";
import { Walker } from "../../mesh/walk.ts";
import { formatLevel, levelFractions } from "../colour-scale.ts";
import { attachmentOf } from "../geometry/patches.ts";
import { evenSeeds, type Seed, SpatialHash } from "../geometry/seeds.ts";
import { faceNormal } from "../geometry/surface.ts";
import { type Label, probeName, toScene } from "../picture.ts";
import type { DrawnField, LayerBuilder, PaintContext } from "./layer-builder.ts";

const MAX_NUMBERS = 1500;
/** A cell smaller than this has no room for numbers. */
const MIN_NUMBERED_PIXELS = 18;
const LEVEL_LABEL_GAP_PIXELS = 48;
const SAME_LEVEL_GAP_PIXELS = 420;

/** Where a point of the mesh is drawn, after any deformation and elevation, and how much of that swings. */
export function placeOf(
  { mesh, view, placement, warp }: PaintContext,
  cellPoint: CellPoint,
  drawn?: DrawnField,
): Required<Pick<Label, "position" | "moved">> {
  const atRest = toScene(placement, new CellMap(mesh).select(cellPoint.cell).position(cellPoint.reference));
  const displacement = warp && evaluateInCell({ name: "", space: warp.space, values: warp.values }, cellPoint, [], 3);
  const moved = scaled(vectorOf(displacement ?? []), placement.warpFactor);
  const { height } = placement;
  if (!height || !drawn || !view.elevation) return { position: addScaled(atRest, moved, 1), moved };
  const raised = addScaled(moved, [0, 0, quantityAt(drawn.quantity, cellPoint)], height.factor);
  return { position: addScaled(addScaled(atRest, raised, 1), [0, 0, height.base], -height.factor), moved: raised };
}

/** The same on the first face of a wedge, where labels go. */
function labelPlace(
  { context }: LayerBuilder,
  cellPoint: CellPoint,
  drawn?: DrawnField,
): Pick<Label, "position" | "moved"> {
  const { position, moved } = placeOf(context, cellPoint, drawn);
  const section = context.placement.revolution?.sections[0];
  if (!section) return { position, moved };
  return { position: embed(section, position), moved: embed({ origin: ORIGIN, axes: section.axes }, moved) };
}

/** The numbers of the nodes and cells that can be seen. */
export function addNumbers(builder: LayerBuilder, drawn?: DrawnField): void {
  const { mesh, view, detail, placement, plane, selection } = builder.context;
  if (!view.nodeNumbers && !view.cellNumbers) return;
  const map = new CellMap(mesh);
  const labels = new Map<string, Label & { facing?: Vector[] }>();
  let isCrowded = false;
  for (const patches of selection.surface()) {
    for (let patch = 0; patch < patches.cells.length && labels.size <= MAX_NUMBERS; patch++) {
      const face = attachmentOf(patches, patch);
      const { cell, part } = face;
      if (!detail.isInView(map.select(cell).node(0), map.extent())) continue;
      if (map.extent() < MIN_NUMBERED_PIXELS * detail.pixel) {
        isCrowded = true;
        continue;
      }
      const note = (kind: "node" | "cell", key: string, number: number, reference: Vector): void => {
        if (plane && dot(subtract(map.position(reference), plane.origin), plane.normal) > 1e-9 * placement.size) return;
        const label = labels.get(key) ?? {
          kind,
          text: String(number),
          ...labelPlace(builder, { cell, reference }, drawn),
        };
        if (mesh.mapDimension === 3 && view.fill)
          label.facing = [...(label.facing ?? []), faceNormal(map, face, reference)];
        labels.set(key, label);
      };
      if (view.cellNumbers)
        note("cell", `${patches.type} ${patch}`, cell, embed(embeddingOf(map.type, part), CELLS[part.type].centre));
      const nodes = nodesOf(geometryNodes(mesh), cell);
      for (const local of view.nodeNumbers ? partNodes(map.type, mesh.order, part) : []) {
        note("node", String(nodes[local]), nodes[local], latticePoints(map.type, mesh.order)[local]);
      }
    }
  }
  if (labels.size <= MAX_NUMBERS) builder.labels.push(...labels.values());
  if (isCrowded || labels.size > MAX_NUMBERS) builder.notes.push("Zoom in to see the numbers");
}

function gradientAt({ quantity }: DrawnField, map: CellMap, { cell, reference }: CellPoint): Vector {
  const axes = dualBasis(map.select(cell).jacobian(reference));
  const slopes = axes.map((_, axis) => {
    const at = (step: number): number =>
      quantityAt(quantity, { cell, reference: vectorOf(reference.with(axis, reference[axis] + step)) });
    return (at(1e-4) - at(-1e-4)) / 2e-4;
  });
  return embed({ origin: ORIGIN, axes }, vectorOf(slopes));
}

/** Newton's method from a seed to the nearest point of an isoline. */
function projectOnIsoline(
  drawn: DrawnField,
  seed: Seed,
  level: number,
  reach: number,
): (Seed & { gradient: Vector }) | undefined {
  const { mesh } = drawn.quantity.space;
  const map = new CellMap(mesh);
  const walker = new Walker(mesh);
  let cellPoint: CellPoint = seed;
  for (let iteration = 0; iteration < 6; iteration++) {
    const gradient = gradientAt(drawn, map, cellPoint);
    const step = between(ORIGIN, gradient, (level - quantityAt(drawn.quantity, cellPoint)) / dot(gradient, gradient));
    if (!(dot(step, step) < reach ** 2)) return undefined;
    if (dot(step, step) < (reach / 200) ** 2)
      return { ...cellPoint, gradient, position: map.position(cellPoint.reference) };
    const arrival = walker.walk(cellPoint.cell, cellPoint.reference, step);
    if (arrival.blocked || !contains(map.select(arrival.cell).type, arrival.reference, 1e-9)) return undefined;
    cellPoint = arrival;
  }
  return undefined;
}

/** Labels go first where isolines are far apart, and keep their distance from each other. */
function levelLabels(builder: LayerBuilder, drawn: DrawnField): Label[] {
  const { mesh, detail, selection } = builder.context;
  const { scale, quantity } = drawn;
  const fractions = levelFractions(scale.levels);
  const levels = fractions.map((fraction) => valueAtFraction(scale, fraction));
  const spacing = 24 * detail.pixel;
  const isWellInside = ({ position }: Seed): boolean =>
    [0, 1].every((axis) =>
      [-1, 1].every((sign) => locate(mesh, vectorOf(position.with(axis, position[axis] + 0.7 * sign * spacing)))),
    );
  const candidates = evenSeeds(mesh, detail, spacing, undefined).flatMap((seed) => {
    const value = quantityAt(quantity, seed);
    const index = levels.reduce(
      (best, level, at) => (Math.abs(level - value) < Math.abs(levels[best] - value) ? at : best),
      0,
    );
    const projected = projectOnIsoline(drawn, seed, levels[index], spacing);
    return projected && selection.kept?.[projected.cell] !== 0 ? [{ ...projected, index }] : [];
  });
  const all = new SpatialHash(LEVEL_LABEL_GAP_PIXELS * detail.pixel);
  const sameLevel = levels.map(() => new SpatialHash(SAME_LEVEL_GAP_PIXELS * detail.pixel));
  const labels: Label[] = [];
  for (const projected of candidates.sort((a, b) => dot(a.gradient, a.gradient) - dot(b.gradient, b.gradient))) {
    const { position, gradient, index } = projected;
    if (all.hasNear(position) || sameLevel[index].hasNear(position) || !isWellInside(projected)) continue;
    all.add(position);
    sameLevel[index].add(position);
    labels.push({
      kind: "level",
      text: formatLevel(scale, fractions[index], 3),
      ...labelPlace(builder, projected),
      along: [-gradient[1], gradient[0], 0],
    });
  }
  return labels;
}

/** A part of a layer that has values. */
interface ValuedPart {
  readonly builder: LayerBuilder;
  readonly drawn: DrawnField;
}

function addValueLabel(
  { builder, drawn }: ValuedPart,
  kind: Label["kind"],
  name: string,
  cellPoint: CellPoint | undefined,
): void {
  if (!cellPoint) return;
  const { quantity, scale } = drawn;
  const text = `${name} ${formatWithin(quantityAt(quantity, cellPoint), scale.low, scale.high, 4)}`;
  builder.labels.push({ kind, text, ...labelPlace(builder, cellPoint, drawn) });
}

function addExtremum(part: ValuedPart, name: "min" | "max", cellPoint: CellPoint | undefined): void {
  const { context, notes } = part.builder;
  if (cellPoint && context.selection.kept?.[cellPoint.cell] === 0) notes.push(`The ${name}imum is in a hidden cell`);
  else addValueLabel(part, "extremum", name, cellPoint);
}

/** The labels of isolines on the first part, and the extremes and probes wherever they are. Probes repeat any `name`. */
export function addFieldLabels(parts: readonly ValuedPart[], probes: readonly Vector[], name: string): void {
  const [{ builder, drawn }] = parts;
  const { view, cache, detail, placement, selection, warp } = builder.context;
  if (view.isoLabels && levelFractions(drawn.scale.levels).length > 0) {
    const key = [
      "levels",
      drawn.quantity,
      detail.key,
      JSON.stringify(drawn.scale),
      selection,
      warp,
      placement.warpFactor,
    ];
    builder.labels.push(...cache.getOrBuild(key, () => levelLabels(builder, drawn)));
  }
  if (view.extrema) {
    const extremes = (part: ValuedPart): Extremes => extremesOf(part.drawn.quantity);
    const lowest = parts.reduce((best, part) => (extremes(part).min < extremes(best).min ? part : best));
    const highest = parts.reduce((best, part) => (extremes(part).max > extremes(best).max ? part : best));
    addExtremum(lowest, "min", extremes(lowest).atMin);
    addExtremum(highest, "max", extremes(highest).atMax);
  }
  const meshes = parts.map((part) => part.builder.context.mesh);
  for (const [index, probe] of probes.entries()) {
    const found = locateAmong(meshes, probe);
    if (found) addValueLabel(parts[found.index], "probe", `${probeName(index)}:${name && ` ${name} =`}`, found);
  }
}
