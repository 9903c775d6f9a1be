import { doctor } from "../../setup/doctor.ts";
import { withoutControls } from "../../text/clean.ts";
import { type Command, expectOperands } from "../command.ts";
import { colorsFor } from "../output.ts";

export const command: Command = {
  usage: "doctor",
  about:
    "Checks the hooks, the merge driver, the clone and the lists, and names the fix for each\nproblem. Exits 1 if there is one.",
  example: "doctor",
  flags: {},
  async run(args, output) {
    expectOperands(args, 0, 0, command.usage);
    const { green, red } = colorsFor(process.stdout);
    const findings = await doctor(process.cwd(), output);
    for (const { text, fix } of findings) {
      const lines = withoutControls(fix ? `${text}\n         ${fix}` : text);
      output.print(`${fix ? red("problem") : green("ok     ")}  ${lines}\n`);
    }
    return findings.some(({ fix }) => fix) ? 1 : 0;
  },
};
