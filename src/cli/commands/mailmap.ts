import { auditMailmap } from "../../commands/mailmap/audit.ts";
import { mapLine, readContact } from "../../commands/mailmap/contacts.ts";
import { editMailmap, openMailmap, personalMailmap } from "../../commands/mailmap/mailmap-file.ts";
import { suggestLines } from "../../commands/mailmap/suggest.ts";
import { allIdentities } from "../../git/log.ts";
import { openRepository, type Repository } from "../../git/repository.ts";
import { splitRecords } from "../../git/run.ts";
import { workTree } from "../../git/staging.ts";
import { formatLine } from "../../people/mailmap/line.ts";
import { warnIfShallow } from "../../plan/add-only.ts";
import { readMailmap } from "../../project/mailmap.ts";
import { readPeople } from "../../project/people.ts";
import { openProject } from "../../project/project.ts";
import { UserError } from "../../util/errors.ts";
import { MAILMAP_FILE } from "../../util/files/paths.ts";
import { withoutControls } from "../../util/text/clean.ts";
import { counted } from "../../util/text/lines.ts";
import { type Command, expectOperands, type Usage } from "../command.ts";
import type { ParsedArgs } from "../flags.ts";
import type { Output } from "../output.ts";
import { stdinChunks } from "../stdin.ts";

interface Action extends Usage {
  run(repo: Repository, args: ParsedArgs, output: Output): Promise<number>;
}

const MAP_USAGE = "mailmap map CONTACT... | --stdin";
const ACTIONS: Record<string, Action> = {
  map: { usage: MAP_USAGE, run: map },
  add: { usage: "mailmap add PROPER [COMMIT]", operands: [1, 2], run: add },
  remove: { usage: "mailmap remove ADDRESS", operands: [1, 1], run: remove },
  verify: { usage: "mailmap verify [CONTACT]", operands: [0, 1], run: verify },
  suggest: { usage: "mailmap suggest", operands: [0, 0], run: suggest },
};
const USAGES = Object.values(ACTIONS).map(({ usage }) => usage);

export const command: Command = {
  usage: USAGES.join("\n"),
  about: [
    'Reads and edits .mailmap, the file in which git learns that several names or addresses are one person. A CONTACT is "Name <address>" or an address.',
    [
      ["map", "prints the proper name and address, as `git check-mailmap` does"],
      ["add", "adds a line: PROPER is the contact to show, and COMMIT the one that commits have"],
      ["remove", "removes the lines that have an address; exits 1 if none does"],
      [
        "verify",
        "says whether a contact is there. Without one, it reports lines that are malformed, overridden or match no commit. Exits 1 on a finding",
      ],
      [
        "suggest",
        "prints lines to append to .mailmap, so that git too shows one person where the list has joined several names. Pairs who may be one person come as comments, for you to decide",
      ],
    ],
  ],
  example: 'mailmap add "Ann One <ann@example.org>" a@old.example.org',
  flags: { stdin: { help: "map: also read contacts from stdin, one a line" } },
  async run(args, output) {
    const [name = "", ...operands] = args.operands;
    const action = Object.hasOwn(ACTIONS, name) ? ACTIONS[name] : undefined;
    if (!action) {
      throw new UserError(name ? `mailmap has no action "${name}".` : "mailmap needs an action.", {
        hint: `The actions are ${Object.keys(ACTIONS).join(", ")}.`,
      });
    }
    expectOperands(operands, action);
    return action.run(await openRepository(process.cwd()), { ...args, operands }, output);
  },
};

async function map(repo: Repository, args: ParsedArgs, output: Output): Promise<number> {
  if (!args.has("stdin"))
    expectOperands(args.operands, { usage: MAP_USAGE, operands: [1, Infinity] });
  args.operands.forEach(readContact);
  const mailmap = await personalMailmap(repo);
  const print = (line: string): void =>
    output.printRaw(Buffer.from(`${mapLine(mailmap, line)}\n`, "latin1"));
  for (const contact of args.operands) print(Buffer.from(contact).toString("latin1"));
  if (!args.has("stdin")) return 0;
  const feed = splitRecords("\n", print);
  let endsWithNewline = true;
  const waiting = "waiting for contacts on stdin, one a line. Close it when you are done.";
  for await (const chunk of stdinChunks(output, waiting)) {
    feed(chunk);
    endsWithNewline = chunk.at(-1) === 0x0a;
  }
  if (!endsWithNewline) feed(Buffer.from("\n"));
  return 0;
}

