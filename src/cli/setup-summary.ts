/** The closing message of `init` and `uninstall`: what was found and done, and what to do next. */

import type { InitResult } from "../commands/init/init.ts";
import type { UninstallResult } from "../commands/uninstall/uninstall.ts";
import { unique } from "../util/collections.ts";
import type { SaveStep } from "../workspace/workspace.ts";
import { addOnlyNotes, fileNote, joinNotes } from "./change-messages.ts";
import { columns } from "./wrap.ts";

type Sections = Record<string, (string | false | undefined)[]>;

export function initSummary(result: InitResult, isDryRun: boolean): string {
  const { manager, isFirstTime, found, steps, files, notes, todos, hooks = [] } = result;
  const changed = files.filter((file) => file.changed);
  const current = files.filter((file) => !file.changed).map((file) => fileNote(file));
  const toCommit = unique([...changed.map(({ path }) => path), ...trackedIn(steps)]);
  const localSteps = steps.filter((step) => !step.tracked);
  if (isDryRun) {
    return summary(`nothing was changed. Without --dry-run, this is set up for ${manager.name}.`, {
      Found: [...found, ...current],
      Plan: [
        ...changed.map((file) => fileNote(file, "would update")),
        ...joinNotes(files),
        ...stepNotes(steps, (verb) => `would ${verb.slice(0, -1)}`),
        ...notes,
      ],
      Then: [...todos, ...addOnlyNotes(files)],
    });
  }

  const works = hooks.every(({ fix }) => !fix);
  const advice = hooks.filter(({ isAdvice }) => isAdvice).map(({ text }) => text);
  const working = hooks.filter(({ through }) => through);
  const allWorkAlike =
    working.length > 0 && hooks.every(({ through }) => through === working[0]?.through);
  const areHooksNew = localSteps.length > 0 && localSteps.every(({ verb }) => verb === "created");
  const tried = `${areHooksNew ? "installed and tried" : "tried"} the pre-commit and post-merge hooks`;
  const verdict = works
    ? `set up for ${manager.name}.`
    : "not done yet: mend the above, then check with `md-authors-hook doctor`.";
  return summary(toCommit.length > 0 ? verdict : `${verdict} There is nothing new to commit.`, {
    Found: [...found, ...current],
    Done: [
      ...changed.map((file) => fileNote(file)),
      ...joinNotes(files),
      // Name the hook files unless all are new and work: the user should know if theirs changed.
      ...(areHooksNew && allWorkAlike ? [] : stepNotes(localSteps)),
      ...notes,
      ...(allWorkAlike ? [`${tried}, which work.`] : working.map(({ text }) => `${text}.`)),
    ],
    Next: [
      toCommit.length > 0 && `Commit ${toCommit.join(", ")}.`,
      ...todos,
      ...advice,
      isFirstTime && manager.reminder,
      ...addOnlyNotes(files),
    ],
  });
}

export function uninstallSummary({ steps, notes, todos }: UninstallResult): string {
  if (steps.length + notes.length + todos.length === 0)
    return "found nothing that `init` had added.";
  const toCommit = trackedIn(steps);
  return summary("uninstalled. The lists, the configuration and the lock file stay.", {
    Done: [...stepNotes(steps), ...notes],
    Next: [toCommit.length > 0 && `Commit the changes to ${toCommit.join(", ")}.`, ...todos],
  });
}

function trackedIn(steps: readonly SaveStep[]): string[] {
  return steps.filter((step) => step.tracked).map(({ name }) => name);
}

function stepNotes(steps: readonly SaveStep[], phrase = (verb: string): string => verb): string[] {
  return unique(steps.map(({ verb }) => verb)).map((verb) => {
    const names = steps.filter((step) => step.verb === verb).map(({ name }) => name);
    return `${phrase(verb)} ${names.join(", ")}.`;
  });
}

/** Wraps lines only for a terminal, so that a script can search the output for a whole sentence. */
function summary(headline: string, sections: Sections): string {
  const rows = Object.entries(sections).flatMap(([label, lines]) =>
    lines
      .filter((line) => typeof line === "string")
      .map((line, at) => [at === 0 ? `${label}:` : "", line] as const),
  );
  const width = (process.stderr.isTTY && process.stderr.columns) || Infinity;
  return rows.length > 0 ? `${headline}\n${columns(rows, width)}` : headline;
}
