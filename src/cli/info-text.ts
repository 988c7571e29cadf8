import { counted, formatCount } from "../core/base/wording.ts";
import { CELL_TYPES, CELLS, type CellType } from "../core/element/cell.ts";
import { columns } from "./command.ts";

/** The keys of these three are public: `weakform info --json` prints them. */
export interface MeshInfo {
  readonly kind: "mesh";
  readonly dimension: number;
  readonly mapDimension: number;
  readonly order: number;
  readonly coordinates: string;
  readonly vertices: number;
  readonly nodes: number;
  readonly elements: Partial<Record<CellType, number>>;
  readonly measure: number;
  readonly domains: Record<string, { dimension: number; size: number; measure: number }>;
}

export interface FieldInfo {
  readonly kind: "field";
  readonly marks: readonly string[];
  readonly approx: string;
  readonly valued: string;
  readonly dofs: number;
  readonly l2: number;
  readonly min?: number;
  readonly max?: number;
  readonly h1?: number;
  readonly at: readonly (number | number[])[];
  readonly mesh: MeshInfo;
}

interface BranchInfo {
  readonly kind: "branch";
  readonly parameter: string;
  readonly values: readonly number[];
  readonly marks: readonly string[];
  readonly field: FieldInfo;
}

export type Info = MeshInfo | FieldInfo | BranchInfo;

export function rounded(value: number): string {
  return String(Number(value.toPrecision(10)));
}

function section(title: string, rows: readonly (readonly string[] | false)[]): string {
  return `${title}\n${columns(
    rows.filter((row) => row !== false),
    "  ",
  )}`;
}

function meshText(info: MeshInfo): string {
  const cells = CELL_TYPES.flatMap((type) => {
    const count = info.elements[type];
    return count ? [counted(count, type, CELLS[type].plural)] : [];
  });
  const embedded = info.mapDimension < info.dimension ? `, with cells of dimension ${info.mapDimension}` : "";
  const mesh = section("Mesh", [
    ["dimension", `${info.dimension}${embedded}`],
    ["coordinates", info.coordinates],
    ["cells", cells.join(", ")],
    ["vertices", formatCount(info.vertices)],
    info.order > 1 && ["curved", `order ${info.order}, ${counted(info.nodes, "node")}`],
    ["measure", rounded(info.measure)],
  ]);
  const domains = Object.entries(info.domains).map(([name, domain]) => [
    name,
    `dimension ${domain.dimension}`,
    counted(domain.size, "element"),
    `measure ${rounded(domain.measure)}`,
  ]);
  return domains.length > 0 ? mesh + section("Domains", domains) : mesh;
}

function fieldText(info: FieldInfo, points: readonly string[]): string {
  const optional = (label: string, value: number | undefined): string[] | false =>
    value !== undefined && [label, rounded(value)];
  const field = section("Field", [
    info.marks.length > 0 && ["marks", info.marks.join(", ")],
    ["space", `${info.approx}, ${info.valued}, ${counted(info.dofs, "value")}`],
    optional("minimum", info.min),
    optional("maximum", info.max),
    optional("L2 norm", info.l2),
    optional("H1 seminorm", info.h1),
    ...info.at.map((value, index) => [`at ${points[index]}`, [value].flat().map(rounded).join("  ")]),
  ]);
  return field + meshText(info.mesh);
}

export function infoText(info: Info, points: readonly string[]): string {
  if (info.kind === "mesh") return meshText(info);
  if (info.kind === "field") return fieldText(info, points);
  const { parameter, values } = info;
  const branch = section("Branch", [
    ["frames", formatCount(values.length)],
    ["parameter", `${parameter}, from ${rounded(values[0])} to ${rounded(values[values.length - 1])}`],
  ]);
  return branch + fieldText(info.field, points);
}
