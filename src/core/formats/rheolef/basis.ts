import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/wording.ts";
import { checkDegree } from "../../element/approximation.ts";
import type { FamilyName } from "../../element/families.ts";

/** One of Rheolef's scalar bases, or a Raviart-Thomas one. */
export interface Basis {
  /** As the file has it, such as `P2` or `P5[warburton]`. */
  readonly name: string;
  /** Rheolef's `bubble` has only the bubbles of that family. */
  readonly family: FamilyName;
  readonly degree: number;
  readonly continuous: boolean;
}

/** Options that name Rheolef's internal basis or its default nodes, and change no value. */
const HARMLESS_OPTIONS = ["monomial", "dubiner", "bernstein", "equispaced"];

function unsupported(name: string, advice: string): InputError {
  return new InputError(`The approximation ${quote(name)} is not supported. ${advice}`);
}

function familyOf(letters: string, degree: number, options: readonly string[]): FamilyName {
  if (letters === "RT") return "raviart-thomas";
  // Below degree 2, all the scalar bases are the same.
  if (degree < 2) return "lagrange";
  if (letters === "B") return "bernstein";
  return options.includes("warburton") ? "warburton" : "lagrange";
}

export function parseBasis(name: string): Basis {
  if (name === "bubble") return { name, family: "bubble", degree: 0, continuous: false };
  const [, letters, digits, broken, optionList = ""] = /^(P|B|RT)(\d+)(d?)(?:\[(.*)\])?$/.exec(name) ?? [];
  if (!letters) throw unsupported(name, "The bases are Pk, Pkd, Bk, Bkd, RTkd and bubble.");
  const degree = Number(digits);
  const options = optionList.split(",").filter((option) => option !== "" && !HARMLESS_OPTIONS.includes(option));
  const family = familyOf(letters, degree, options);
  checkDegree({ family, degree }, name);
  const unknown = options.find((option) => option !== "warburton" || (letters === "RT" && degree > 0));
  if (unknown) throw unsupported(name, `Save the field without the option ${quote(unknown)}.`);
  if (letters === "RT" && !broken) throw unsupported(name, `Save the field in RT${degree}d.`);
  return { name, family, degree, continuous: degree > 0 && !broken };
}
