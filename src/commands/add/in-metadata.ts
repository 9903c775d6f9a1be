/** For `add`: records a credit under `contributors`, or in the file which that key names. */

import { join } from "node:path";
import { contributorsIn, isModule } from "../../config/metadata.ts";
import { parseConfigFile } from "../../config/parse.ts";
import type { ListConfig, Metadata } from "../../config/schema/list.ts";
import { metadataStating } from "../../people/handles.ts";
import { kindsIn } from "../../people/kinds.ts";
import { addressKey, mailboxOf } from "../../people/names/placeholders.ts";
import type { Person } from "../../people/select.ts";
import type { Project } from "../../project/project.ts";
import type { Keys } from "../../syntax/node.ts";
import { isRecord } from "../../util/collections.ts";
import { UserError } from "../../util/errors.ts";
import { resolveInRepo } from "../../util/files/paths.ts";
import { appendTo, assertEditable, CONFIG_FILE, switchOn } from "../../workspace/config-file.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import { accountGiven, type Who } from "./who.ts";

export interface Credit {
  who: Who;
  /** `undefined` for someone who is neither in the git history nor in the metadata. */
  person: Person | undefined;
  kinds: readonly string[];
}

/** Returns the file that holds the metadata. With `include`, the person gets "include: true". */
export async function creditInMetadata(
  workspace: Workspace,
  { project, list, include }: { project: Project; list: ListConfig; include: boolean },
  credit: Credit,
): Promise<string> {
  const { person, kinds } = credit;
  const oldKinds = kindsIn(person?.metadata ?? {});
  const newKinds = kinds.filter((kind) => !oldKinds.includes(kind));
  const contributions = [...oldKinds, ...newKinds];
  const entry = { ...identifyingFields(credit), contributions, ...(include && { include }) };
  const { file, keys, entries } = await findMetadata(workspace, project, list, entry);
  // If several of a person's entries have a field, the earliest one counts, so that one is edited.
  const own = (person?.aliases ?? []).filter((it) => it.entry && isRecord(entries[it.rank]));
  const [alias] = [...own.filter((it) => it.entry?.contributions !== undefined), ...own];
  if (alias) {
    const { rank } = own.find((it) => it.entry?.include !== undefined) ?? alias;
    if (include) switchOn(workspace, file, [...keys, rank, "include"]);
    const isFirst = alias.entry?.contributions === undefined && newKinds.length > 0;
    const added = isFirst ? contributions : newKinds;
    appendTo(workspace, file, [...keys, alias.rank, "contributions"], added);
  } else if (newKinds.length > 0 || include) appendTo(workspace, file, keys, [entry]);
  return file;
}

/** The fields that tie an entry to its person. The address is the given one, or their own. */
export function identifyingFields({ who, person }: Credit): Metadata {
  const account = accountGiven(who, person);
  const name = person?.name ?? who.name ?? who.login ?? mailboxOf(who.email ?? "");
  const email = who.email ?? (person && addressKey(person.email) && person.email);
  const link = account ? metadataStating(account) : who.url && { url: who.url };
  return { name, ...(email && { email }), ...link };
}

/** Finds the metadata entries. If they cannot be edited, the error says to add `entry` by hand. */
async function findMetadata(
  workspace: Workspace,
  { repo, settings, configFile = CONFIG_FILE }: Project,
  { contributors }: ListConfig,
  entry: Metadata,
): Promise<{ file: string; keys: Keys; entries: readonly unknown[] }> {
  if (typeof contributors !== "string") {
    assertEditable(configFile, { contributors: [entry] }, "update");
    const at = settings.files.findIndex((it) => isRecord(it) && it.contributors === contributors);
    const keys = at < 0 ? ["contributors"] : ["files", at, "contributors"];
    return { file: configFile, keys, entries: contributors };
  }
  const file = isModule(contributors) ? contributors : resolveInRepo(repo.root, contributors);
  const text = isModule(contributors) ? undefined : workspace.read(file);
  if (text === undefined) {
    throw new UserError(`${contributors} is a module, which cannot be edited safely.`, {
      hint: `Add this to it yourself, then run \`md-authors-hook update\`: ${JSON.stringify(entry)}`,
    });
  }
  const value = await parseConfigFile(file, join(repo.root, file), text);
  const entries = contributorsIn(value) ?? [];
  const keys = isRecord(value) ? Object.keys(value).filter((key) => value[key] === entries) : [];
  return { file, keys, entries };
}
