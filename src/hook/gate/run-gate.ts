import { HOOKS } from "../../integrations/hook-managers/hook-names.ts";
import { PACKAGE_DIR } from "../../util/package.ts";
import { runProgram } from "../../util/programs.ts";

/** Whether this command line calls a hook directly, and hooks/gate.sh finds no work for it. */
export async function hasNothingToDo([command, name, ...rest]: string[]): Promise<boolean> {
  const hook = HOOKS.find((known) => known === name);
  if (command !== "hook" || !hook || rest.some((arg) => /^(?:-h|--help|--debug)$/.test(arg)))
    return false;
  // The scripts of plain git and husky set this once they have asked the gate themselves.
  if (process.env.MD_AUTHORS_FULL === "1") return false;
  const script = '. "$1/hooks/gate.sh" && nothing_to_do "$@"';
  return (await runProgram("sh", ["-c", script, "sh", PACKAGE_DIR.replaceAll("\\", "/"), hook])).ok;
}
