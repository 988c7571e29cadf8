import { Task } from "../../core/base/task.ts";
import type { Document } from "../../core/formats/document.ts";
import { mayRenumber } from "../../core/formats/paths.ts";
import { findLoadedFile, findMeshFile, openUserFile } from "../files/file-resolution.ts";
import type { UserFile } from "../files/user-file.ts";

/** Reads the files that problems load. Each is read once, so its mesh is the same object in every run. */
export class FileLoader {
  private files: readonly UserFile[] = [];
  private documents = new Map<number, Promise<Document>>();

  setFiles(files: readonly UserFile[]): void {
    this.files = files;
    this.documents = new Map([...this.documents].filter(([serial]) => files.some((file) => file.serial === serial)));
  }

  async load(name: string, problemPath: string): Promise<Document> {
    return this.open(findLoadedFile(this.files, name, problemPath));
  }

  private open(file: UserFile): Promise<Document> {
    const document = this.documents.get(file.serial) ?? this.read(file);
    this.documents.set(file.serial, document);
    return document;
  }

  private async read(file: UserFile): Promise<Document> {
    const findMeshDocument = async (name: string): Promise<Document | undefined> => {
      const meshFile = findMeshFile(this.files, name, file.path);
      return (
        meshFile &&
        (mayRenumber(meshFile.path) ? openUserFile(meshFile, new Task(), findMeshDocument) : this.open(meshFile))
      );
    };
    const document = await openUserFile(file, new Task(), findMeshDocument, mayRenumber(file.path));
    if (document.kind === "branch") await document.readRest(new Task());
    return document;
  }
}
