// What can be added to a picture with one click.
import type { Valued } from "../core/field/space.ts";
import { isDeformed, isSliced } from "../core/scene/options/conditions.ts";
import { OPTIONS } from "../core/scene/options.ts";
import type { Picture } from "../core/scene/picture.ts";
import type { View } from "../core/scene/view.ts";
import { BASIS_ITEM } from "../session/basis-facts.ts";
import type { Item } from "../session/item.ts";
import { addLayer, setLayerOptions } from "./layers.ts";

/** Of a file with more fields, only so many are offered. Any other can be chosen in a layer's options. */
const MAX_OFFERED_FIELDS = 24;
const DISPLACEMENT_NAMES = /disp|depl|deform|mode/i;
const VELOCITY_NAMES = /vel|speed|flow|flux/i;
const PRESSURE_NAMES = /^p_?h?(\.|$)|pressure/i;
const STRESS_NAMES = /stress|strain|sigma|mises/i;

export interface Pairing {
  readonly label: string;
  /** Whether it is one of the few that get a button. */
  readonly isCommon: boolean;
  add(): void;
}

interface OfferedField {
  readonly name: string;
  readonly valued: Valued | undefined;
  /** The options that make a layer draw it. */
  readonly choice: Partial<View>;
}

/** The options that make a further layer draw an item, or one of its marks. */
export function choiceOf(item: Item, shown: Item, items: readonly Item[], mark?: string): Partial<View> {
  // The empty mark of a file's only field goes without saying.
  if (item.id === shown.id && !mark && item.marks.length <= 1) return {};
  if (item.id === shown.id || (item.isResult && shown.isResult && mark)) return { mark };
  const isUnique = items.every((other) => other === item || other.name !== item.name);
  const ofFile = isUnique ? item.name : item.id.replace(/^file:/, "");
  return { file: item.isResult ? (mark ?? item.marks[0] ?? item.name) : ofFile, ...(mark && { mark }) };
}

/** The item's own fields, those of the problem's other results, and files that hold one field. */
function offeredFields(shown: Item, items: readonly Item[]): OfferedField[] {
  const isRelated = (other: Item): boolean => (other.isResult ? shown.isResult : other.fields.length === 1);
  const related = items.filter(
    (other) => other !== shown && other.id !== BASIS_ITEM && other.missing.length === 0 && isRelated(other),
  );
  const fields = [shown, ...related].flatMap((item) =>
    item.fields.map(({ mark, valued }) => ({
      name: item === shown || item.isResult ? mark || item.name : item.name,
      valued,
      choice: choiceOf(item, shown, items, mark),
    })),
  );
  return fields.slice(0, MAX_OFFERED_FIELDS);
}

/** The ways to draw a field over or inside the first layer, the most usual first. */
function waysToDraw({ valued }: OfferedField, { subject, view, plot }: Picture): Record<string, Partial<View>> {
  if (plot) return { Curve: {} };
  const isSolid = subject.mapDimension === 3;
  const plain = { colourMap: "bw", fill: false } as const;
  if (subject.mapDimension < 2) return valued === "vector" ? { Arrows: { velocity: true, fill: false } } : {};
  if (valued === "vector") {
    const streamlines = isSolid ? { streamlines: true, tubes: true } : { streamlines: true, ...plain };
    const texture = { lic: true, fill: false };
    return {
      ...(subject.mapDimension === subject.dimension && { Streamlines: streamlines }),
      Arrows: { velocity: true, ...plain },
      ...((!isSolid || view.cut) && { "Moving texture": texture }),
    };
  }
  if (valued !== "scalar") return { "Principal axes": { glyphs: true, ...plain } };
  if (!isSolid) return { Isolines: plain };
  return {
    Isosurface: { iso: true },
    ...(!isSliced(view) && { Slices: { cut: true, slices: true } }),
    Isolines: plain,
  };
}

/** The vectors that are likely a displacement and a flow. Where a name does not tell, the fields beside it may. */
function likelyUses(
  vectors: readonly OfferedField[],
  fields: readonly OfferedField[],
): { moving?: OfferedField; flowing?: OfferedField } {
  const named = (among: readonly OfferedField[], names: RegExp): OfferedField | undefined =>
    among.find(({ name }) => names.test(name));
  const hasPressure = named(fields, PRESSURE_NAMES) !== undefined;
  const hasStress = named(fields, STRESS_NAMES) !== undefined;
  const unclear = vectors.find(({ name }) => !DISPLACEMENT_NAMES.test(name) && !VELOCITY_NAMES.test(name));
  return {
    moving: named(vectors, DISPLACEMENT_NAMES) ?? (hasPressure && !hasStress ? undefined : unclear),
    flowing: named(vectors, VELOCITY_NAMES) ?? (hasStress && !hasPressure ? undefined : unclear),
  };
}

export function pairingsFor(picture: Picture, items: readonly Item[]): Pairing[] {
  const { subject, view, layers } = picture;
  const shown = items.find(({ id }) => id === subject.item);
  if (!shown || shown.id === BASIS_ITEM || subject.ordinate) return [];
  const fields = offeredFields(shown, items);
  const isDrawn = ({ choice }: OfferedField): boolean =>
    layers.some((layer) =>
      choice.file
        ? layer.subject.files[0] === choice.file
        : layer.view.mark === (choice.mark ?? "") && !layer.view.formula,
    );
  const vectors = fields.filter(
    (field) => field.valued === "vector" && !isDrawn(field) && field.name !== view.deformBy,
  );
  const canDeform = !isDeformed(view) && OPTIONS.deformBy.applies(subject, view);
  const { moving, flowing } = likelyUses(vectors, fields);
  const deformations = (canDeform ? subject.displacements : []).map((name) => ({
    label: `Deform by ${name}`,
    isCommon: name === moving?.name && layers.length === 1,
    add: () => setLayerOptions(0, { deformBy: name }),
  }));
  const overlays = fields.flatMap((field) =>
    Object.entries(waysToDraw(field, picture)).map(([way, options], rank) => ({
      label: `${way} of ${field.name}`,
      isCommon: field === flowing && rank === 0 && layers.length === 1 && !isDeformed(view),
      add: () => addLayer({ ...field.choice, ...options }),
    })),
  );
  const others = items.filter(
    (item) => item !== shown && item.kind && item.id !== BASIS_ITEM && item.missing.length === 0,
  );
  const files = others.map((item) => ({
    label: item.name,
    isCommon: false,
    add: () => addLayer(choiceOf(item, shown, items)),
  }));
  return [
    ...deformations,
    ...overlays,
    ...files,
    { label: "Another layer of the same", isCommon: false, add: () => addLayer({}) },
  ];
}
