import { posix } from "node:path";
import { WITHHELD } from "../../forge/account-result.ts";
import { profileUrl, unsizedAvatarUrl } from "../../forge/accounts.ts";
import type { Account, ForgeSite } from "../../forge/forge.ts";
import { accountOfPicture } from "../../forge/links.ts";
import { DEFAULT_FORGE, DEFAULT_HOST } from "../../forge/registry.ts";
import { baseOf } from "../../forge/remote/site.ts";
import { parseServer } from "../../forge/remote/url.ts";
import type { Entry } from "../../matching/entry.ts";
import { matchEntries } from "../../matching/match.ts";
import { textIn, websiteOf } from "../../people/fields.ts";
import { kindOf, kindsOfFiles } from "../../people/kinds.ts";
import type { Person } from "../../people/select.ts";
import { escapeUrl } from "../../render/escape.ts";
import { parseData } from "../../syntax/parse.ts";
import { withAppended } from "../../syntax/sequence.ts";
import { unique } from "../../util/collections.ts";
import type { Obstacle } from "../../util/errors.ts";
import { fieldsOf } from "../records/fields.ts";
import type { FileKind } from "../records/file-kind.ts";
import { RecordList } from "../records/record-list.ts";
import { findPlace, recordTarget } from "../records/record-target.ts";
import type { ContributionList, Target } from "../target.ts";
import { RC_FILE, TableOptions } from "./options.ts";
import { tableFiles } from "./table.ts";

const fileKind: FileKind = {
  file: RC_FILE,
  syntax: "json",
  keys: ["contributors"],
  newKey: "contributors",
  describe(value) {
    const { name, login, avatar_url: picture } = fieldsOf(value);
    const account = accountOfPicture(String(picture));
    return { name: [name], login: textIn(login) || undefined, account };
  },
  writer({ root, config }) {
    const options = new TableOptions(root);
    const tables = tablesOf(config.path, options);
    return (person, files) => {
      const account = accountOn(options.host, person);
      const stated = [person.metadata.contributions ?? []].flat();
      const accepted = stated.filter((it) => options.kinds.includes(kindOf(it)));
      // A commit that edits this file also regenerates the tables, which is not a contribution.
      const work = files.filter((it) => !files.includes(config.path) || !tables.includes(it));
      const value = {
        login: account?.login,
        // all-contributors-cli puts the name into HTML without escaping it.
        name: person.name.replace(/[<>]/g, "").trim() || account?.login,
        avatar_url: account && unsizedAvatarUrl(account),
        profile: escapeUrl(websiteOf(person) ?? (account ? profileUrl(account) : "")),
        contributions: accepted.length > 0 ? accepted : kindsOfFiles(work),
      };
      return { value };
    };
  },
};

/** The people of .all-contributorsrc, with what each has done. */
class AllContributorsList extends RecordList implements ContributionList {
  readonly #options = new TableOptions(this.sequence.root);
  readonly #obstacle = unknownLogin(this.#options.host);
  readonly kinds = this.#options.kinds;

  get site(): ForgeSite {
    const { forge, host, site } = this.#options;
    return { forge, host, base: baseOf(parseServer(site)?.parts ?? []) };
  }

  obstacleFor(person: Person): Obstacle | undefined {
    return accountOn(this.#options.host, person) ? undefined : this.#obstacle;
  }

  withKinds(person: Person, kinds: readonly string[]): this {
    const { edited, unmatchedEntries } = matchEntries(this, [person]);
    const own = edited.get(person)?.[0];
    const isOwn = (entry: Entry): boolean =>
      own ? entry === own : !unmatchedEntries.includes(entry);
    const at = this.entries.findIndex(isOwn);
    const has = [fieldsOf(this.entries[at]?.value).contributions].flat().map(kindOf);
    const fresh = kinds.filter((kind) => !has.includes(kind));
    const { file } = this.sequence;
    const text = withAppended(file, { keys: ["contributors", at, "contributions"] }, fresh);
    return this.withSource(findPlace({ ...file, text }, this.config, fileKind).original.source);
  }
}

export const allContributors: Target = {
  ...recordTarget(fileKind),
  read: (file, config) => [new AllContributorsList(findPlace(file, config, fileKind))],
  derivedFiles(file) {
    const options = new TableOptions(parseData({ ...file, syntax: "json" }).value);
    return tableFiles(tablesOf(file.path, options), options);
  },
};

function accountOn(host: string, { account, aliases }: Person): Account | undefined {
  const accounts = [account, ...aliases.map((alias) => alias.account)];
  return accounts.find((it) => it?.host === host && it.login !== WITHHELD);
}

function unknownLogin(host: string): Obstacle {
  const byHand =
    host === DEFAULT_HOST ? `, or give them "${DEFAULT_FORGE.kind}" in "contributors"` : "";
  const fix = `Run \`md-authors-hook update\` online once their commits are pushed${byHand}.`;
  return { why: `their login on ${host} is not known`, fix };
}

function tablesOf(path: string, { files }: TableOptions): string[] {
  return unique(files.map((file) => posix.join(posix.dirname(path), file.replaceAll("\\", "/"))));
}
