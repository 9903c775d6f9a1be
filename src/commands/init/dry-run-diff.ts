import type { FileChange } from "../../util/files/write.ts";
import { loadLibrary } from "../../util/package.ts";
import { decode } from "../../util/text/encoding.ts";
import type { SaveStep } from "../../workspace/workspace.ts";

/** The diff that `init --dry-run` prints. The changes in `lists` apply after those in `steps`. */
export function previewOf(steps: readonly SaveStep[], lists: readonly FileChange[]): string {
  const files = new Map<string, Pick<SaveStep, "before" | "after">>();
  for (const step of steps) if (step.tracked) files.set(step.name, step);
  for (const list of lists)
    files.set(list.path, { ...(files.get(list.path) ?? list), after: list.after });

  const { createTwoFilesPatch, FILE_HEADERS_ONLY } = loadLibrary<typeof import("diff")>("diff");
  const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
  const patches = [...files].map(([path, { before, after }]) => {
    const [old = "", fresh = ""] = [before, after].map((it) => it && decode(it, path).text);
    const [from, to] = [before ? `a/${path}` : "/dev/null", after ? `b/${path}` : "/dev/null"];
    return createTwoFilesPatch(from, to, old, fresh, undefined, undefined, options);
  });
  return patches.join("");
}