async function add(repo: Repository, { operands }: ParsedArgs, output: Output): Promise<number> {
  const [proper, commit] = operands.map(readContact);
  if (!proper || (!proper.name && !commit)) {
    const hint = "Add the proper name, or the contact that commits have.";
    throw new UserError("an address alone maps nothing.", { hint });
  }
  const entry = {
    properName: proper.name,
    properEmail: proper.email,
    commitName: commit?.name,
    commitEmail: commit?.email,
  };
  const changed = editMailmap(repo, (mailmap) => mailmap.add(entry));
  if (changed) output.info(`added to ${MAILMAP_FILE}: ${formatLine(entry)}`);
  else output.info(`${MAILMAP_FILE} has that already.`);
  return 0;
}

async function remove(repo: Repository, { operands }: ParsedArgs, output: Output): Promise<number> {
  const { email } = readContact(operands[0] ?? "");
  let count = 0;
  editMailmap(repo, (mailmap) => {
    count = mailmap.remove({ properEmail: email }) + mailmap.remove({ commitEmail: email });
  });
  if (count > 0) output.info(`removed ${counted(count, "line")} from ${MAILMAP_FILE}.`);
  else output.info(`no line of ${MAILMAP_FILE} has <${email}>.`);
  return count > 0 ? 0 : 1;
}

async function verify(repo: Repository, { operands }: ParsedArgs, output: Output): Promise<number> {
  const [contact] = operands;
  if (contact === undefined) return audit(repo, output);
  const { name: typed, email } = readContact(contact.normalize("NFC"));
  const name = typed || undefined;
  const mailmap = await readMailmap(repo.root, workTree(repo));
  const mapping = mailmap.lookup({ name, email });
  const isProper = mailmap.verify({ properName: name, properEmail: email });
  // A line without a commit name matches any name, so count it only if it changes the address.
  const isAlias =
    mailmap.verify({ commitName: name, commitEmail: email }) ||
    (mapping.email && mapping.email.value !== email);
  const role = isProper ? "a proper contact" : "an alias";
  const verdict = isProper || isAlias ? `${role} in` : "not in";
  output.print(withoutControls(`${contact} is ${verdict} ${MAILMAP_FILE}\n`));
  return isProper || isAlias ? 0 : 1;
}

async function audit(repo: Repository, output: Output): Promise<number> {
  const { encoding } = openMailmap(repo);
  const [mailmap, identities] = await Promise.all([
    readMailmap(repo.root, workTree(repo)),
    allIdentities(repo),
  ]);
  const findings = auditMailmap(mailmap, identities);
  if (encoding.bom || encoding.name !== "UTF-8") {
    const fix = "Save it as UTF-8 without a byte-order mark.";
    output.warn(`git itself misreads ${MAILMAP_FILE} as it is saved. ${fix}`);
  }
  warnIfShallow({ repo, reporter: output }, "lines may match commits that it lacks");
  for (const finding of findings) output.print(`${finding}\n`);
  const entries = mailmap.lines().filter((line) => line.entry).length;
  output.info(`${counted(findings.length, "finding")} in ${counted(entries, "entry", "entries")}.`);
  return findings.length > 0 ? 1 : 0;
}

async function suggest(_repo: Repository, _args: ParsedArgs, output: Output): Promise<number> {
  const project = await openProject({ reporter: output, source: "git" });
  const list = project.mainList;
  const people = await readPeople(project, { lists: [list] });
  warnIfShallow(project);
  const { mailmap } = people.inputs;
  const lines = suggestLines(people.everyone(list), mailmap, list.keepApart);
  if (lines.length === 0)
    output.info("there is nothing to suggest: git already shows the same people as the list.");
  // If .mailmap lacks a final newline, our first line would be appended to its last line.
  const prefix = lines.length > 0 && /[^\n]$/.test(mailmap.toString()) ? "\n" : "";
  output.printRaw(Buffer.from(prefix + lines.map((line) => `${line}\n`).join("")));
  return 0;
}
