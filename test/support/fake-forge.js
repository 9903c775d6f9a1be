import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { buildClientSchema, buildSchema, graphql } from "graphql";
import { addressHash } from "../../dist/util/text/hash.js";
import { BIN, ROOT } from "./environment.js";

const introspection = JSON.parse(
  readFileSync(join(ROOT, "node_modules/@octokit/graphql-schema/schema.json")),
);
const GITHUB = buildClientSchema(introspection.data ?? introspection, { assumeValid: true });

// The few fields of GitLab's schema that the client uses. Older servers lack `commit`.
const gitlabSchema = (older) =>
  buildSchema(`
    type UserCore { id: ID!, username: String!, name: String!, bot: Boolean! }
    type Commit { sha: String!, author: UserCore }
    type Tree { lastCommit: Commit }
    type Repository { ${older ? "" : "commit(ref: String!): Commit"} tree(ref: String): Tree }
    type Project { repository: Repository }
    type Query { project(fullPath: ID!): Project }`);

/**
 * GitHub, GitLab or Gitea on loopback, knowing the commits of `repo` that were pushed, and
 * `users` by address as `{ id, login, name, bot }`. GraphQL is validated and run by its schema.
 */
export async function fakeForge(
  t,
  repo,
  {
    kind = "github",
    users = {},
    project = "octo/demo",
    older = false,
    base = "",
    complexity = 200,
  } = {},
) {
  const commits = new Map();
  const forge = { requests: [], users, intercept: undefined, lastChange: (id) => id };
  forge.push = () => {
    const format = "--format=%H %ae %(trailers:key=Co-authored-by,valueonly,separator=%x20)";
    for (const line of repo.git("log", "--all", format).split("\n")) {
      const [id, author] = line.split(" ");
      commits.set(id, [author, ...(line.match(/(?<=<)[^>]+/g) ?? [])]);
    }
  };
  forge.push();
  const authorOf = (id) => users[commits.get(id)[0]];
  const userBy = (key, value) => Object.values(users).find((user) => String(user[key]) === value);

  const actor = (email) => ({
    email,
    user:
      users[email] && !users[email].bot ? { ...users[email], databaseId: users[email].id } : null,
  });
  const gitlabUser = (user) =>
    user && {
      id: user.id,
      username: user.login,
      name: user.name ?? user.login,
      bot: Boolean(user.bot),
    };
  const gitlabCommit = ({ ref }) =>
    commits.has(ref)
      ? {
          sha: ref,
          author: authorOf(ref) && {
            ...gitlabUser(authorOf(ref)),
            id: `gid://gitlab/User/${authorOf(ref).id}`,
          },
        }
      : null;
  const rootValue = {
    repository: ({ owner, name }) => {
      if (`${owner}/${name}` !== project) throw new Error("Could not resolve to a Repository");
      const commit = (emails) => ({
        __typename: "Commit",
        author: actor(emails[0]),
        authors: { nodes: emails.map(actor) },
      });
      return { object: ({ oid }) => (commits.has(oid) ? commit(commits.get(oid)) : null) };
    },
    project: ({ fullPath }) =>
      fullPath === project
        ? {
            repository: {
              commit: gitlabCommit,
              tree: (args) => ({ lastCommit: gitlabCommit({ ref: forge.lastChange(args.ref) }) }),
            },
          }
        : null,
  };

  async function answerGraphql({ query, variables }) {
    // GitLab counts 1 for a field, 1 more if it reads the repository, and 10 for lastCommit.
    const count = (pattern) => query.match(pattern)?.length ?? 0;
    const cost = 2 + count(/ (?:commit|tree)\(/g) * 7 + count(/lastCommit/g) * 11;
    if (kind === "gitlab" && cost > complexity) {
      const message = `Query has complexity of ${cost}, which exceeds max complexity of ${complexity}`;
      return [200, { errors: [{ message }] }];
    }
    const schema = kind === "github" ? GITHUB : gitlabSchema(older);
    const { data, errors } = await graphql({
      schema,
      source: query,
      variableValues: variables,
      rootValue,
    });
    if (kind === "github") assert.ok(data, `not a valid query: ${errors}`);
    else assert.ok(query.length < 10_000);
    return [
      200,
      { data, errors: errors?.map(({ message }) => ({ message, type: data && "NOT_FOUND" })) },
    ];
  }

  function answerRest({ pathname, searchParams }) {
    const shape = (user) =>
      kind === "gitlab"
        ? gitlabUser(user)
        : user && {
            id: user.id,
            login: user.login,
            type: user.bot ? "Bot" : "User",
            full_name: user.name,
          };
    const [, path, id] = /\/repos\/(.*?)(?:(?:\/git)?\/commits\/(\w+))?$/.exec(pathname) ?? [];
    if (path && path !== project) return [404, {}];
    if (path && !id) return [200, {}];
    if (path)
      return commits.has(id)
        ? [200, { author: shape(authorOf(id)) ?? null }]
        : [kind === "github" ? 422 : 404, {}];
    if (searchParams.has("username"))
      return [200, [shape(userBy("login", searchParams.get("username")))].filter(Boolean)];
    if (searchParams.has("search"))
      return [200, [shape(users[searchParams.get("search")] ?? Object.values(users)[0])]];
    const key = pathname.split("/").at(-1);
    const user = userBy(/^\d+$/.test(key) ? "id" : "login", key);
    return user
      ? [
          200,
          {
            ...shape(user),
            name: user.name,
            public_email: Object.keys(users).find((email) => users[email] === user),
          },
        ]
      : [404, {}];
  }

  forge.origin = await listen(t, async (request, response) => {
    forge.requests.push(request);
    const body = Buffer.concat(await request.toArray()).toString();
    if (base && !request.url.startsWith(`${base}/api/`)) return response.writeHead(404).end();
    const answer = () =>
      body ? answerGraphql(JSON.parse(body)) : answerRest(new URL(request.url, "http://x"));
    const result =
      (await forge.intercept?.({ count: forge.requests.length, answer, response })) ??
      (await answer());
    if (result === "handled") return;
    const [status, json, headers] = result;
    response.writeHead(status, headers).end(typeof json === "string" ? json : JSON.stringify(json));
  });
  repo.env.MD_AUTHORS_API_URL = forge.origin;
  return forge;
}

/** Starts a server on loopback that ends with the test. */
export async function listen(t, handler, prepare = () => {}) {
  const server = createServer(handler);
  prepare(server);
  await new Promise((done) => server.listen(0, "127.0.0.1", done));
  t.after(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

/** The command line, without blocking the fake. It must exit 0. */
export async function run(repo, ...args) {
  const options = typeof args.at(-1) === "object" ? args.pop() : {};
  const result = await repo.start(process.execPath, [BIN, ...args], options);
  assert.equal(result.status, 0, result.stdout + result.stderr);
  return result;
}

export const USERS = {
  "ann@example.org": { id: 1, login: "ann" },
  "bob@example.org": { id: 2, login: "bob" },
  "cat@example.org": { id: 3, login: "cat" },
};

export const TOKEN = {
  env: { GH_TOKEN: "s3cr3t-t0ken", GITLAB_TOKEN: "s3cr3t-t0ken", GITEA_TOKEN: "s3cr3t-t0ken" },
};
export const LOCK = ".mdauthors.lock";

/** A lock with these logins by address, all on one `server`, such as "gitea codeberg.org". */
export function lockOf(server, logins) {
  const lines = Object.entries(logins).map(
    ([address, login], at) => `${addressHash(address)} ${server} ${at + 1} user ${login}\n`,
  );
  return `md-authors-hook lock ${server.includes("/") ? 2 : 1}\n${lines.sort().join("")}`;
}
