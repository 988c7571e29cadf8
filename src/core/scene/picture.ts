import type { Curve } from "../analysis/curve.ts";
import type { ChannelReduction } from "../analysis/quantity.ts";
import type { ValueRange } from "../analysis/value-range.ts";
import { equalArrays } from "../base/arrays.ts";
import type { Box, Vector } from "../base/vector.ts";
import type { CellType, Embedding } from "../element/cell.ts";
import type { Theme } from "../figure/colour-maps.ts";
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
  /**
   * Whether it goes round the axis of a revolution. The patches of its triangles are edges of the section, and their
   * second reference coordinate is the share of the turn.
   */
  readonly isSwept?: boolean;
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

/** The rim on each side of a line over another layer's colours: its width in pixels, and its opacity. */
export const HALO = { width: 1, opacity: 0.35 } as const;

export interface Style {
  /**
   * From the colour map; the legend's colours, which "category" tints; black or white against the map; the theme; or
   * as written.
   */
  readonly colour: "map" | "category" | "label" | "contrast" | "ink" | "muted" | "surface" | `#${string}`;
  /** Whether the inside of a patch is left out, leaving only its lines. */
  readonly hollow?: boolean;
  readonly opacity?: number;
  /** Whether it is translucent and must be blended in the order of depth. */
  readonly isSorted?: boolean;
  /** Whether its lines have a rim in the background's colour, so that they show on another layer's colours. */
  readonly halo?: boolean;
  /** Whether its paint is a velocity in three channels, which is drawn as streaks over what lies under it. */
  readonly isFlowTexture?: boolean;
  /** Drawn first, so that it tints nothing. */
  readonly isBehind?: boolean;
  /** Of a ribbon, in pixels. */
  readonly width?: number;
  /** Whether a ribbon is the halo of a narrower one, which it must not hide. */
  readonly isHalo?: boolean;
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
  /** Whether the pointer reads what lies inside it, if anything does. */
  readonly isEnvelope?: boolean;
}

