import { CommanderError, Command as Parser } from "commander";
import { EarshotError, errorCode, FileError, ProfileError } from "#shared/base/errors";
import { VERSION } from "#shared/base/version";
import { UsageError } from "./command.js";
import { Context } from "./context.js";
import { splitGlobalFlags } from "./global-flags.js";

const COMMANDS = [
  "start",
  "demo",
  "hub",
  "satellite",
  "worker",
  "init",
  "doctor",
  "credentials",
  "backup",
  "restore",
  "train-profile",
  "transcribe-wav",
  "transcribe-stream",
  "recognize-intent",
  "wait-wake",
  "record-command",
  "pronounce-word",
  "speak-sentence",
  "generate-examples",
  "record-examples",
  "test-examples",
  "show-documentation",
  "download-profile",
  "print-downloads",
  "print-files",
  "print-profile",
  "print-version",
];

/** These take PocketSphinx's own options, which have one dash and may come before the command. */
const POCKETSPHINX_COMMANDS = {
  "live <inputs...>": "PocketSphinx: recognise each stretch of speech",
  "single <inputs...>": "PocketSphinx: recognise each input as one utterance",
  "align <input> <text...>": "PocketSphinx: find when each word of a text is said",
  config: "PocketSphinx: print the options as JSON, for -config",
  soxflags: "PocketSphinx: print the flags with which sox gives the right audio",
};

const GLOBAL_HELP = `
Options for every command:
  -p, --profile DIR         the folder with your sentences.ini
  -s, --setting KEY VALUE   override a setting of profile.yml; may be repeated
  --debug                   log more`;

async function main(argv: string[]): Promise<void> {
  const { globals, rest } = splitGlobalFlags(argv);
  const parser = new Parser("earshot").description("Offline voice control for a house").version(VERSION);
  parser.exitOverride().showHelpAfterError("Add --help to see the usage.").addHelpText("afterAll", GLOBAL_HELP);
  // Only the command that runs is loaded, so a satellite never holds the hub's code.
  const isOwn = COMMANDS.includes(rest[0]);
  const sphinx = isOwn ? undefined : await import("./pocketsphinx/run.js");
  if (sphinx && isForPocketSphinx(rest)) return sphinx.runPocketSphinx(new Context(globals), rest);
  for (const name of isOwn ? [rest[0]] : COMMANDS) {
    const { describe, run } = await import(`./commands/${name}.js`);
    const command: Parser = describe(parser.command(name));
    command.action(() => run(new Context(globals, command), command.opts(), command.args));
  }
  if (sphinx) {
    for (const [usage, job] of Object.entries(POCKETSPHINX_COMMANDS))
      parser.command(usage).description(job).addHelpText("after", sphinx.optionsHelp());
    if (rest[0] === "help") parser.addHelpText("after", sphinx.optionsHelp());
  }
  await parser.parseAsync(rest, { from: "user" });
}

/** Whether these are PocketSphinx's arguments. Its command may be left out, as in "earshot speech.wav". */
function isForPocketSphinx([first = "", ...others]: string[]): boolean {
  const isCommand = Object.keys(POCKETSPHINX_COMMANDS).some((usage) => usage.split(" ")[0] === first);
  return (isCommand || /^-(\w{2,})?$|\.\w+$|\//.test(first)) && !others.some((arg) => arg === "--help" || arg === "-h");
}

function exitCodeFor(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const isMendable = error instanceof EarshotError && !process.argv.includes("--debug");
  console.error(isMendable ? error.message : error);
  const isFlagFault = error instanceof ProfileError && error.faults.some(({ file }) => file.startsWith("-"));
  return error instanceof UsageError || isFlagFault ? 2 : 1;
}

// EPIPE means that the reader has closed the pipe, as `head` does. That is not a failure.
process.stdout.on("error", (error) =>
  process.exit(errorCode(error) === "EPIPE" ? 0 : exitCodeFor(new FileError(`stdout: ${error.message}`))),
);
process.stderr.on("error", () => {});

await main(process.argv.slice(2)).catch((error) => {
  process.exitCode = exitCodeFor(error);
});
// A stdin or a pipe that is still open would keep the process alive.
process.stdout.write("", () => process.exit());
