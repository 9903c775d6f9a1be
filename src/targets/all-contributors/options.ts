/** What .all-contributorsrc says. Its templates are code, and never run. */

import { textIn } from "../../people/fields.ts";
import { KINDS, kindOf } from "../../people/kinds.ts";
import { fieldsOf } from "../records/fields.ts";
import type { Fields } from "../records/scheme.ts";

export const DATA_FILE = ".all-contributorsrc";

export interface Link {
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
// The original has these before the symbol.
const A11Y_PREFIX = "\ufe0f".repeat(4);

export class TableOptions {
  readonly #root: Fields;

  constructor(root: unknown) {
    this.#root = fieldsOf(root);
  }

  get contributors(): unknown[] {
    return [this.#root.contributors ?? []].flat();
  }

  get files(): string[] {
    const { files = "README.md" } = this.#root;
    return [files].flat().filter((file) => typeof file === "string");
  }

  get forge(): "github" | "gitlab" {
    return this.#root.repoType === "gitlab" ? "gitlab" : "github";
  }

  get site(): string {
    return textIn(this.#root.repoHost) || `https://${this.forge}.com`;
  }

  get host(): string {
    return this.site.replace(/^\w+:\/\/(?:www\.)?|\/.*/g, "").toLowerCase();
  }

  get perLine(): number {
    return Math.max(1, Math.floor(Number(this.#root.contributorsPerLine)) || 7);
  }

  get imageSize(): number {
    return Number(this.#root.imageSize) || 100;
  }

  get isSorted(): boolean {
    return Boolean(this.#root.contributorsSortAlphabetically);
  }

  get kinds(): string[] {
    return [...KINDS.keys(), ...Object.keys(fieldsOf(this.#root.types))];
  }

  /** The key that gives the table a look that only the original can make. */
  get ownTemplate(): string | undefined {
    return ["contributorTemplate", "wrapperTemplate"].find((key) => this.#root[key]);
  }

  get hasFooter(): boolean {
    return Boolean(this.#root.linkToUsage);
  }

  /** The badge's text before and after its count; `undefined` if a template does more than count. */
  get badge(): string[] | undefined {
    const { badgeTemplate } = this.#root;
    const parts = badgeTemplate ? String(badgeTemplate).split(COUNT) : BADGE;
    return parts.length === 2 && !TEMPLATE.test(parts.join("")) ? parts : undefined;
  }

  /** `undefined` for a kind that is unknown, or has a template for its link. */
  linkFor(contribution: unknown, login: string): Link | undefined {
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
