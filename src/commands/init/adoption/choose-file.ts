/** For `init`: chooses the file that holds the project's list of contributors. */

import { statSync } from "node:fs";
import { join, posix } from "node:path";
import { filesMatching } from "../../../git/staging.ts";
import { unique } from "../../../util/collections.ts";
import { ifPossible, UserError } from "../../../util/errors.ts";
import { resolveInRepo } from "../../../util/files/paths.ts";
import { counted } from "../../../util/text/lines.ts";
import { shellWord } from "../../../util/text/shell.ts";
import type { Workspace } from "../../../workspace/workspace.ts";
import type { Restriction } from "./restrictions.ts";
import { type FileScan, isTextFile } from "./scan-file.ts";

interface ScannedFile {
  path: string;
  scan: FileScan;
}

interface Contender extends ScannedFile {
  /** How many people the file names. People with commits count twice, other entries once. */
  weight: number;
  /** Like `weight`, but counting only the people with commits. */
  knownWeight: number;
  /** Why the file is adopted only if the user names it, worded to follow the file's name. */
  objection: string | undefined;
}

const FOLDERS = ["*", "docs/*", "doc/*", ".github/*"];
const CREDITS_FILE = /^(authors|contributors|thanks|credits)(?:\.\w+){0,2}$/i;
const README = /^readme(?:\.\w+)?$/i;
const MENTIONED_PATH = /(?<![\w./:-])(?:[\w.-]+\/)+(?:authors|contributors)(?:\.\w+)?\b/gi;
const ALL_CONTRIBUTORS = ".all-contributorsrc";

/** The files that may hold the list, the root's first. A symlink or a copy is not listed again. */
export async function candidateFiles(workspace: Workspace): Promise<string[]> {
  const { repo } = workspace;
  const isCandidate = (path: string): boolean => {
    const name = posix.basename(path);
    if (path === ALL_CONTRIBUTORS) return true;
    if (README.test(name)) return isTextFile(name) && !path.startsWith("doc");
    // Outside the root, a data or source file with such a name usually belongs to a website.
    return CREDITS_FILE.test(name) && (isTextFile(name) || name === path);
  };
  const found = (await filesMatching(repo, FOLDERS, { untracked: true })).filter(isCandidate);
  // A symlink that leads out of the repository is not the project's list.
  const resolveIfInRepo = (path: string): string | [] =>
    ifPossible(() => resolveInRepo(repo.root, path)) ?? [];
  const nearby = found.flatMap(resolveIfInRepo);
  // An AUTHORS file in the root may do no more than name the file that has the list.
  const mentioned = nearby
    .filter((path) => /^(?:authors|contributors)[^/]*$/i.test(path))
    .flatMap((path) => workspace.read(path)?.slice(0, 2000).match(MENTIONED_PATH) ?? [])
    .filter(isCandidate)
    .flatMap(resolveIfInRepo);
  const paths = unique([...nearby, ...mentioned])
    .filter((path) => statSync(join(repo.root, path), { throwIfNoEntry: false })?.isFile())
    .sort((a, b) => Number(a.includes("/")) - Number(b.includes("/")));
  const isCopyOfRootFile = (path: string): boolean => {
    const name = posix.basename(path);
    return name !== path && paths.includes(name) && workspace.read(name) === workspace.read(path);
  };
  return paths.filter((path) => !isCopyOfRootFile(path) && !tableSourceOf(workspace, path));
}

/** Returns .all-contributorsrc if `path` has all-contributors' table and none of our markers. */
export function tableSourceOf(workspace: Workspace, path: string): string | undefined {
  if (!workspace.exists(ALL_CONTRIBUTORS)) return undefined;
  const text = workspace.read(path) ?? "";
  const isTable = text.includes("<!-- ALL-CONTRIBUTORS-LIST:START");
  return isTable && !/<!--\s*authors\s*-->/i.test(text) ? ALL_CONTRIBUTORS : undefined;
}

