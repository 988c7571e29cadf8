import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/wording.ts";
import type { Valued } from "../../field/space.ts";
import { type Basis, parseBasis } from "./basis.ts";

/** A space as a file describes it, before its mesh is at hand. */
export interface StoredFactor {
  readonly meshName: string;
  /** For `square[top]`, a field on a domain. */
  readonly domain?: string;
  readonly basis: Basis;
  readonly valued: Valued;
}

const WRAPPER = /^(vector|tensor|unsymmetric_tensor)(?:\[[^\]]*\])?\((.*)\)$/;

/** A basis such as `P2` or `vector[d=2](P2)`, on a mesh such as `square` or `square[top]`. */
export function parseFactor(name: string, mesh: string): StoredFactor {
  const [, valued = "scalar", scalarBasis = name] = WRAPPER.exec(name) ?? [];
  const [, meshName = mesh, domain] = /^([^[]+)\[(.+)\]$/.exec(mesh) ?? [];
  const basis = parseBasis(scalarBasis);
  if (basis.family !== "raviart-thomas") return { meshName, domain, basis, valued: valued as Valued };
  if (valued !== "scalar") throw new InputError(`The approximation ${quote(name)} is not supported.`);
  return { meshName, domain, basis, valued: "vector" };
}

function parseTerm(term: string): StoredFactor {
  const versionThree = /^([^{]+)\{(.+)\}$/.exec(term);
  if (versionThree) return parseFactor(versionThree[1], versionThree[2]);
  const [, wrapper, inner = term] = WRAPPER.exec(term) ?? [];
  const versionTwo = /^([^(]+)\((.+)\)$/.exec(inner);
  if (!versionTwo) throw new InputError(`The space ${quote(term)} is not understood. Expected one like "P1{square}".`);
  return parseFactor(wrapper ? `${wrapper}(${versionTwo[1]})` : versionTwo[1], versionTwo[2]);
}

/** The factors of `vector(P2(square))*P1(square)` or `vector[d=2](P2){square}*P1{square}`. */
export function parseProductSpace(text: string): StoredFactor[] {
  return text.split("*").map((term) => parseTerm(term.trim()));
}
