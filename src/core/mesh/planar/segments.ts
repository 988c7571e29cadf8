import { NONE, next, previous, type Segment, type Triangulation } from "./triangulation.ts";

/**
 * Splits a segment at a parameter of its curve, and gives the half-edges of the triangles that it changes. It does
 * nothing if the curve bulges into a triangle so far as to turn it over.
 */
export function splitSegment(mesh: Triangulation, edge: number, parameter: number): number[] | undefined {
  const { curve } = mesh.segments[edge] as Segment;
  const point = curve.arc.at(parameter);
  const faces = (side: number): boolean => mesh.side(mesh.origins[side], mesh.target(side), ...point) > 0;
  const sides = [edge, mesh.twins[edge]].filter((side) => side !== NONE);
  const wouldTurn = sides.map((side) => !faces(next(side)) || !faces(previous(side)));
  const recedes = (side: number): boolean => mesh.side(mesh.origins[side], mesh.target(side), ...point) < 0;
  if (sides.some((side, at) => wouldTurn[at] && !recedes(side))) return undefined;
  const facing = mesh.splitEdge(edge, mesh.addVertex(point, curve), parameter);
  // Where the curve bulges away, a flip gives back the old triangle, with a sliver on its side.
  for (const at of sides.keys()) if (wouldTurn[at]) mesh.flip(next(facing[2 * at]));
  return facing.flatMap((side) => [side, next(side), previous(side)]);
}
