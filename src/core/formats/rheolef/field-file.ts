import { InputError } from "../../base/errors.ts";
import { quote, suggest } from "../../base/wording.ts";
import type { LagrangeField } from "../../field/field.ts";
import type { Valued } from "../../field/space.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { Scanner } from "../bytes/scanner.ts";
import type { FieldDocument, OpenContext } from "../document.ts";
import { bindField, sizeOn } from "./bind.ts";
import { type FieldRecord, readFieldRecord, readMark } from "./field-record.ts";

/** The fields of a file or of one frame, by mark. */
export class MarkedFields {
  private readonly entries = new Map<string, { record: FieldRecord; factor: number }>();

  get marks(): string[] {
    return [...this.entries.keys()];
  }

  get records(): FieldRecord[] {
    return [...new Set([...this.entries.values()].map(({ record }) => record))];
  }

  get meshNames(): string[] {
    return this.records.flatMap(({ factors }) => factors.map(({ meshName }) => meshName));
  }

  /** The factors of a product are numbered after its mark, and so is a mark that comes again. */
  add(mark: string, record: FieldRecord): void {
    for (const factor of record.factors.keys()) {
      const wanted = record.factors.length > 1 ? `${mark}${factor}` : mark;
      let name = wanted;
      for (let again = this.entries.size + 1; this.entries.has(name); again++) name = `${wanted}(${again})`;
      this.entries.set(name, { record, factor });
    }
  }

  valuedOf(mark: string): Valued | undefined {
    const entry = this.entries.get(mark) ?? this.componentEntry(mark);
    return entry?.record.factors[entry.factor].valued;
  }

  async field(mark: string, context: OpenContext): Promise<LagrangeField> {
    const entry = this.entries.get(mark) ?? this.componentEntry(mark);
    if (entry) return bindField(entry.record, entry.factor, mark, context);
    const named = this.marks.filter((known) => known !== "");
    throw new InputError(`No field has the mark ${quote(mark)}.${suggest(mark, named)}`, { file: context.path });
  }

  /** Tells whether a mesh has as many degrees of freedom as the fields on this name need. It keeps no values. */
  fitTest(meshName: string): (mesh: Mesh) => boolean {
    const own = this.records.filter(({ factors }) => factors.every((factor) => factor.meshName === meshName));
    const needs = own.map(({ factors, values }) => ({ factors, size: values.length }));
    return (mesh) => needs.every(({ factors, size }) => sizeOn(mesh, factors) === size);
  }

  /** The components of an `mfield` keep their own marks, `u0` and `u1`, although they are not listed. */
  private componentEntry(mark: string): { record: FieldRecord; factor: number } | undefined {
    const component = this.entries.get(mark.slice(0, -1))?.record.components?.[Number(mark.at(-1))];
    return component && { record: component, factor: 0 };
  }
}

/** Reads any sequence of fields, marks and plain text. */
export async function readFieldFile(bytes: Uint8Array, context: OpenContext): Promise<FieldDocument> {
  const scanner = new Scanner(bytes);
  scanner.hasMarks = true;
  const fields = new MarkedFields();
  while (scanner.peek() >= 0) {
    const mark = readMark(scanner);
    const record = await readFieldRecord(scanner, context.task);
    if (record) fields.add(mark ?? "", record);
    else if (mark === undefined) scanner.skipLine();
  }
  if (fields.marks.length === 0) scanner.failExpecting('"field"');
  return {
    kind: "field",
    marks: fields.marks,
    meshNames: new Set(fields.meshNames),
    warnings: [],
    valuedOf: (mark: string): Valued | undefined => fields.valuedOf(mark),
    fits: (meshName: string, mesh: Mesh): boolean => fields.fitTest(meshName)(mesh),
    field: (mark: string): Promise<LagrangeField> => fields.field(mark, context),
  };
}
