/** `update --commit`. The commit is HEAD plus the new lists, so it is planned from HEAD's files. */

import { type DatedIdentity, identityFor, moveHead, writeCommit } from "../../git/commit.ts";
import { treeOfCommit } from "../../git/objects.ts";
import { incomingCommits, isRebasing } from "../../git/operations.ts";
import type { Repository } from "../../git/repository.ts";
import { Staging, workTree } from "../../git/staging.ts";
import { OWN_IDENTITY } from "../../people/names/bots.ts";
import { Journal } from "../../plan/journal.ts";
import { lockChangeFor } from "../../plan/lock-update.ts";
import { planDocuments } from "../../plan/plan.ts";
import { type FileResult, resultOf } from "../../plan/result.ts";
import { warnAbout } from "../../plan/warnings.ts";
import { fetchAndPlan, type Planned } from "../../plan/write.ts";
import { blocksInVersion, type Document, openDocument } from "../../project/document.ts";
import { peopleWithPending } from "../../project/pending.ts";
import { type Options, openProject, type Project } from "../../project/project.ts";
import { loadProjectState } from "../../project/state.ts";
import { unique } from "../../util/collections.ts";
import { firstLine, UserError } from "../../util/errors.ts";
import { LOCK_FILE } from "../../util/files/paths.ts";
import { LIMITS } from "../../util/files/read.ts";
import { folderTree, type Tree } from "../../util/files/tree.ts";
import { assertWritable, type FileChange, writeChanges } from "../../util/files/write.ts";
import { sameButForLineEnds, someNames } from "../../util/text/lines.ts";

const NAMES_IN_SUBJECT = 2;

export interface Committed {
  files: FileResult[];
  /** Absent if there was nothing to commit. */
  commit?: { id: string; subject: string; author: DatedIdentity };
}

export async function updateAndCommit(options: Options): Promise<Committed> {
  const project = await openProject(options, committedTree);
  const { repo, reporter } = project;
  const parent = repo.head ?? "";
  const head = treeOfCommit(repo, parent);
  const state = await loadProjectState(project).catch(async (error) => {
    await assertListsCommitted(await openProject(options), head);
    throw error;
  });
  await warnOfUncommittedInputs(project);
  const planned = await fetchAndPlan(project, state);
  const lock = await lockChangeFor(head, planned, { overrule: true });
  warnAbout(planned.plans, planned.people, reporter);
  const paths = [...planned.plans.filter((plan) => plan.changed), ...lock].map(({ path }) => path);
  if (paths.length === 0) return { files: planned.plans.map(resultOf) };

  const [author, committer] = await Promise.all([
    identityFor(repo, "AUTHOR", OWN_IDENTITY),
    identityFor(repo, "COMMITTER", OWN_IDENTITY),
  ]);
  // The commit makes its author a contributor too.
  const authorship = { author: author.identity, authorDate: author.date };
  const pending = { ...authorship, tips: [parent], parent, merge: false };
  const { accounts } = planned.people.inputs;
  const people = (await peopleWithPending(project, pending))(paths).with({ accounts });
  const plans = await planDocuments(state.documents, people);
  const files = plans.map(resultOf);
  const changed = plans.filter((plan) => plan.changed);
  const changes = [...changed, ...lock];
  const commit = { parent, changes, message: messageFor(files), author, committer };
  const id = await writeCommit(repo, commit);
  await updateWorkingCopies(repo, { ...planned, people, plans: changed });
  await moveHead(repo, id, commit);
  return { files, commit: { id, subject: firstLine(commit.message), author } };
}

/** HEAD's files, but the lock as it is on disk: an earlier `update` may have added to it. */
function committedTree(repo: Repository): Tree {
  if (!repo.head) {
    throw new UserError("there is no commit yet to put the lists on top of.", {
      hint: "Make the first commit yourself.",
    });
  }
  if (isRebasing(repo) || incomingCommits(repo).length > 0) {
    throw new UserError("a merge, rebase or cherry-pick is under way, so nothing is committed.", {
      hint: "Finish it first, or run `md-authors-hook update` without --commit.",
    });
  }
  const [head, disk] = [treeOfCommit(repo, repo.head), workTree(repo)];
  return {
    names: head.names,
    read: async (path, limit) =>
      (path === LOCK_FILE && (await disk.read(path, limit))) || head.read(path, limit),
  };
}

async function assertListsCommitted(onDisk: Project, head: Tree): Promise<void> {
  const { people, documents } = await loadProjectState(onDisk);
  for (const document of documents) {
    const bytes = await head.read(document.path, LIMITS.document);
    if (blocksInVersion(document, bytes, people).length > 0) continue;
    throw new UserError(`the list in ${document.path} has never been committed.`, {
      hint: "Commit it yourself this once, with the configuration.",
    });
  }
}

async function warnOfUncommittedInputs({ repo, tree, files, reporter }: Project): Promise<void> {
  const disk = workTree(repo);
  for (const [path, bytes] of tree.files) {
    // Most edits of a package.json have nothing to do with the lists, so they get no warning.
    if (path.endsWith("package.json") || files.some((file) => file.path === path)) continue;
    if (sameButForLineEnds(bytes, await disk.read(path, LIMITS.lock))) continue;
    reporter.warn(
      `${path} has changes that are not committed, so the lists are made without them.`,
    );
  }
}

/** Updates the lists in the staging area and the work tree, and keeps the user's other edits. */
async function updateWorkingCopies(repo: Repository, committed: Planned): Promise<void> {
  const { people } = committed;
  const journal = new Journal(repo);
  const changesIn = async (tree: Tree): Promise<FileChange[]> => {
    const versions: Document[] = [];
    for (const { document } of committed.plans) {
      const bytes = await tree.read(document.path, LIMITS.document);
      // Do not recreate a file that the user has deleted or keeps outside a sparse checkout.
      if (bytes || !document.bytes) versions.push(openDocument(document.file, bytes, people));
    }
    const plans = await planDocuments(versions, people);
    journal.record(plans);
    const lock = await lockChangeFor(tree, committed, { overrule: true });
    return [...plans.filter(({ changed }) => changed), ...lock];
  };
  const staging = new Staging(repo);
  const [staged, onDisk] = [await changesIn(staging), await changesIn(folderTree(repo.root))];
  for (const { path } of onDisk) assertWritable(repo.root, path);
  await staging.stage(staged);
  writeChanges(repo, onDisk);
}

function messageFor(files: readonly FileResult[]): string {
  const added = unique(files.flatMap((file) => file.added));
  const joined = files.flatMap((file) => file.joined ?? []);
  const merged = new Set(joined.map(({ entry }) => entry));
  const removed = unique(files.flatMap((file) => file.removed)).filter((it) => !merged.has(it));
  const who = someNames(added, NAMES_IN_SUBJECT);
  const subject = added.length > 0 ? `Add ${who} to the authors` : "Update the list of authors";
  const section = (title: string, names: readonly string[]): string[] =>
    names.length > 0 ? [`${title}\n${names.map((name) => `- ${name}`).join("\n")}`] : [];
  const body = [
    ...section("Added", added.length > NAMES_IN_SUBJECT ? added : []),
    ...section("Removed", removed),
    ...section("Joined", unique(joined.map(({ entry, into }) => `${entry}, into ${into}`))),
  ];
  return `${[subject, ...body].join("\n\n")}\n`;
}
