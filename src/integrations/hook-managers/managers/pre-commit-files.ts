/** The two files that can configure pre-commit.com's hooks. Lines are only ever inserted. */

import { memberOf } from "../../../syntax/node.ts";
import { parseToml, tomlLines } from "../../../syntax/toml.ts";
import { yamlLines } from "../../../syntax/yaml-edit.ts";
import { readToolYaml } from "../../../syntax/yaml-read.ts";
import { isRecord } from "../../../util/collections.ts";
import { UserError } from "../../../util/errors.ts";
import { splitLines } from "../../../util/text/lines.ts";
import { withBlock } from "../../../workspace/marked-lines.ts";
import type { Setup } from "../hook-manager.ts";

export const TYPES_KEY = "default_install_hook_types";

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
  /** What a new file starts as. */
  blank: string;
  parse(text: string): PreCommitConfig;
  /** Adds `repo`. If `types` is given, also sets the hook types that `pre-commit install` installs. */
  withRepo(
    text: string,
    repo: HookRepo,
    types: readonly string[] | undefined,
    setup: Setup,
  ): string;
  /** Makes a text valid again after its last repository has been removed. */
  withEmptyRepos(text: string): string;
}

const BY_HAND = "Write it in that form, or add the hooks yourself as docs/hooks.md shows.";

export const YAML: ConfigSyntax = {
  file: ".pre-commit-config.yaml",
  blank: "repos:\n",
  parse(text) {
    return toConfig(readToolYaml({ path: this.file, text }).value);
  },
  withRepo(text, repo, types, setup) {
    const lines = splitLines(text);
    const key = lines.findIndex((line) => /^repos:\s*(?:\[\s*\]\s*)?(?:#|$)/.test(line));
    const repos = memberOf(readToolYaml({ path: this.file, text }), "repos")?.node;
    const hasBrackets = repos?.style === "flow" && Array.isArray(repos.value);
    if (key < 0 || (hasBrackets && repos.members.length > 0))
      throw new UserError(`${this.file} has no "repos:" line with a block list below it.`, {
        hint: BY_HAND,
      });
    if (hasBrackets) setup.added.add("empty-repos");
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
  blank: "",
  parse(text) {
    const data = parseToml(text);
    if (!data)
      throw new UserError(`${this.file} is not valid TOML.`, {
        hint: "Correct it and run this again.",
      });
    return toConfig(data);
  },
  withRepo(text, { hooks = [], ...source }, types, setup) {
    const bare = text.replace(/^repos\s*=\s*\[\s*\][ \t]*(?:\r?\n|$)/m, "");
    if (bare !== text) setup.added.add("empty-repos");
    const tables = hooks.flatMap((hook) => ["[[repos.hooks]]", ...tomlLines(hook)]);
    const edited = withBlock(bare, ["[[repos]]", ...tomlLines(source), ...tables]);
    if (!parseToml(edited))
      throw new UserError(`${this.file} does not have its "repos" as [[repos]] tables.`, {
        hint: BY_HAND,
      });
    // A key at the top level must come before every table, and a #:schema line stays the first.
    const at = edited.startsWith("#:") ? 1 : 0;
    return types ? withBlock(edited, tomlLines({ [TYPES_KEY]: types }), { at }) : edited;
  },
  withEmptyRepos: (text) => text.replace(/^(?=\[)|(?![\s\S])/m, "repos = []\n"),
};

/** Ignores values of the wrong type, which the hook manager itself will report. */
function toConfig(data: unknown): PreCommitConfig {
  const records = (list: unknown): Record<string, unknown>[] =>
    Array.isArray(list) ? list.filter(isRecord) : [];
  const { repos, ...rest } = isRecord(data) ? data : {};
  const hooksOf = (repo: Record<string, unknown>): HookRepo["hooks"] =>
    records(repo.hooks).map((hook) => ({ ...hook, id: String(hook.id) }));
  return { ...rest, repos: records(repos).map((repo) => ({ ...repo, hooks: hooksOf(repo) })) };
}
