import type { Curve } from "../analysis/curve.ts";
import type { ChannelReduction } from "../analysis/quantity.ts";
import type { Box, Vector } from "../base/vector.ts";
import type { CellType } from "../element/cell.ts";
import type { ColourScale } from "./colour-scale.ts";
import type { View, ViewSubject } from "./view.ts";

/**
 * Triangles that cover patches: cells, sides, edges, or the cuts through cells. Every vertex knows its
 * patch and its reference coordinates there, so a field can be evaluated at each pixel.
 */
export interface DrawableGeometry {
  readonly type: CellType;
  /** Positions are in scene units from this point of the scene, so that float32 keeps their digits. */
  readonly origin: Vector;
  readonly positions: Float32Array;
  readonly references: Float32Array;
  /** They never decrease from one vertex to the next. */
  readonly patches: Uint32Array;
  /** Exact normals, where the patches are curved. */
  readonly normals?: Float32Array;
  /**
   * Of edges and points, which are drawn as ribbons: the other end of the vertex's segment. Its
   * references are then (this end, the other end, the side of the ribbon).
   */
  readonly others?: Float32Array;
  /** Whether there were too many patches to follow their bends as closely as usual. */
  readonly isCoarse?: boolean;
}

/** The Lagrange coefficients of each patch. A value is `offset + scale · stored`. */
export interface Coefficients {
  readonly degree: number;
  readonly channels: number;
  readonly reduce: ChannelReduction;
  /**
   * Node after node in `storedOrder`, each with its channels; every patch is padded to a multiple of four. The first
   * node of a patch is subtracted from its others, so that float32 keeps the digits of its slopes.
   */
  readonly values: Float32Array;
  readonly offset: number;
  readonly scale: number;
}

/** The first coefficient of a patch that has a NaN or an infinite value. */
export const NOT_FINITE = 3e38;

/** Colours that stand for values are shaded only gently. A surface of one value can take more. */
export const SHADING = { gentle: 0.32, strong: 0.8 } as const;

export interface Style {
  /** From the colour map, the legend's colours, black or white against the map, the theme, or as written. */
  readonly colour: "map" | "category" | "contrast" | "ink" | "muted" | "surface" | `#${string}`;
  /** Whether the inside of a patch is left out, leaving only its lines. */
  readonly hollow?: boolean;
  readonly opacity?: number;
  /** Drawn first, so that it tints nothing. */
  readonly isBehind?: boolean;
  /** Of a ribbon, in pixels. */
  readonly width?: number;
  readonly isolines?: boolean;
  readonly edges?: boolean;
  /** The order of the lattice to draw inside each cell. */
  readonly lattice?: number;
  readonly clipped?: boolean;
  /** How many pixels short of the cutting plane it is clipped. */
  readonly inset?: number;
  readonly elevated?: boolean;
  /** It is left out where its value is nearer to 0 than this. */
  readonly hiddenBelow?: number;
  /** How much darker it is where the light grazes it: one of `SHADING`. */
  readonly shading?: number;
  readonly pickable?: boolean;
}

export interface Drawable {
  /** Its role, which stays the same from picture to picture. */
  readonly id: string;
  readonly geometry: DrawableGeometry;
  readonly paint?: Coefficients;
  /** A displacement in three channels, which the placement's `warpFactor` turns into scene units. */
  readonly warp?: Coefficients;
  readonly style: Style;
}

/** A solid's values on a regular grid, as pairs of half floats: the value times the coverage, and the coverage. */
export interface Volume {
  readonly box: Box;
  readonly counts: Vector;
  readonly voxels: Uint16Array;
  readonly offset: number;
  readonly scale: number;
}

/** How the mesh's coordinates map to the scene, in which the mesh has a diagonal of 1 about the origin. */
export interface ScenePlacement {
  readonly centre: Vector;
  readonly size: number;
  /** Around everything that is drawn, in the scene. */
  readonly box: Box;
  readonly isFlat: boolean;
  /** Of an elevation: the scene's z is `(value - base) · factor`, for values from `low` to `high`. */
  readonly height?: { readonly base: number; readonly factor: number; readonly low: number; readonly high: number };
  readonly warpFactor: number;
  /** The axis across which everything is drawn again. */
  readonly mirrorAxis?: number;
  /** The cutting plane, in the mesh's coordinates. Its normal has length 1. */
  readonly plane?: Plane;
}

export interface Plane {
  readonly origin: Vector;
  readonly normal: Vector;
}

export function toScene({ centre, size }: Pick<ScenePlacement, "centre" | "size">, point: Vector): Vector {
  return [(point[0] - centre[0]) / size, (point[1] - centre[1]) / size, (point[2] - centre[2]) / size];
}

export function fromScene({ centre, size }: Pick<ScenePlacement, "centre" | "size">, point: Vector): Vector {
  return [centre[0] + size * point[0], centre[1] + size * point[1], centre[2] + size * point[2]];
}

export interface Label {
  readonly kind: "node" | "cell" | "level" | "extremum" | "probe";
  readonly text: string;
  /** In the scene. */
  readonly position: Vector;
  /** The direction along which a level's label is written. */
  readonly along?: Vector;
  /** On a solid: the label is seen only if one of these normals faces the viewer. */
  readonly facing?: readonly Vector[];
}

/** A node of a basis, or a quadrature point. */
export interface Dot extends Pick<Label, "position" | "facing"> {
  readonly node?: number;
  readonly isChosen?: boolean;
  /** Whether it is drawn, faintly, where a solid hides it. */
  readonly showsThrough?: boolean;
  /** Of a quadrature point, as a share of the largest. */
  readonly weight?: number;
}

export interface LegendEntry {
  readonly label: string;
  /** Absent for a domain that others cover entirely. */
  readonly colour?: string;
  readonly shape: "dot" | "line" | "area";
}

/** A field along a line. The abscissa s is at `origin + s · direction`. */
export interface Plot {
  readonly curve: Curve;
  readonly others?: readonly Curve[];
  readonly abscissa: string;
  /** Of the abscissa, if it is not that of the curve. */
  readonly extent?: { readonly min: number; readonly max: number };
  readonly origin: Vector;
  readonly direction: Vector;
}

/** All that is needed to draw one frame in one view. The parts of one picture always belong together. */
export interface Picture {
  readonly subject: ViewSubject;
  readonly view: View;
  readonly placement: ScenePlacement;
  readonly drawables: readonly Drawable[];
  readonly volume?: Volume;
  /** Instead of layers. */
  readonly plot?: Plot;
  readonly scale?: ColourScale;
  /** What the colours or the curve stand for. */
  readonly quantity: string;
  readonly legend: readonly LegendEntry[];
  readonly labels: readonly Label[];
  readonly dots?: readonly Dot[];
  /** An elevation as coarse triangles. They hide a dot that is further behind one than the slack. */
  readonly relief?: { readonly triangles: readonly (readonly Vector[])[]; readonly slack: number };
  /** Facts that the picture alone would hide, such as the factor of a deformation. */
  readonly notes: readonly string[];
  readonly frame?: { readonly index: number; readonly parameter: string; readonly value: number };
}

/** The part of the scene that is in view, where triangles are refined. */
export interface ViewRegion {
  /** The size of a pixel. */
  readonly pixel: number;
  /** The size that a pixel has when the whole scene is in view. */
  readonly coarsePixel: number;
  /** How many times the picture will be enlarged. */
  readonly sharpness?: number;
  /** The cylinder that holds the view, unless that holds everything. */
  readonly window?: { readonly centre: Vector; readonly direction: Vector; readonly radius: number };
}

export function probeName(index: number): string {
  return `P${index + 1}`;
}
