/** pre-commit.com, and prek, which reads the same configuration, or its own prek.toml. */

import { parentProcesses } from "../../../git/parent-processes.ts";
import { firstLine } from "../../../util/errors.ts";
import { PACKAGE_NAME } from "../../../util/package.ts";
import { isOnPath, runProgram } from "../../../util/programs.ts";
import { shellWord } from "../../../util/text/shell.ts";
import { hasBlock, withoutBlocks } from "../../../workspace/marked-lines.ts";
import { Workspace } from "../../../workspace/workspace.ts";
import {
  type Diagnosis,
  type HookManager,
  type HookSource,
  notReached,
  RUN_INIT,
  type Runtime,
  type Setup,
  TRIAL_CONFIG,
} from "../hook-manager.ts";
import { HOOKS, type HookName } from "../hook-names.ts";
import { binDirOf, pnpRoot } from "../packages.ts";
import { callsUs, gitScript, hookCommand, hookLine } from "../scripts.ts";
import { addPlainHooks } from "./git.ts";
import {
  asksForPostMerge,
  type ConfigSyntax,
  type HookRepo,
  IDS,
  othersRunAfterPull,
  repoWith,
  TOML,
  TYPES_KEY,
  withUserEdits,
  YAML,
} from "./pre-commit-files.ts";

// Both programs export one of these variables at each of these stages.
const STAGE_VARIABLES = {
  PRE_COMMIT_CHECKOUT_TYPE: "post-checkout",
  PRE_COMMIT_COMMIT_MSG_SOURCE: "prepare-commit-msg",
  PRE_COMMIT_IS_SQUASH_MERGE: "post-merge",
  PRE_COMMIT_PRE_REBASE_UPSTREAM: "pre-rebase",
  PRE_COMMIT_REMOTE_NAME: "pre-push",
  PRE_COMMIT_REWRITE_COMMAND: "post-rewrite",
};
const STAGE_FLAG = "--hook-type=";
const MESSAGE_FILE = /(?:^|[/\\])(?:COMMIT_EDITMSG|MERGE_MSG)$/;

const runtime: Runtime = {
  isRunningUs: () => process.env.PRE_COMMIT === "1",
  // No name for the commit stage suits both pre-commit 3.0 and 4. So our manifest names no stage,
  // and our hooks are called at every stage that a project has installed.
  gitStage(files) {
    const { commands } = parentProcesses();
    const flag = commands.flat().find((arg) => arg.startsWith(STAGE_FLAG));
    if (flag) return flag.slice(STAGE_FLAG.length);
    const [, stage] = Object.entries(STAGE_VARIABLES).find(([name]) => name in process.env) ?? [];
    return stage ?? (files.some((file) => MESSAGE_FILE.test(file)) ? "commit-msg" : undefined);
  },
  // The manager has put the unstaged changes into a patch, and loses them if we stage a file.
  failsOnChanges: true,
};

export const preCommitCom: HookManager = { ...managerFor(YAML), label: "pre-commit.com" };
export const prek: HookManager = managerFor(TOML);

function managerFor(own: ConfigSyntax): HookManager {
  const isInUse = (setup: Setup): boolean => syntaxInUse(setup) === own;
  return {
    name: own.program,
    reminder: `Teammates get the hooks with \`${own.program} install\`.`,
    takesSource: true,
    runtime,
    detect: (setup) => (isInUse(setup) ? "running" : undefined),
    install: (setup, source) => install(setup, source, own),
    uninstall: (setup) => uninstall(setup, own),
    diagnose: (setup, hook) => (isInUse(setup) ? diagnose(setup, hook, own) : undefined),
  };
}

/** prek prefers its own file, which pre-commit.com does not read. */
function syntaxInUse(setup: Setup): ConfigSyntax | undefined {
  const isPreCommitCom = gitScript(setup, "pre-commit").includes("INSTALL_PYTHON");
  const preferred = isPreCommitCom ? [YAML, TOML] : [TOML, YAML];
  return preferred.find(({ file }) => setup.workspace.exists(file));
}

