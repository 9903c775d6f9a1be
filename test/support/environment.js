// Importing this shuts out the user's git settings, tokens and cache, for this process and all
// that it starts.
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url)).replace(/[/\\]$/, "");
export const BIN = join(ROOT, "dist", "bin.cjs");

const scratch = realpathSync(mkdtempSync(join(tmpdir(), "md-authors-test-")));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true, maxRetries: 3 }));

const UNWANTED =
  /^(GIT_(?!SSL)|GH_|GITHUB_|GITLAB_|GITEA_|FORGEJO_|MD_AUTHORS_(?!ALL)|PRE_COMMIT|HUSKY|CI$|CI_|FORCE_COLOR|npm_(?!config_(registry|cache)))/;
for (const name of Object.keys(process.env)) if (UNWANTED.test(name)) delete process.env[name];

/** For npm alone. With these, Node starts slowly, and requests to our fakes would be proxied. */
export const NETWORK_ENV = {};
for (const name of Object.keys(process.env).filter((key) => /_proxy$|^NODE_EXTRA_CA/i.test(key))) {
  NETWORK_ENV[name] = process.env[name];
  delete process.env[name];
}

writeFileSync(
  join(scratch, "gitconfig"),
  "[user]\nname = Ann One\nemail = ann@example.org\n[init]\ndefaultBranch = main\n[gc]\nauto = 0\n" +
    '[maintenance]\nauto = false\n[protocol "file"]\nallow = always\n[advice]\ndetachedHead = false\n' +
    "[core]\nfsync = none\n",
);
const noGh = tempDir();
writeFileSync(join(noGh, "gh"), "#!/bin/sh\nexit 1\n", { mode: 0o755 });
const path = process.env.PATH.split(delimiter).filter(
  (folder) => !folder.includes("node_modules/.bin"),
);

Object.assign(process.env, {
  PATH: [noGh, dirname(process.execPath), ...path].join(delimiter),
  GIT_CONFIG_GLOBAL: join(scratch, "gitconfig"),
  GIT_CONFIG_NOSYSTEM: "1",
  GIT_CEILING_DIRECTORIES: scratch,
  GIT_EDITOR: "true",
  XDG_CACHE_HOME: join(scratch, "cache"),
  XDG_CONFIG_HOME: join(scratch, "config"),
  // Should a test ask a forge by mistake, it finds a closed port on this machine.
  MD_AUTHORS_API_URL: "http://127.0.0.1:9",
  NO_COLOR: "1",
});

/** A new folder that goes when the test file ends. */
export function tempDir() {
  return mkdtempSync(join(scratch, "t"));
}

/** `.ci/run` sets this: the slow matrix runs too, and a missing tool fails instead of skipping. */
export const ALL_TESTS = Boolean(process.env.MD_AUTHORS_ALL_TESTS);

/** The options of a test that belongs to the slow matrix. */
export const SLOW = { skip: !ALL_TESTS && "slow, so only .ci/run runs it" };
