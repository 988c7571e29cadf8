import { framesId, isResultId } from "../../session/item.ts";
import type { PagePort } from "./ports.ts";

/** Decides when a result of the problem takes over the active pane. */
export class ResultDisplay {
  /** Whether a link or stored work has set the panes, so that results leave them alone. */
  keepsView = false;
  private hasShownResult = false;

  constructor(private readonly page: PagePort) {}

  /** For another problem. */
  reset(isViewRestored: boolean): void {
    this.keepsView = isViewRestored;
    this.hasShownResult = isViewRestored;
  }

  /** The first frames of a problem are shown while their run goes on. */
  showEarly(id: string, problem: string): void {
    if (id === framesId(problem) && !this.hasShownResult) this.show(id, problem);
  }

  /** After the first result, the pane stays on whichever result of this problem the user has chosen. */
  show(id: string, problem: string): void {
    const shown = this.page.shownItem();
    if (this.keepsView && shown !== undefined) return;
    const isFirst = !this.hasShownResult;
    this.hasShownResult = true;
    if (isFirst || !isResultId(problem, shown)) this.page.show(id);
    if (isFirst && id === framesId(problem)) this.page.play();
  }
}
