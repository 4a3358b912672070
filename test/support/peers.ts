import { existsSync } from "node:fs";
import { packageFile } from "#shared/base/package-file";
import { runProgram } from "#shared/base/program";

const PYTHON = packageFile(".venv/bin/python");

/** Whether test/peers/requirements.txt is installed in .venv, as .ci/run does it. */
export const hasPeers = existsSync(PYTHON);

/** Gives a script of test/peers one JSON value, and returns the one that it prints. */
export async function askPeer<Answer>(script: string, question: unknown): Promise<Answer> {
  const input = Buffer.from(JSON.stringify(question));
  const printed = await runProgram(PYTHON, [packageFile(`test/peers/${script}`)], { input, limitSeconds: 80 });
  return JSON.parse(printed.toString());
}
