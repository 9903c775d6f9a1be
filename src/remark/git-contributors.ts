import { resolve } from "node:path";
import type { Root } from "mdast";
import { contributorsIn, importModule, toMetadata } from "../config/metadata.ts";
import type { Filter, Formatters, Metadata } from "../config/schema/list.ts";
import { noreplyAccount } from "../forge/accounts.ts";
import { DEFAULT_HOST } from "../forge/registry.ts";
import { openRepository } from "../git/repository.ts";
import { defaultAccountIn, mastodonLink, type Social, twitterLink } from "../people/handles.ts";
import { botReason } from "../people/names/bots.ts";
import type { MergedPerson } from "../people/person.ts";
import { SOCIAL_COLUMN } from "../render/columns.ts";
import { getOrCreate, unique } from "../util/collections.ts";
import { compareText, fold } from "../util/text/fold.ts";
import type { Contributor } from "./contributors.ts";
import { type RemarkFile, readNearestPackage } from "./file.ts";
import { gitContributors, type ShortlogLine } from "./git-people.ts";
import { findHeading, placeTable } from "./table.ts";

export type { Contributor, Filter };

export interface Options {
  appendIfMissing?: boolean | null | undefined;
  /** Metadata, or a module that exports it. The nearest package.json is read as well. */
  contributors?: readonly Contributor[] | string | null | undefined;
  /** Where git runs and the module is looked for; by default the file's `cwd`. */
  cwd?: string | null | undefined;
  filter?: Filter | null | undefined;
  /** Lists only this many people, those with the most commits. 0 lists everyone. */
  limit?: number | null | undefined;
}

type ContributorRow = {
  name: string;
  github: string | undefined;
  social: Social | undefined;
  commits: number;
};

const SHALLOW = "This clone is shallow, so people may be missing. Run `git fetch --unshallow`";

/** Leaves out bots and AI agents. */
export const defaultFilter: Filter = (contributor, metadata) => {
  const account = defaultAccountIn(metadata) ?? noreplyAccount(contributor.email);
  return !botReason(contributor, account) && contributor.name.toLowerCase() !== "greenkeeper";
};

/** A remark plugin that lists the people in git history, as remark-git-contributors does. */
export default function remarkGitContributors(
  options?: Readonly<Options> | string | null,
): (tree: Root, file: RemarkFile) => Promise<undefined> {
  const settings = typeof options === "string" ? { contributors: options } : (options ?? {});
  return async (tree, file) => {
    if (!settings.appendIfMissing && findHeading(tree) < 0) return;
    const cwd = resolve(settings.cwd ?? file.cwd);
    const { author, contributors } = readNearestPackage(cwd, file);
    const given = await loadMetadata(settings.contributors, cwd, file);
    const metadata = [...given, ...author, ...contributors];
    const found = await openRepository(cwd)
      .then((repo) => {
        // A warning would fail a run with --frail, which remark-git-contributors passes.
        if (repo.shallow.length > 0) file.info(SHALLOW, origin("shallow-clone"));
        return repo.head ? gitContributors(repo, cwd, metadata) : undefined;
      })
      .catch((cause) =>
        file.fail("Cannot get Git contributors", { cause, ...origin("git-exception") }),
      );
    if (!found) {
      file.message("Unexpected empty Git history, expected commits", origin("no-commits"));
      return;
    }

    const all = rowsOf(found, settings.filter ?? defaultFilter, file);
    const rows = (settings.limit ?? 0) > 0 ? all.slice(0, settings.limit ?? 0) : all;
    const formatters: Formatters = {
      commits: false,
      ...(rows.every((row) => !row.github) && { github: false }),
      social: rows.some((row) => row.social) && SOCIAL_COLUMN,
    };
    const { appendIfMissing } = settings;
    placeTable(tree, rows, { align: "left", appendIfMissing, formatters });
  };
}

async function loadMetadata(
  given: Options["contributors"],
  cwd: string,
  file: RemarkFile,
): Promise<Metadata[]> {
  const list =
    typeof given === "string"
      ? contributorsIn(await importModule(given, [cwd, process.cwd()]))
      : (given ?? []);
  return Array.isArray(list) ? list.map(toMetadata) : file.fail("Unexpected missing contributors");
}

/** Makes one row for each person, from those of their identities that pass `filter`. */
function rowsOf(found: ShortlogLine[], filter: Filter, file: RemarkFile): ContributorRow[] {
  const rows = new Map<MergedPerson, ContributorRow>();
  const bySocial = new Map<string, ContributorRow>();
  for (const { contributor, person } of found) {
    const { name, email, commits } = contributor;
    if (!email) {
      const reason = `Unexpected missing email for contributor \`${name}\``;
      file.message(reason, origin("contributor-email-missing"));
      continue;
    }
    const account = [noreplyAccount(email), person.account].find(
      (candidate) => candidate?.host === DEFAULT_HOST,
    );
    if (!filter(contributor, { ...person.metadata, ...(account && { github: account.login }) }))
      continue;
    const social = socialOf(person.metadata, email, file);
    // Like remark-git-contributors, prefer even a placeholder name to a login or a mailbox.
    const isNamed = ["metadata", "mailmap", "commit"].includes(person.nameFrom) || !/\w/.test(name);
    const row = { name: isNamed ? person.name : name, github: account?.login, social, commits: 0 };
    // remark-git-contributors treats people with the same social profile as one person.
    const first = social ? getOrCreate(bySocial, social.url.toLowerCase(), () => row) : row;
    first.github ??= row.github;
    getOrCreate(rows, person, () => first).commits += commits;
  }
  return unique(rows.values()).sort(
    (a, b) => b.commits - a.commits || compareText(fold(a.name), fold(b.name)),
  );
}

function socialOf(metadata: Metadata, email: string, file: RemarkFile): Social | undefined {
  const site = metadata.twitter ? "Twitter" : "Mastodon";
  const handle = metadata.twitter || metadata.mastodon;
  const social = metadata.twitter ? twitterLink(metadata) : mastodonLink(metadata);
  const whose = `for contributor \`${email}\``;
  if (!handle) {
    file.info(`Unexpected missing social handle ${whose}`, origin("contributor-social-missing"));
  } else if (!social) {
    const reason = `Unexpected invalid ${site} handle \`${handle}\` ${whose}`;
    file.message(reason, origin(`contributor-${site.toLowerCase()}-invalid`));
  }
  return social;
}

function origin(ruleId: string): { ruleId: string; source: string } {
  return { ruleId, source: "remark-git-contributors" };
}
