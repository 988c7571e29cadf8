import { InputError } from "../core/base/errors.ts";
import type { LagrangeField } from "../core/field/field.ts";
import { type Document, fieldOf } from "../core/formats/document.ts";
import { storedForm } from "../core/formats/rheolef/stored-field.ts";
import { countsByType, type Mesh } from "../core/mesh/mesh.ts";
import type * as Public from "./weakform.d.ts";

/** Callers hold plain descriptions, and what is behind them stays private, so that it can change. */
class Handles<Handle extends object, Internal> {
  private readonly internal = new WeakMap<Handle, Internal>();

  wrap(handle: Handle, internal: Internal): Handle {
    this.internal.set(handle, internal);
    return Object.freeze(handle);
  }

  unwrap(handle: Handle): Internal {
    const internal = this.internal.get(handle);
    if (internal) return internal;
    throw new InputError("This is not what the function takes. Give it something from open() or run().");
  }
}

export const meshes = new Handles<Public.Mesh, Mesh>();
export const fields = new Handles<Public.Field, LagrangeField>();
export const documents = new Handles<Public.Data, Document>();

function publicMesh(mesh: Mesh): Public.Mesh {
  const { dimension, mapDimension, order, vertexCount: vertices } = mesh;
  const domains = mesh.domains.map(({ name }) => name);
  return meshes.wrap(
    { kind: "mesh", dimension, mapDimension, order, vertices, elements: countsByType(mesh.cells), domains },
    mesh,
  );
}

export function publicField(field: LagrangeField): Public.Field {
  const { name, basis, valued, values, mesh } = storedForm(field);
  return fields.wrap(
    { kind: "field", name, approx: basis.name, valued, values: values.slice(), mesh: publicMesh(mesh) },
    field,
  );
}

/** `warnings` are those of finding its mesh, which happens here. */
export async function publicData(document: Document, warnings: readonly string[] = []): Promise<Public.Data> {
  const marks = document.kind === "mesh" ? [] : [...document.marks];
  const field = async (mark: string = marks[0], frame: number = 0): Promise<LagrangeField> => {
    if (document.kind === "mesh") throw new InputError("This is a mesh without values.");
    if (document.kind === "field" && frame !== 0)
      throw new InputError(`Frame ${frame} is out of range: this is no branch.`);
    return fieldOf(document, frame, mark);
  };
  const branch = document.kind === "branch" ? document : undefined;
  const data: Public.Data = {
    kind: "data",
    mesh: publicMesh(document.mesh ?? (await field()).space.mesh),
    marks,
    parameter: branch?.parameter,
    values: [...(branch?.values ?? [])],
    warnings: [...warnings, ...(document.warnings ?? [])],
    field: async (mark, frame) => publicField(await field(mark, frame)),
  };
  return documents.wrap(data, document);
}
