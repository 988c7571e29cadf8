import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { RunMachine } from "./machine.ts";
import { SYSTEM_CLOCK } from "./timers.ts";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const wait = (milliseconds) => vi.advanceTimersByTimeAsync(milliseconds);

function progressWith(change = {}) {
  return { fraction: 0, params: [], reports: [], warnings: [], diagram: [], ...change };
}

/** A solver worker that does nothing until the test answers for it. */
class FakeSolver {
  requests = [];
  cancellations = 0;
  isTerminated = false;

  constructor(emit) {
    this.emit = emit;
  }

  run = (request) => void this.requests.push(request);
  cancel = () => void this.cancellations++;
  terminate = () => {
    this.isTerminated = true;
  };
  lastSparsity = async () => undefined;

  progress(change) {
    this.emit({ type: "progress", progress: progressWith(change) });
  }

  end(outcome, { isHeapOversized = false, ...change } = {}) {
    const progress = progressWith({ fraction: 1, ...change });
    this.emit({ type: "runEnded", reply: { outcome, progress, isHeapOversized } });
  }

  finish({ seconds = 0.1, opening = "p:fields", ...rest } = {}) {
    this.end({ status: "done", seconds, opening, domains: ["left"] }, rest);
  }
}

function problemWith(id) {
  return { id, path: "a.wf", text: "a = 1", savedText: "", settings: {}, params: [], domains: [] };
}

/** A machine with a problem `p` in the editor, and the user's actions on it. */
function setUp() {
  const page = { problem: problemWith("p"), shown: undefined, calls: [], onUpdate: undefined };
  const solvers = [];
  const viewer = {
    files: [],
    openFiles: () => viewer.files,
    publishFrames: vi.fn(async () => {}),
    estimateCost: vi.fn(async () => undefined),
    loadsAnyOf: vi.fn(async (_text, paths) => paths.includes("mesh.geo")),
  };
  const change = (changes) => {
    page.problem = page.problem && { ...page.problem, ...changes };
    page.onUpdate?.();
  };
  const machine = new RunMachine({
    clock: SYSTEM_CLOCK,
    viewer,
    startSolver: (emit) => solvers[solvers.push(new FakeSolver(emit)) - 1],
    page: {
      problem: () => page.problem,
      updateProblem: change,
      shownItem: () => page.shown,
      show(id) {
        page.shown = id;
        page.calls.push(`show ${id}`);
      },
      play: () => page.calls.push("play"),
      showDiagram: () => page.calls.push("diagram"),
    },
  });
  const user = {
    run: () => machine.send({ type: "runRequested" }),
    stop: () => machine.send({ type: "stopRequested" }),
    type(text) {
      change({ text });
      machine.send({ type: "textEdited" });
    },
    slide(n, keepsView = false) {
      change({ settings: { n } });
      machine.send({ type: "settingsChanged", keepsView });
    },
    open(id, runs = true) {
      page.problem = problemWith(id);
      machine.send({ type: "problemOpened", runs });
    },
  };
  const requests = () => solvers.flatMap((solver) => solver.requests);
  return { machine, page, viewer, solvers, user, requests };
}

