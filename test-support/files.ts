import { existsSync, readFileSync } from "node:fs";
import { Task } from "../src/core/base/task.ts";
import { blobSource } from "../src/core/formats/bytes/source.ts";
import { open } from "../src/core/formats/open.ts";

export function fixture(name, folder = "fixtures/rheolef") {
  return readFileSync(`${folder}/${name}`);
}

/** Opens text or bytes. The meshes and files that it names come from `meshes` and `files`, or else from a folder. */
export function openData(
  data,
  { meshes = {}, files = {}, folder, task = new Task(), path = "data", mayRenumber } = {},
) {
  const findMesh = async (name) => {
    meshes[name] ??= (await openData(fixture(`${name}.geo`, folder), { path: `${name}.geo` })).mesh;
    return meshes[name];
  };
  const findFile = (name) => {
    const content = files[name] ?? (folder && existsSync(`${folder}/${name}`) ? fixture(name, folder) : undefined);
    return content === undefined ? undefined : { path: name, open: () => blobSource(new Blob([content])) };
  };
  return open(blobSource(new Blob([data])), { path, task, findMesh, findFile, mayRenumber });
}

export function openFixture(name, folder = "fixtures/rheolef") {
  return openData(fixture(name, folder), { folder, path: name });
}
