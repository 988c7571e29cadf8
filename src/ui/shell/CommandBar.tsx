import { ChevronRight } from "lucide-react";
import { type KeyboardEvent, type ReactNode, useState } from "react";
import { serializeError } from "../../core/base/errors.ts";
import { formatViewFlags } from "../../core/scene/flags.ts";
import type { Option } from "../../core/scene/options/option.ts";
import { chosenView, DEFAULT_VIEW, OPTION_KEYS, OPTIONS } from "../../core/scene/options.ts";
import type { View } from "../../core/scene/view.ts";
import { FLAGS_INPUT } from "../../store/commands.ts";
import { activePane, useStudio, viewOptionsOf } from "../../store/state.ts";
import { setViewFlags } from "../../store/view.ts";
import { isComposing, VERBATIM } from "../controls/keyboard.ts";

const MAX_SUGGESTIONS = 7;

/** Without a picture the opening view is not known, so even a choice that equals the default is written. */
function allFlagsOf(chosen: Partial<View>): string {
  const unset = Object.fromEntries(Object.keys(chosen).map((key) => [key, undefined]));
  return formatViewFlags({ ...DEFAULT_VIEW, ...chosen }, { ...DEFAULT_VIEW, ...unset });
}

/** The view as Rheolef's flags. It follows the inspector, and what is typed in it sets the inspector. */
export function CommandBar(): ReactNode {
  const subject = useStudio((state) => activePane(state).picture?.subject);
  const hasItem = useStudio((state) => activePane(state).item !== undefined);
  const chosen = useStudio((state) => viewOptionsOf(activePane(state)));
  const [draft, setDraft] = useState<string>();
  const [errorMessage, setErrorMessage] = useState<string>();
  const view = subject && chosenView(subject, chosen);
  const text = draft ?? (subject && view ? formatViewFlags(view, chosenView(subject, {})) : allFlagsOf(chosen));

  const begun = /(?:^|\s)(-[a-z-]*)$/.exec(draft ?? "")?.[1];
  // What a layer that is still being typed will draw is not known.
  const isInLaterLayer = /(^|\s)-layer\s/.test(draft ?? "");
  const fits = ({ flag, applies }: Option): boolean =>
    flag.startsWith(begun ?? " ") && (!subject || !view || isInLaterLayer || applies(subject, view));
  const suggestions = OPTION_KEYS.map((key): Option => OPTIONS[key])
    .filter(fits)
    .slice(0, MAX_SUGGESTIONS);
  const complete = ({ flag }: Option): void => setDraft(`${text.slice(0, text.length - (begun?.length ?? 0))}${flag} `);
  const reset = (): void => {
    setDraft(undefined);
    setErrorMessage(undefined);
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    if (isComposing(event.nativeEvent)) return;
    if (event.key === "Escape") reset();
    if (event.key === "Tab" && !event.shiftKey && suggestions.length > 0) {
      event.preventDefault();
      complete(suggestions[0]);
    }
    if (event.key !== "Enter") return;
    try {
      setViewFlags(text);
      reset();
    } catch (error) {
      setErrorMessage(serializeError(error).message);
    }
  };

  return (
    <div className="command-bar">
      <ChevronRight />
      <input
        id={FLAGS_INPUT}
        aria-label="View flags"
        aria-invalid={errorMessage !== undefined}
        placeholder="View flags, such as -elevation -n-iso 20"
        {...VERBATIM}
        disabled={!hasItem}
        value={text}
        onChange={({ target }) => {
          setDraft(target.value);
          setErrorMessage(undefined);
        }}
        onKeyDown={onKeyDown}
        onBlur={reset}
      />
      {errorMessage && (
        <div className="popover error-message" role="alert">
          {errorMessage}
        </div>
      )}
      {!errorMessage && suggestions.length > 0 && (
        <div className="popover suggestions">
          {suggestions.map((option) => (
            <button
              key={option.flag}
              type="button"
              tabIndex={-1}
              onMouseDown={(event) => event.preventDefault()}
              onClick={() => complete(option)}
            >
              <code>{option.flag}</code>
              <span>{option.help.replaceAll("`", "")}</span>
            </button>
          ))}
        </div>
      )}
    </div>
  );
}
