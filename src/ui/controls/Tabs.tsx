import type { KeyboardEvent, ReactNode } from "react";

interface Props<Key extends string> {
  readonly tabs: Readonly<Partial<Record<Key, string>>>;
  readonly selected: Key | undefined;
  onSelect(key: Key): void;
}

function moveFocus({ key, currentTarget }: KeyboardEvent<HTMLElement>): void {
  const tabs = [...currentTarget.querySelectorAll("button")];
  const present = tabs.indexOf(document.activeElement as HTMLButtonElement);
  const wanted = { ArrowLeft: present - 1, ArrowRight: present + 1, Home: 0, End: -1 }[key];
  if (wanted !== undefined) tabs.at(wanted % tabs.length)?.focus();
}

export function Tabs<Key extends string>({ tabs, selected, onSelect }: Props<Key>): ReactNode {
  return (
    <div className="tabs" role="tablist" onKeyDown={moveFocus}>
      {(Object.entries(tabs) as [Key, string][]).map(([key, label]) => (
        <button key={key} type="button" role="tab" aria-selected={key === selected} onClick={() => onSelect(key)}>
          {label}
        </button>
      ))}
    </div>
  );
}