describe("a run", () => {
  test("starts at once with the open files, and shows its reports and result", () => {
    const { machine, page, viewer, solvers, user, requests } = setUp();
    viewer.files = [{ path: "mesh.geo" }];
    user.run();
    expect(requests()).toEqual([{ problem: "p", path: "a.wf", text: "a = 1", settings: {}, files: viewer.files }]);
    expect([machine.stateName, page.problem.run.status]).toEqual(["running", "running"]);
    solvers[0].finish({ seconds: 2, reports: [["peak", 3]], params: [{ name: "n" }] });
    expect(page.problem).toMatchObject({
      params: [{ name: "n" }],
      domains: ["left"],
      run: { status: "done", seconds: 2, reports: { peak: [3] } },
    });
    expect([machine.stateName, machine.seconds, page.calls]).toEqual(["idle", 2, ["show p:fields"]]);
    expect(vi.getTimerCount()).toBe(0);
  });

  test("renders its progress in batches, and keeps the previous reports for its first 300 ms", async () => {
    const { page, solvers, user } = setUp();
    user.run();
    solvers[0].finish({ reports: [["e", 9]], params: [{ name: "late" }] });
    user.run();
    solvers[0].progress({ reports: [["e", 1]], params: [{ name: "early" }] });
    await wait(199);
    expect(page.problem.params).toEqual([{ name: "late" }]);
    await wait(1);
    expect(page.problem).toMatchObject({ params: [{ name: "early" }, { name: "late" }], run: { reports: { e: [9] } } });
    solvers[0].progress({ fraction: 0.5, reports: [["e", 2]] });
    await wait(200);
    expect(page.problem.run).toMatchObject({ status: "running", progress: 0.5, reports: { e: [1, 2] } });
    solvers[0].finish();
    expect(page.problem.params).toEqual([{ name: "early" }]);
  });

  test("that fails keeps the previous reports and the sliders", () => {
    const { page, solvers, user } = setUp();
    user.run();
    solvers[0].finish({ reports: [["e", 9]], params: [{ name: "n" }] });
    user.run();
    solvers[0].end({ status: "failed", fault: { message: "No." } }, { params: [{ name: "k" }] });
    expect(page.problem).toMatchObject({
      params: [{ name: "k" }, { name: "n" }],
      run: { status: "failed", fault: { message: "No." }, reports: { e: [9] } },
    });
  });

  test("of a problem that has been replaced leaves the new one alone", async () => {
    const { machine, page, solvers, user } = setUp();
    user.run();
    user.open("q", false);
    solvers[0].progress({ params: [{ name: "n" }] });
    await wait(500);
    solvers[0].finish({ seconds: 9 });
    expect([page.problem, page.calls, machine.seconds]).toEqual([problemWith("q"), [], 0]);
  });

  test("is finished before an event that a subscriber of the store sends", () => {
    const { machine, page, solvers, user, requests } = setUp();
    user.run();
    page.onUpdate = () => {
      if (page.problem.run.status !== "done") return;
      page.onUpdate = undefined;
      user.run();
    };
    solvers[0].finish();
    expect([machine.stateName, requests().length]).toEqual(["running", 2]);
  });
});

describe("typing", () => {
  test("runs the last text after a pause of 300 ms", async () => {
    const { user, requests } = setUp();
    user.type("a");
    await wait(299);
    user.type("ab");
    await wait(299);
    expect(requests()).toEqual([]);
    await wait(1);
    expect(requests().map(({ text }) => text)).toEqual(["ab"]);
  });

  test("does not run a problem that took 4 s, until another is opened", async () => {
    const { solvers, user, requests } = setUp();
    user.run();
    solvers[0].finish({ seconds: 4 });
    user.type("a");
    await wait(5000);
    expect(requests()).toHaveLength(1);
    user.open("q", false);
    user.type("b");
    await wait(300);
    expect(requests()).toHaveLength(2);
  });

  test.each([
    ["Run", (user) => user.run(), 1],
    ["Stop", (user) => user.stop(), 0],
    ["opening another problem", (user) => user.open("q", false), 0],
  ])("has its pending run dropped by %s", async (_name, act, runs) => {
    const { solvers, user, requests } = setUp();
    user.type("a");
    act(user);
    solvers[0]?.finish();
    await wait(1000);
    expect(requests()).toHaveLength(runs);
  });
});

describe("a slider that moves during a run", () => {
  test("lets that run finish within 600 ms, and then runs only the last value", async () => {
    const { machine, page, solvers, user, requests } = setUp();
    for (const n of [1, 2, 3]) user.slide(n);
    await wait(599);
    expect([machine.stateName, solvers[0].cancellations]).toEqual(["superseded", 0]);
    solvers[0].finish();
    expect(requests().map(({ settings }) => settings.n)).toEqual([1, 3]);
    expect(page.calls).toEqual(["show p:fields"]);
    // The deadline of the first run does not apply to the second.
    await wait(5000);
    expect([machine.stateName, solvers[0].cancellations]).toEqual(["running", 0]);
  });

  test("cancels it 600 ms after its start, and never shows it as stopped", async () => {
    const { machine, page, viewer, solvers, user, requests } = setUp();
    user.slide(1);
    await wait(400);
    user.slide(2);
    await wait(200);
    expect([machine.stateName, solvers[0].cancellations]).toEqual(["cancelling", 1]);
    solvers[0].end({ status: "cancelled" });
    await wait(1000);
    expect([requests().length, solvers[0].isTerminated, page.problem.run.status]).toEqual([2, false, "running"]);
    expect(viewer.publishFrames).not.toHaveBeenCalled();
  });

  test("replaces a solver that does not answer, and ignores its late messages", async () => {
    const { machine, page, solvers, user } = setUp();
    user.slide(1);
    await wait(1000);
    user.slide(2);
    await wait(60);
    expect([solvers[0].isTerminated, solvers[1].requests[0].settings]).toEqual([true, { n: 2 }]);
    solvers[0].progress({ reports: [["stale", 1]] });
    solvers[0].finish();
    solvers[0].emit({ type: "solverCrashed" });
    expect([machine.stateName, page.calls, solvers[1].isTerminated]).toEqual(["running", [], false]);
    solvers[1].finish({ reports: [["fresh", 2]] });
    expect(page.problem.run.reports).toEqual({ fresh: [2] });
  });
});

