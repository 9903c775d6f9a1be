/** The settings in .all-contributorsrc. Its templates are code, so they are never run. */

import { textIn } from "../../people/fields.ts";
import { KINDS, kindOf } from "../../people/kinds.ts";
import { fieldsOf } from "../records/fields.ts";
import type { Fields } from "../records/file-kind.ts";

export const RC_FILE = ".all-contributorsrc";

export interface KindLink {
  url: string;
  title: string;
  symbol: string;
}

const TEMPLATE = /<%|\$\{/;
const COUNT = /<%=\s*contributors\.length\s*%>/;
const BADGE = [
  "[![All Contributors](https://img.shields.io/badge/all_contributors-",
  "-orange.svg?style=flat-square)](#contributors-)",
];
// all-contributors-cli writes four variation selectors before the symbol for "a11y".
const A11Y_PREFIX = "\ufe0f".repeat(4);

export class TableOptions {
  readonly contributors: unknown[];
  readonly files: string[];
  readonly forge: "github" | "gitlab";
  readonly site: string;
  readonly host: string;
  readonly perLine: number;
  readonly imageSize: number;
  readonly isSorted: boolean;
  readonly kinds: string[];
  /** The key of a template for the table, if one is set. Only all-contributors-cli can run it. */
  readonly templateKey: string | undefined;
  readonly hasFooter: boolean;
  readonly #root: Fields;

  constructor(value: unknown) {
    const root = fieldsOf(value);
    const { files = "README.md" } = root;
    this.#root = root;
    this.contributors = [root.contributors ?? []].flat();
    this.files = [files].flat().filter((file) => typeof file === "string");
    this.forge = root.repoType === "gitlab" ? "gitlab" : "github";
    this.site = textIn(root.repoHost) || `https://${this.forge}.com`;
    this.host = this.site.replace(/^\w+:\/\/(?:www\.)?|\/.*/g, "").toLowerCase();
    this.perLine = Math.max(1, Math.floor(Number(root.contributorsPerLine)) || 7);
    this.imageSize = Number(root.imageSize) || 100;
    this.isSorted = Boolean(root.contributorsSortAlphabetically);
    this.kinds = [...KINDS.keys(), ...Object.keys(fieldsOf(root.types))];
    this.templateKey = ["contributorTemplate", "wrapperTemplate"].find((key) => root[key]);
    this.hasFooter = Boolean(root.linkToUsage);
  }

  /** The badge's text before and after the count; `undefined` if its template has other code. */
  get badge(): string[] | undefined {
    const { badgeTemplate } = this.#root;
    const parts = badgeTemplate ? String(badgeTemplate).split(COUNT) : BADGE;
    return parts.length === 2 && !TEMPLATE.test(parts.join("")) ? parts : undefined;
  }

  /** The link for a contribution; `undefined` if its kind is unknown or has a link template. */
  linkFor(contribution: unknown, login: string): KindLink | undefined {
    const kind = kindOf(contribution);
    const types = fieldsOf(this.#root.types);
    const { url } = fieldsOf(contribution);
    const anchor = `#${kind}${login && `-${login}`}`;
    if (Object.hasOwn(types, kind)) {
      const { symbol, description, link } = fieldsOf(types[kind]);
      if (!url && TEMPLATE.test(String(link))) return undefined;
      const [title, shown] = [String(description ?? ""), String(symbol ?? "")];
      return { url: String(url || link || anchor), title, symbol: shown };
    }
    const usual = KINDS.get(kind);
    if (!usual) return undefined;
    const symbol = (kind === "a11y" ? A11Y_PREFIX : "") + usual.symbol;
    return { url: String(url || this.#pageOf(kind, login) || anchor), title: usual.title, symbol };
  }

  #pageOf(kind: string, login: string): string | undefined {
    const isGitHub = this.forge === "github";
    const commits = isGitHub ? `commits?author=${login}` : "commits/master";
    const bug = isGitHub ? `issues?q=author%3A${login}` : `issues?author_username=${login}`;
    const review = isGitHub
      ? `pulls?q=is%3Apr+reviewed-by%3A${login}`
      : `merge_requests?scope=all&state=all&approver_usernames[]=${login}`;
    const page = { code: commits, doc: commits, test: commits, bug, review }[kind];
    const { projectOwner, projectName } = this.#root;
    return page && [this.site, textIn(projectOwner), textIn(projectName), page].join("/");
  }
}
