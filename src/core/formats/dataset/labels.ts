import { type ElementList, type LabelGroup, topDimension } from "./dataset.ts";

const NOUNS = ["point", "edge", "face"];

/** The labels of the elements of a dimension, in the order in which the file first has them. */
export function labelsIn({ blocks }: ElementList, dimension: number): number[] {
  const ofDimension = blocks.filter(({ shape }) => shape.dimension === dimension);
  return [...new Set(ofDimension.flatMap(({ labels }) => [...new Set(labels.items.subarray(0, labels.length))]))];
}

/** A group for each label but 0 in a dimension, such as `edge3` or `region1`. A single region makes none. */
export function numberedGroups(elements: ElementList, dimension: number): LabelGroup[] {
  const labels = labelsIn(elements, dimension).sort((a, b) => a - b);
  const isRegion = dimension === topDimension(elements);
  const kept = isRegion ? (labels.length > 1 ? labels : []) : labels.filter((label) => label !== 0);
  return kept.map((label) => ({
    name: `${isRegion ? "region" : NOUNS[dimension]}${label}`,
    dimension,
    labels: [label],
  }));
}
