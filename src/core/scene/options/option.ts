import type { Choice } from "../../analysis/quantity.ts";
import type { View, ViewSubject } from "../view.ts";

export type Applies = (subject: ViewSubject, view: View) => boolean;

/** A number's slider runs from `low` to `high`; a flag may go beyond, up to `limits`. */
export interface NumberType {
  readonly kind: "number";
  readonly slider?: { readonly low: number; readonly high: number; readonly log?: boolean };
  readonly limits?: readonly [number, number];
  readonly isWhole?: boolean;
}

/** Up to `most` numbers. */
export interface NumbersType {
  readonly kind: "numbers";
  readonly each: NumberType;
  readonly most: number;
  readonly placeholder: string;
}

/** With `fixed`, no other value is accepted. Of the kind "names", any number can be chosen. */
interface ChoiceType {
  readonly kind: "choice" | "names";
  readonly fixed?: readonly string[];
  choices(subject: ViewSubject): readonly Choice[];
}

type OptionType =
  | { readonly kind: "toggle" }
  | NumberType
  | NumbersType
  | ChoiceType
  | { readonly kind: "text"; readonly placeholder: string }
  | { readonly kind: "vector" }
  | { readonly kind: "layers" };

/** In the order of the View panel. */
export const OPTION_GROUPS = [
  "Field",
  "Shape",
  "Cut",
  "Colour",
  "Isolines",
  "Mesh",
  "Threshold",
  "Symmetry",
  "Figure",
] as const;

export interface Option<Value = View[keyof View]> {
  readonly flag: string;
  readonly label: string;
  readonly group: (typeof OPTION_GROUPS)[number];
  readonly type: OptionType;
  readonly default: Value;
  readonly help: string;
  /** Whether it has any effect. */
  readonly applies: Applies;
  /** Whether its control is shown where it applies, if not always. */
  readonly isOffered?: Applies;
  /** Whether it belongs to the whole picture, and not to one layer. */
  readonly isShared?: boolean;
}

export type OptionRows = { readonly [Key in keyof View]?: Option<View[Key]> };

export const NUMBER: NumberType = { kind: "number" };

export function named(names: readonly string[]): Choice[] {
  return names.map((name) => ({ value: name, label: name }));
}

export function namedOrNone(names: readonly string[]): Choice[] {
  return [{ value: "", label: "none" }, ...named(names)];
}

export function toggle(
  group: Option["group"],
  flag: string,
  label: string,
  help: string,
  applies: Applies,
): Option<boolean> {
  return { flag, label, group, type: { kind: "toggle" }, default: false, help, applies };
}

export function shared<Value>(option: Option<Value>): Option<Value> {
  return { ...option, isShared: true };
}
