import { indices } from "../src/core/base/arrays.ts";
import { cross, subtract, vectorOf } from "../src/core/base/vector.ts";
import { CELLS, embed } from "../src/core/element/cell.ts";
import { elementFromSpan } from "../src/core/element/construct.ts";
import { pointComponent } from "../src/core/element/functional.ts";
import { alongAxis } from "../src/core/element/orthogonal.ts";

/** Whitney's edge element. No family has it, and it shows that the signs of edges in space come out right. */
export function whitneyElement(cell) {
  const { dimension, vertices } = CELLS[cell];
  const unit = (axis) => vectorOf(indices(3).map((each) => Number(each === axis)));
  const rotations = (dimension === 2 ? [2] : [0, 1, 2]).map((axis) => (point) => cross(unit(axis), point));
  const circulation = ([from, to]) => {
    const tangent = subtract(vertices[to], vertices[from]);
    return pointComponent(embed({ origin: vertices[from], axes: [tangent] }, [0.5, 0, 0]), tangent.slice(0, dimension));
  };
  return elementFromSpan(
    {
      cell,
      valueShape: [dimension],
      sobolevSpace: "H(curl)",
      map: "covariant Piola",
      degree: 1,
      completeDegree: 0,
      functionalsOf: (entity) => (entity.type === "edge" ? [circulation(entity.vertices)] : []),
    },
    [...indices(dimension).map((axis) => alongAxis(cell, axis, () => 1)), ...rotations],
  );
}
