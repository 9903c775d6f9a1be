import pc from "picocolors";
import { codeOf, messageOf, UserError } from "../errors.ts";
import { PACKAGE_NAME } from "../package.ts";
import type { Reporter } from "../reporter.ts";
import { withoutControls } from "../text/clean.ts";

export type Colors = ReturnType<typeof pc.createColors>;

const CLEAR_LINE = "\r\x1b[K";

/** picocolors looks at stdout alone, and turns colour on wherever CI is set. */
export function colorsFor(stream: NodeJS.WriteStream): Colors {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const forced = FORCE_COLOR !== undefined && FORCE_COLOR !== "0";
  return pc.createColors(!NO_COLOR && (forced || (stream.isTTY === true && TERM !== "dumb")));
}

/** Messages go to stderr, data to stdout. No text from outside reaches a terminal unfiltered. */
export class Output implements Reporter {
  debugging = false;
  #progressShown = false;
  #hasPrinted = false;

  constructor() {
    // With nobody left to read messages, the work still counts.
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
    const hint =
      error instanceof UserError
        ? error.hint
        : "This is a fault in md-authors-hook. Please report it, with the output of --debug.";
    for (const line of withoutControls(messageOf(error)).split("\n")) {
      this.#line(`${colorsFor(process.stderr).red("error:")} ${line}`);
    }
    process.stderr.write(`  ${withoutControls(hint)}\n`);
    this.stack(error);
  }

  stack(error: unknown): void {
    for (let at = error; this.debugging && at instanceof Error; at = at.cause) {
      process.stderr.write(`${withoutControls(at.stack ?? "")}\n`);
    }
  }

  /** Text of ours, in which names have been cleaned. */
  print(text: string): void {
    this.#write(text);
  }

  /** Bytes that must equal git's. Only a terminal gets them without control characters. */
  printRaw(bytes: Buffer): void {
    this.#write(process.stdout.isTTY ? withoutControls(bytes.toString()) : bytes);
  }

  /** Node makes stdout on first use, and most hooks print nothing there. */
  #write(data: string | Buffer): void {
    if (!this.#hasPrinted) process.stdout.on("error", onWriteError);
    this.#hasPrinted = true;
    process.stdout.write(data);
  }

  #line(text: string): void {
    this.#showProgress(undefined);
    process.stderr.write(`${PACKAGE_NAME}: ${text}\n`);
  }
}

/** A reader that has seen enough, such as `head`, is no error. A full disk is. */
function onWriteError(error: Error): void {
  if (codeOf(error) === "EPIPE") return;
  process.stderr.write(`md-authors-hook: error: cannot write the output: ${error.message}\n`);
  process.exit(2);
}
