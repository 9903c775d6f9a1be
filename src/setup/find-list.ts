/** Which of a project's files holds its list of contributors. */

import { statSync } from "node:fs";
import { join, posix } from "node:path";
import { unique } from "../collections.ts";
import { UserError } from "../errors.ts";
import { confine } from "../files/paths.ts";
import { filesMatching } from "../git/staging.ts";
import { type Adoptable, type Holding, isTextFile } from "../targets/adoption.ts";
import { counted } from "../text/lines.ts";
import { shellWord } from "../text/shell.ts";
import type { Workspace } from "./workspace.ts";

export interface Examined {
  path: string;
  holding: Holding;
}

interface Rival extends Examined {
  /** How much of the project's credits it holds. */
  weight: number;
  /** The same for those in it who have commits. */
  known: number;
  /** Why it cannot be taken unasked. It completes the file's name. */
  objection: string | undefined;
}

const FOLDERS = ["*", "docs/*", "doc/*", ".github/*"];
const CREDITS_FILE = /^(authors|contributors|thanks|credits)(?:\.\w+){0,2}$/i;
const README = /^readme(?:\.\w+)?$/i;
const POINTER = /(?<![\w./:-])(?:[\w.-]+\/)+(?:authors|contributors)(?:\.\w+)?\b/gi;
const ALL_CONTRIBUTORS = ".all-contributorsrc";

/** The files that may hold the list, the root's first. A link or a copy counts once. */
export async function candidateFiles(workspace: Workspace): Promise<string[]> {
  const { repo } = workspace;
  const isCandidate = (path: string): boolean => {
    const name = posix.basename(path);
    if (path === ALL_CONTRIBUTORS) return true;
    if (README.test(name)) return isTextFile(name) && !path.startsWith("doc");
    // Below the root, data and code of that name mostly belong to a website.
    return CREDITS_FILE.test(name) && (isTextFile(name) || name === path);
  };
  const found = (await filesMatching(repo, FOLDERS, { untracked: true })).filter(isCandidate);
  const near = found.flatMap((path) => inside(repo.root, path));
  // A file at the root may only point to the list.
  const pointedTo = near
    .filter((path) => /^(?:authors|contributors)[^/]*$/i.test(path))
    .flatMap((path) => workspace.read(path)?.slice(0, 2000).match(POINTER) ?? [])
    .filter(isCandidate)
    .flatMap((path) => inside(repo.root, path));
  const paths = unique([...near, ...pointedTo])
    .filter((path) => isFile(join(repo.root, path)))
    .sort((a, b) => Number(a.includes("/")) - Number(b.includes("/")));
  const isCopy = (path: string, at: number): boolean =>
    paths
      .slice(0, at)
      .some((it) => it === posix.basename(path) && workspace.read(it) === workspace.read(path));
  return paths.filter((path, at) => !isCopy(path, at) && !dataBehind(workspace, path));
}

/** For a file with all-contributors' table and no list of ours: the file that has its people. */
export function dataBehind(workspace: Workspace, path: string): string | undefined {
  if (!workspace.exists(ALL_CONTRIBUTORS)) return undefined;
  const file = workspace.textFile(path);
  const isTable = file.text.includes("<!-- ALL-CONTRIBUTORS-LIST:START");
  return isTable && !/<!--\s*authors\s*-->/i.test(file.text) ? ALL_CONTRIBUTORS : undefined;
}

