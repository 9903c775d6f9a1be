/** The sh that the jobs of every service run. */

import { USUAL_GRACE } from "../../project/branch.ts";
import { UserError } from "../../util/errors.ts";
import { PACKAGE_NAME } from "../../util/package.ts";
import { shellWord } from "../../util/text/shell.ts";
import type { HookSource, Setup } from "../hook-managers/hook-manager.ts";
import { findInPackage, manifestOf } from "../hook-managers/packages.ts";
import { indented, type Job } from "./job.ts";

// The package is installed inside .git, so that the work tree stays clean.
const PREFIX = `.git/${PACKAGE_NAME}-job`;
// With --no, npx never downloads a package that merely has our name.
const NPX = `npx --no -- ${PACKAGE_NAME}`;
const BY_LOCK_FILE = [
  ["package-lock.json", ["npm ci"], NPX],
  ["npm-shrinkwrap.json", ["npm ci"], NPX],
  ["pnpm-lock.yaml", ["corepack enable", "pnpm install --frozen-lockfile"], NPX],
  ["yarn.lock", ["corepack enable", "yarn install --frozen-lockfile"], `yarn run ${PACKAGE_NAME}`],
] as const;

/** What differs between services in the job that commits and pushes the lists. */
export interface PushSettings {
  /** The variable that names the branch which was pushed. */
  branchVariable: string;
  /** The sh for the address to fetch from and push to. */
  remote: string;
  /** The sh for a user name, and the variable with the token. */
  user: string;
  tokenVariable: string;
  /** For a service that opens a pull request on a push: flags for the push of `$proposal`. */
  pullRequestFlags?: string[];
  /** For any other service: lines of sh that open a pull request for the branch `$proposal`. */
  pullRequestLines?: string[];
}

export function installation(
  setup: Setup,
  source: HookSource | undefined,
): Pick<Job, "install" | "command"> {
  if (source) {
    const install = [`npm install --prefix ${PREFIX} --no-save ${shellWord(npmAddress(source))}`];
    return { install, command: `${PREFIX}/node_modules/.bin/${PACKAGE_NAME}` };
  }
  const { workspace, packageDir } = setup;
  const manifest = workspace.read(manifestOf(setup));
  if (manifest === undefined) {
    const cause = `this project has no package.json from which a job could install ${PACKAGE_NAME}.`;
    const hint = "Add --repo with this package's git URL, and --rev with a tag or commit.";
    throw new UserError(cause, { hint });
  }
  if (!manifest.includes(`"${PACKAGE_NAME}"`))
    workspace.todos.push(`Add ${PACKAGE_NAME} to package.json, or the job will not find it.`);
  const found = BY_LOCK_FILE.find(([file]) => findInPackage(setup, [file]));
  const [, install = ["npm install --no-package-lock"], command = NPX] = found ?? [];
  // Our command finds the root of the repository from the folder of package.json too.
  const folder = `"$(git rev-parse --show-toplevel)"/${shellWord(packageDir)}`;
  const enter = packageDir === "." ? "" : `cd ${folder} && `;
  return { install: install.map((line) => enter + line), command: enter + command };
}

export function checkLine({ command }: Job): string {
  return `${command} check --grace ${USUAL_GRACE}`;
}

export function updateLines(job: Job, settings: PushSettings): string[] {
  const [only, ...others] = job.branches;
  const helper = `!f() { echo username=${settings.user}; echo "password=$${settings.tokenVariable}"; }; f`;
  const start = [
    `branch=${others.length === 0 ? only : `$${settings.branchVariable}`}`,
    `remote=${settings.remote}`,
    "# The token reaches git through the environment, and no file.",
    `helper='${helper}'`,
    'signed_in() { git -c credential.helper= -c credential.helper="$helper" "$@"; }',
  ];
  const update = [
    'signed_in fetch --quiet "$remote" "refs/heads/$branch"',
    "git checkout --quiet --force --detach FETCH_HEAD",
    "tip=$(git rev-parse HEAD)",
    `${job.command} update --commit`,
  ];
  const isCurrent = '[ "$(git rev-parse HEAD)" = "$tip" ]';
  if (!job.isProtected) {
    return [
      ...start,
      "# A push that loses a race is made anew on top of the winner.",
      "for attempt in 1 2 3 4 5; do",
      ...indented(update, 2),
      `  if ${isCurrent}; then exit 0; fi`,
      '  if signed_in push --no-verify "$remote" "HEAD:refs/heads/$branch"; then exit 0; fi',
      "done",
      `echo "Could not push in $attempt tries. If $branch is protected, add --protected to init --ci." >&2`,
      "exit 1",
    ];
  }
  const { pullRequestFlags = [], pullRequestLines = [] } = settings;
  const push = 'signed_in push --no-verify --force "$remote" "HEAD:refs/heads/$proposal"';
  const continuedPush = [push, ...pullRequestFlags].join(" \\\n  ");
  return [
    ...start,
    "proposal=md-authors/$branch",
    ...update,
    `if ${isCurrent}; then`,
    "  # Nothing is left to propose.",
    '  if signed_in ls-remote --exit-code "$remote" "refs/heads/$proposal"; then',
    '    signed_in push --no-verify --delete "$remote" "$proposal"',
    "  fi",
    "  exit 0",
    "fi",
    ...continuedPush.split("\n"),
    ...pullRequestLines,
  ];
}

/** A git URL and a revision, as npm takes them. */
function npmAddress({ repo, rev }: HookSource): string {
  // Both services would expand a dollar sign before sh has seen the quotes.
  if (/[\s$]/.test(repo + rev) || repo.startsWith(".")) {
    const hint =
      "Give --repo a whole URL, and --rev a tag or commit, without spaces or dollar signs.";
    throw new UserError(`a job cannot install from "${repo}" at "${rev}".`, { hint });
  }
  const scheme = repo.includes("://") ? "" : repo.startsWith("/") ? "file://" : "ssh://";
  return `${/^git(?:\+|:\/\/)/.test(repo) ? "" : "git+"}${scheme}${repo}#${rev}`;
}