describe("Stop", () => {
  test("publishes the frames so far before the run is shown as stopped", async () => {
    const { machine, page, viewer, solvers, user } = setUp();
    user.run();
    user.stop();
    solvers[0].end({ status: "cancelled" }, { reports: [["t", 0.5]] });
    expect([machine.stateName, page.problem.run.status]).toEqual(["publishing", "running"]);
    expect(viewer.publishFrames).toHaveBeenCalledOnce();
    await machine.whenIdle();
    expect(page.problem.run).toMatchObject({ status: "stopped", reports: { t: [0.5] } });
    await wait(1000);
    expect(solvers[0].isTerminated).toBe(false);
  });

  test("terminates a solver after 60 ms, and keeps what it had reported", async () => {
    const { page, solvers, user } = setUp();
    user.run();
    solvers[0].progress({ reports: [["t", 0.5]] });
    user.stop();
    await wait(59);
    expect(solvers[0].isTerminated).toBe(false);
    await wait(1);
    expect(solvers[0].isTerminated).toBe(true);
    expect(page.problem.run).toMatchObject({ status: "stopped", reports: { t: [0.5] } });
  });

  test.each([
    ["superseded", 100],
    ["cancelling", 610],
  ])("drops the newer run while the older is %s", async (state, milliseconds) => {
    const { machine, page, user, requests } = setUp();
    user.slide(1);
    user.slide(2);
    await wait(milliseconds);
    expect(machine.stateName).toBe(state);
    user.stop();
    await wait(1000);
    expect([requests().length, page.problem.run.status]).toEqual([1, "stopped"]);
  });

  test.each(["cancelling", "publishing"])("is followed by a run that is requested while %s", async (state) => {
    const { machine, solvers, user, requests } = setUp();
    user.run();
    user.stop();
    if (state === "publishing") solvers[0].end({ status: "cancelled" });
    expect(machine.stateName).toBe(state);
    user.run();
    await wait(60);
    expect([machine.stateName, requests().length]).toEqual(["running", 2]);
  });

  test("comes too late for a run that has just finished", () => {
    const { page, solvers, user } = setUp();
    user.run();
    user.stop();
    solvers[0].finish();
    expect([page.problem.run.status, vi.getTimerCount()]).toEqual(["done", 0]);
  });
});

describe("the solver worker", () => {
  test("is kept between runs, unless its heap is oversized", () => {
    const { solvers, user } = setUp();
    user.run();
    solvers[0].finish();
    user.run();
    solvers[0].finish({ isHeapOversized: true });
    // Until the next run it can still give the sparsity of its matrix.
    expect([solvers.length, solvers[0].isTerminated]).toEqual([1, false]);
    user.run();
    expect([solvers.length, solvers[0].isTerminated, solvers[1].requests.length]).toEqual([2, true, 1]);
  });

  test("is replaced after a crash, which fails its run", () => {
    const { page, solvers, user } = setUp();
    user.run();
    solvers[0].emit({ type: "solverCrashed" });
    expect(page.problem.run).toMatchObject({ status: "failed", fault: { message: expect.stringMatching(/crashed/) } });
    user.run();
    expect(solvers.map(({ isTerminated }) => isTerminated)).toEqual([true, false]);
  });

  test("may crash between runs without changing the last one", () => {
    const { page, solvers, user } = setUp();
    user.run();
    solvers[0].finish();
    solvers[0].emit({ type: "solverCrashed" });
    expect([page.problem.run.status, solvers[0].isTerminated]).toEqual(["done", true]);
  });
});

