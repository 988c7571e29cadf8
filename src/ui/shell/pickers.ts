export { download, pickFiles, pickFolder } from "../../store/disk.ts";