/** `undefined` if the project has no list. It throws rather than make a rival to one. */
export function chooseList(examined: readonly Examined[]): Examined | undefined {
  const credits = examined.filter(countsAsList);
  const hasContributors = credits.some(({ path }) => stemOf(path) === "contributors");
  const rivals = credits.map((each) => asRival(each, hasContributors && credits.length > 1));
  if (rivals.length === 0) return undefined;
  const best = rivals.find((a) => rivals.every((b) => a === b || beats(a, b)));
  if (best && !best.objection) return best;
  const fit = rivals.filter(({ objection }) => !objection);
  if (best) throw refusal([best]);
  if (fit.length === 0) throw refusal(rivals);
  const sized = rivals.map(({ path, holding }) =>
    holding.kind === "list" ? `${path} (${counted(holding.entries, "name")})` : path,
  );
  throw new UserError(`cannot tell which holds the contributors: ${sized.join(", ")}.`, {
    hint: `Nothing was changed. Name one, as in \`md-authors-hook init ${shellWord(fit[0]?.path ?? "")}\`.`,
  });
}

function refusal(rivals: readonly Rival[]): UserError {
  const claimed = rivals.findLast(({ holding }) => holding.kind === "list");
  const isTaken = rivals.some(({ path }) => /^authors\.md$/i.test(path));
  const apart = `\`md-authors-hook init ${isTaken ? "CONTRIBUTORS.md" : "AUTHORS.md"}\``;
  const hint = claimed
    ? `If everyone who commits belongs there, run \`md-authors-hook init ${shellWord(claimed.path)}\`.`
    : "Write the people as a list, one to a line, and run this again.";
  const causes = rivals.map(({ path, objection }) => `${path} ${objection}.`);
  return new UserError(causes.join("\n"), {
    hint: `Nothing was changed. ${hint} For a separate list, run ${apart}.`,
  });
}

/** Any file may mention someone. Only one that is named for credits is meant to have them all. */
function countsAsList({ path, holding }: Examined): boolean {
  const isMeant = !path.includes("/") && ["authors", "contributors"].includes(stemOf(path));
  if (holding.kind === "list") return !(holding.claim && stemOf(path) === "readme");
  if (holding.kind === "unreadable") return holding.known > 0 || isTextFile(path);
  if (holding.kind === "sentences") return isMeant || (!path.includes("/") && holding.known > 1);
  return isMeant && holding.kind === "blank";
}

function asRival({ path, holding }: Examined, hasOtherList: boolean): Rival {
  if (holding.kind === "list") {
    const { known, entries, claim } = holding;
    const objection = objectionTo(claim, hasOtherList);
    return { path, holding, weight: known + entries, known: known * 2, objection };
  }
  if (!("why" in holding)) return { path, holding, weight: 0, known: 0, objection: undefined };
  const objection = holding.why;
  const weight = Math.max(1, holding.known * 2);
  return { path, holding, weight, known: weight, objection };
}

function objectionTo(claim: Adoptable["claim"], hasOtherList: boolean): string | undefined {
  if (!claim || (claim.isFormula && !hasOtherList)) return undefined;
  return `has a list that ${claim.says}, and a commit alone does not earn a place there`;
}

/** Twice the weight decides. Short of that, what a file is called does, or nothing. */
function beats(a: Rival, b: Rival): boolean {
  // Thanks go to many who never committed, which counts only if the other list cannot be had.
  const weigh = (one: Rival, other: Rival): number =>
    isSideList(one.path) && !other.objection ? one.known : one.weight;
  const [own, its] = [weigh(a, b), weigh(b, a)];
  if (own !== its && Math.max(own, its) >= Math.min(own, its) * 2) return own > its;
  const rank = ({ path, objection }: Rival): number => (objection ? 0 : isSideList(path) ? 1 : 2);
  if (rank(a) !== rank(b)) return rank(a) > rank(b);
  return stemOf(a.path) === "contributors" && stemOf(b.path) === "authors" && own > its;
}

function isSideList(path: string): boolean {
  return ["thanks", "credits", "readme"].includes(stemOf(path));
}

function stemOf(path: string): string {
  return posix.basename(path).split(".")[0]?.toLowerCase() ?? "";
}

function isFile(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
}

function inside(root: string, path: string): string[] {
  try {
    return [confine(root, path)];
  } catch {
    // A link that leads out of the repository is not the project's list.
    return [];
  }
}
