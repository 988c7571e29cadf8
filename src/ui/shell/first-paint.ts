/**
 * Tells the page's static frame the chosen theme, and what the address leads to. The build serves this function's text
 * as a script of its own, which arrives long before the studio. So it can use nothing from outside its body.
 */
export function prepareFirstPaint(): void {
  const { dataset } = document.documentElement;
  const query = new URLSearchParams(location.search);
  const hasWork = query.has("url") || location.hash !== "" || history.state !== null;
  if (query.has("embed") && query.get("embed") !== "studio") dataset.start = "picture";
  else if (query.has("example") || query.has("lesson")) dataset.start = "problem";
  else dataset.start = hasWork ? "files" : "welcome";
  try {
    const theme = localStorage.getItem("weakform.theme");
    if (theme === "light" || theme === "dark") dataset.theme ??= theme;
  } catch {
    // Where storage is blocked, the system's theme holds.
  }
}
