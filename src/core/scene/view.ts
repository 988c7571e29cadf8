import type { Choice } from "../analysis/quantity.ts";
import type { Vector } from "../base/vector.ts";
import type { Valued } from "../field/space.ts";
import type { ColourMapName } from "../figure/colour-maps.ts";

/** How something is drawn. `OPTIONS` describes each entry; `null` leaves the choice to the viewer. */
export interface View {
  readonly mark: string;
  readonly formula: string;
  readonly overlay: string;
  readonly component: string;
  readonly domain: string;
  readonly projection: string;
  readonly average: boolean;
  readonly quality: boolean;

  readonly colourMap: ColourMapName;
  readonly fill: boolean;
  readonly perFrame: boolean;
  readonly min: number | null;
  readonly max: number | null;
  readonly log: boolean;

  readonly isolines: number | null;
  readonly negativeIsolines: number | null;
  readonly isoLabels: boolean;
  readonly iso: boolean;
  readonly isoValue: number | null;

  readonly elevation: boolean;
  readonly topography: string;
  readonly deformation: boolean;
  readonly velocity: boolean;
  readonly streamlines: boolean;
  readonly glyphs: boolean;
  readonly density: number;
  readonly scale: number;
  readonly volume: boolean;
  readonly opacity: number;
  readonly mirror: boolean;

  readonly cut: boolean;
  readonly slice: boolean;
  readonly origin: Vector | null;
  readonly normal: Vector;

  readonly edges: boolean;
  readonly full: boolean;
  readonly lattice: boolean;
  readonly shrink: boolean;
  readonly subdivide: number | null;
  readonly nodeNumbers: boolean;
  readonly cellNumbers: boolean;

  readonly showLabels: boolean;
  readonly label: string;
  readonly axes: boolean;
  readonly extrema: boolean;
  readonly stereo: boolean;
}

/** What is being drawn, as far as it decides which options apply. */
export interface ViewSubject {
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
  /** Whether some of the marks are particles. */
  readonly hasParticles?: boolean;
  readonly components: readonly Choice[];
  readonly domains: readonly { readonly name: string; readonly dimension: number }[];
  /** The other marks, and the open scalar fields, that could serve as its topography. */
  readonly terrains: readonly string[];
  /** What its opening view changes in the default one. */
  readonly opening: Partial<View>;
}
