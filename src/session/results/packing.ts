import type { Field } from "../../core/field/field.ts";
import { type Space, spaceOn } from "../../core/field/space.ts";
import type { Mesh } from "../../core/mesh/mesh.ts";

/** A mesh on its way to another worker: its number, and its data unless the other still has them. */
export interface PackedMesh {
  readonly number: number;
  readonly data?: Mesh;
}

export interface PackedField {
  readonly name: string;
  readonly values: Float64Array;
  readonly space: Omit<Space, "mesh">;
  readonly mesh: PackedMesh;
}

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

/** Sends each mesh once, so that the viewer sees the same mesh again and keeps its geometry. */
export class Packer extends RecentMeshes<Mesh, number> {
  private count = 0;

  mesh(mesh: Mesh): PackedMesh {
    const number = this.use(mesh, this.count + 1);
    if (number <= this.count) return { number };
    this.count = number;
    return { number, data: mesh };
  }

  field({ name, values, space: { mesh, ...space } }: Field): PackedField {
    // A view of a larger buffer would take the whole buffer with it.
    return {
      name,
      space,
      mesh: this.mesh(mesh),
      values: values.byteLength < values.buffer.byteLength ? values.slice() : values,
    };
  }
}

export class Unpacker extends RecentMeshes<number, Mesh | undefined> {
  mesh({ number, data }: PackedMesh): Mesh {
    return this.use(number, data) as Mesh;
  }

  field({ name, values, space, mesh }: PackedField): Field {
    return { name, values, space: spaceOn(this.mesh(mesh), space, space.valued) };
  }
}
