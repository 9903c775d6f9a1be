import { init } from "../../dist/commands/init/init.js";
import { silent } from "../../dist/util/reporter.js";

/** `init` in this process, which is several times faster than through the command line. */
export function adopt(repo, options = {}) {
  return init({ cwd: repo.dir, flags: {}, dryRun: false, reporter: silent, ...options });
}
