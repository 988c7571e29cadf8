import { indices } from "../../base/arrays.ts";
import { memo, memoPerObject } from "../../base/memo.ts";
import { AUXILIARY_ARRAYS } from "./arrays.ts";
import { Attachments } from "./attachment.ts";
import { type DataArray, type Dataset, type ElementBlock, topDimension } from "./dataset.ts";

/** Names under which programs store tags as real numbers. */
const TAG_NAMES =
  /label|tag|marker|region|domain|material|physical|geometrical|entit|boundar|group|partition|zone|block|attribute|index|number|type|rank|(^|[^a-z])(id|ref|part|mat|bc)s?($|[^a-z])/i;
/** What writers put on the elements where an array means nothing. */
const PADDING = [0, -1];

/** The shells, beams and points of a file: for each block below the highest dimension, 1 for each row that is one. */
export type ChosenRows = ReadonlyMap<ElementBlock, Uint8Array>;

/** Whether an array holds a quantity, such as a stress, and not tags or normals. */
const isQuantity = memoPerObject(({ name, values, isInteger }: DataArray): boolean => {
  if (isInteger || AUXILIARY_ARRAYS.test(name)) return false;
  return !TAG_NAMES.test(name) || values.some((value) => Number.isFinite(value) && !Number.isInteger(value));
});

/** The values of an array on an element, or at a point. A source of -1 has none. */
function valuesAt({ values, components, stride = 1 }: DataArray, place: number): Float64Array {
  return place < 0
    ? new Float64Array()
    : values.subarray(place * stride * components, (place + 1) * stride * components);
}

export function hasValueOn({ values, components, stride = 1 }: DataArray, source: number): boolean {
  return !Number.isNaN(values[source * stride * components] ?? Number.NaN);
}

/** Some programs pad an array on boundary labels, and others repeat there the value of the cell behind. */
function hasOwnValue(array: DataArray, place: number, owners: readonly number[]): boolean {
  const own = valuesAt(array, place);
  if (own.every((value) => Number.isNaN(value) || PADDING.includes(value))) return false;
  return !owners.some((owner) => valuesAt(array, owner).every((value, at) => value === own[at]));
}

function chooseInDimension(
  dataset: Dataset,
  dimension: number,
  arrays: readonly DataArray[],
): [ElementBlock, Uint8Array][] {
  const blocks = dataset.elements.blocks.filter(({ shape }) => shape.dimension === dimension);
  if (blocks.length === 0) return [];
  const attachments = new Attachments(dataset, dimension);
  const ownersIn = memoPerObject((block: ElementBlock) => attachments.ownersIn(block));
  const isOwnOn = (array: DataArray, block: ElementBlock): boolean =>
    block.sources.items
      .subarray(0, block.sources.length)
      .some((source, row) => hasValueOn(array, source) && hasOwnValue(array, source, ownersIn(block)(row)));
  const ownArrays = arrays.filter(
    (array) => array.location !== "point" && isQuantity(array) && blocks.some((block) => isOwnOn(array, block)),
  );
  const onPoints = memo(() => arrays.filter((array) => array.location === "point" && isQuantity(array)));
  const isChosen = (block: ElementBlock, row: number): boolean => {
    const source = block.sources.items[row];
    if (ownArrays.some((array) => hasValueOn(array, source))) return true;
    if (dataset.isStray?.(dimension, block.labels.items[row], source) || ownersIn(block)(row).length > 0) return false;
    return dimension > 0 || onPoints().some((array) => hasOwnValue(array, block.nodes.items[row], []));
  };
  return blocks.map((block) => [
    block,
    new Uint8Array(block.sources.length).map((_, row) => Number(isChosen(block, row))),
  ]);
}

/**
 * The lower elements that are more than labels: the faces and lines that are part of no higher element, free points
 * with values, and all that have values of their own in one of `arrays`.
 */
export function chooseLowerElements(dataset: Dataset, arrays: readonly DataArray[]): ChosenRows {
  const dimensions = indices(topDimension(dataset.elements));
  return new Map(dimensions.flatMap((dimension) => chooseInDimension(dataset, dimension, arrays)));
}

/** Whether a quantity is 0 on every element, so that it cannot tell a skin from a label. */
export function isAtRest({ elements, arrays }: Dataset): boolean {
  const top = topDimension(elements);
  const isZero = ({ values }: DataArray): boolean => values.every((value) => value === 0 || Number.isNaN(value));
  const hasLower = elements.blocks.some(({ shape }) => shape.dimension < top);
  return hasLower && arrays.some((array) => array.location !== "point" && isQuantity(array) && isZero(array));
}
