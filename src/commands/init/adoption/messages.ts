/** The messages of `init` about the lists that it has adopted. */

import type { FileResult } from "../../../plan/result.ts";
import { namedTarget } from "../../../targets/registry.ts";
import { counted } from "../../../util/text/lines.ts";
import type { SaveStep } from "../../../workspace/workspace.ts";
import type { AdoptableList } from "./scan-file.ts";

const ORDERS = { name: "by given name", surname: "by surname" } as Record<string, string>;
// A list that at least doubles, and gains this many people, may have been short on purpose.
const MANY_ADDED = 20;

export function describeFound(
  adopted: ReadonlyMap<string, AdoptableList>,
  { steps, files }: { steps: readonly SaveStep[]; files: readonly FileResult[] },
): string[] {
  const isNew = ({ path }: FileResult): boolean =>
    steps.some(({ verb, name }) => verb === "created" && name === path);
  const [first] = files;
  if (first && files.every(isNew)) return [`no list to take over, so ${first.path} is new.`];
  return Array.from(adopted, ([path, list]) => describeAdopted(path, list));
}

function describeAdopted(path: string, { entries, settings, restriction }: AdoptableList): string {
  const { key, heading = key, sort = "", append } = settings;
  const place = heading ? `${path}, under "${heading}"` : path;
  const order = ORDERS[sort] ? `, sorted ${ORDERS[sort]}` : "";
  const size = counted(entries, "entry", "entries");
  const nobody = namedTarget(path) ? "nobody yet" : "an empty section";
  const sentences = [
    entries > 0 ? `a list of ${size} in ${place}${order}.` : `${nobody} in ${place}.`,
    append && "Its lines stay as they are.",
    restriction?.isBoilerplate &&
      `It ${restriction.description}, so check that the new ones belong there.`,
  ];
  return sentences.filter(Boolean).join(" ");
}

/** Tells the user when the people whom `init` has added need a second look before the commit. */
export function reasonsToReview(
  adopted: ReadonlyMap<string, AdoptableList>,
  files: readonly FileResult[],
): string[] {
  return files.flatMap(({ path, added }) => {
    const { entries = 0, unknownLogins = 0, settings } = adopted.get(path) ?? {};
    if (settings?.key && added.length > 0)
      return `${path} publishes people as authors, so ask the new people before you commit. With "write: false" or "minCommits" in its entry of "files", nobody or fewer are added.`;
    if (entries === 0 || added.length === 0) return [];
    return [
      unknownLogins * 4 > entries &&
        `${path} has ${counted(unknownLogins, "login")} whose owners history does not name, so some of the new people may be there twice.`,
      added.length >= Math.max(MANY_ADDED, entries) &&
        `${path} lacked more people than it had. If that was on purpose, take the new lines out and run \`md-authors-hook init --since now\`.`,
    ].filter((reason) => reason !== false);
  });
}
