import { lastFrame, seek, step, togglePlay } from "./player.ts";
import { runProblem, stopProblem } from "./problem.ts";
import { activeItem, activePane, type State, update } from "./state.ts";
import { fit, toggleComparison, toggleTool } from "./view.ts";

/** One thing that the user can do. Buttons and shortcuts are both made from it, so they agree. */
export interface Command {
  readonly label: string;
  /** As `KeyboardEvent.key` has it, after "Ctrl+" if that must be held. */
  readonly key?: string;
  isEnabled?(state: State): boolean;
  isOn?(state: State): boolean;
  run(): void;
}

const hasPicture = (state: State): boolean => activePane(state).picture !== undefined;
const hasField = (state: State): boolean => activePane(state).picture?.scale !== undefined;
const hasFrames = (state: State): boolean => activeItem(state)?.kind === "branch";

export const COMMANDS = {
  gallery: { label: "Gallery", run: () => update({ dialog: "gallery" }) },
  export: { label: "Export", key: "e", isEnabled: hasPicture, run: () => update({ dialog: "export" }) },
  theme: {
    label: "Switch between light and dark",
    run: () => update(({ theme }) => ({ theme: theme === "dark" ? "light" : "dark" })),
  },
  sidebar: {
    label: "Files and problem",
    key: "[",
    isOn: ({ sidebar }) => sidebar !== undefined,
    run: () => update(({ sidebar, problem }) => ({ sidebar: sidebar ? undefined : problem ? "problem" : "files" })),
  },
  inspector: {
    label: "View options",
    key: "]",
    isOn: ({ hasInspector }) => hasInspector,
    run: () => update(({ hasInspector }) => ({ hasInspector: !hasInspector })),
  },

  fit: { label: "Fit", key: "f", isEnabled: hasPicture, run: fit },
  probe: {
    label: "Pin probes",
    key: "p",
    isEnabled: hasField,
    isOn: ({ tool }) => tool === "probe",
    run: () => toggleTool("probe"),
  },
  line: {
    label: "Plot along a line",
    key: "l",
    isEnabled: (state) => hasField(state) && !activePane(state).picture?.plot,
    isOn: ({ tool }) => tool === "line",
    run: () => toggleTool("line"),
  },
  dropTool: {
    label: "Put the tool down",
    key: "Escape",
    isEnabled: ({ tool }) => tool !== undefined,
    run: () => update({ tool: undefined }),
  },
  compare: {
    label: "Two views side by side",
    key: "2",
    isEnabled: (state) => hasPicture(state) || state.panes.length > 1,
    isOn: ({ panes }) => panes.length > 1,
    run: toggleComparison,
  },

  play: { label: "Play or pause", key: " ", isEnabled: hasFrames, run: togglePlay },
  previous: { label: "Previous frame", key: "ArrowLeft", isEnabled: hasFrames, run: () => step(-1) },
  next: { label: "Next frame", key: "ArrowRight", isEnabled: hasFrames, run: () => step(1) },
  first: { label: "First frame", key: "Home", isEnabled: hasFrames, run: () => seek(0) },
  last: { label: "Last frame", key: "End", isEnabled: (state) => lastFrame(state) > 0, run: () => seek(Infinity) },
  loop: { label: "Loop", isOn: ({ loops }) => loops, run: () => update(({ loops }) => ({ loops: !loops })) },

  run: {
    label: "Run",
    key: "Ctrl+Enter",
    isEnabled: ({ problem }) => problem !== undefined,
    run: () => void runProblem(),
  },
  stop: {
    label: "Stop",
    key: "Ctrl+.",
    isEnabled: ({ problem }) => problem?.run?.status === "running",
    run: stopProblem,
  },
} satisfies Record<string, Command>;
