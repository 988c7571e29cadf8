import { GrowingArray, indices } from "../../base/arrays.ts";
import { counted, quote } from "../../base/wording.ts";
import type { DataArray } from "../dataset/dataset.ts";
import type { ElementShape } from "../dataset/shapes.ts";
import { checkCount, MAX_COMPONENTS, MAX_ENTITIES } from "../limits.ts";
import type { GmshInput } from "./input.ts";
import type { MeshSections } from "./mesh-sections.ts";
import type { Scheme } from "./schemes.ts";

export const VIEW_SECTIONS: Readonly<Record<string, DataArray["location"]>> = {
  $NodeData: "point",
  $ElementData: "cell",
  $ElementNodeData: "cellNode",
};

/** One section of data: a view at one step, on all of the mesh or on a part. */
export interface ViewPart extends Omit<DataArray, "stride"> {
  readonly step: number;
  readonly time: number;
  /** The node or element of each row of `values`. */
  readonly places: Int32Array;
}

function valuesOn({ size, subcells }: ElementShape, bases: Scheme | undefined): number {
  return (subcells.length === 1 && bases?.get(subcells[0].type)?.size) || size;
}

function readTags<Tag>(input: GmshInput, kind: string, read: () => Tag): Tag[] {
  const { scanner } = input;
  return indices(scanner.checkCount(scanner.natural(`the number of ${kind} tags`), "tag")).map(read);
}

export function readViewPart(
  input: GmshInput,
  section: string,
  mesh: MeshSections,
  schemes: ReadonlyMap<string, Scheme>,
): ViewPart {
  const { scanner } = input;
  const location = VIEW_SECTIONS[section];
  const [name = "", scheme = ""] = readTags(input, "string", () => input.name());
  const bases = location === "cellNode" ? schemes.get(scheme) : undefined;
  const [time = 0] = readTags(input, "real", () => scanner.number("a time"));
  const [step, components, count] = readTags(input, "integer", () => scanner.integer("a whole number"));
  if (!(components >= 1 && components <= MAX_COMPONENTS && count >= 0)) {
    scanner.fail(`The view ${quote(name)} needs a step, from 1 to ${MAX_COMPONENTS} components, and a count.`);
  }
  input.beginData();
  const [noun, tags] = location === "point" ? ["node", mesh.nodeTags] : ["element", mesh.elementTags];
  const places = new Int32Array(scanner.checkCount(count, noun, components));
  const values = new GrowingArray<Float64Array>(Float64Array, count * components);
  for (let row = 0; row < count; row++) {
    const tag = input.int(`the tag of a ${noun}`);
    places[row] = tags.get(tag);
    if (places[row] < 0) {
      const advice = mesh.shapes.length === 0 ? " This file holds data but no mesh: save the view with its mesh." : "";
      scanner.fail(`The view ${quote(name)} has a value for ${noun} ${tag}, which does not exist.${advice}`);
    }
    const nodes = location === "cellNode" ? input.int("the number of nodes") : 1;
    const expected = location === "cellNode" ? valuesOn(mesh.shapes[places[row]], bases) : 1;
    if (nodes !== expected) {
      scanner.fail(
        `The view ${quote(name)} has ${counted(nodes, "value")} on element ${tag}, which needs ${expected}.`,
      );
    }
    for (let left = nodes * components; left > 0; left--) values.push(input.double("a number (a value)"));
  }
  return { name, location, components, bases, step, time, places, values: values.finish() };
}

/** A view at one step, from all its parts. It is NaN where they have no value. */
export function arrayOfParts(view: ViewPart, parts: readonly ViewPart[], mesh: MeshSections): DataArray {
  const { name, location, components, bases } = view;
  const isNodal = location === "cellNode";
  const stride = isNodal ? Math.max(...mesh.elements.blocks.map(({ shape }) => valuesOn(shape, bases))) : undefined;
  const width = components * (stride ?? 1);
  const rows = location === "point" ? mesh.points.length / 3 : mesh.shapes.length;
  checkCount(rows * width, "value", 9 * MAX_ENTITIES);
  const values = new Float64Array(rows * width).fill(Number.NaN);
  for (const part of parts) {
    let from = 0;
    for (const place of part.places) {
      const length = isNodal ? components * valuesOn(mesh.shapes[place], bases) : components;
      for (let at = 0; at < length; at++) values[place * width + at] = part.values[from++];
    }
  }
  return { name, location, components, values, stride, bases };
}
