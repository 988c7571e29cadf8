import { readFileSync } from "node:fs";
import type { Document } from "../../core/formats/document.ts";
import { geoText } from "../../core/formats/rheolef/write.ts";
import { safeFileName } from "../../core/formats/text.ts";
import type { Mesh } from "../../core/mesh/mesh.ts";
import { inform, type ParsedArguments } from "../command.ts";
import { type Disk, kindOf } from "../disk.ts";
import { replaceFile } from "../output.ts";

function holds(path: string, pieces: readonly string[]): boolean {
  return kindOf(path) === "file" && readFileSync(path).equals(Buffer.concat(pieces.map((piece) => Buffer.from(piece))));
}

/** The names by which printed fields refer to their meshes. A mesh that has no `.geo` file yet is saved. */
export class MeshNames {
  private readonly saved = new WeakMap<Mesh, string>();

  constructor(
    private readonly disk: Disk,
    private readonly document: Document,
    private readonly stem: string,
    private readonly parsed: ParsedArguments,
  ) {}

  async of(mesh: Mesh): Promise<string> {
    if (this.document.mesh) return this.save(mesh);
    const [, whole, domain = ""] = /^(.*?)(\[.*\])?$/s.exec(mesh.name) as RegExpExecArray;
    const written = this.disk.namesOfMeshes.get(whole);
    return written === undefined ? this.save(mesh) : written + domain;
  }

  /** In the working folder. Other fields may need a different mesh of the same name, so none is overwritten. */
  async save(mesh: Mesh, ending: string = ""): Promise<string> {
    const known = this.saved.get(mesh);
    if (known) return known;
    const pieces = [...geoText(mesh)];
    const wanted = safeFileName(this.stem + ending);
    let name = wanted;
    for (let count = 2; kindOf(`${name}.geo`) && !holds(`${name}.geo`, pieces); count++) name = `${wanted}-${count}`;
    await replaceFile(`${name}.geo`, pieces);
    inform(this.parsed, `Wrote its mesh to ${name}.geo.`);
    this.saved.set(mesh, name);
    return name;
  }
}
