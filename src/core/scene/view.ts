import type { Choice } from "../analysis/quantity.ts";
import type { Vector } from "../base/vector.ts";
import type { Valued } from "../field/space.ts";
import type { ColourMapName } from "../figure/colour-maps.ts";

/**
 * How one layer is drawn, with the options that all layers share. `OPTIONS` describes each entry; `null` leaves the
 * choice to the viewer.
 */
export interface View {
  /** What is chosen for each layer after the first. */
  readonly layers: readonly Partial<View>[];
  readonly file: string;
  readonly visible: boolean;
  readonly mark: string;
  readonly formula: string;
  readonly overlay: string;
  readonly component: string;
  readonly domain: string;
  readonly projection: string;
  readonly average: boolean;
  readonly quality: boolean;
  readonly shells: boolean;
  readonly spacetime: boolean;
  readonly curves: number;

  readonly colourBy: string;
  readonly categories: boolean;
  readonly colourMap: ColourMapName;
  readonly reverse: boolean;
  readonly bands: boolean;
  readonly fill: boolean;
  readonly opacity: number | null;
  readonly perFrame: boolean;
  readonly min: number | null;
  readonly max: number | null;
  readonly log: boolean;

  readonly isolines: number | null;
  readonly negativeIsolines: number | null;
  readonly isoLabels: boolean;
  readonly iso: boolean;
  readonly isoValue: number | null;
  readonly isosurfaces: number;
  readonly isoValues: readonly number[];

  readonly elevation: boolean;
  readonly topography: string;
  readonly deformation: boolean;
  readonly deformBy: string;
  readonly deformFactor: number | null;
  readonly ghost: boolean;
  readonly swing: boolean;
  readonly velocity: boolean;
  readonly streamlines: boolean;
  readonly tubes: boolean;
  readonly seed: Vector | null;
  readonly seedRadius: number | null;
  readonly lic: boolean;
  readonly glyphs: boolean;
  readonly density: number;
  readonly scale: number;
  readonly volume: boolean;

  readonly cut: boolean;
  readonly slice: boolean;
  readonly slices: boolean;
  readonly origin: Vector | null;
  readonly normal: Vector;
  readonly above: number | null;
  readonly below: number | null;
  readonly hidden: readonly string[];

  readonly revolve: boolean;
  readonly revolveAngle: number;
  readonly mirror: boolean;
  readonly reflections: readonly string[];
  readonly odd: boolean;
  readonly sectors: number;
  readonly axis: string;
  readonly repeats: readonly number[];

  readonly edges: boolean;
  readonly full: boolean;
  readonly lattice: boolean;
  readonly shrink: boolean;
  readonly subdivide: number | null;
  readonly nodeNumbers: boolean;
  readonly cellNumbers: boolean;

  readonly showLabels: boolean;
  readonly title: string;
  readonly label: string;
  readonly units: string;
  readonly axes: boolean;
  readonly extrema: boolean;
  readonly faceOn: boolean;
  readonly perspective: boolean;
  readonly stereo: boolean;
}

/** What a layer draws, as far as it decides which options apply. */
export interface ViewSubject {
  /** The id of its file or result. */
  readonly item: string;
  readonly isFirstLayer: boolean;
  /** False for a further layer of a picture that is not a plot. */
  readonly mayBePlot: boolean;
  /** Whether a layer's mesh, or the deformation, has three dimensions. */
  readonly isSceneSpatial: boolean;
  /** Whether all layers lie in one plane in space, or on one straight line in the plane or in space. */
  readonly isFlatInSpace: boolean;
  /** Whether the colours are those of a scalar that is constant on each cell. */
  readonly hasLabels: boolean;
  /** Whether the file has shells or beams beside its main cells. */
  readonly hasLowerParts: boolean;
  /** Of a branch that is drawn as one picture: its parameter is `offset + factor · y`. */
  readonly ordinate?: { readonly name: string; readonly offset: number; readonly factor: number };
  /** Absent for a bare mesh. */
  readonly valued?: Valued;
  /** Whether the item is a mesh, even if its quality is drawn as a field. */
  readonly isMesh: boolean;
  readonly isBranch: boolean;
  readonly isContinuous: boolean;
  readonly isCurved: boolean;
  readonly isAxisymmetric: boolean;
  /** The letters of the axes: "xyz", "rz" or "zr". */
  readonly coordinates: string;
  readonly dimension: number;
  readonly mapDimension: number;
  /** Such as "P2 on 200 triangles". */
  readonly summary: string;
  readonly marks: readonly string[];
  /** The vectors that could deform it: marks, and other files. */
  readonly displacements: readonly string[];
  /** The names of the open files and results, its own first. */
  readonly files: readonly string[];
  /** Whether some of the marks are particles. */
  readonly hasParticles?: boolean;
  readonly components: readonly Choice[];
  /** A region is a domain of cells, be they solids, shells or beams. */
  readonly domains: readonly { readonly name: string; readonly dimension: number; readonly isRegion: boolean }[];
  /** The other marks, and the open scalar fields, that could serve as its topography. */
  readonly terrains: readonly string[];
  /** What its opening view changes in the default one. */
  readonly opening: Partial<View>;
}
