/** Finds the recent commit that last changed a list, and tells how that commit was made. */

import { readLog } from "../../git/log.ts";
import { readObjects, treeOfCommit } from "../../git/objects.ts";
import type { Repository } from "../../git/repository.ts";
import { gitLines } from "../../git/run.ts";
import type { RecentHistory } from "../../history/recent-history.ts";
import { blocksInVersion, type Document, readDocuments } from "../../project/document.ts";
import { type People, readPeople } from "../../project/people.ts";
import { projectInTree } from "../../project/project.ts";
import { type Block, isList, type List } from "../../targets/target.ts";
import { UserError } from "../../util/errors.ts";
import { silent } from "../../util/reporter.ts";
import { formatIdentity, type Identity } from "../../util/text/identity.ts";
import { planDocuments } from "../plan.ts";

export interface LastChange {
  /** The index of the step that changed the list; `steps.length` if no recent step did. */
  at: number;
  before: List | undefined;
}

/** A commit that a merge, squash, rebase or amend has made out of its author's own commits. */
export interface Rewrite {
  /** The author, if a forge's merge button may have replaced the name in their own commits. */
  renamedAuthor: Identity | undefined;
  coAuthors: Identity[];
}

export async function lastChangeOf(
  repo: Repository,
  { list, document, people }: { list: List; document: Document; people: People },
  { steps, base }: RecentHistory,
): Promise<LastChange> {
  const { path } = document;
  const withSameConfig = (blocks: readonly Block[]): List[] =>
    blocks.filter(isList).filter((it) => it.config === list.config);
  const nth = withSameConfig(document.lists).indexOf(list);
  const range = ["HEAD", ...(base ? [`^${base}`] : []), "--", `:(literal)${path}`];
  const touching = await gitLines(["rev-list", "--first-parent", ...range], repo);
  // The work tree's step has an empty id, and may always have changed the file.
  const candidates = new Set(["", ...touching]);
  for (const [at, { id }] of steps.entries()) {
    if (!candidates.has(id)) continue;
    const parent = steps[at + 1]?.id ?? base;
    const bytes = parent ? await fileAt(repo, parent, path) : undefined;
    const before = withSameConfig(blocksInVersion(document, bytes, people))[nth];
    if (!before || !list.readsAs(before)) return { at, before };
  }
  return { at: steps.length, before: undefined };
}

/** Throws if the commit has the file but a partial clone lacks its content. */
async function fileAt(repo: Repository, id: string, path: string): Promise<Buffer | undefined> {
  const [bytes] = await readObjects(repo, [`${id}:${path}`]);
  if (bytes || (await gitLines(["ls-tree", id, "--", `:(literal)${path}`], repo)).length === 0)
    return bytes;
  const cause = `--grace needs the earlier versions of ${path}, and this partial clone lacks one.`;
  throw new UserError(cause, {
    hint: `We never fetch. Run \`git log -p -- ${path}\` once, or clone without --filter.`,
  });
}

/** Returns `undefined` for a commit that is as its author made it. */
export async function readRewrite(repo: Repository, id: string): Promise<Rewrite | undefined> {
  const format = "%at %P%n%s";
  const [commit] = await readLog(repo, ["--max-count=1", id, "--"], { format, coAuthors: true });
  if (!commit) return undefined;
  const [author, ...coAuthors] = commit.authors;
  const [head = "", subject = ""] = commit.text.split("\n");
  const [authored, ...parents] = head.split(" ");
  const isByOther = formatIdentity(author) !== formatIdentity(commit.committer);
  const isSquash = /^Squashed commit|\(#\d+\)$/.test(subject);
  const isMerge = parents.length > 1;
  if (!isByOther && !isSquash && !isMerge && Number(authored) === commit.time) return undefined;
  return { renamedAuthor: (isByOther || isSquash) && !isMerge ? author : undefined, coAuthors };
}

/** Whether `check` passed for a file at a commit, with that commit's configuration and mailmap. */
export async function wasCurrentAt(repo: Repository, id: string, path: string): Promise<boolean> {
  const tree = treeOfCommit(repo, id);
  const project = await projectInTree({ repo, tree, reporter: silent }, { named: [{ path }] });
  const people = await readPeople(project, { commits: { tips: [id] } });
  const documents = await readDocuments(project, people);
  return (await planDocuments(documents, people)).every((plan) => !plan.changed);
}
