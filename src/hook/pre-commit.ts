import { unique } from "../collections.ts";
import { folderTree } from "../files/tree.ts";
import { assertWritable, type FileChange, writeChanges } from "../files/write.ts";
import type { Answers } from "../forge/answer.ts";
import { UserCache } from "../forge/cache.ts";
import { HeldPatch } from "../git/held-patch.ts";
import { exportedAuthor, pendingCommit } from "../git/pending.ts";
import type { Repository } from "../git/repository.ts";
import { indexAfterPartialCommit, Staging } from "../git/staging.ts";
import { settleLock } from "../lists/answers.ts";
import { Journal } from "../lists/journal.ts";
import type { Census } from "../lists/people.ts";
import type { Plan } from "../lists/plan.ts";
import { listsOf, type Project } from "../lists/project.ts";
import { type FileResult, resultOf } from "../lists/result.ts";
import { warnAbout } from "../lists/update.ts";
import type { Reporter } from "../reporter.ts";
import { lockChangeFor, type Place, type Places, planCommit } from "./commit-plan.ts";
import { countCommit } from "./count-commit.ts";
import { registerDriverIfWanted } from "./driver-setup.ts";
import { stagingAllowed } from "./stage.ts";
import { hasUnstagedInputs, stagedProject } from "./staged-project.ts";

export interface HookResult {
  files: (FileResult & { staged: boolean })[];
  lock: "staged" | "written" | undefined;
}

interface Stores {
  staging: Staging;
  remaining: Staging | undefined;
  held: HeldPatch | undefined;
}

/** Updates the lists for the commit that is being made, its author counted. */
export async function preCommit(
  repo: Repository,
  args: readonly string[],
  reporter: Reporter,
): Promise<HookResult> {
  const staging = new Staging(repo);
  const second = indexAfterPartialCommit(repo.gitDir);
  const remaining = second ? new Staging(repo, second) : undefined;
  const held = await HeldPatch.open(repo, staging);
  try {
    return await run(repo, { staging, remaining, held }, { args, reporter });
  } finally {
    held?.close();
  }
}

async function run(
  repo: Repository,
  stores: Stores,
  { args, reporter }: { args: readonly string[]; reporter: Reporter },
): Promise<HookResult> {
  const { staging, remaining, held } = stores;
  const versions = { staged: staging, disk: folderTree(repo.root) };
  const exported = exportedAuthor();
  const [project, pending] = await Promise.all([
    stagedProject(repo, versions, reporter),
    exported && pendingCommit(repo, exported),
  ]);
  staging.prefetch(
    project.targets.flatMap(({ path }) => [path, path.replace(/[^/]*$/, "package.json")]),
  );

  const mayStage = stagingAllowed(args);
  const places: Places = {
    commit: versions.staged,
    ...(remaining && { remaining }),
    disk: versions.disk,
    ...(held && { held: held.files }),
  };
  const journal = new Journal(repo);
  const {
    census: counted,
    documents,
    warnings,
  } = await countCommit(project, pending, { places, staging, journal });
  const copies = documents.flatMap((copies) => copies.get("commit") ?? copies.get("disk") ?? []);
  const { census, lock } = settleLock(counted, cachedAnswers(project, counted), {
    copies,
  });
  const planned = await planCommit(project, documents, {
    census,
    journal,
    hasUnstagedInputs: () => hasUnstagedInputs(project, versions),
  });
  for (const warning of unique([...warnings, ...planned.warnings])) reporter.warn(warning);

  const plans = (place: Place): Plan[] =>
    mayStage || place === "disk" ? (planned.plans.get(place) ?? []) : [];
  const all = unique((Object.keys(places) as Place[]).flatMap(plans));
  if (all.length > 0) {
    warnAbout(all, census, reporter);
    journal.record(all, { pending: true });
  }
  const changesFor = async (place: Place): Promise<FileChange[]> => {
    const [tree, answers] = [places[place], lock && census.facts.answers];
    const locks =
      tree && answers && (mayStage || place === "disk") ? await lockChangeFor(tree, answers) : [];
    return [...locks, ...plans(place)];
  };
  await carryOut(repo, stores, changesFor);

  await registerDriverIfWanted(repo, census.facts.gitSettings);

  const staged = new Set(plans("commit").map(({ path }) => path));
  const shown = [...plans("commit"), ...plans("disk").filter(({ path }) => !staged.has(path))];
  return {
    files: shown.map((plan) => ({ ...resultOf(plan), staged: staged.has(plan.path) })),
    lock: lock && (mayStage ? "staged" : "written"),
  };
}

function cachedAnswers(project: Project, census: Census): Answers {
  const { forge } = census.facts;
  if (!forge) return new Map();
  const cache = new UserCache(forge.host);
  return cache.isEmpty ? new Map() : cache.answers(census.questions(listsOf(project)));
}

/** What can fail is tried first: if the index is locked or a file read-only, nothing changes. */
async function carryOut(
  repo: Repository,
  { staging, remaining, held }: Stores,
  changesFor: (place: Place) => Promise<FileChange[]>,
): Promise<void> {
  const places = ["commit", "remaining", "disk", "held"] as const;
  const [toCommit = [], toRemain = [], toDisk = [], toHold = []] = await Promise.all(
    places.map(changesFor),
  );
  for (const { path } of toDisk) assertWritable(repo.root, path);
  await staging.stage(toCommit);
  await remaining?.stage(toRemain);
  writeChanges(repo, toDisk);
  await held?.rewrite(staging, { staged: toCommit, held: toHold });
}
