import { type ColourScale, formatLevel, levelFractions, MAX_SHIFTS } from "../colour-scale.ts";
import { type Patches, wholeCells } from "../geometry/patches.ts";
import { samplesOf } from "../geometry/samples.ts";
import { visiblePatches } from "../geometry/surface.ts";
import { isSliced } from "../options/conditions.ts";
import { cutsOf } from "./body.ts";
import type { LayerBuilder, ScaledQuantity } from "./layer-builder.ts";
import { flatnessOf } from "./plateaus.ts";

/** The share of a surface or a solid that makes a plateau. The saddle of xy gives 1.4 %, and that of xyz 5 %. */
const PLATEAU_SHARE = { surface: 0.04, solid: 0.1 };
/** Moving a level loses no line, so a smaller share is enough to move it: this fraction of a plateau's share. */
const SHARE_TO_MOVE = 1 / 8;
/** The shifts that are tried for a level on a plateau, in units of the step between levels. */
const LEVEL_SHIFTS = [0.25, -0.25, 0.125, -0.125];

/** Tells whether a level lies on a plateau of what is drawn. */
function plateauTest(
  builder: LayerBuilder,
  { quantity, scale }: ScaledQuantity,
  canMove: boolean,
): (fraction: number) => boolean {
  const { mesh, view, cache } = builder.context;
  const flatnessOver = (all: readonly Patches[]): ReturnType<typeof flatnessOf> => {
    const samples = cache.getOrBuild(["samples", ...all], () => samplesOf(all));
    return cache.getOrBuild(["flatness", samples, quantity, scale.low, scale.high, scale.log], () =>
      flatnessOf(quantity, scale, samples),
    );
  };
  const isSolid = mesh.mapDimension === 3;
  const isIsosurface = isSolid && view.iso && !isSliced(view);
  const isCut = isSolid && !isIsosurface;
  // Shrunken cells have no cut, and geometry that is not drawn must not stay in the cache.
  const cuts = isCut && !view.shrink ? cutsOf(builder) : [];
  const inside = isCut
    ? flatnessOf(
        quantity,
        scale,
        cuts.flatMap(({ samples }) => samples),
      )
    : flatnessOver(wholeCells(mesh));
  // A boundary condition makes a face exactly flat. That draws no noise, and must not cost the cut its isoline.
  const outside = flatnessOver(isCut && !isSliced(view) ? visiblePatches(mesh) : []);
  const share = PLATEAU_SHARE[isIsosurface ? "solid" : "surface"];
  const enough = canMove ? SHARE_TO_MOVE * share : share;
  return (fraction: number): boolean => {
    const [within, onFaces] = [inside(fraction), outside(fraction)];
    if (within.near > share && within.exact + within.oscillating > enough) return true;
    return onFaces.near - onFaces.exact > share && onFaces.oscillating > enough;
  };
}

/**
 * The scale with no automatic level on a plateau, where it would outline only noise. A round level is left out, and
 * the picture says so. Any other is moved. A level that the user named stays.
 */
export function scaleOffPlateaus(builder: LayerBuilder, drawn: ScaledQuantity): ColourScale {
  const { mesh, view } = builder.context;
  const { scale, quantity } = drawn;
  const { levels } = scale;
  const isNamed = view.iso ? view.isoValue !== null || view.isoValues.length > 0 : view.negativeIsolines !== null;
  const hasLines = mesh.mapDimension > 1 && quantity.space.degree > 0 && !view.volume && levels.first <= levels.last;
  if (isNamed || !hasLines) return scale;

  const canMove = view.iso || view.isolines !== null;
  const isOnPlateau = plateauTest(builder, drawn, canMove);
  const moves = canMove ? LEVEL_SHIFTS.map((steps) => steps * levels.stepAbove) : [];
  const shifts: { index: number; by: number }[] = [];
  const omitted: string[] = [];
  for (const [at, fraction] of levelFractions(levels).entries()) {
    if (shifts.length === MAX_SHIFTS || !isOnPlateau(fraction)) continue;
    const by = moves.find((move) => !isOnPlateau(fraction + move)) ?? (view.iso ? 0 : Infinity);
    shifts.push({ index: levels.first + at, by });
    if (by === Infinity) omitted.push(formatLevel(scale, fraction, 4));
  }
  if (omitted.length > 0) builder.notes.push(`No isoline at ${omitted.join(", ")}, where the field is flat`);
  return shifts.length > 0 ? { ...scale, levels: { ...levels, shifts } } : scale;
}
