import { play } from "../player.ts";
import { connectSolver } from "../solver-worker.ts";
import { activeItem, studio, update, updateProblem } from "../state.ts";
import { showItem } from "../view.ts";
import { openFileList, viewer } from "../viewer-worker.ts";
import { RunMachine } from "./machine.ts";
import { SYSTEM_CLOCK } from "./timers.ts";

/** The page's one run machine, connected to the real clock, workers and store. */
export const runMachine = new RunMachine({
  clock: SYSTEM_CLOCK,
  startSolver: connectSolver,
  viewer: {
    openFiles: () => openFileList.files,
    publishFrames: () => viewer.publishFrames(),
    estimateCost: (text, allSettings) => viewer.estimateCost(text, allSettings),
    loadsAnyOf: (text, paths) => viewer.loadsAnyOf(text, paths),
  },
  page: {
    problem: () => studio().problem,
    updateProblem,
    shownItem: () => activeItem(studio())?.id,
    show: showItem,
    play,
    showDiagram: () => update({ analysis: "reports" }),
  },
});
