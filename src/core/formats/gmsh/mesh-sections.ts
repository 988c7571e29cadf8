import { GrowingArray } from "../../base/arrays.ts";
import type { Task } from "../../base/task.ts";
import { counted, formatCount } from "../../base/wording.ts";
import { finiteCoordinate, scanInBatches } from "../bytes/numbers.ts";
import { ElementList, NO_LABEL } from "../dataset/dataset.ts";
import type { ElementShape } from "../dataset/shapes.ts";
import { gmshShape } from "./element-types.ts";
import { Entities } from "./entities.ts";
import { type GmshInput, TagIndex } from "./input.ts";

const MAX_NODES_OF_AN_ELEMENT = 1000;

/** The `$Nodes` and `$Elements` of a file. A file of several views may repeat them, which adds nothing. */
export class MeshSections {
  readonly points = new GrowingArray<Float64Array>(Float64Array);
  readonly elements = new ElementList();
  readonly entities = new Entities();
  readonly nodeTags: TagIndex;
  readonly elementTags: TagIndex;
  /** Of each element. */
  readonly shapes: ElementShape[] = [];
  private readonly nodes = new Int32Array(MAX_NODES_OF_AN_ELEMENT);
  /** How many came in earlier sections. */
  private earlier = 0;

  constructor(
    byteCount: number,
    private readonly task: Task,
  ) {
    this.nodeTags = new TagIndex(byteCount);
    this.elementTags = new TagIndex(byteCount);
  }

  async readNodes(input: GmshInput, areParametric: boolean): Promise<void> {
    this.earlier = this.points.length / 3;
    if (input.version !== 2) return this.readBlocks(input, "node", () => this.readNodeBlock(input));
    return scanInBatches(input.scanner, input.textCount("node"), this.task, (from, to) => {
      for (let node = from; node < to; node++) {
        this.readNode(input, input.int("a node's tag"));
        if (!areParametric) continue;
        const [dimension] = [input.int("an entity's dimension"), input.int("an entity's tag")];
        for (let left = dimension % 3; left > 0; left--) input.double("a parameter");
      }
    });
  }

  async readElements(input: GmshInput): Promise<void> {
    this.earlier = this.shapes.length;
    if (input.version !== 2) return this.readBlocks(input, "element", () => this.readElementBlock(input));
    const { scanner, isBinary } = input;
    // A binary file gives the type and the number of tags once for a sequence of elements.
    let [type, alike, tagCount] = [0, 0, 0];
    let last = { shape: undefined as ElementShape | undefined, type, physical: 0, entity: 0, label: NO_LABEL };
    return scanInBatches(scanner, input.textCount("element"), this.task, (from, to) => {
      for (let element = from; element < to; element++, alike--) {
        while (isBinary && alike <= 0) {
          [type, alike, tagCount] = ["a type", "a count", "the number of tags"].map((what) => input.int(what));
        }
        const tag = input.int("an element's tag");
        if (!isBinary) [type, tagCount] = [input.int("an element's type"), input.int("the number of tags")];
        const physical = tagCount > 0 ? input.int("a physical tag") : 0;
        const entity = tagCount > 1 ? input.int("an entity's tag") : 0;
        for (let left = tagCount - 2; left > 0; left--) input.int("a tag");
        if (!last.shape || type !== last.type || physical !== last.physical || entity !== last.entity) {
          const shape = shapeOf(input, type);
          last = { shape, type, physical, entity, label: this.entities.labelOf(shape.dimension, entity, physical) };
        }
        this.readElement(input, last.shape as ElementShape, tag, last.label);
      }
    });
  }

  private async readBlocks(input: GmshInput, noun: string, readBlock: () => Promise<number>): Promise<void> {
    input.beginData();
    const [blocks, declared] = [input.count("block"), input.count(noun)];
    if (input.version === 4.1) for (const what of ["the lowest tag", "the highest tag"]) input.size(what);
    let found = 0;
    for (let block = 0; block < blocks; block++) found += await readBlock();
    if (found !== declared) {
      input.scanner.fail(`The section declares ${counted(declared, noun)}, but its blocks hold ${formatCount(found)}.`);
    }
  }

  private async readNodeBlock(input: GmshInput): Promise<number> {
    const { dimension } = readBlockEntity(input);
    const parameters = input.int("0, or 1 for parametric nodes") === 0 ? 0 : dimension;
    const count = input.count("node");
    const tags = input.version === 4.1 ? new Float64Array(count).map(() => input.tag("a node's tag")) : undefined;
    await scanInBatches(input.scanner, count, this.task, (from, to) => {
      for (let node = from; node < to; node++) {
        this.readNode(input, tags ? tags[node] : input.tag("a node's tag"));
        for (let left = parameters; left > 0; left--) input.double("a parameter");
      }
    });
    return count;
  }

  private async readElementBlock(input: GmshInput): Promise<number> {
    const { dimension, entity } = readBlockEntity(input);
    const shape = shapeOf(input, input.int("an element's type"));
    const count = input.count("element");
    const label = this.entities.isPartitionBoundary(dimension, entity)
      ? undefined
      : this.entities.labelOf(shape.dimension, entity);
    await scanInBatches(input.scanner, count, this.task, (from, to) => {
      for (let at = from; at < to; at++) this.readElement(input, shape, input.tag("an element's tag"), label);
    });
    return count;
  }

  private readNode(input: GmshInput, tag: number): void {
    const { points } = this;
    const known = this.nodeTags.get(tag);
    if (known >= this.earlier) input.scanner.fail(`Node ${tag} is listed twice.`);
    if (known < 0) this.nodeTags.set(tag, points.length / 3);
    for (let axis = 0; axis < 3; axis++) {
      const coordinate = finiteCoordinate(input.scanner, input.double("a number (a coordinate)"));
      if (known < 0) points.push(coordinate);
      else if (points.items[3 * known + axis] !== coordinate) {
        input.scanner.fail(`Node ${tag} is listed again at another place. Save each mesh in a file of its own.`);
      }
    }
  }

  /** Without a label it is read, but not kept. */
  private readElement(input: GmshInput, shape: ElementShape, tag: number, label: number | undefined): void {
    const { nodes, shapes } = this;
    for (let local = 0; local < shape.size; local++) {
      if (!input.isBinary && input.scanner.atLineEnd() && input.scanner.remaining > 2) {
        input.scanner.fail(`Element ${tag} has ${counted(local, "node")}, but its type has ${shape.size}.`);
      }
      const node = input.tag("a node's tag");
      nodes[local] = this.nodeTags.get(node);
      if (nodes[local] < 0) input.scanner.fail(`Element ${tag} uses node ${node}, which does not exist.`);
    }
    const known = this.elementTags.get(tag);
    if (known >= 0 && known < this.earlier) return;
    this.elementTags.set(tag, shapes.length);
    if (label !== undefined) this.elements.add(shape, nodes, shapes.length, label);
    shapes.push(shape);
  }
}

function readBlockEntity(input: GmshInput): { dimension: number; entity: number } {
  const [first, second] = [input.int("an entity"), input.int("an entity")];
  const [dimension, entity] = input.version === 4 ? [second, first] : [first, second];
  if (dimension < 0 || dimension > 3) input.scanner.fail(`An entity cannot have dimension ${dimension}.`);
  return { dimension, entity };
}

function shapeOf(input: GmshInput, type: number): ElementShape {
  return gmshShape(type) ?? input.scanner.fail(`Gmsh's element type ${type} is not supported.`);
}
