import { copyFileSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { readIfPossible } from "../files/read.ts";
import { type FileChange, TEMP_SUFFIX, writeChanges } from "../files/write.ts";
import type { Repository } from "./repository.ts";
import { type GitCall, git, gitText, tryGit } from "./run.ts";
import { Staging } from "./staging.ts";

const PATCH_FILE = "lint-staged_unstaged.patch";

/**
 * The unstaged changes that lint-staged holds aside while its tasks run. It puts them back from
 * a patch without context, by line number: once a list has grown, a line that was added below it
 * would land inside. So the patch has to be worked out again after we change such a file.
 */
export class HeldPatch {
  /** The files as they will be when lint-staged is done. */
  readonly files: Staging;
  readonly #repo: Repository;
  readonly #patch: Buffer;

  private constructor(repo: Repository, patch: Buffer, indexFile: string) {
    this.#repo = repo;
    this.#patch = patch;
    this.files = new Staging(repo, indexFile);
  }

  /** The caller must `close` what it gets. */
  static async open(repo: Repository, staging: Staging): Promise<HeldPatch | undefined> {
    const patch = readIfPossible(join(repo.gitDir, PATCH_FILE));
    if (!patch?.length) return undefined;
    const indexFile = join(repo.stateDir, `held-${process.pid}${TEMP_SUFFIX}`);
    const held = new HeldPatch(repo, patch, indexFile);
    mkdirSync(repo.stateDir, { recursive: true });
    copyFileSync(staging.file, held.files.file);
    const apply = ["apply", "--cached", "--whitespace=nowarn", "--recount", "--unidiff-zero"];
    if ((await tryGit(apply, { ...held.#on(held.files), input: patch })).code === 0) return held;
    held.close();
    return undefined;
  }

  /** Makes the patch lead from `staging`, which has got `staged`, to the held files with `held`. */
  async rewrite(
    staging: Staging,
    { staged, held }: Record<"staged" | "held", readonly FileChange[]>,
  ): Promise<void> {
    const changed = staged.at(-1) ?? held.at(-1);
    if (!changed) return;
    await this.files.stage(held);
    const trees = await Promise.all(
      [staging, this.files].map((side) => gitText(["write-tree"], this.#on(side))),
    );
    const options = ["-r", "-p", "--binary", "--unified=0", "--no-renames"];
    const diff = await git(["diff-tree", ...options, ...trees], this.#repo);
    const after = diff.length > 0 ? diff : this.#idle(changed);
    const folders = { root: this.#repo.gitDir, stateDir: this.#repo.stateDir };
    writeChanges(folders, [{ path: PATCH_FILE, before: this.#patch, after }]);
  }

  close(): void {
    rmSync(this.files.file, { force: true });
  }

  #on(staging: Staging): GitCall {
    return { cwd: this.#repo.root, env: { ...this.#repo.env, GIT_INDEX_FILE: staging.file } };
  }

  /** `git apply` refuses an empty patch, so this one replaces a first line with itself. */
  #idle({ path, after: content }: FileChange): Buffer {
    const line = content.subarray(0, content.indexOf("\n") + 1);
    const header = `--- a/${path}\t\n+++ b/${path}\t\n@@ -1 +1 @@\n-`;
    return Buffer.concat([Buffer.from(header), line, Buffer.from("+"), line]);
  }
}
