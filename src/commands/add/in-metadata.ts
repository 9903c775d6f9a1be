/** Crediting someone in `contributors`, in the configuration or in the file that it names. */

import { join } from "node:path";
import { contributorsIn, isModule } from "../../config/metadata.ts";
import { parseConfigFile } from "../../config/parse.ts";
import type { ListConfig, Metadata } from "../../config/schema/list.ts";
import type { ForgeSite } from "../../forge/forge.ts";
import { kindsIn } from "../../people/kinds.ts";
import { addressKey, mailboxOf } from "../../people/names/placeholders.ts";
import type { Person } from "../../people/select.ts";
import { metadataStating } from "../../people/stated-account.ts";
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
  /** Where the project's people have their accounts, if that is known. */
  ownSite: ForgeSite | undefined;
  /** Absent for someone whom neither history nor metadata has. */
  person: Person | undefined;
  kinds: readonly string[];
}

interface Holder {
  file: string;
  keys: Keys;
  entries: readonly unknown[];
}

/** Returns the file that holds the metadata. With `include`, the person gets "include: true". */
export async function creditInMetadata(
  workspace: Workspace,
  { project, list, include }: { project: Project; list: ListConfig; include: boolean },
  credit: Credit,
): Promise<string> {
  const { person, kinds } = credit;
  const fresh = kinds.filter((kind) => !kindsIn(person?.metadata ?? {}).includes(kind));
  const entry = {
    ...identityOf(credit),
    contributions: [...kindsIn(person?.metadata ?? {}), ...fresh],
    ...(include && { include }),
  };
  const { file, keys, entries } = await holderOf(workspace, { project, list }, entry);
  // Of a person's entries, the earliest that has a field decides it.
  const own = (person?.aliases ?? []).filter((it) => it.entry && isRecord(entries[it.rank]));
  const [alias] = [...own.filter((it) => it.entry?.contributions !== undefined), ...own];
  if (alias) {
    const { rank } = own.find((it) => it.entry?.include !== undefined) ?? alias;
    if (include) switchOn(workspace, file, [...keys, rank, "include"]);
    const isFirst = alias.entry?.contributions === undefined && fresh.length > 0;
    const added = isFirst ? entry.contributions : fresh;
    appendTo(workspace, file, [...keys, alias.rank, "contributions"], added);
  } else if (fresh.length > 0 || include) appendTo(workspace, file, keys, [entry]);
  return file;
}

/** Enough to find them by. An address is written only for those who commit under it, or if given. */
export function identityOf({ who, person, ownSite }: Credit): Metadata {
  const account = accountGiven(who, person, ownSite);
  const name = person?.name ?? who.name ?? who.login ?? mailboxOf(who.email ?? "");
  const email = who.email ?? (person && addressKey(person.email) && person.email);
  const link = account ? metadataStating(account) : who.url && { url: who.url };
  return { name, ...(email && { email }), ...link };
}

async function holderOf(
  workspace: Workspace,
  { project, list }: { project: Project; list: ListConfig },
  entry: Metadata,
): Promise<Holder> {
  const { repo, settings, configFile = CONFIG_FILE } = project;
  const { contributors } = list;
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
