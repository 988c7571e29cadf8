// Results as plain data, to be sent to another thread or serialized, with each mesh included only once.
import type { LagrangeField } from "../../core/field/field.ts";
import { type LagrangeSpace, lagrangeSpace } from "../../core/field/space.ts";
import type { Frame, Shown } from "../../core/language/host.ts";
import type { Mesh } from "../../core/mesh/mesh.ts";
import type { View } from "../../core/scene/view.ts";

/** A mesh's number, and its data unless the unpacker still has them. */
export interface PackedMesh {
  readonly number: number;
  readonly data?: Mesh;
}

export interface PackedField {
  readonly name: string;
  readonly values: Float64Array;
  readonly space: Omit<LagrangeSpace, "mesh">;
  readonly mesh: PackedMesh;
}

export interface PackedFrame {
  readonly parameter: string;
  readonly value: number;
  readonly fields: readonly PackedField[];
}

/** What a `show` statement shows. */
export type PackedShown = { readonly name: string; readonly view: Partial<View> } & (
  | { readonly field: PackedField }
  | { readonly mesh: PackedMesh }
  | { readonly frames: readonly PackedFrame[] }
);

/** Both ends keep the meshes of this run and of the one before, so they always agree on which those are. */
class RecentMeshes<Key, Value> {
  private previous = new Map<Key, Value>();
  private current = new Map<Key, Value>();

  beginRun(): void {
    if (this.current.size > 0) [this.previous, this.current] = [this.current, new Map()];
  }

  use(key: Key, fresh: Value): Value {
    const value = this.current.get(key) ?? this.previous.get(key) ?? fresh;
    this.current.set(key, value);
    return value;
  }
}

/** Packs each mesh once, so that the unpacker returns the same object again, and its cached geometry stays valid. */
export class Packer extends RecentMeshes<Mesh, number> {
  private count = 0;

  mesh(mesh: Mesh): PackedMesh {
    const number = this.use(mesh, this.count + 1);
    if (number <= this.count) return { number };
    this.count = number;
    return { number, data: mesh };
  }

  field({ name, values, space: { mesh, ...space } }: LagrangeField): PackedField {
    // A view of a larger buffer would take the whole buffer with it.
    return {
      name,
      space,
      mesh: this.mesh(mesh),
      values: values.byteLength < values.buffer.byteLength ? values.slice() : values,
    };
  }

  frame({ parameter, value, fields }: Frame): PackedFrame {
    return { parameter, value, fields: fields.map((field) => this.field(field)) };
  }

  shown({ name, view, subject }: Shown): PackedShown {
    if ("values" in subject) return { name, view, field: this.field(subject) };
    if ("cells" in subject) return { name, view, mesh: this.mesh(subject) };
    return { name, view, frames: subject.frames.map((frame) => this.frame(frame)) };
  }
}

export class Unpacker extends RecentMeshes<number, Mesh | undefined> {
  mesh({ number, data }: PackedMesh): Mesh {
    return this.use(number, data) as Mesh;
  }

  field({ name, values, space, mesh }: PackedField): LagrangeField {
    return { name, values, space: lagrangeSpace(this.mesh(mesh), space, space.valued) };
  }
}
