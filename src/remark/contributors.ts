import type { Root } from "mdast";
import { toMetadata } from "../config/metadata.ts";
import { type RemarkFile, readNearestPackage } from "./file.ts";
import { placeTable, type TableSettings } from "./table.ts";

export type { Format, Formatter, FormatterObject, Formatters } from "../config/schema/list.ts";

export type ContributorObject = Record<string, unknown>;

/** An object, or "Name <email> (url)". */
export type Contributor = ContributorObject | string;

export interface Options extends TableSettings {
  /** By default, the `contributors` of the nearest package.json. */
  contributors?: readonly Contributor[] | null | undefined;
}

/** A remark plugin that puts a table of people under a heading, as remark-contributors does. */
export default function remarkContributors(
  options?: Readonly<Options> | null,
): (tree: Root, file: RemarkFile) => Promise<undefined> {
  return async (tree, file) => {
    const contributors = options?.contributors ?? packageContributors(file);
    placeTable(tree, contributors.map(toMetadata), options ?? {});
  };
}

function packageContributors(file: RemarkFile): Contributor[] {
  if (file.dirname) return readNearestPackage(file.cwd, file).contributors;
  throw new Error(
    "Missing required `path` on `file`.\nMake sure it’s defined or pass `contributors` to `remark-contributors`",
  );
}
