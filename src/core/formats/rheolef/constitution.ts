import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/wording.ts";
import { type Approximation, parseApproximation, type Valued } from "../../field/space.ts";

/** A space as a file describes it, before its mesh is at hand. */
export interface Factor {
  readonly meshName: string;
  /** For `square[top]`, a field on a domain. */
  readonly domain?: string;
  readonly approximation: Approximation;
  readonly valued: Valued;
}

/** Options that name Rheolef's internal basis and change no value. */
const HARMLESS_OPTIONS = /\[((monomial|dubiner|bernstein|equispaced),?)+\]$/;
const WRAPPER = /^(vector|tensor|unsymmetric_tensor)(?:\[[^\]]*\])?\((.*)\)$/;

/** A basis such as `P2` or `vector[d=2](P2)`, on a mesh such as `square` or `square[top]`. */
export function parseFactor(basis: string, mesh: string): Factor {
  const [, valued = "scalar", scalarBasis = basis] = WRAPPER.exec(basis) ?? [];
  const [, meshName = mesh, domain] = /^([^[]+)\[(.+)\]$/.exec(mesh) ?? [];
  const approximation = parseApproximation(scalarBasis.replace(HARMLESS_OPTIONS, ""));
  return { meshName, domain, approximation, valued: valued as Valued };
}

function parseTerm(term: string): Factor {
  const versionThree = /^([^{]+)\{(.+)\}$/.exec(term);
  if (versionThree) return parseFactor(versionThree[1], versionThree[2]);
  const [, wrapper, inner = term] = WRAPPER.exec(term) ?? [];
  const versionTwo = /^([^(]+)\((.+)\)$/.exec(inner);
  if (!versionTwo) throw new InputError(`The space ${quote(term)} is not understood. Expected one like "P1{square}".`);
  return parseFactor(wrapper ? `${wrapper}(${versionTwo[1]})` : versionTwo[1], versionTwo[2]);
}

/** The factors of `vector(P2(square))*P1(square)` or `vector[d=2](P2){square}*P1{square}`. */
export function parseConstitution(text: string): Factor[] {
  return text.split("*").map((term) => parseTerm(term.trim()));
}
