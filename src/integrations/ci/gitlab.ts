import { OWN_IDENTITY } from "../../people/names/bots.ts";
import { readLastYamlDocument } from "../../syntax/yaml-read.ts";
import { isRecord } from "../../util/collections.ts";
import { UserError } from "../../util/errors.ts";
import { formatIdentity } from "../../util/text/identity.ts";
import { type CiService, indented, type Job, NODE_VERSION, TOKEN_NAME } from "./job.ts";
import { checkLine, type PushSettings, updateLines } from "./script.ts";

const FILE = ".gitlab-ci.yml";
const [CHECK, UPDATE] = ["md-authors-check", "md-authors-update"];

const PUSH_SETTINGS: PushSettings = {
  branchVariable: "CI_COMMIT_BRANCH",
  // The runner's remote URL contains the job's token. A URL with a user name does not get it again.
  remote: `$(git config remote.origin.url | sed -E 's#^(https?://)([^/]*@)?#\\1gitlab-ci-token@#')`,
  user: "gitlab-ci-token",
  tokenVariable: `{${TOKEN_NAME}:-$CI_JOB_TOKEN}`,
  pullRequestFlags: [
    '-o merge_request.create -o merge_request.target="$branch"',
    '-o merge_request.title="Update the list of authors" -o merge_request.remove_source_branch',
  ],
};

export const gitlabCi: CiService = {
  name: "gitlab",
  file: FILE,
  ownsFile: false,
  lines(job, others, { todos }) {
    const pipeline = parsePipeline(others);
    const stages = Array.isArray(pipeline.stages) ? pipeline.stages.flat() : ["test"];
    const stage = stages.includes("test") ? "test" : stages.find((name) => !/^\./.test(name));
    todos.push(
      `In GitLab, add a protected, masked CI/CD variable ${TOKEN_NAME}: a project access token with write_repository and read_api that may push${job.isProtected ? "" : ` to ${job.branches.join(" and ")}`}.`,
    );
    const onListBranch = job.branches.map((name) => `$CI_COMMIT_BRANCH == "${name}"`).join(" || ");
    const hasBranchPipelinesOnly =
      Object.keys(pipeline).length > 0 && !/merge_request/.test(others);
    const checkRules = hasBranchPipelinesOnly
      ? [
          "# A merge_request_event pipeline with this job alone would hide the others' results.",
          `- if: '${onListBranch}'`,
          "  when: never",
          "- if: $CI_COMMIT_BRANCH",
        ]
      : [`- if: '$CI_PIPELINE_SOURCE == "merge_request_event"'`];
    const updateRules = [
      `- if: '$CI_PIPELINE_SOURCE != "push" || $CI_COMMIT_AUTHOR == "${formatIdentity(OWN_IDENTITY)}"'`,
      "  when: never",
      `- if: '${onListBranch}'`,
    ];
    const update = [`export GITLAB_TOKEN="\${${TOKEN_NAME}-}"`, ...updateLines(job, PUSH_SETTINGS)];
    return [
      `${CHECK}:`,
      ...jobLines(job, checkRules, [checkLine(job)], stage),
      `# Only protected branches get a protected ${TOKEN_NAME}, so code from forks does not.`,
      `${UPDATE}:`,
      `  resource_group: ${UPDATE}-$CI_COMMIT_REF_SLUG`,
      ...jobLines(job, updateRules, update, stage),
    ];
  },
};

function jobLines(job: Job, rules: string[], script: string[], stage: unknown = "test"): string[] {
  return [
    `  stage: ${JSON.stringify(stage)}`,
    "  needs: []",
    `  image: node:${NODE_VERSION}`,
    "  inherit:",
    "    default: [tags]",
    "  variables:",
    '    GIT_DEPTH: "0"',
    ...indented(job.variables, 4),
    "  rules:",
    ...indented(rules, 4),
    "  script:",
    ...[job.install, script].flatMap((lines) => ["    - |", ...indented(lines, 6)]),
  ];
}

/** The keys of the file's last document, to which our jobs are added. */
function parsePipeline(text: string): Record<string, unknown> {
  const root = readLastYamlDocument({ path: FILE, text });
  const hint = "Correct that and run this again.";
  const value = root.value ?? {};
  if (!isRecord(value) || root.style === "flow")
    throw new UserError(`${FILE} is not a block of keys, so no job can be added to it.`, { hint });
  const taken = [CHECK, UPDATE].find((name) => name in value);
  if (taken)
    throw new UserError(`${FILE} has a job ${taken} already.`, { hint: "Rename or remove it." });
  return value;
}
