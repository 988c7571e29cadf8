// What the page's address asks for. Its parameters are listed in docs/classroom.md, and never change their meaning.
import { InputError } from "../../core/base/errors.ts";
import { quote, suggest } from "../../core/base/wording.ts";
import { parseViewFlags } from "../../core/scene/flags.ts";
import type { View } from "../../core/scene/view.ts";
import { MISSING_SECRET_MESSAGE } from "../../session/launch.ts";
import { type Arrival, whileArriving } from "../arrival.ts";
import { launchOfPage, listenForChanges } from "../command-files.ts";
import { openFiles } from "../files.ts";
import { type GalleryEntry, gallerySections, openGalleryEntry } from "../gallery.ts";
import { notify } from "../notices.ts";
import { openLinkedTopic } from "../open-topic.ts";
import { lacksSecret } from "../own-address.ts";
import { play } from "../player.ts";
import { runUnlessExpensive } from "../problem.ts";
import { fetchWithDependencies } from "../remote.ts";
import { openSample, type Sample, sampleAddress } from "../samples.ts";
import { activeItem, EMBED_MODES, hasPanels, isWorking, type State, studio, update, useStudio } from "../state.ts";
import { useTeaching } from "../teaching.ts";
import { setViewOptions } from "../view.ts";
import { setWorkOrigin, startAutosave } from "./autosave.ts";
import { openServed } from "./command-launch.ts";
import { isLink, workInFragment } from "./link.ts";
import { enqueueOpening, saveAndClear, switchToWork } from "./opening.ts";
import { type LoadedWork, loadWork, resume } from "./recent.ts";
import { tabWorkId } from "./tab.ts";

/** Stops watching for the first change to what the address has opened. */
let stopWatching: (() => void) | undefined;

export function addressWithoutEmbedding(): string {
  const url = new URL(location.href);
  url.searchParams.delete("embed");
  return url.href;
}

/** Once the user has changed something, the address would no longer lead to what is on the screen. */
function clearAddressOnChange(): void {
  stopWatching?.();
  if (studio().embedding || useTeaching.getState().topic) return;
  const watchedParts = ({ problem, namedViews, past, items }: State): unknown[] => [
    problem?.id,
    problem?.text,
    namedViews,
    past.length,
    items.filter(({ isResult }) => !isResult).length,
  ];
  const [opened, address] = [watchedParts(studio()), location.href];
  stopWatching = useStudio.subscribe((state) => {
    if (watchedParts(state).every((part, at) => part === opened[at])) return;
    stopWatching?.();
    if (location.href === address) history.replaceState(history.state, "", location.pathname);
  });
}

/** A problem's result comes some time after the problem. */
function chooseWhenShown(view: Partial<View>): void {
  const problem = studio().problem?.id;
  const tryNow = (state: State): void => {
    const isReady = problem === undefined || activeItem(state)?.isResult === true;
    if (!isReady && state.problem?.id === problem) return;
    unsubscribe();
    if (state.problem?.id !== problem) return;
    // It is a part of the opening, and no step to undo.
    update({ isOpening: true });
    setViewOptions(view);
    update({ isOpening: state.isOpening });
  };
  const unsubscribe = useStudio.subscribe(tryNow);
  tryNow(studio());
}

async function openExample(name: string): Promise<void> {
  const entries = (await gallerySections()).flatMap((section) => section.entries);
  const entry = entries.find((each) => each.name === name);
  const names = entries.map((each) => each.name);
  if (!entry) throw new InputError(`The gallery has no example ${quote(name)}.${suggest(name, names)}`);
  await saveAndClear();
  await openGalleryEntry(entry);
}

/** A reload fetches them anew. Without a network, the `earlier` copy is used. */
async function openUrls(addresses: readonly string[], earlier: LoadedWork | undefined): Promise<void> {
  const files = await fetchWithDependencies(addresses);
  if (files.length === 0 && earlier) return resume(earlier);
  await saveAndClear(earlier?.saveLocation);
  await openFiles(files, { subject: files[0]?.path, runs: false });
  const { problem } = studio();
  // The problem of a project file has been started already.
  if (problem && !problem.run && !problem.consentReason) await runUnlessExpensive();
  if (studio().embedding && activeItem(studio())?.kind === "branch") play();
}

async function open({ searchParams: query, hash }: URL, workId: string | undefined): Promise<void> {
  const earlier = workId === undefined ? undefined : await loadWork(workId);
  const example = query.get("example");
  const isAsked = isLink(hash) || example !== null || query.has("url");
  const launch = launchOfPage();
  if (launch && !isAsked && !query.has("lesson") && !isWorking(studio())) return openServed(launch, earlier);
  if (earlier && (earlier.record.isEdited || !query.has("url"))) return resume(earlier);
  if (!isAsked) return saveAndClear();
  if (isLink(hash)) await switchToWork(await workInFragment(hash));
  else if (example !== null) await openExample(example);
  else await openUrls(query.getAll("url"), earlier);
  if (isWorking(studio())) setWorkOrigin({ source: "address" });
  if (query.has("view")) chooseWhenShown(parseViewFlags(query.get("view") ?? ""));
}

async function openAddress(): Promise<void> {
  const [url, workId] = [new URL(location.href), tabWorkId()];
  stopWatching?.();
  await enqueueOpening(() =>
    open(url, workId).then(() => (isLink(url.hash) ? undefined : openLinkedTopic(url.searchParams))),
  );
  clearAddressOnChange();
}

/** In an empty studio the address then names what was opened, ready to be copied. */
async function openWithAddress(arrival: Arrival, query: string, openIt: () => Promise<void>): Promise<void> {
  const isFirst = !isWorking(studio()) && !studio().embedding;
  await whileArriving(arrival, openIt);
  if (!isFirst || !isWorking(studio())) return;
  setWorkOrigin({ source: "address" });
  history.replaceState(history.state, "", `?${query}`);
  clearAddressOnChange();
}

export function chooseExample(entry: GalleryEntry): Promise<void> {
  return openWithAddress("problem", `${new URLSearchParams({ example: entry.name })}`, () => openGalleryEntry(entry));
}

export function chooseSample(sample: Sample): Promise<void> {
  return openWithAddress("files", `url=${sampleAddress(sample.file)}`, () => openSample(sample));
}

export function followAddress(): void {
  const asked = new URLSearchParams(location.search).get("embed");
  const embedding = asked === null ? undefined : (EMBED_MODES.find((name) => name === asked) ?? "picture");
  update({ embedding });
  // Where nothing can be edited, there is nothing to save.
  if (hasPanels(studio())) startAutosave();
  const opening = openAddress();
  const isPlain = location.search + location.hash === "";
  if (isPlain && lacksSecret()) void opening.then(() => notify({ level: "error", message: MISSING_SECRET_MESSAGE }));
  if (launchOfPage()?.listens) listenForChanges(opening);
  addEventListener("popstate", openAddress);
}