describe("a problem from a link", () => {
  test("that looks expensive runs on Run only", async () => {
    const { machine, page, viewer, user, requests } = setUp();
    viewer.estimateCost.mockResolvedValue("It is large.");
    await machine.runUnlessExpensive([{ n: 900 }], 0);
    expect(viewer.estimateCost).toHaveBeenCalledWith("a = 1", [{ n: 900 }]);
    user.slide(2);
    user.type("b");
    await machine.rerunIfItLoads(["mesh.geo"]);
    await wait(1000);
    expect([requests(), page.problem.consentReason]).toEqual([[], "It is large."]);
    user.run();
    expect([requests().length, page.problem.consentReason]).toEqual([1, undefined]);
  });

  test("asks if it took its author more than 5 s", async () => {
    const { machine, page, requests } = setUp();
    await machine.runUnlessExpensive([{}], 7.2);
    expect([requests(), page.problem.consentReason]).toEqual([[], "It last ran for 7 seconds."]);
  });

  test("that looks cheap is stopped 12 s after the solver has loaded", async () => {
    const { machine, page, solvers } = setUp();
    await machine.runUnlessExpensive([{}], 0);
    await wait(30_000);
    solvers[0].emit({ type: "solverReady" });
    await wait(11_999);
    expect(machine.stateName).toBe("running");
    await wait(61);
    expect(page.problem).toMatchObject({ consentReason: expect.stringMatching(/12 s/), run: { status: "stopped" } });
  });

  test.each([
    ["has finished", ({ solvers }) => solvers[0].finish()],
    ["has been stopped", ({ user }) => user.stop()],
    ["has been edited", ({ user }) => user.type("b")],
    ["has had a slider moved", ({ user }) => user.slide(2)],
    ["has been replaced", ({ user }) => user.open("q")],
  ])("is not stopped at 12 s if it %s", async (_name, act) => {
    const context = setUp();
    await context.machine.runUnlessExpensive([{}], 0);
    context.solvers[0].emit({ type: "solverReady" });
    act(context);
    await wait(20_000);
    expect(context.page.problem.consentReason).toBeUndefined();
  });

  test("has its estimate ignored once another problem is open", async () => {
    const { machine, page, viewer, user, requests } = setUp();
    viewer.estimateCost.mockResolvedValue("It is large.");
    const estimating = machine.runUnlessExpensive([{}], 0);
    user.open("q", false);
    await estimating;
    expect([page.problem, requests()]).toEqual([problemWith("q"), []]);
  });
});

test("a file that arrives runs the problem again only if that loads it", async () => {
  const { machine, user, requests } = setUp();
  expect([await machine.rerunIfItLoads(["other.geo"]), requests().length]).toEqual([false, 0]);
  const late = machine.rerunIfItLoads(["mesh.geo"]);
  user.open("q", false);
  expect([await late, requests().length]).toEqual([false, 0]);
  expect([await machine.rerunIfItLoads(["mesh.geo"]), requests().length]).toEqual([true, 1]);
});

describe("a result", () => {
  test("with frames plays while its first run goes on, and not again after a slider's move", () => {
    const { machine, page, solvers, user } = setUp();
    user.run();
    for (const id of ["p:fields", "p:frames", "p:frames"]) machine.send({ type: "resultPublished", id });
    expect(page.calls).toEqual(["show p:frames", "play"]);
    solvers[0].finish({ opening: "p:frames" });
    user.slide(2);
    solvers[0].finish({ opening: "p:frames" });
    expect(page.calls).toHaveLength(2);
  });

  test("replaces a file in the pane, but not another result that the user has chosen", () => {
    const { page, solvers, user } = setUp();
    const shownAfterRun = (shown) => {
      page.shown = shown;
      user.run();
      solvers[0].finish();
      return page.shown;
    };
    expect([undefined, "p:show m", "file:a.geo"].map(shownAfterRun)).toEqual(["p:fields", "p:show m", "p:fields"]);
  });

  test("leaves restored panes alone until the user changes the problem", () => {
    const { machine, page, solvers, user } = setUp();
    page.shown = "file:a.geo";
    machine.send({ type: "problemRestored", seconds: 0 });
    user.run();
    solvers[0].finish({ diagram: [{ value: 1 }] });
    user.slide(2, true);
    solvers[0].finish();
    expect(page.calls).toEqual([]);
    user.slide(3);
    solvers[0].finish();
    expect(page.calls).toEqual(["show p:fields"]);
  });

  test("of a continuation opens the diagram after the first run only", () => {
    const { page, solvers, user } = setUp();
    for (const n of [1, 2]) {
      user.slide(n);
      solvers[0].finish({ diagram: [{ value: n }] });
    }
    expect(page.calls).toEqual(["show p:fields", "diagram"]);
  });
});
