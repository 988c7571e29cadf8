import { indices } from "../../base/arrays.ts";
import type { LagrangeField } from "../../field/field.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { type Recipe, recipeComment } from "../recipe.ts";
import { type FileSink, joined, safeFileName } from "../text.ts";
import { branchHeaderText, fieldText, frameText, geoText } from "./write.ts";

/** Windows takes these for devices, whatever suffix follows. */
const DEVICE_NAME = /^(con|prn|aux|nul|com\d|lpt\d)$/i;

/** Writes fields and branches with the meshes that they need, each mesh once and under a name of its own. */
export class ResultWriter {
  private readonly comment: string[];
  private readonly meshNames = new Map<Mesh, string>();
  private readonly branchNames = new Map<string, string>();
  private readonly taken = new Set<string>();

  /**
   * Meshes are named after `stem`, so that none overwrites a mesh that the problem loads. With `isPortable`, the names
   * also suit Windows and macOS, where `U.field` would overwrite `u.field`.
   */
  constructor(
    recipe: Recipe | undefined,
    private readonly stem: string,
    private readonly sink: FileSink,
    private readonly isPortable: boolean = false,
  ) {
    this.comment = recipe ? [recipeComment(recipe)] : [];
  }

  async mesh(mesh: Mesh): Promise<string> {
    const known = this.meshNames.get(mesh);
    if (known) return known;
    const name = this.uniqueName(`${this.stem}-mesh`, ".geo");
    this.meshNames.set(mesh, name);
    await this.sink(`${name}.geo`, joined(this.comment, geoText(mesh)), false);
    return name;
  }

  async field(field: LagrangeField): Promise<void> {
    const text = fieldText(field, await this.mesh(field.space.mesh));
    await this.sink(
      `${this.uniqueName(safeFileName(field.name || this.stem), ".field")}.field`,
      joined(this.comment, text),
      false,
    );
  }

  async frame(
    branch: string,
    frame: { parameter: string; value: number; fields: readonly LagrangeField[] },
  ): Promise<void> {
    const { parameter, value, fields } = frame;
    const meshNames: string[] = [];
    for (const { space } of fields) meshNames.push(await this.mesh(space.mesh));
    const isMore = this.branchNames.has(branch);
    if (!isMore) this.branchNames.set(branch, this.uniqueName(branch, ".branch"));
    const file = `${this.branchNames.get(branch)}.branch`;
    const opening = isMore
      ? []
      : [
          ...this.comment,
          branchHeaderText(
            parameter,
            fields.map(({ name }) => name),
          ),
        ];
    await this.sink(file, joined(opening, frameText(parameter, value, fields, meshNames)), isMore);
  }

  private uniqueName(wanted: string, suffix: string): string {
    const keyOf = (name: string): string => (this.isPortable ? name.normalize().toLowerCase() : name) + suffix;
    const isFree = (name: string): boolean =>
      !this.taken.has(keyOf(name)) && !(this.isPortable && DEVICE_NAME.test(name));
    const candidates = indices(this.taken.size + 2).map((count) => (count === 0 ? wanted : `${wanted}-${count + 1}`));
    const name = candidates.find(isFree) as string;
    this.taken.add(keyOf(name));
    return name;
  }
}
