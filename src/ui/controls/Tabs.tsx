import type { ReactNode } from "react";

interface Props<Key extends string> {
  readonly tabs: Readonly<Partial<Record<Key, string>>>;
  readonly selected: Key | undefined;
  onSelect(key: Key): void;
}

export function Tabs<Key extends string>({ tabs, selected, onSelect }: Props<Key>): ReactNode {
  return (
    <div className="tabs" role="tablist">
      {(Object.entries(tabs) as [Key, string][]).map(([key, label]) => (
        <button key={key} type="button" role="tab" aria-selected={key === selected} onClick={() => onSelect(key)}>
          {label}
        </button>
      ))}
    </div>
  );
}
