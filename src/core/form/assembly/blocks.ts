import { isOnSides, supportDomain } from "../../field/space.ts";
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
export interface MatrixBlock {
  readonly group: Group;
  readonly rows: LocalDofs;
  readonly columns: LocalDofs;
}

export function keyOfDofs({ slot, neighbour }: LocalDofs): string {
  return `${slot}:${neighbour}`;
}

/** The block that each of some terms of a bilinear form adds to. */
export function blocksOfTerms(group: Group, terms: readonly Term[]): MatrixBlock[] {
  const dofsOf = ({ source }: Sample): LocalDofs => ({ slot: source.slot ?? 0, neighbour: source.neighbour });
  return terms.map(({ test, trial }) => ({ group, rows: dofsOf(test as Sample), columns: dofsOf(trial as Sample) }));
}

/**
 * The block of each unknown with itself. A constraint such as a pressure has none in the form, but the incomplete LU
 * builds its Schur complement there, and without it GMRES needs up to twice the iterations.
 */
export function diagonalBlocks({ mesh, spaces }: Unknowns): MatrixBlock[] {
  return spaces.flatMap((space, slot) => {
    const dofs = { slot, neighbour: 0 };
    const groups = groupsOf(mesh, supportDomain(space), false);
    return groups.map((group) => ({ group, rows: dofs, columns: dofs }));
  });
}

function keyOfBlock({ rows, columns }: Omit<MatrixBlock, "group">): string {
  return `${keyOfDofs(rows)} ${keyOfDofs(columns)}`;
}

/** Some blocks, each with its transpose, because the solvers need a symmetric pattern. */
export class BlockSet {
  private readonly byGroup = new Map<Group, Map<string, MatrixBlock>>();

  constructor(
    private readonly unknowns: Unknowns,
    blocks: readonly MatrixBlock[],
  ) {
    // Cells come first, so that an integral over their sides adds only what they lack.
    const isOnCells = ({ group }: MatrixBlock): number => Number(this.cellGroups().includes(group));
    for (const { group, rows, columns } of blocks.toSorted((a, b) => isOnCells(b) - isOnCells(a))) {
      this.add({ group, rows, columns });
      this.add({ group, rows: columns, columns: rows });
    }
  }

  get groups(): Group[] {
    return [...this.byGroup.keys()];
  }

  on(group: Group): MatrixBlock[] {
    return [...(this.byGroup.get(group)?.values() ?? [])];
  }

  /** Two sets whose keys match item by item give the same pattern. */
  key(): unknown[] {
    return [...this.byGroup].flatMap(([group, blocks]) => [group, [...blocks.keys()].sort().join()]);
  }

  has(block: MatrixBlock): boolean {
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

  private cellGroups(): Group[] {
    const { mesh } = this.unknowns;
    return groupsOf(mesh, wholeDomain(mesh), false);
  }

  private add(block: MatrixBlock): void {
    if (this.has(block)) return;
    const known = this.byGroup.get(block.group) ?? new Map<string, MatrixBlock>();
    this.byGroup.set(block.group, known.set(keyOfBlock(block), block));
  }
}
