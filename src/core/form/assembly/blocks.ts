import { isOnSides } from "../../field/space.ts";
import { wholeDomain } from "../../mesh/domains.ts";
import type { Term } from "./bound-kernel.ts";
import { type Group, groupsOf } from "./groups.ts";
import type { Sample } from "./samples.ts";
import type { Unknowns } from "./unknowns.ts";

/** The degrees of freedom that the space in a slot has on one neighbour of a group. */
export interface LocalDofs {
  readonly slot: number;
  readonly neighbour: number;
}

/** On each member of a group, a form couples every one of the rows with every one of the columns. */
export interface Block {
  readonly group: Group;
  readonly rows: LocalDofs;
  readonly columns: LocalDofs;
}

/** Some terms of a bilinear form, on one group. */
export interface GroupTerms {
  readonly group: Group;
  readonly terms: readonly Term[];
}

export function keyOfDofs({ slot, neighbour }: LocalDofs): string {
  return `${slot}:${neighbour}`;
}

function dofsOf({ source }: Sample): LocalDofs {
  return { slot: source.slot ?? 0, neighbour: source.neighbour };
}

function keyOfBlock({ rows, columns }: Omit<Block, "group">): string {
  return `${keyOfDofs(rows)} ${keyOfDofs(columns)}`;
}

/** The blocks that some terms have, each with its transpose, because the solvers need a symmetric pattern. */
export class BlockSet {
  private readonly byGroup = new Map<Group, Map<string, Block>>();

  constructor(
    private readonly unknowns: Unknowns,
    parts: readonly GroupTerms[],
  ) {
    // Cells come first, so that an integral over their sides adds only what they lack.
    const isOnCells = ({ group }: GroupTerms): number => Number(this.cellGroups().includes(group));
    for (const { group, terms } of parts.toSorted((a, b) => isOnCells(b) - isOnCells(a))) {
      for (const { test, trial } of terms) {
        const [rows, columns] = [dofsOf(test as Sample), dofsOf(trial as Sample)];
        this.add({ group, rows, columns });
        this.add({ group, rows: columns, columns: rows });
      }
    }
  }

  get groups(): Group[] {
    return [...this.byGroup.keys()];
  }

  on(group: Group): Block[] {
    return [...(this.byGroup.get(group)?.values() ?? [])];
  }

  /** Two sets whose keys match item by item give the same pattern. */
  key(): unknown[] {
    return [...this.byGroup].flatMap(([group, blocks]) => [group, [...blocks.keys()].sort().join()]);
  }

  includes(other: BlockSet): boolean {
    return other.groups.every((group) => other.on(group).every((block) => this.has(block)));
  }

  private cellGroups(): Group[] {
    const { mesh } = this.unknowns;
    return groupsOf(mesh, wholeDomain(mesh), false);
  }

  private has(block: Block): boolean {
    const { group, rows, columns } = block;
    if (this.byGroup.get(group)?.has(keyOfBlock(block))) return true;
    const isInOneCell =
      rows.neighbour === columns.neighbour &&
      ![rows, columns].some(({ slot }) => isOnSides(this.unknowns.spaces[slot]));
    if (!isInOneCell) return false;
    const cells = this.cellGroups().find(
      ({ neighbours }) => neighbours[0].block === group.neighbours[rows.neighbour].block,
    );
    const onCells = keyOfBlock({ rows: { ...rows, neighbour: 0 }, columns: { ...columns, neighbour: 0 } });
    return this.byGroup.get(cells as Group)?.has(onCells) ?? false;
  }

  private add(block: Block): void {
    if (this.has(block)) return;
    const known = this.byGroup.get(block.group) ?? new Map<string, Block>();
    this.byGroup.set(block.group, known.set(keyOfBlock(block), block));
  }
}