/** `own` is the chosen manager's file. Without a source, the hooks run the installed package. */
function install(setup: Setup, given: HookSource | undefined, own: ConfigSyntax): void {
  const { workspace } = setup;
  const syntax = syntaxInUse(setup) ?? own;
  const old = workspace.read(syntax.file) ?? syntax.blank;
  const theirs = withoutBlocks(old);
  const [before, config] = [syntax.parse(old), syntax.parse(theirs)];
  const program = syntax === TOML ? TOML.program : own.program;
  let hooks = HOOKS.filter((hook) => repoWith(config, hook));
  if (!hooks.includes("pre-commit")) {
    const { repo, rev } = repoWith(before, "pre-commit") ?? {};
    const source = given ?? (repo && rev ? { repo, rev } : undefined);
    const wasAsked = asksForPostMerge(config);
    hooks = wasAsked || !othersRunAfterPull(config) ? [...HOOKS] : ["pre-commit"];
    const types = hooks.length > 1 && !config[TYPES_KEY] ? hooks : undefined;
    const ours = withUserEdits(ourRepo(setup, source, hooks), before);
    workspace.write(syntax.file, syntax.withRepo(theirs, ours, types, setup.added));
    const todo = `Add post-merge to ${TYPES_KEY} in ${syntax.file}, so that other clones get that hook too.`;
    if (hooks.length > 1 && !types && !wasAsked) workspace.todos.push(todo);
  }
  setup.afterwards.push(() => installScripts(setup, program, hooks));
  if (hooks.includes("post-merge")) return;
  if (!hasManagerScript(setup, "post-merge")) addPlainHooks(setup, ["post-merge"]);
  else if (setup.added.has("framework-post-merge"))
    setup.afterwards.push(() => replacePostMergeScript(setup, program));
}

/** Replaces the manager's post-merge script, installed by an earlier `init`, with a plain hook. */
async function replacePostMergeScript(setup: Setup, program: string): Promise<void> {
  if (!(await runManager(setup, [program, "uninstall"], ["post-merge"]))) return;
  setup.added.delete("framework-post-merge");
  const workspace = new Workspace(setup.workspace.repo);
  addPlainHooks({ ...setup, workspace }, ["post-merge"]);
  workspace.save();
}

function uninstall(setup: Setup, syntax: ConfigSyntax): void {
  const { workspace } = setup;
  const old = workspace.read(syntax.file);
  if (old === undefined || !hasBlock(old)) return;
  const text = withoutBlocks(old);
  const isOurFile = text === syntax.blank && !setup.added.has("empty-repos");
  const hasOthers = Boolean(syntax.parse(text).repos?.length);
  const valid = hasOthers ? text : syntax.withEmptyRepos(text);
  workspace.write(syntax.file, isOurFile ? undefined : valid);

  // Hooks that the project has added since `init` may rely on the pre-commit script.
  const types = HOOKS.filter(
    (hook) => setup.added.has(`framework-${hook}`) && (hook !== "pre-commit" || !hasOthers),
  );
  const program = programOf(setup, "pre-commit");
  setup.afterwards.push(() => runManager(setup, [program, "uninstall"], types));
}

function diagnose(setup: Setup, hook: HookName, syntax: ConfigSyntax): Diagnosis | undefined {
  const text = setup.workspace.read(syntax.file) ?? "";
  const config = text.includes("md-authors") ? syntax.parse(text) : {};
  const repo = repoWith(config, hook);
  if (!repo) {
    if (hook !== "post-merge" || !repoWith(config, "pre-commit")) return undefined;
    if (callsUs(gitScript(setup, hook))) return undefined;
    const why =
      "is not installed in this clone, so those who come with a pull wait for your next commit";
    return { reached: false, problem: { why, fix: postMergeAdvice(setup), isAdvice: true } };
  }
  if (!hasManagerScript(setup, hook)) {
    const fix = `Run \`${syntax.program} install --hook-type ${hook}\`.`;
    return notReached("is configured, but not installed in this clone", fix);
  }
  // Given a configuration of our hook alone, the manager neither fetches nor runs the others.
  const own = { ...repo, hooks: repo.hooks?.filter(({ id }) => id === IDS[hook]) };
  const stage = hook === "post-merge" ? " --hook-stage post-merge" : "";
  const command = `${programCommand(gitScript(setup, hook))} run ${IDS[hook]} --config ${TRIAL_CONFIG} --all-files --verbose${stage}`;
  const trial = { commands: [command], config: JSON.stringify({ ...config, repos: [own] }) };
  const isAskedFor = asksForPostMerge(syntax.parse(withoutBlocks(text)));
  if (hook === "pre-commit" || isAskedFor || !othersRunAfterPull(config))
    return { reached: true, trial };
  const why = "also starts, after every pull, those of the project's hooks that name no stages";
  return { reached: true, trial, problem: { why, fix: postMergeAdvice(setup), isAdvice: true } };
}

