import type { LucideIcon } from "lucide-react";
import { type FocusEvent, type KeyboardEvent, type ReactNode, useEffect, useRef, useState } from "react";

interface MenuAction {
  readonly label: string;
  run(): void;
}

interface MenuButtonProps {
  readonly icon: LucideIcon;
  readonly label: string;
  readonly actions: readonly MenuAction[];
}

/** The action that a key goes to. A letter goes to the next one that begins with it. */
function placeAfterKey(key: string, place: number, actions: readonly MenuAction[]): number | undefined {
  const count = actions.length;
  if (key === "ArrowDown") return (place + 1) % count;
  if (key === "ArrowUp") return (place + count - 1) % count;
  if (key === "Home") return 0;
  if (key === "End") return count - 1;
  if (key === "ArrowLeft" || key === "ArrowRight") return place;
  if (key.length > 1 || key === " ") return undefined;
  const following = actions.map((_, step) => (place + 1 + step) % count);
  return following.find((at) => actions[at].label.toLowerCase().startsWith(key.toLowerCase())) ?? place;
}

/** The menu button of the ARIA Authoring Practices. Its menu is as wide as the nearest positioned ancestor. */
export function MenuButton({ icon: Icon, label, actions }: MenuButtonProps): ReactNode {
  // The action that has the focus, while the menu is open.
  const [place, setPlace] = useState<number>();
  const button = useRef<HTMLButtonElement>(null);
  const menu = useRef<HTMLDivElement>(null);
  const isOpen = place !== undefined;
  useEffect(() => {
    if (place !== undefined) menu.current?.querySelectorAll("button")[place]?.focus();
  }, [place]);
  useEffect(() => {
    if (!isOpen) return;
    // A press on the picture does not take the focus.
    const closeFromOutside = ({ target }: Event): void => {
      if (!button.current?.parentElement?.contains(target as Node)) setPlace(undefined);
    };
    addEventListener("pointerdown", closeFromOutside, true);
    return () => removeEventListener("pointerdown", closeFromOutside, true);
  }, [isOpen]);

  const close = (): void => {
    setPlace(undefined);
    button.current?.focus();
  };
  const openByArrow = (event: KeyboardEvent): void => {
    if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;
    event.preventDefault();
    setPlace(event.key === "ArrowDown" ? 0 : actions.length - 1);
  };
  const onMenuKey = (event: KeyboardEvent): void => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const next = placeAfterKey(event.key, place ?? 0, actions);
    if (next !== undefined || event.key === "Escape") event.preventDefault();
    if (next !== undefined) setPlace(next);
    else if (event.key === "Escape" || event.key === "Tab") close();
  };
  const closeIfLeft = ({ currentTarget, relatedTarget }: FocusEvent): void => {
    if (relatedTarget && !currentTarget.parentElement?.contains(relatedTarget)) setPlace(undefined);
  };

  return (
    <div className="menu-button">
      <button
        ref={button}
        type="button"
        className="quiet"
        aria-haspopup="menu"
        aria-expanded={isOpen}
        onClick={() => setPlace(isOpen ? undefined : 0)}
        onKeyDown={openByArrow}
      >
        <Icon /> {label}
      </button>
      {isOpen && (
        <div ref={menu} role="menu" aria-label={label} onKeyDown={onMenuKey} onBlur={closeIfLeft}>
          {actions.map((action, index) => (
            <button
              // biome-ignore lint/suspicious/noArrayIndexKey: two actions may have one label.
              key={index}
              type="button"
              role="menuitem"
              tabIndex={index === place ? 0 : -1}
              title={action.label}
              onClick={() => {
                close();
                action.run();
              }}
            >
              {action.label}
            </button>
          ))}
        </div>
      )}
    </div>
  );
}
