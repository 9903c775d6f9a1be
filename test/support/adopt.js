import { silent } from "../../dist/reporter.js";
import { init } from "../../dist/setup/init.js";

/** `init` in this process, which is several times faster than through the command line. */
export function adopt(repo, options = {}) {
  return init({ cwd: repo.dir, flags: {}, dryRun: false, reporter: silent, ...options });
}
