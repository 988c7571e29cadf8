import { studio, update } from "./state.ts";

type Preference = "theme" | "address" | "inspector";

/** A browser that blocks storage throws even when it is asked for. A preference then lasts for the visit only. */
export function preference(name: Preference): string | undefined {
  try {
    return localStorage.getItem(`weakform.${name}`) ?? undefined;
  } catch {
    return undefined;
  }
}

export function setPreference(name: Preference, value: string): void {
  try {
    localStorage.setItem(`weakform.${name}`, value);
  } catch {
    // See `preference`.
  }
}

export function restoreTheme(): void {
  const theme = preference("theme");
  if (theme === "light" || theme === "dark") update({ theme });
}

export function toggleTheme(): void {
  const theme = studio().theme === "dark" ? "light" : "dark";
  update({ theme });
  setPreference("theme", theme);
}