/** Returns nothing if the project has no list. Throws if the best list is unclear or unusable. */
export function chooseList(scanned: readonly ScannedFile[]): ScannedFile | undefined {
  const lists = scanned.filter(countsAsList);
  const hasContributors = lists.some(({ path }) => stemOf(path) === "contributors");
  const contenders = lists.map((it) => asContender(it, hasContributors && lists.length > 1));
  if (contenders.length === 0) return undefined;
  const best = contenders.find((a) => contenders.every((b) => a === b || beats(a, b)));
  if (best && !best.objection) return best;
  const usable = contenders.find(({ objection }) => !objection);
  if (best || !usable) throw cannotAdopt(best ? [best] : contenders);
  const sized = contenders.map(({ path, scan }) =>
    scan.kind === "list" ? `${path} (${counted(scan.entries, "name")})` : path,
  );
  throw new UserError(`cannot tell which holds the contributors: ${sized.join(", ")}.`, {
    hint: `Nothing was changed. Name one, as in \`md-authors-hook init ${shellWord(usable.path)}\`.`,
  });
}

function cannotAdopt(contenders: readonly Contender[]): UserError {
  const restricted = contenders.findLast(({ scan }) => scan.kind === "list");
  const isTaken = contenders.some(({ path }) => /^authors\.md$/i.test(path));
  const initSeparate = `\`md-authors-hook init ${isTaken ? "CONTRIBUTORS.md" : "AUTHORS.md"}\``;
  const hint = restricted
    ? `If everyone who commits belongs there, run \`md-authors-hook init ${shellWord(restricted.path)}\`.`
    : "Write the people as a list, one to a line, and run this again.";
  const causes = contenders.map(({ path, objection }) => `${path} ${objection}.`);
  return new UserError(causes.join("\n"), {
    hint: `Nothing was changed. ${hint} For a separate list, run ${initSeparate}.`,
  });
}

/** Whether a file may be the project's list. Mentioning a few people in passing is not enough. */
function countsAsList({ path, scan }: ScannedFile): boolean {
  const hasListName = !path.includes("/") && ["authors", "contributors"].includes(stemOf(path));
  if (scan.kind === "list") return !(scan.restriction && stemOf(path) === "readme");
  if (scan.kind === "unreadable") return scan.known > 0 || isTextFile(path);
  if (scan.kind === "sentences") return hasListName || (!path.includes("/") && scan.known > 1);
  return hasListName && scan.kind === "blank";
}

function asContender({ path, scan }: ScannedFile, hasOtherList: boolean): Contender {
  if (scan.kind === "list") {
    const { known, entries, restriction } = scan;
    const objection = objectionTo(restriction, hasOtherList);
    return { path, scan, weight: known + entries, knownWeight: known * 2, objection };
  }
  if (!("why" in scan)) return { path, scan, weight: 0, knownWeight: 0, objection: undefined };
  const weight = Math.max(1, scan.known * 2);
  return { path, scan, weight, knownWeight: weight, objection: scan.why };
}

function objectionTo(found: Restriction | undefined, hasOtherList: boolean): string | undefined {
  if (!found || (found.isBoilerplate && !hasOtherList)) return undefined;
  return `has a list that ${found.description}, and a commit alone does not earn a place there`;
}

/** Twice the weight wins. Otherwise objections and file names decide, and may leave a tie. */
function beats(a: Contender, b: Contender): boolean {
  // A THANKS file names many people without commits. Count them only if the other list is unusable.
  const weigh = (one: Contender, other: Contender): number =>
    isSecondary(one.path) && !other.objection ? one.knownWeight : one.weight;
  const [own, others] = [weigh(a, b), weigh(b, a)];
  if (own !== others && Math.max(own, others) >= Math.min(own, others) * 2) return own > others;
  const rank = (it: Contender): number => (it.objection ? 0 : isSecondary(it.path) ? 1 : 2);
  if (rank(a) !== rank(b)) return rank(a) > rank(b);
  return stemOf(a.path) === "contributors" && stemOf(b.path) === "authors" && own > others;
}

function isSecondary(path: string): boolean {
  return ["thanks", "credits", "readme"].includes(stemOf(path));
}

function stemOf(path: string): string {
  return posix.basename(path).split(".")[0]?.toLowerCase() ?? "";
}
