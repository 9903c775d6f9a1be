import { posix } from "node:path";
import type { ListConfig } from "../config/schema/list.ts";
import { allContributors } from "./all-contributors/contribution-list.ts";
import { heading } from "./document/heading.ts";
import { markers } from "./document/markers.ts";
import { whole } from "./document/whole.ts";
import { citationCff } from "./records/citation-cff.ts";
import { codemeta } from "./records/codemeta.ts";
import { packageJson } from "./records/package-json.ts";
import { zenodo } from "./records/zenodo.ts";
import type { Target } from "./target.ts";

/** Every target, in the order in which they are offered a list. `markers` takes what is left. */
export const TARGETS: readonly Target[] = [
  allContributors,
  citationCff,
  codemeta,
  packageJson,
  zenodo,
  whole,
  heading,
  markers,
];

export function targetOf(config: ListConfig): Target {
  return TARGETS.find((target) => target.takes(config)) ?? markers;
}

/** The target that a file has by its name alone, such as CITATION.cff. */
export function namedTarget(path: string): Target | undefined {
  const name = posix.basename(path).toLowerCase();
  return TARGETS.find(({ fileName }) => fileName?.toLowerCase() === name);
}
