import { doctor } from "../../commands/doctor/doctor.ts";
import { withoutControls } from "../../util/text/clean.ts";
import type { Command } from "../command.ts";
import { colorsFor } from "../output.ts";

export const command: Command = {
  usage: "doctor",
  operands: [0, 0],
  about: [
    "Runs our part of each hook as git would, without making a commit. Checks the merge settings, the clone and the lists, and names the fix for each problem. Exits 1 if there is one.",
  ],
  example: "doctor",
  flags: {},
  async run(_args, output) {
    const { green, red, yellow } = colorsFor(process.stdout);
    const findings = await doctor(process.cwd(), output);
    for (const { text, fix, isAdvice } of findings) {
      const lines = withoutControls(fix ? `${text}\n         ${fix}` : text);
      const label = fix ? red("problem") : isAdvice ? yellow("advice ") : green("ok     ");
      output.print(`${label}  ${lines}\n`);
    }
    return findings.some(({ fix }) => fix) ? 1 : 0;
  },
};
