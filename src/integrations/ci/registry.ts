import { github } from "./github.ts";
import { gitlab } from "./gitlab.ts";
import type { CiService } from "./job.ts";

export const CI_SERVICES: readonly CiService[] = [github, gitlab];
