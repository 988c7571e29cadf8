import { indices } from "../../base/arrays.ts";
import type { LabelGroup } from "../dataset/dataset.ts";
import type { GmshInput } from "./input.ts";

const ENTITY_NOUNS = ["point", "curve", "surface", "volume"];

/** What the elements with one label have in common. */
interface Label {
  readonly dimension: number;
  readonly entity: number;
  readonly physicals: readonly number[];
}

/** The model's entities and physical groups, which become the labels of elements and then domains. */
export class Entities {
  private readonly names = new Map<string, string>();
  private readonly physicals = new Map<string, number[]>();
  /** Of a partitioned mesh: the entity of the whole that each is a part of, unless it only separates parts. */
  private readonly parents = new Map<string, number | undefined>();
  private readonly labels: Label[] = [];
  private readonly labelsByKey = new Map<string, number>();

  readNames(input: GmshInput): void {
    const { scanner } = input;
    for (let left = scanner.checkCount(scanner.natural("the number of names"), "name"); left > 0; left--) {
      const first = scanner.integer("the dimension of a physical group");
      // Version 2.0 gives no dimension.
      const key = /^-?\d/.test(scanner.peekWord()) ? `${first} ${scanner.integer("its tag")}` : `${first}`;
      this.names.set(key, input.name());
    }
  }

  readEntities(input: GmshInput, arePartitioned: boolean): void {
    input.beginData();
    if (arePartitioned) {
      input.size("the number of partitions");
      for (let left = 2 * input.count("ghost"); left > 0; left--) input.int("the tag of a ghost or its partition");
    }
    const readTags = (noun: string): number[] => indices(input.count(noun)).map(() => input.int(`a ${noun}`));
    for (const [dimension, count] of ENTITY_NOUNS.map((noun) => input.count(noun)).entries()) {
      for (let left = count; left > 0; left--) {
        const key = `${dimension} ${input.int("the tag of an entity")}`;
        if (arePartitioned) {
          const [parentDimension, parent] = [input.int("a parent's dimension"), input.int("a parent's tag")];
          this.parents.set(key, parentDimension === dimension ? parent : undefined);
          readTags("partition tag");
        }
        const bounds = dimension === 0 && input.version === 4.1 ? 3 : 6;
        for (let bound = 0; bound < bounds; bound++) input.double("a coordinate of an entity");
        this.physicals.set(key, [...new Set(readTags("physical tag").map(Math.abs))]);
        if (dimension > 0) readTags("bounding tag");
      }
    }
  }

  /** Whether an entity only separates the parts of a partitioned mesh. */
  isPartitionBoundary(dimension: number, entity: number): boolean {
    const key = `${dimension} ${entity}`;
    return this.parents.has(key) && this.parents.get(key) === undefined;
  }

  /** In version 2 each element names its physical group, or 0; later its entity does. */
  labelOf(dimension: number, entity: number, physical?: number): number {
    const key = `${dimension} ${entity}`;
    const known = this.labelsByKey.get(`${key} ${physical}`);
    if (known !== undefined) return known;
    const physicals = physical === undefined ? (this.physicals.get(key) ?? []) : [Math.abs(physical)].filter(Boolean);
    this.labelsByKey.set(`${key} ${physical}`, this.labels.length);
    return this.labels.push({ dimension, entity: this.parents.get(key) ?? entity, physicals }) - 1;
  }

  /** Gmsh saves the centre of an arc, and any line drawn to help, when it saves what is in no physical group. */
  isStray(dimension: number, label: number): boolean {
    return dimension < 2 && this.labels[label].physicals.length === 0;
  }

  /** The physical groups by dimension and tag. With `orEntities`, a file without any gives its entities instead. */
  groups(orEntities: boolean): LabelGroup[] {
    const usesEntities = orEntities && this.labels.every(({ physicals }) => physicals.length === 0);
    const groups = new Map<string, LabelGroup & { tag: number; labels: number[] }>();
    for (const [label, { dimension, entity, physicals }] of this.labels.entries()) {
      for (const tag of usesEntities ? [entity].filter(Boolean) : physicals) {
        const key = `${dimension} ${tag}`;
        const given = this.names.get(key) ?? this.names.get(`${tag}`);
        const name = usesEntities ? `${ENTITY_NOUNS[dimension]}${tag}` : given || `unnamed${tag}`;
        if (!groups.has(key)) groups.set(key, { name, dimension, tag, labels: [] });
        groups.get(key)?.labels.push(label);
      }
    }
    const sorted = [...groups.values()].sort((a, b) => a.dimension - b.dimension || a.tag - b.tag);
    const isOnlyRegion = sorted.at(-1)?.dimension !== sorted.at(-2)?.dimension;
    const top = this.labels.reduce((highest, { dimension }) => Math.max(highest, dimension), 0);
    return usesEntities && isOnlyRegion ? sorted.filter(({ dimension }) => dimension < top) : sorted;
  }
}
