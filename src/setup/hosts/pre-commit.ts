/** pre-commit.com, and prek, which reads the same configuration. */

import { posix } from "node:path";
import { firstLine, UserError } from "../../errors.ts";
import { HOOKS, type HookName } from "../../hook/names.ts";
import { library } from "../../package.ts";
import { isOnPath, runProgram } from "../../programs.ts";
import { splitLines } from "../../text/lines.ts";
import { hasBlock, withBlock, withoutBlocks } from "../blocks.ts";
import type { HookSource, Host, Setup } from "../host.ts";
import { calls, callsUs, gitScript, hookCommand } from "../scripts.ts";
import { parseYaml } from "../yaml.ts";

const CONFIG_FILE = ".pre-commit-config.yaml";

const IDS: Record<HookName, string> = {
  "pre-commit": "md-authors",
  "post-merge": "md-authors-post-merge",
};
const TYPES_KEY = "default_install_hook_types";
const BLANK = "repos:\n";

export const preCommitCom: Host = {
  name: "pre-commit",
  label: "pre-commit.com",
  takesSource: true,
  detect: ({ workspace }) => (workspace.exists(CONFIG_FILE) ? "running" : undefined),
  install,
  uninstall,
  diagnose(setup, hook) {
    if (!hasHook(setup.workspace.read(CONFIG_FILE) ?? "", hook)) return undefined;
    if (callsFramework(setup, hook)) return { reached: true };
    const fix = `Run \`pre-commit install --hook-type ${hook}\`.`;
    const why = "is configured, but not installed in this clone";
    return { reached: false, problem: { why, fix } };
  },
  // Local hooks call the command. Those from a git URL are named by their id alone.
  bringsPackage: ({ workspace }) => !callsUs(workspace.read(CONFIG_FILE) ?? ""),
};

/** Without `source`, the hooks run the installed package. */
function install(setup: Setup, source: HookSource | undefined): void {
  const { workspace } = setup;
  const old = workspace.read(CONFIG_FILE) ?? BLANK;
  const settled = hasHook(old, "pre-commit") && !(source && hasBlock(old));
  if (!settled) workspace.write(CONFIG_FILE, withOurRepo(withoutBlocks(old), setup, source));
  setup.afterwards.push(() => installScripts(setup));
}

function uninstall(setup: Setup): void {
  const { workspace } = setup;
  const old = workspace.read(CONFIG_FILE);
  if (old === undefined || !hasBlock(old)) return;
  const text = withoutBlocks(old);
  const { repos } = parseYaml(text).toJS() ?? {};
  const valid = repos ? text : text.replace(/^repos:/m, "repos: []");
  const wasOurs = text === BLANK && !setup.added.has("empty-repos");
  workspace.write(CONFIG_FILE, wasOurs ? undefined : valid);

  // Hooks of others that came later may rely on the pre-commit script.
  const types = HOOKS.filter(
    (hook) => setup.added.has(`framework-${hook}`) && (hook !== "pre-commit" || !repos),
  );
  if (types.length > 0) setup.afterwards.push(() => runFramework(setup, "uninstall", types));
}

function hasHook(config: string, hook: HookName): boolean {
  return calls(config, new RegExp(`\\bid:\\s*["']?${IDS[hook]}(?![\\w-])`));
}

/** Whether a hook script hands over to the framework. */
function callsFramework(setup: Setup, hook: HookName): boolean {
  return gitScript(setup, hook).includes("hook-impl");
}

/** Inserts lines and parses only to find where: comments and layout stay as they are. */
function withOurRepo(text: string, setup: Setup, source: HookSource | undefined): string {
  const yaml = library<typeof import("yaml")>("yaml");
  const document = parseYaml(text);
  const [error] = document.errors;
  if (error) {
    throw new UserError(`${CONFIG_FILE} is not valid YAML: ${firstLine(error.message)}`, {
      hint: "Correct it and run this again.",
    });
  }
  const lines = splitLines(text);
  const key = lines.findIndex((line) => /^repos:\s*(?:\[\s*\]\s*)?(?:#|$)/.test(line));
  const repos = document.get("repos");
  if (key < 0 || (yaml.isSeq(repos) && repos.flow && repos.items.length > 0)) {
    throw new UserError(`${CONFIG_FILE} has no "repos:" line with a block list below it.`, {
      hint: "Write it in that form, or add the hooks yourself as docs/hooks.md shows.",
    });
  }
  if (yaml.isSeq(repos) && repos.flow) setup.added.add("empty-repos");
  lines[key] = lines[key]?.replace(/^repos:[ \t]*\[\s*\]/, "repos:") ?? "";
  const firstItem = lines.slice(key + 1).find((line) => /^\s*[^\s#]/.test(line));
  const indent = /^( *)-(?:\s|$)/.exec(firstItem ?? "")?.[1] ?? "  ";
  const withRepo = withBlock(lines.join(""), repoLines(setup, source), { at: key + 1, indent });

  const types = document.toJS()[TYPES_KEY];
  if (!types) return withBlock(withRepo, [`${TYPES_KEY}: [${HOOKS.join(", ")}]`], { at: key });
  if (!String(types).includes("post-merge")) {
    setup.workspace.notes.push(
      `add post-merge to ${TYPES_KEY} in ${CONFIG_FILE}, so that other clones get that hook too.`,
    );
  }
  return withRepo;
}

function repoLines({ packageDir }: Setup, source: HookSource | undefined): string[] {
  if (source) {
    const hooks = HOOKS.map((hook) => `    - id: ${IDS[hook]}`);
    const [repo, rev] = [source.repo, source.rev].map((value) => JSON.stringify(value));
    return [`- repo: ${repo}`, `  rev: ${rev}`, "  hooks:", ...hooks];
  }
  const hooks = HOOKS.flatMap((hook) => [
    `    - id: ${IDS[hook]}`,
    `      name: update the list of authors${hook === "post-merge" ? " after a merge" : ""}`,
    "      entry: >-",
    `        sh -c '${hookCommand(hook, posix.join(packageDir, "node_modules/.bin")).replace(` hook ${hook}`, '$& "$@"')}' --`,
    "      language: system",
    "      always_run: true",
    ...(hook === "post-merge"
      ? ["      stages: [post-merge]"]
      : ["      files: (^|/)(COMMIT_EDITMSG|MERGE_MSG)$"]),
  ]);
  return ["- repo: local", "  hooks:", ...hooks];
}

async function installScripts(setup: Setup): Promise<void> {
  const missing = HOOKS.filter((hook) => !callsFramework(setup, hook));
  if (missing.length === 0 || !(await runFramework(setup, "install", missing))) return;
  for (const hook of missing) setup.added.add(`framework-${hook}`);
}

async function runFramework(
  { workspace }: Setup,
  action: string,
  hooks: readonly string[],
): Promise<boolean> {
  const program = ["pre-commit", "prek"].find(isOnPath);
  const args = [action, ...hooks.flatMap((hook) => ["--hook-type", hook])];
  const command = [program ?? "pre-commit", ...args].join(" ");
  const result = program
    ? await runProgram(program, args, { cwd: workspace.repo.root })
    : undefined;
  const done = Boolean(result?.ok);
  const reason = result
    ? firstLine(`${result.stdout}${result.stderr}`)
    : "neither pre-commit nor prek is on PATH";
  workspace.notes.push(
    done ? `ran \`${command}\`.` : `could not run \`${command}\` (${reason}). Run it yourself.`,
  );
  return done;
}
