import type { CheckedFile } from "../commands/check/check.ts";
import { PACKAGE_NAME } from "../util/package.ts";
import { withoutControls } from "../util/text/clean.ts";
import type { Output } from "./output.ts";

/** Under GitHub Actions, shows `message` beside the first line of the file that would change. */
export function annotate(
  { path, diff, forgiven }: CheckedFile,
  message: string,
  output: Output,
): void {
  if (process.env.GITHUB_ACTIONS !== "true") return;
  const [, start = "1", context = ""] = /^@@ \D*(\d+).*\n((?: .*\n)*)/m.exec(diff) ?? [];
  const line = Math.max(1, Number(start) + context.split("\n").length - 1);
  const place = `file=${escaped(path, /[%\n:,]/g)},line=${line},title=${PACKAGE_NAME}`;
  output.print(`::${forgiven ? "notice" : "error"} ${place}::${escaped(message, /[%\n]/g)}\n`);
}

function escaped(text: string, special: RegExp): string {
  return withoutControls(text).replace(special, encodeURIComponent);
}
