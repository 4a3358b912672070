import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test, vi } from "vitest";
import { packageFile } from "#shared/base/package-file";
import { findProgram } from "#shared/base/program";
import { REJECTION_REASONS } from "#shared/protocol/transcript";
import { checkCommand, checkNames } from "./docs/command-line.js";
import { Home } from "./docs/home.js";
import { BLOCKS_NOT_RUN, COMMANDS_NOT_RUN } from "./docs/not-run.js";
import { OUTCOMES } from "./docs/outcomes.js";
import {
  anchorsOf,
  type Block,
  blocksOf,
  commandsIn,
  inlineCodeOf,
  PAGES,
  relativeLinksOf,
  textOf,
} from "./docs/pages.js";

// Each page may run a hub and several programs.
vi.setConfig({ maxConcurrency: 2 });

/** A command that begins with anything else fails the test, so that a new one is never run by accident. */
const RUNNABLE = /^(earshot|npx earshot|node|curl|mosquitto_[ps]ub|openssl|cd|mkdir|ln|echo|printf|export) /;

/** What a page needs besides Node.js, and how its blocks show that. */
const NEEDS = { curl: /^curl /m, openssl: /openssl /, mosquitto_pub: /^mosquitto_/m, mosquitto: /broker\.local/ };

/** Follows the blocks of one page in order, as its reader would. */
class Reader {
  private output = "";
  private isProfileUnchecked = false;
  private unusedFiles: string[] = [];

  constructor(
    private readonly page: string,
    private readonly home: Home,
  ) {}

  async follow(block: Block): Promise<void> {
    const { language, label, text } = block;
    if (BLOCKS_NOT_RUN.some(([page, kind]) => page.test(this.page) && kind.test(language))) return;
    if (language === "sh") {
      for (const command of commandsIn(block)) await this.type(command);
    } else if (label === "output") {
      if (language === "json") expect(JSON.parse(this.output)).toMatchObject(JSON.parse(text));
      else expect(this.output).toContain(text);
    } else if (language === "json") {
      JSON.parse(text);
    } else if (language === "yaml") {
      await this.home.save(join(this.home.profile, "profile.yml"), text);
      await this.home.run("earshot print-profile");
    } else if (language === "ini" || (language === "text" && label)) {
      await this.home.save(join(this.home.profile, label ?? "sentences.ini"), text);
      // A sentence may use a slot whose file is the next block.
      this.isProfileUnchecked = true;
    } else if (label) {
      await this.checkSentences();
      await this.home.save(join(this.home.workingFolder, label), text);
      this.unusedFiles.push(label);
    } else if (language === "js") {
      await this.home.save(join(this.home.workingFolder, "sample.mjs"), text);
      this.output = await this.home.run("node sample.mjs");
    } else {
      throw new Error(`Nothing handles this block. CONTRIBUTING.md lists the kinds.\n${text}`);
    }
  }

  async finish(): Promise<void> {
    await this.checkSentences();
    expect(this.unusedFiles, "files that no command uses").toEqual([]);
  }

  private async type(command: string): Promise<void> {
    if (COMMANDS_NOT_RUN.some(([pattern]) => pattern.test(command))) return checkCommand(command);
    if (command.startsWith("npm install ")) return this.home.install(command.split(" ").slice(2));
    if (!RUNNABLE.test(command)) throw new Error(`Nothing handles "${command}". See test/docs/not-run.ts.`);
    await this.checkSentences();
    this.unusedFiles = this.unusedFiles.filter((file) => !command.includes(file));
    // Outside the clone, npx would ask the registry for the name.
    const typed = command.replace(/^npx /, "");
    const outcome = OUTCOMES.find(([pattern]) => pattern.test(typed))?.[1];
    if (outcome) await outcome(this.home, typed);
    else this.output = await this.home.run(typed);
  }

  private async checkSentences(): Promise<void> {
    if (this.isProfileUnchecked) await this.home.run("earshot train-profile");
    this.isProfileUnchecked = false;
  }
}

for (const page of PAGES) {
  const blocks = blocksOf(page);
  if (blocks.length === 0) continue;
  const lacksProgram = Object.entries(NEEDS).some(
    ([program, sign]) =>
      !findProgram(program) && blocks.some(({ language, text }) => language === "sh" && sign.test(text)),
  );

  test.skipIf(lacksProgram).concurrent(`the samples of ${page} work in the reader's own folder`, async (context) => {
    const home = await Home.create(context);
    if (!blocks.some(({ text }) => text.includes("~/.local/bin/earshot"))) home.putEarshotOnPath();
    // This page is for someone who has a profile already.
    if (page === "docs/security.md") await home.run("earshot init --no-download");
    const reader = new Reader(page, home);
    for (const block of blocks) await reader.follow(block);
    await reader.finish();
  });
}

test("commands in the running text exist, with their flags", async () => {
  const commands = PAGES.flatMap(inlineCodeOf).filter((code) => /^(sudo|npx|npm|earshot) /.test(code));
  expect(commands).toContain("earshot doctor");
  for (const command of new Set(commands)) await checkNames(command);
});

test("a command or flag that does not exist is noticed", async () => {
  await expect(checkCommand("sudo earshot-hub mend")).rejects.toThrow();
  await expect(checkCommand("sudo earshot-hub doctor --no-sound")).rejects.toThrow();
  await expect(checkCommand("sudo apt install 'sox")).rejects.toThrow();
});

test.each(PAGES)("the links of %s lead somewhere", (page) => {
  const broken = relativeLinksOf(page).filter((link) => {
    const [path, anchor] = link.split("#");
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(packageFile(target)) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
  });
  expect(broken).toEqual([]);
});

test("the messages under Troubleshooting are the product's", () => {
  const source = readdirSync(packageFile("packages"), { recursive: true, encoding: "utf8" })
    .filter((file) => /(?<!\.test)\.ts$/.test(file))
    .map((file) => textOf(`packages/${file}`))
    .join("\n");
  const firstCells = textOf("docs/troubleshooting.md").match(/^\| `[^|]*/gm) ?? [];
  const quoted = firstCells.flatMap((cell) => cell.split("`").filter((_, index) => index % 2 === 1));
  expect(quoted).not.toEqual([]);
  expect(quoted.flatMap((message) => message.split("…")).filter((part) => !source.includes(part))).toEqual([]);
});

test("the manual lists every error code and every reason for a rejection", () => {
  const union = /type ErrorCode =([^;]*)/.exec(textOf("packages/shared/src/base/errors.ts"))?.[1] ?? "";
  const codes = [...union.matchAll(/"(.*?)"/g)].map(([, code]) => code);
  expect(codes).toContain("bad-audio");
  expect(inlineCodeOf("docs/library.md")).toEqual(expect.arrayContaining(codes));
  expect(inlineCodeOf("docs/mqtt.md")).toEqual(expect.arrayContaining([...REJECTION_REASONS]));
});
