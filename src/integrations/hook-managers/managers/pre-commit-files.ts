/** Reads the two files that can configure pre-commit.com's hooks, and inserts our lines. */

import { memberOf } from "../../../syntax/node.ts";
import { parseToml, tomlLines } from "../../../syntax/toml.ts";
import { yamlLines } from "../../../syntax/yaml-edit.ts";
import { readYamlTree } from "../../../syntax/yaml-read.ts";
import { isRecord } from "../../../util/collections.ts";
import { UserError } from "../../../util/errors.ts";
import { splitLines } from "../../../util/text/lines.ts";
import { withBlock } from "../../../workspace/marked-lines.ts";
import type { HookName } from "../hook-names.ts";

export const TYPES_KEY = "default_install_hook_types";
export const IDS: Record<HookName, string> = {
  "pre-commit": "md-authors",
  "post-merge": "md-authors-post-merge",
};

export interface PreCommitConfig {
  repos?: HookRepo[];
  default_stages?: string[];
  [TYPES_KEY]?: string[];
}

export interface HookRepo {
  repo?: string;
  rev?: string;
  hooks?: { id?: string; stages?: string[] }[] | undefined;
}

export interface ConfigSyntax {
  file: string;
  /** The program whose own file this is. */
  program: string;
  /** What a new file starts as. */
  blank: string;
  parse(text: string): PreCommitConfig;
  /** Adds `repo`, and any `types` as the hook types that `pre-commit install` installs. */
  withRepo(text: string, repo: HookRepo, types: string[] | undefined, added: Set<string>): string;
  /** Makes a text valid again after its last repository has been removed. */
  withEmptyRepos(text: string): string;
}

export const YAML: ConfigSyntax = {
  file: ".pre-commit-config.yaml",
  program: "pre-commit",
  blank: "repos:\n",
  parse(text) {
    return toConfig(readYamlTree({ path: this.file, text }).value);
  },
  withRepo(text, repo, types, added) {
    const lines = splitLines(text);
    const key = lines.findIndex((line) => /^repos:\s*(?:\[\s*\]\s*)?(?:#|$)/.test(line));
    const repos = memberOf(readYamlTree({ path: this.file, text }), "repos")?.node;
    const hasBrackets = repos?.style === "flow" && Array.isArray(repos.value);
    if (key < 0 || (hasBrackets && repos.members.length > 0))
      throw wrongForm(`${this.file} has no "repos:" line with a block list below it.`);
    if (hasBrackets) added.add("empty-repos");
    lines[key] = lines[key]?.replace(/^repos:[ \t]*\[\s*\]/, "repos:") ?? "";
    const firstItem = lines.slice(key + 1).find((line) => /^\s*[^\s#]/.test(line));
    const indent = /^( *)-(?:\s|$)/.exec(firstItem ?? "")?.[1] ?? "  ";
    const edited = withBlock(lines.join(""), yamlLines([repo]), { at: key + 1, indent });
    return types ? withBlock(edited, [`${TYPES_KEY}: [${types.join(", ")}]`], { at: key }) : edited;
  },
  withEmptyRepos: (text) => text.replace(/^repos:/m, "repos: []"),
};

export const TOML: ConfigSyntax = {
  file: "prek.toml",
  program: "prek",
  blank: "",
  parse(text) {
    const data = parseToml(text);
    const hint = "Correct it and run this again.";
    if (!data) throw new UserError(`${this.file} is not valid TOML.`, { hint });
    return toConfig(data);
  },
  withRepo(text, { hooks = [], ...source }, types, added) {
    const bare = text.replace(/^repos\s*=\s*\[\s*\][ \t]*(?:\r?\n|$)/m, "");
    if (bare !== text) added.add("empty-repos");
    const tables = hooks.flatMap((hook) => ["[[repos.hooks]]", ...tomlLines(hook)]);
    const edited = withBlock(bare, ["[[repos]]", ...tomlLines(source), ...tables]);
    if (!parseToml(edited))
      throw wrongForm(`${this.file} does not have its "repos" as [[repos]] tables.`);
    // A key at the top level must come before every table, and a #:schema line stays the first.
    const at = edited.startsWith("#:") ? 1 : 0;
    return types ? withBlock(edited, tomlLines({ [TYPES_KEY]: types }), { at }) : edited;
  },
  withEmptyRepos: (text) => text.replace(/^(?=\[)|(?![\s\S])/m, "repos = []\n"),
};

function wrongForm(cause: string): UserError {
  const hint = "Write it in that form, or add the hooks yourself as docs/hooks.md shows.";
  return new UserError(cause, { hint });
}

/** Ignores values of the wrong type, which the hook manager itself will report. */
function toConfig(data: unknown): PreCommitConfig {
  const records = (list: unknown): Record<string, unknown>[] =>
    Array.isArray(list) ? list.filter(isRecord) : [];
  const { repos, ...rest } = isRecord(data) ? data : {};
  const hooksOf = (repo: Record<string, unknown>): HookRepo["hooks"] =>
    records(repo.hooks).map((hook) => ({ ...hook, id: String(hook.id) }));
  return { ...rest, repos: records(repos).map((repo) => ({ ...repo, hooks: hooksOf(repo) })) };
}

export function repoWith({ repos = [] }: PreCommitConfig, hook: HookName): HookRepo | undefined {
  return repos.find(({ hooks = [] }) => hooks.some(({ id }) => id === IDS[hook]));
}

export function asksForPostMerge(config: PreCommitConfig): boolean {
  return String(config[TYPES_KEY]).includes("post-merge");
}

/** Once post-merge is installed, the manager runs every hook there that names no stage. */
export function othersRunAfterPull(config: PreCommitConfig): boolean {
  const { repos = [], default_stages: usual } = config;
  const all = repos.flatMap(({ hooks = [] }) => hooks);
  const others = all.filter(({ id }) => !id?.startsWith("md-authors"));
  return others.some(({ stages }) => !stages) && (usual?.includes("post-merge") ?? true);
}

/** Keeps the keys, such as `args`, and the further hooks that the user has added to our entry. */
export function withUserEdits(repo: HookRepo, before: PreCommitConfig): HookRepo {
  const { repo: address, hooks: old = [] } = repoWith(before, "pre-commit") ?? {};
  if ((address === "local") !== (repo.repo === "local")) return repo;
  const own = (repo.hooks ?? []).map((hook) => {
    const edited = Object.entries(old.find(({ id }) => id === hook.id) ?? {});
    return { ...hook, ...Object.fromEntries(edited.filter(([key]) => !(key in hook))) };
  });
  const further = old.filter(({ id = "" }) => !Object.values(IDS).includes(id));
  return { ...repo, hooks: [...own, ...further] };
}
