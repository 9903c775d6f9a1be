import pc from "picocolors";
import { codeOf, messageOf, UserError } from "../util/errors.ts";
import { PACKAGE_NAME } from "../util/package.ts";
import type { Reporter } from "../util/reporter.ts";
import { withoutControls } from "../util/text/clean.ts";

const CLEAR_LINE = "\r\x1b[K";
const BUG_HINT =
  "This is a fault in md-authors-hook. Please report it, with the output of --debug.";

/** Decides on colour itself, as picocolors only looks at stdout, and always uses colour in CI. */
export function colorsFor(stream: NodeJS.WriteStream): ReturnType<typeof pc.createColors> {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const forced = FORCE_COLOR !== undefined && FORCE_COLOR !== "0";
  return pc.createColors(!NO_COLOR && (forced || (stream.isTTY === true && TERM !== "dumb")));
}

/** Prints messages to stderr and data to stdout. Control characters never reach a terminal. */
export class Output implements Reporter {
  debugging = false;
  #progressShown = false;
  #hasPrinted = false;

  constructor() {
    // If stderr has been closed, finish the work without messages.
    process.stderr.on("error", () => {});
  }

  info(message: string): void {
    this.#line(withoutControls(message));
  }

  warn(message: string): void {
    this.#line(`${colorsFor(process.stderr).yellow("warning:")} ${withoutControls(message)}`);
  }

  debug(message: string): void {
    if (this.debugging)
      this.#line(colorsFor(process.stderr).dim(`debug: ${withoutControls(message)}`));
  }

  progress(message: string | undefined, ifInterrupted?: string): void {
    process.removeAllListeners("SIGINT");
    if (ifInterrupted) {
      process.once("SIGINT", () => {
        this.info(ifInterrupted);
        process.kill(process.pid, "SIGINT");
      });
    }
    this.#showProgress(message);
  }

  #showProgress(message: string | undefined): void {
    if (!process.stderr.isTTY || (!message && !this.#progressShown)) return;
    const text = message ? `${PACKAGE_NAME}: ${withoutControls(message)}` : "";
    process.stderr.write(CLEAR_LINE + text);
    this.#progressShown = message !== undefined;
  }

  error(error: unknown): void {
    const hint = error instanceof UserError ? error.hint : BUG_HINT;
    for (const line of withoutControls(messageOf(error)).split("\n")) {
      this.#line(`${colorsFor(process.stderr).red("error:")} ${line}`);
    }
    process.stderr.write(`  ${withoutControls(hint)}\n`);
    this.printStack(error);
  }

  printStack(error: unknown): void {
    for (let at = error; this.debugging && at instanceof Error; at = at.cause) {
      process.stderr.write(`${withoutControls(at.stack ?? "")}\n`);
    }
  }

  /** Prints without filtering, so any names in `data` must have been cleaned already. */
  print(data: string | Buffer): void {
    // Node creates process.stdout on first use, a cost that most hooks can avoid.
    if (!this.#hasPrinted) process.stdout.on("error", onWriteError);
    this.#hasPrinted = true;
    process.stdout.write(data);
  }

  /** Prints bytes that must equal git's output, so only a terminal gets them filtered. */
  printRaw(bytes: Buffer): void {
    this.print(process.stdout.isTTY ? withoutControls(bytes.toString()) : bytes);
  }

  #line(text: string): void {
    this.#showProgress(undefined);
    process.stderr.write(`${PACKAGE_NAME}: ${text}\n`);
  }
}

/** A pipe that a reader such as `head` has closed is not an error. A full disk is an error. */
function onWriteError(error: Error): void {
  if (codeOf(error) === "EPIPE") return;
  process.stderr.write(`md-authors-hook: error: cannot write the output: ${error.message}\n`);
  process.exit(2);
}
