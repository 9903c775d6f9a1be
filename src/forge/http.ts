import { type Dispatcher, EnvHttpProxyAgent, request } from "undici";
import { isRecord } from "../util/collections.ts";
import { codeOf, messageOf } from "../util/errors.ts";
import { PACKAGE_NAME, packageVersion } from "../util/package.ts";
import type { Reporter } from "../util/reporter.ts";
import { cleanText } from "../util/text/clean.ts";
import type { ForgeProject } from "./forge.ts";
import { forgeOf } from "./registry.ts";
import type { Endpoint } from "./remote/endpoint.ts";
import { BatchTooLarge, dig, ForgeFailure, NoApi } from "./replies.ts";

export interface Reply {
  status: number;
  json: unknown;
}

export interface GraphqlError {
  type?: unknown;
  message?: unknown;
}

type GraphqlReply = { data: unknown; errors: GraphqlError[] };
type RawReply = { status: number; text: string };

// Including the time that `gh` may take, a server that never replies costs under 10 seconds.
const TIMEOUT_MS = 7000;
const MAX_BYTES = 8 * 1024 * 1024;
const MAX_REDIRECTS = 3;

/** Sends requests to the API of one project's server, one request at a time. */
export class Http {
  readonly #agent = new EnvHttpProxyAgent({ connect: { timeout: TIMEOUT_MS } });
  readonly #userAgent = `${PACKAGE_NAME}/${packageVersion()}`;
  #lastHeaders: Dispatcher.ResponseData["headers"] = {};

  constructor(
    readonly project: ForgeProject,
    readonly endpoint: Endpoint,
    private readonly reporter: Reporter,
  ) {}

  /** Any status but 200 and those in `expected` is a failure. */
  get(path: string, expected: readonly number[] = []): Promise<Reply> {
    return this.#send(new URL(this.endpoint.rest + path), expected);
  }

  /** A GraphQL reply can have errors despite status 200, and together with data. */
  async graphql(query: string, variables: object): Promise<GraphqlReply> {
    const body = JSON.stringify({ query, variables });
    const { json } = await this.#send(new URL(this.endpoint.graphql), [], body);
    const errors = dig(json, "errors");
    const data = dig(json, "data");
    return { data, errors: Array.isArray(errors) ? errors.filter(isRecord) : [] };
  }

  failureFor({ type, message }: GraphqlError): ForgeFailure {
    const text = this.#quote(String(message));
    if (type === "RATE_LIMITED" || /rate limit/i.test(text)) return this.#limited();
    const isTooLarge = /max complexity|too large|_LIMITS?_EXCEEDED/.test(`${type} ${text}`);
    const Failure = isTooLarge ? BatchTooLarge : ForgeFailure;
    return new Failure(`answered with an error: ${text}. Try again later.`);
  }

  missingProject(): ForgeFailure {
    const { project } = this.project;
    const token = `if it is private, ${this.endpoint.tokenHint}`;
    return new ForgeFailure(`does not show the project ${project}. Check --project; ${token}.`);
  }

  close(): Promise<void> {
    return this.#agent.destroy();
  }

  async #send(firstUrl: URL, expected: readonly number[], body?: string): Promise<Reply> {
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    let url = firstUrl;
    for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
      const { status, text } = await this.#exchange(url, body, signal);
      const { location } = this.#lastHeaders;
      const isRedirect = status >= 300 && status < 400 && typeof location === "string";
      if (!isRedirect) return this.#interpret(status, text, expected);
      if (!URL.canParse(location, url.href)) break;
      url = new URL(location, url);
      if (url.origin !== firstUrl.origin) break;
    }
    throw new NoApi("redirects to another host, or in a circle. Check the remote's URL.");
  }

  async #exchange(url: URL, body: string | undefined, signal: AbortSignal): Promise<RawReply> {
    const { token } = this.endpoint;
    const method = body ? "POST" : "GET";
    const headers = {
      accept: "application/json",
      "user-agent": this.#userAgent,
      ...(token && { authorization: `${forgeOf(this.project.forge).tokens.scheme} ${token}` }),
      ...(body && { "content-type": "application/json" }),
    };
    const exchange = async (): Promise<RawReply> => {
      const dispatcher = this.#agent;
      const response = await request(url, { method, body, headers, signal, dispatcher });
      this.#lastHeaders = response.headers;
      const chunks: Buffer[] = [];
      let size = 0;
      for await (const chunk of response.body) {
        size += chunk.length;
        if (size > MAX_BYTES) throw new ForgeFailure("sends a reply without end. Try again later.");
        chunks.push(chunk);
      }
      const status = response.statusCode;
      this.reporter.debug(this.#quote(`${method} ${url.host}${url.pathname}: ${status}`));
      return { status, text: Buffer.concat(chunks).toString() };
    };
    // The abort signal does not end a connection that a proxy is still opening.
    const deadline = new Promise<never>((_resolve, reject) => {
      signal.addEventListener("abort", reject, { once: true });
    });
    return Promise.race([exchange(), deadline]).catch((error) => {
      if (error instanceof ForgeFailure) throw error;
      const timedOut = `did not answer within ${TIMEOUT_MS / 1000} seconds. Try again later.`;
      const reason = this.#quote(codeOf(error) ?? messageOf(error));
      const unreachable = `cannot be reached (${reason}). Check the network, or pass --forge none.`;
      throw new ForgeFailure(signal.aborted ? timedOut : unreachable);
    });
  }

  #interpret(status: number, text: string, expected: readonly number[]): Reply {
    const headers = this.#lastHeaders;
    const isUsedUp =
      headers["x-ratelimit-remaining"] === "0" || headers["retry-after"] !== undefined;
    if (status === 429 || (status === 403 && (isUsedUp || /rate limit/i.test(text))))
      throw this.#limited();
    if (status === 401 || status === 403) {
      const { token, tokenHint } = this.endpoint;
      const what = token ? "refuses the token" : "wants a token";
      throw new NoApi(`${what} (HTTP ${status}). To give a valid one, ${tokenHint}.`);
    }
    if (expected.includes(status)) return { status, json: undefined };
    if (status === 404) throw new NoApi("has no such API (HTTP 404). Check --forge.");
    if (status !== 200) throw new NoApi(`answered with HTTP ${status}. Try again later.`);
    try {
      return { status, json: JSON.parse(text) };
    } catch {
      throw new NoApi("sent something other than JSON, such as a sign-in page. Check the network.");
    }
  }

  #limited(): ForgeFailure {
    const headers = this.#lastHeaders;
    const isUsedUp = (headers["x-ratelimit-remaining"] ?? headers["ratelimit-remaining"]) === "0";
    const reset = isUsedUp ? Number(headers["x-ratelimit-reset"] ?? headers["ratelimit-reset"]) : 0;
    const seconds = Number(headers["retry-after"]) || (reset ? reset - Date.now() / 1000 : 60);
    const minutes = Math.max(1, Math.ceil(seconds / 60));
    const { token, tokenHint } = this.endpoint;
    const advice = token ? "" : ` A token raises the limit: ${tokenHint}.`;
    return new ForgeFailure(`has reached its rate limit. Try again in ${minutes} min.${advice}`);
  }

  /** Makes text from the server or the network fit to print. Such text may contain the token. */
  #quote(text: string): string {
    const { token } = this.endpoint;
    return cleanText(token ? text.replaceAll(token, "***") : text).replace(/\.$/, "");
  }
}
