// Every kernel. One that begins with `from` and `to` does that part of a loop.

export {
  addProductsByAggregate,
  assignAggregates,
  dampProduct,
  divideByAggregate,
  fillTentativeRows,
  findStrongNeighbours,
  seedAggregates,
  subtractByAggregate,
  truncateRows,
} from "./aggregation";
export * from "./backward-error";
export { appendBatch } from "./batches";
export { addToTotal, computeCells, fillProgression, listNodes, storeOutputs } from "./cells";
export { updateColumns } from "./dense-product";
export { dissect, measureReach } from "./dissection";
export * from "./equilibrate";
export { findBoundaries } from "./fronts";
export * from "./incomplete-lu";
export * from "./multifrontal";
export * from "./pattern";
export * from "./rearrange";
export * from "./relaxation";
export * from "./scatter";
export {
  accumulateLengths,
  countAsymmetricRows,
  countColumns,
  countInSquares,
  multiplyRows,
  takeDiagonal,
  transposeRows,
} from "./sparse";
export * from "./sparse-product";
export { gatherScaled, scatterScaled, substituteBackward, substituteForward } from "./substitution";
export * from "./vector";
export * from "./vertex-interpolation";
