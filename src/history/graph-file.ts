import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { endianness } from "node:os";
import { crc32 } from "node:zlib";
import { ifPossible } from "../util/errors.ts";
import { writeIfPossible } from "../util/files/write.ts";
import { CommitGraph, type GraphFacts } from "./graph.ts";

// The file has a header line, the graph's facts as JSON, then the rows as they are in memory.
const MAGIC = `md-authors-hook history 1 ${endianness()}`;
const HEADER_LENGTH = 80;
const HEADER = new RegExp(`^${MAGIC} (\\d+) (\\d+) (\\d+) *\n$`);
const SPARE_ROWS = 4096;

type GraphNeeds = Pick<GraphFacts, "shallow" | "coAuthors"> & { tips: readonly string[] };

/** Returns `undefined` if the file is missing, is damaged or does not meet `needs`. */
export function loadGraph(file: string, needs: GraphNeeds): CommitGraph | undefined {
  const fd = ifPossible(() => openSync(file, "r"));
  if (fd === undefined) return undefined;
  const graph = ifPossible(() => readGraph(fd, needs));
  closeSync(fd);
  return graph;
}

export function saveGraph(file: string, graph: CommitGraph): void {
  const facts = Buffer.from(JSON.stringify(graph.facts));
  const checksum = crc32(graph.bytes, crc32(facts));
  const header = `${MAGIC} ${facts.length} ${graph.size} ${checksum}`.padEnd(HEADER_LENGTH - 1);
  writeIfPossible(file, [Buffer.from(`${header}\n`), facts, graph.bytes]);
}

function readGraph(fd: number, { tips, shallow, coAuthors }: GraphNeeds): CommitGraph | undefined {
  const readNext = (into: Buffer): Buffer => into.subarray(0, readSync(fd, into));
  const header = HEADER.exec(readNext(Buffer.alloc(HEADER_LENGTH)).toString());
  if (!header) return undefined;
  const [factsLength, size, checksum] = header.slice(1).map(Number) as [number, number, number];
  const rowBytes = fstatSync(fd).size - HEADER_LENGTH - factsLength;
  if (rowBytes < 0) return undefined;

  const json = readNext(Buffer.alloc(factsLength));
  const facts: GraphFacts = JSON.parse(json.toString());
  const fits = facts.idLength === tips[0]?.length && facts.shallow.join() === shallow.join();
  if (!fits || (facts.coAuthors ? !facts.wholeMessages : coAuthors)) return undefined;
  const width = CommitGraph.rowWidth(facts);
  if (rowBytes !== size * width * 4) return undefined;
  const cells = new Uint32Array((size + SPARE_ROWS) * width);
  const rows = readNext(Buffer.from(cells.buffer, 0, rowBytes));
  return crc32(rows, crc32(json)) === checksum ? new CommitGraph(facts, cells, size) : undefined;
}
