import { NONE, type Segment, type Triangulation } from "./triangulation.ts";

/**
 * Splits a segment at a parameter of its piece, and gives the half-edges that face the new vertex. It does nothing
 * if the curve bulges so far that a triangle would be turned over.
 */
export function splitSegment(mesh: Triangulation, edge: number, parameter: number): number[] | undefined {
  const { piece } = mesh.segments[edge] as Segment;
  const point = piece.arc.at(parameter);
  const staysUpright = (side: number): boolean =>
    side === NONE ||
    (mesh.side(mesh.target(side), mesh.apex(side), ...point) > 0 &&
      mesh.side(mesh.apex(side), mesh.origins[side], ...point) > 0);
  if (!staysUpright(edge) || !staysUpright(mesh.twins[edge])) return undefined;
  return mesh.splitEdge(edge, mesh.addVertex(point, piece), parameter);
}
