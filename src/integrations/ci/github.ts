import { OWN_IDENTITY } from "../../people/names/bots.ts";
import { type CiService, indented, type Job, NODE_VERSION, TOKEN_NAME } from "./job.ts";
import { checkLine, type PushSettings, updateLines } from "./script.ts";

const PUSH_SETTINGS: PushSettings = {
  branchVariable: "GITHUB_REF_NAME",
  remote: "origin",
  user: "x-access-token",
  tokenVariable: "GITHUB_TOKEN",
  pullRequestLines: [
    `open=$(gh pr list --head "$proposal" --base "$branch" --json isCrossRepository --jq '.[] | select(.isCrossRepository | not)')`,
    'if [ -z "$open" ]; then',
    '  gh pr create --head "$proposal" --base "$branch" --title "Update the list of authors" \\',
    '    --body "md-authors-hook keeps this up to date until it is merged."',
    "fi",
  ],
};

export const githubActions: CiService = {
  name: "github",
  file: ".github/workflows/md-authors.yml",
  ownsFile: true,
  lines(job, _others, { todos }) {
    const todo = `In the repository's settings, allow GitHub Actions to create pull requests. Their checks start only if the secret ${TOKEN_NAME} holds a token that may write contents and pull requests.`;
    if (job.isProtected) todos.push(todo);
    return [
      "name: authors",
      "on:",
      "  pull_request:",
      "  push:",
      `    branches: ${JSON.stringify(job.branches)}`,
      "permissions: {}",
      "jobs:",
      "  # This one runs code from forks, so it gets no token.",
      "  check:",
      "    if: github.event_name == 'pull_request'",
      "    permissions:",
      "      contents: read",
      ...firstSteps(job),
      "      - run: |",
      `          ${checkLine(job)}`,
      "  update:",
      `    if: github.event_name == 'push' && github.event.head_commit.author.email != '${OWN_IDENTITY.email}'`,
      `    concurrency: authors-${expression("github.ref")}`,
      "    permissions:",
      "      contents: write",
      ...(job.isProtected ? ["      pull-requests: write"] : []),
      ...firstSteps(job),
      "      - env:",
      `          GITHUB_TOKEN: ${expression(`secrets.${TOKEN_NAME} || github.token`)}`,
      "        run: |",
      ...indented(updateLines(job, PUSH_SETTINGS), 10),
    ];
  },
};

function firstSteps({ install, variables }: Job): string[] {
  return [
    "    runs-on: ubuntu-latest",
    "    steps:",
    "      - uses: actions/checkout@v4",
    "        with:",
    "          fetch-depth: 0",
    "          persist-credentials: false",
    "      - uses: actions/setup-node@v4",
    "        with:",
    `          node-version: ${NODE_VERSION}`,
    "      - env:",
    ...indented(variables, 10),
    "        run: |",
    ...indented(install, 10),
  ];
}

function expression(code: string): string {
  return `\${{ ${code} }}`;
}
