import { messageOf } from "../errors.ts";
import type { Reporter } from "../reporter.ts";
import { counted } from "../text/lines.ts";
import type { Answer, Answers, Question } from "./answer.ts";
import type { UserCache } from "./cache.ts";
import { endpointOf } from "./endpoint.ts";
import type { ForgeProject } from "./forge.ts";
import { Http } from "./http.ts";
import { forgeOf } from "./registry.ts";
import { ForgeFailure } from "./replies.ts";

/**
 * Asks the forge until it is done or fails. Each answer goes into the cache at once, so a run
 * that is cut short loses none. This is the only way to the network: import it late.
 */
export async function askForge(
  questions: readonly Question[],
  { forge, cache, reporter }: { forge: ForgeProject; cache: UserCache; reporter: Reporter },
): Promise<Answers> {
  const http = new Http(forge, await endpointOf(forge), reporter);
  // Where requests are scarce, they go first to those whom no noreply address explains.
  const ordered = questions.toSorted((a, b) => Number(Boolean(a.hint)) - Number(Boolean(b.hint)));
  const answers = new Map<string, Answer>();
  let done = 0;
  let problem: string | undefined;
  const { token, tokenHint } = http.endpoint;
  const faster = token ? "" : ` To give a token, ${tokenHint}.`;
  const ifInterrupted = `interrupted. The answers so far are kept; run again at any time to go on.${faster}`;
  const total = `${questions.length} addresses`;
  const show = (): void =>
    reporter.progress(`asking ${forge.host}: ${done} of ${total}`, ifInterrupted);
  try {
    show();
    for await (const batch of forgeOf(forge.kind).ask(ordered, forge, http)) {
      const sure = new Map<string, Answer>();
      for (const [{ hash }, answer] of batch) if (answer !== undefined) sure.set(hash, answer);
      for (const [hash, answer] of sure) answers.set(hash, answer);
      problem = remember(cache, sure) ?? problem;
      done += batch.length;
      show();
    }
  } catch (error) {
    if (!(error instanceof ForgeFailure)) throw error;
    const left = counted(questions.length - answers.size, "address", "addresses");
    problem = `${forge.host} ${error.message} Going on with what is known; the next run asks about ${left}.`;
  } finally {
    reporter.progress(undefined);
    await http.close();
  }
  if (problem) reporter.warn(problem);
  return answers;
}

function remember(cache: UserCache, answers: Answers): string | undefined {
  try {
    cache.add(answers);
    return undefined;
  } catch (error) {
    return `cannot write the user cache: ${messageOf(error)}. Point XDG_CACHE_HOME at a writable folder.`;
  }
}