/** What the graphics card draws with one program and one set of uniforms. */
export interface Drawable {
  /** Its role, which stays the same from picture to picture, and is unique in its layer. */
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

/** One of the places where everything is drawn. */
export interface Copy {
  /** From the scene to the scene. */
  readonly transform: Embedding;
  /** The axis of each reflection that has led to it. */
  readonly reflections: readonly number[];
}

/** A plane section that is turned about a coordinate axis. */
export interface Revolution {
  /** Of the mesh: 0 or 1. The other of the two is the radius. */
  readonly axis: number;
  /** A point of the axis, in the scene. */
  readonly origin: Vector;
  /** Where the solid begins and ends, in radians. */
  readonly angles: readonly [number, number];
  /** Where all that is not swept is drawn: on the two faces of the wedge. */
  readonly sections: readonly Embedding[];
}

/** How the meshes' coordinates map to the scene, in which the first mesh has a diagonal of 1 about the origin. */
export interface ScenePlacement {
  readonly centre: Vector;
  readonly size: number;
  /** Around everything that is drawn, in the scene. */
  readonly box: Box;
  /** The diagonal of everything that is drawn, at rest, in the scene. */
  readonly span: number;
  readonly isFlat: boolean;
  /**
   * The right-handed axes in which the camera's angles are measured, if not x, y and z. A flat picture has the first to
   * the right and the second upwards; any other has the third upwards.
   */
  readonly frame?: readonly [Vector, Vector, Vector];
  /** Of a flat picture with a frame: the corners of the rectangle around it, in the scene. */
  readonly corners?: readonly Vector[];
  /** What the three axes of the scene are called. */
  readonly axisNames: readonly string[];
  /** Of an elevation: the scene's z is `(value - base) · factor`, for values from `low` to `high`. */
  readonly height?: { readonly base: number; readonly factor: number; readonly low: number; readonly high: number };
  readonly warpFactor: number;
  /** Of a mode that swings: the share of its amplitude that deformations and elevations have at this instant. */
  readonly swing: number;
  /** The first is the original. */
  readonly copies: readonly Copy[];
  /** The axis of an axisymmetric section, if its mirror image is the only other copy. */
  readonly mirrorAxis?: number;
  readonly revolution?: Revolution;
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
  /** The part of its position that is due to a deformation or an elevation, and so swings. */
  readonly moved?: Vector;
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
  /** Absent for a domain that others cover entirely. "ink" is the theme's. */
  readonly colour?: string;
  readonly lineInk?: Layer["lineInk"];
  /** Whether an area has this very colour, and not a tint of it. */
  readonly isExact?: boolean;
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
  /** The title of the other axis, if the layers have different quantities. */
  readonly ordinate?: string;
  /** For each layer that is drawn, the line that it is plotted along. */
  readonly lines?: readonly (PlottedLine | undefined)[];
}

type PlottedLine = Pick<Plot, "origin" | "direction">;

export function isSameLine(a: PlottedLine, b: PlottedLine): boolean {
  return equalArrays(a.origin, b.origin) && equalArrays(a.direction, b.direction);
}

/** One field or mesh of a picture, with its own options and colours. */
export interface Layer {
  readonly subject: ViewSubject;
  readonly view: View;
  /** What the colours or the curve stand for, without the units. */
  readonly quantity: string;
  readonly scale?: ColourScale;
  /** False if no colour stands for a value, or if an earlier layer has the same bar. */
  readonly hasColourBar: boolean;
  readonly legend: readonly LegendEntry[];
  readonly drawables: readonly Drawable[];
  readonly volume?: Volume;
  /** The cutting plane, in the mesh's coordinates. Its normal has length 1. */
  readonly plane?: Plane;
  /** Where its streamlines start, in the mesh's coordinates. */
  readonly seed?: { readonly centre: Vector; readonly radius: number };
  /** The range of the field that isosurfaces and thresholds are taken of, which need not give the colours. */
  readonly range?: ValueRange;
  /** Of plain lines on another layer's colours, which are the same in both themes. */
  readonly lineInk?: "white" | "black";
  /** The axes in whose mirror images the drawn value has the opposite sign. */
  readonly oddAxes: readonly number[];
}

/** All that is needed to draw one frame in one view. The parts of one picture always belong together. */
export interface Picture {
  /** Those of the first layer, whose view has the options that all share. */
  readonly subject: ViewSubject;
  readonly view: View;
  readonly placement: ScenePlacement;
  readonly layers: readonly Layer[];
  /** Instead of drawables. Its ordinate is the first layer's quantity and scale. */
  readonly plot?: Plot;
  readonly labels: readonly Label[];
  readonly dots?: readonly Dot[];
  /** An elevation as coarse triangles. They hide a dot that is further behind one than the slack. */
  readonly relief?: { readonly triangles: readonly (readonly Vector[])[]; readonly slack: number };
  /** Facts that the picture alone would hide, such as the factor of a deformation. */
  readonly notes: readonly string[];
  /**
   * Of the `item` that is the first branch among the layers. An index that is not whole means a blend of the two frames
   * around it, and the value is then blended too.
   */
  readonly frame?: {
    readonly item: string;
    readonly index: number;
    readonly parameter: string;
    readonly value: number;
  };
  /** Of a picture that moves by itself: how much of its period has passed, from 0 to 1. */
  readonly phase?: number;
}

export function drawablesOf({ layers }: Picture): Drawable[] {
  return layers.flatMap(({ drawables }) => drawables);
}

/** The theme with the ink of a layer's lines, and the opposite for their halo. */
export function themeOf({ lineInk }: Pick<Layer, "lineInk">, theme: Theme): Theme {
  if (!lineInk) return theme;
  const [ink, background] = lineInk === "white" ? ["#ffffff", "#000000"] : ["#000000", "#ffffff"];
  return { ...theme, ink, background };
}

/** -1 for a mirror image in which the layer's values have the opposite sign, and otherwise 1. */
export function signIn({ reflections }: Copy, { oddAxes }: Pick<Layer, "oddAxes">): number {
  return reflections.reduce((sign, axis) => (oddAxes.includes(axis) ? -sign : sign), 1);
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
