import { posix } from "node:path";
import type { ListConfig } from "../settings/list.ts";
import { allContributors } from "./all-contributors/data.ts";
import { citationCff } from "./citation-cff.ts";
import { codemeta } from "./codemeta.ts";
import { heading } from "./heading.ts";
import { markers } from "./markers.ts";
import { packageJson } from "./package-json.ts";
import type { Target } from "./target.ts";
import { whole } from "./whole.ts";
import { zenodo } from "./zenodo.ts";

/** Every target. The last takes any list. */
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
