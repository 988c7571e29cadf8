// Work that was stored with the first defaults of the view options is given the options that make it look the same.
import { DEFAULTS_REVISION, type Snapshot, type StoredViewpoint } from "./snapshot.ts";

type StoredOptions = StoredViewpoint["panes"][number]["options"][string];

/** No mesh opened face on, no field opened in categories, no shells were drawn, and only a volume had an opacity. */
function revisedOptions(options: StoredOptions, problemText: string, isResult: boolean): StoredOptions {
  const { "-opacity": opacity, ...others } = options;
  const isVolume = options["-volume"] ?? problemText.includes("-volume");
  // The problem's own opacity would show through if the user's were only left out.
  const opaque = isResult && problemText.includes("-opacity") ? { ...others, "-opacity": 1 } : others;
  return { "-face-on": false, "-categories": false, "-shells": false, ...(isVolume === true ? options : opaque) };
}

function revisedView<Stored extends StoredViewpoint>(view: Stored, problemText: string): Stored {
  const panes = view.panes.map(({ item, options }) => {
    const all = Object.entries({ ...(item !== undefined && { [item]: {} }), ...options });
    const revised = all.map(([id, own]) => [id, revisedOptions(own, problemText, !id.startsWith("file:"))]);
    return { item, options: Object.fromEntries(revised) };
  });
  return { ...view, panes };
}

export function withPresentDefaults(snapshot: Snapshot): Snapshot {
  if (snapshot.defaults !== undefined) return snapshot;
  const text = snapshot.problem?.text ?? "";
  return {
    ...snapshot,
    defaults: DEFAULTS_REVISION,
    view: revisedView(snapshot.view, text),
    namedViews: snapshot.namedViews.map((view) => revisedView(view, text)),
    setAside: snapshot.setAside.map((aside) => ({
      ...aside,
      namedViews: aside.namedViews.map((view) => revisedView(view, aside.text)),
    })),
  };
}