/** How to get a plain post-merge hook. The project may need a script that `init` did not add. */
function postMergeAdvice(setup: Setup): string {
  if (!hasManagerScript(setup, "post-merge") || setup.added.has("framework-post-merge"))
    return RUN_INIT;
  return `Unless the project needs that stage, run \`${programOf(setup, "post-merge")} uninstall --hook-type post-merge\`, then \`${PACKAGE_NAME} init\`.`;
}

function programOf(setup: Setup, hook: HookName): string {
  return gitScript(setup, hook).includes("PREK") ? "prek" : "pre-commit";
}

/** The sh that starts the same program as the manager's hook script would. */
function programCommand(script: string): string {
  const [, variable, path = ""] = /^(INSTALL_PYTHON|PREK)=(.*)$/m.exec(script) ?? [];
  if (!variable) return script.includes("prek") ? "prek" : "pre-commit";
  const [own, fallback] =
    variable === "PREK" ? ['"$at"', "prek"] : ['"$at" -mpre_commit', "pre-commit"];
  return `at=${path}; if [ -x "$at" ]; then set -- ${own}; else set -- ${fallback}; fi; "$@"`;
}

/** Whether git's script for this hook starts pre-commit.com or prek. */
function hasManagerScript(setup: Setup, hook: HookName): boolean {
  return gitScript(setup, hook).includes("hook-impl");
}

function ourRepo(setup: Setup, source: HookSource | undefined, hooks: HookName[]): HookRepo {
  if (source) return { ...source, hooks: hooks.map((hook) => ({ id: IDS[hook] })) };
  const isPnp = pnpRoot(setup) !== undefined;
  const line = (hook: HookName): string =>
    isPnp ? hookLine(setup, `${hook} "$@"`) : hookCommand(`${hook} "$@"`, binDirOf(setup));
  return {
    repo: "local",
    hooks: hooks.map((hook) => ({
      id: IDS[hook],
      name: `update the list of authors${hook === "post-merge" ? " after a merge" : ""}`,
      entry: `sh -c ${shellWord(line(hook))} --`,
      language: "system",
      always_run: true,
      // The manager hides the output of a hook that passes, and our hooks always pass.
      verbose: true,
      ...(hook === "post-merge"
        ? { stages: [hook] }
        : { files: "(^|/)(COMMIT_EDITMSG|MERGE_MSG)$" }),
    })),
  };
}

async function installScripts(setup: Setup, program: string, hooks: HookName[]): Promise<void> {
  const missing = hooks.filter((hook) => !hasManagerScript(setup, hook));
  if (!(await runManager(setup, [program, "install"], missing))) return;
  for (const hook of missing) setup.added.add(`framework-${hook}`);
}

/** Has the manager install or uninstall its scripts for `hooks`. Returns whether that worked. */
async function runManager(
  setup: Setup,
  [preferred, action]: readonly [string, string],
  hooks: readonly string[],
): Promise<boolean> {
  if (hooks.length === 0) return true;
  const { notes, todos, repo } = setup.workspace;
  // prek can replace pre-commit.com, and either can remove a script.
  const able = [preferred, "prek", ...(action === "uninstall" ? ["pre-commit"] : [])];
  const program = able.find(isOnPath) ?? preferred;
  const args = [action, ...hooks.flatMap((hook) => ["--hook-type", hook])];
  const command = [program, ...args].join(" ");
  const result = await runProgram(program, args, { cwd: repo.root });
  const reason = firstLine(`${result.stdout}${result.stderr}`);
  if (result.ok) notes.push(`ran \`${command}\`.`);
  else todos.push(`\`${command}\` could not run (${reason}).`);
  return result.ok;
}
