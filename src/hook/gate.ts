import { PACKAGE_DIR } from "../package.ts";
import { runProgram } from "../programs.ts";
import type { HookName } from "./names.ts";

/** The verdict of hooks/gate.sh, for hosts that call the command directly. */
export async function hasNothingToDo(hook: HookName): Promise<boolean> {
  // The scripts of plain git and husky set this once they have asked the gate themselves.
  if (process.env.MD_AUTHORS_FULL === "1") return false;
  const script = '. "$1/hooks/gate.sh" && nothing_to_do "$@"';
  return (await runProgram("sh", ["-c", script, "sh", PACKAGE_DIR.replaceAll("\\", "/"), hook])).ok;
}
