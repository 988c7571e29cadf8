import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/wording.ts";
import { HIGHEST_DEGREE } from "../../element/lagrange.ts";
import { HIGHEST_FLUX_DEGREE } from "../../element/raviart-thomas.ts";

/** One of Rheolef's scalar bases, or a Raviart-Thomas one. */
export interface Basis {
  /** As the file has it, such as `P2` or `P5[warburton]`. */
  readonly name: string;
  readonly kind: "lagrange" | "warburton" | "bernstein" | "bubble" | "raviart-thomas";
  readonly degree: number;
  readonly continuous: boolean;
}

/** Options that name Rheolef's internal basis or its default nodes, and change no value. */
const HARMLESS_OPTIONS = ["monomial", "dubiner", "bernstein", "equispaced"];

function unsupported(name: string, advice: string): InputError {
  return new InputError(`The approximation ${quote(name)} is not supported. ${advice}`);
}

export function parseBasis(name: string): Basis {
  if (name === "bubble") return { name, kind: "bubble", degree: 0, continuous: false };
  const [, family, digits, broken, optionList = ""] = /^(P|B|RT)(\d+)(d?)(?:\[(.*)\])?$/.exec(name) ?? [];
  if (!family) throw unsupported(name, "The bases are Pk, Pkd, Bk, Bkd, RTkd and bubble.");
  const degree = Number(digits);
  const limit = family === "RT" ? HIGHEST_FLUX_DEGREE : HIGHEST_DEGREE;
  if (degree > limit) throw new InputError(`The degree of ${quote(name)} is too high: the limit is ${limit}.`);
  const options = optionList.split(",").filter((option) => option !== "" && !HARMLESS_OPTIONS.includes(option));
  const hasMovedNodes = family === "P" && options.includes("warburton");
  const unknown = options.find((option) => option !== "warburton" || (family === "RT" && degree > 0));
  if (unknown) throw unsupported(name, `Save the field without the option ${quote(unknown)}.`);
  if (family === "RT" && !broken) throw unsupported(name, `Save the field in RT${degree}d.`);
  const others = family === "B" ? "bernstein" : hasMovedNodes ? "warburton" : "lagrange";
  return { name, kind: family === "RT" ? "raviart-thomas" : others, degree, continuous: degree > 0 && !broken };
}
