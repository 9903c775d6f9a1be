import { githubActions } from "./github.ts";
import { gitlabCi } from "./gitlab.ts";
import type { CiService } from "./job.ts";

export const CI_SERVICES: readonly CiService[] = [githubActions, gitlabCi];
