import { counted, quote } from "../../base/wording.ts";
import { CELLS } from "../../element/cell.ts";
import { countOf, type Domain, type Mesh, verticesOf } from "../../mesh/mesh.ts";
import { entities, entityIndex, isOppositelyOriented } from "../../mesh/topology.ts";
import { isDigit, MINUS, type Scanner } from "../bytes/scanner.ts";
import { type EntryReader, TYPE_LETTERS } from "./geo-entry.ts";

function readByIndex(scanner: Scanner, mesh: Mesh, domain: Domain): void {
  const available = countOf(entities(mesh, domain.dimension));
  for (let member = 0; member < domain.entities.length; member++) {
    // The sign is read apart, because -0 is a reversed entity too.
    if (scanner.peek() === MINUS) {
      domain.reversed[member] = 1;
      scanner.position++;
    }
    const entity = scanner.natural("the index of an element");
    if (entity >= available) {
      scanner.fail(
        `Index ${entity} in the domain ${quote(domain.name)} is out of range: the mesh has ${counted(available, "element")} of dimension ${domain.dimension}.`,
      );
    }
    domain.entities[member] = entity;
  }
}

/** Finds an entity by its set of vertices, or gives -1. */
function entityFinder(mesh: Mesh, dimension: number): (vertices: Int32Array) => number {
  if (dimension < 3) {
    const index = entityIndex(mesh, dimension);
    return (vertices: Int32Array): number => index.find(vertices, 0, [...vertices.keys()]);
  }
  const key = (vertices: Int32Array): string => vertices.toSorted().join();
  const cells = new Map<string, number>();
  for (let cell = 0; cell < countOf(mesh.cells); cell++) cells.set(key(verticesOf(mesh.cells, cell)), cell);
  return (vertices: Int32Array): number => cells.get(key(vertices)) ?? -1;
}

function readByVertices(scanner: Scanner, mesh: Mesh, domain: Domain, entries: EntryReader): void {
  const { dimension } = domain;
  const stored = entities(mesh, dimension);
  const find = entityFinder(mesh, dimension);
  for (let member = 0; member < domain.entities.length; member++) {
    const type = entries.read(dimension);
    const vertices = entries.nodes.subarray(0, CELLS[type].vertices.length);
    const entity = vertices.every((vertex) => vertex < mesh.vertexCount) ? find(vertices) : -1;
    if (entity < 0) {
      scanner.fail(
        `The domain ${quote(domain.name)} lists the ${type} ${vertices.join(" ")}, which does not exist in the mesh.`,
      );
    }
    domain.entities[member] = entity;
    domain.reversed[member] = Number(dimension < 3 && isOppositelyOriented(vertices, verticesOf(stored, entity)));
  }
}

function readDomain(scanner: Scanner, mesh: Mesh, entries: EntryReader): Domain {
  const name = scanner.word("the domain's name");
  const version = scanner.natural("the domain's version");
  if (version !== 1 && version !== 2) scanner.fail(`Domain version ${version} is unknown: versions 1 and 2 exist.`);
  const dimension = scanner.natural("the domain's dimension");
  if (dimension > mesh.mapDimension) {
    scanner.fail(`The domain ${quote(name)} has dimension ${dimension}, but the cells have ${mesh.mapDimension}.`);
  }
  const count = scanner.natural("the domain's size");
  if (count > scanner.remaining) {
    scanner.fail(`The domain ${quote(name)} declares ${counted(count, "element")}, but the file ends before them.`);
  }
  const domain = { name, dimension, entities: new Int32Array(count), reversed: new Uint8Array(count) };
  if (version === 2) readByIndex(scanner, mesh, domain);
  else readByVertices(scanner, mesh, domain, entries);
  return domain;
}

/** Reads to the end of the file. Lines of plain text are passed over; surplus data is an error. */
export function readDomains(scanner: Scanner, mesh: Mesh, entries: EntryReader): Domain[] {
  const domains: Domain[] = [];
  while (scanner.peek() >= 0) {
    if (scanner.accept("domain")) {
      domains.push(readDomain(scanner, mesh, entries));
      continue;
    }
    const word = scanner.peekWord();
    if (isDigit(scanner.peek()) || /^-\d/.test(word) || (word.length === 1 && TYPE_LETTERS.includes(word))) {
      scanner.fail(`Expected "domain", but found ${quote(word)}. The list above is longer than its declared count.`);
    }
    if ("domain".startsWith(word) && scanner.remaining === word.length) scanner.failExpecting('"domain"');
    scanner.skipLine();
  }
  return domains;
}
