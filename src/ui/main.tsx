import "@fontsource-variable/inter";
import "./styles/base.css";
import "./styles/controls.css";
import "./styles/shell.css";
import { createRoot } from "react-dom/client";
import { startListening } from "../store/files.ts";
import { openServedFiles } from "../store/hosted.ts";
import { startPainting } from "../store/painting.ts";
import { App } from "./shell/App.tsx";

startListening();
startPainting();
void openServedFiles();
createRoot(document.getElementById("studio") as HTMLElement).render(<App />);
