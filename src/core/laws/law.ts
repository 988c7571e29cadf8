import type { Span } from "../base/errors.ts";
import type { Expression } from "../form/symbolic/expression.ts";
import type { Domain, Mesh } from "../mesh/mesh.ts";

/** The slot of the argument that stands for the time. The unknowns have the others. */
export const TIME_SLOT = -1;

export interface LawUnknown {
  readonly name: string;
  readonly isVector: boolean;
  readonly initial: Expression;
}

export interface LawEquation {
  /** The left side less the right. */
  readonly residual: Expression;
  readonly span: Span;
}

/** Waves that move at up to `speed` through a medium that moves at `drift`. */
export interface WaveSpeeds {
  readonly speed: Expression;
  readonly drift: Expression;
}

export type BoundaryRule =
  | { readonly kind: "state"; readonly slot: number; readonly value: Expression }
  | { readonly kind: "wall"; readonly slips: boolean; readonly where?: Expression }
  | { readonly kind: "outflow"; readonly where?: Expression };

export interface LawBoundary {
  readonly rule: BoundaryRule;
  readonly domains: readonly Domain[];
}

export interface NamedQuantity {
  readonly name: string;
  readonly value: Expression;
}

/** What the shallow water equations need for wetting and drying. `slot` is that of the depth, which may fall to 0. */
export interface ShallowWater {
  readonly slot: number;
  readonly bottom: Expression;
  /** The depth below which the velocity is damped to 0. */
  readonly dry: number;
}

/** A system of balance laws on spectral elements of one degree. */
export interface Law {
  readonly mesh: Mesh;
  readonly degree: number;
  readonly unknowns: readonly LawUnknown[];
  readonly equations: readonly LawEquation[];
  readonly waves: readonly WaveSpeeds[];
  /** Where two meet, the later wins. */
  readonly boundaries: readonly LawBoundary[];
  /** The slots of the unknowns that a wall reflects. */
  readonly momenta: readonly number[];
  /** What has to be positive for the law to make sense. Each is concave where those before it are positive. */
  readonly positive: readonly NamedQuantity[];
  readonly hasLimiter: boolean;
  readonly shocks?: { readonly indicator: Expression; readonly maxBlending: number };
  readonly water?: ShallowWater;
}

export const SIDE_FLUXES = ["lax_friedrichs", "hll", "central"] as const;
export const VOLUME_TERMS = ["split", "weak"] as const;
export const TIME_SCHEMES = ["low_storage", "ssp"] as const;

export interface LawMethod {
  readonly flux: (typeof SIDE_FLUXES)[number];
  readonly volume: (typeof VOLUME_TERMS)[number];
  readonly scheme: (typeof TIME_SCHEMES)[number];
  readonly cfl: number;
}
