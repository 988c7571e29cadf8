import type { Vector } from "../../core/base/vector.ts";
import type { SceneInput } from "../../core/scene/paint/scene-input.ts";
import type { Catalogue } from "../catalogue.ts";
import { BranchRanges } from "./branch-ranges.ts";
import { FieldSelector, Unblendable } from "./field-selector.ts";
import { LayerResolver, type ResolvedView } from "./layers.ts";
import type { ViewRequest } from "./requests.ts";
import { SceneInputBuilder, type SceneSources } from "./scene-input-builder.ts";

/** Turns a request into one field for analysis, or into all that the painter takes. */
export class SceneInputs implements SceneSources {
  readonly fields: FieldSelector;
  readonly ranges: BranchRanges;
  private readonly layers: LayerResolver;

  constructor(readonly catalogue: Catalogue) {
    this.fields = new FieldSelector(catalogue);
    this.ranges = new BranchRanges(catalogue, this.fields);
    this.layers = new LayerResolver(catalogue, this.fields);
  }

  /** The request's layer, in a whole frame and on its own mesh. */
  async resolve({ item, frame, view, layer = 0 }: ViewRequest): Promise<ResolvedView> {
    const { layers } = await this.layers.resolve({
      item,
      frame: Math.floor(frame),
      view: { ...view, spacetime: false },
    });
    return layers[layer] ?? layers[0];
  }

  /** With `waitsForAllFrames`, ranges cover the whole of a branch. Frames that have no blend give the earlier one. */
  async build(request: ViewRequest, probes: readonly Vector[], waitsForAllFrames: boolean): Promise<SceneInput> {
    try {
      return await new SceneInputBuilder(this, await this.layers.resolve(request), waitsForAllFrames).build(probes);
    } catch (error) {
      if (!(error instanceof Unblendable)) throw error;
      const input = await this.build({ ...request, frame: Math.floor(request.frame) }, probes, waitsForAllFrames);
      return { ...input, notes: [...(input.notes ?? []), error.message] };
    }
  }
}
