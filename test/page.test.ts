import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { toRawBytes } from "#shared/audio/wav";
import { findProgram } from "#shared/base/program";
import { clipFile, sound, wavFile, withFan } from "./support/audio.js";
import { recorded } from "./support/formats.js";
import { TestHouse } from "./support/house.js";
import { earshot, folderWith } from "./support/processes.js";

const MARKUP = '<img src=x onerror="document.title=1">';
const SENTENCES = "[GetTime]\nwhat time is it\n[Light]\nturn (on|off){state} the living room lamp\n";
const executablePath = findProgram("chromium");

describe.skipIf(!executablePath)("the page", () => {
  const folder = folderWith({ "sentences.ini": SENTENCES, "profile.yml": "timers: { enabled: false }" });
  const [requests, errors] = [[], []];
  // biome-ignore lint/suspicious/noImplicitAnyLet: they are set before all tests
  let house, browser, page, satellite;
  const shows = (selector, text) => page.locator(selector).filter({ hasText: text }).first().waitFor();
  const press = (name) => page.getByRole("button", { name, exact: true }).click();

  beforeAll(async () => {
    house = await TestHouse.start(["--profile", folder]);
    satellite = earshot(["satellite", "--broker", house.url, "--site", "den", "--room", MARKUP, "-a", "-"]);
    satellite.child.stdin.write(toRawBytes(sound(1)));
    const microphone = `--use-file-for-fake-audio-capture=${wavFile(withFan(sound(1, "lamp", 10), 10))}%noloop`;
    const args = ["--use-fake-ui-for-media-stream", "--use-fake-device-for-media-stream", microphone];
    // Nothing but the hub can be reached, and Chromium's own discovery of devices is off.
    args.push(
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
      "--disable-features=MediaRouter,WebRtcHideLocalIpsWithMdns",
    );
    browser = await chromium.launch({ executablePath, args });
    page = await browser.newPage({ viewport: { width: 360, height: 740 } });
    page.on("request", (request) => requests.push(request.url())).on("pageerror", (error) => errors.push(error));
    await page.goto(await house.pageUrl());
    await shows("#status", "Hub online");
  });
  afterAll(async () => {
    await browser?.close();
    await house?.stop();
  });

  test("a command is tried by keyboard, file and microphone, and acts only when asked", async () => {
    await page.getByLabel("Command", { exact: true }).focus();
    await page.keyboard.type(`${MARKUP}\n`);
    await shows("#trial", "none of your sentences");
    await page.setInputFiles("#wav", clipFile("time"));
    await shows("#trial", "GetTime");
    await press("Record");
    await shows("#trial", "state: on");
    expect(house.bus.on("earshot/intent/#")).toEqual([]);
    await page.getByLabel("Act on it").check();
    await page.getByLabel("Command", { exact: true }).fill("what time is it");
    await press("Try");
    await house.bus.waitFor("earshot/intent/GetTime");
  });

  test.skipIf(!findProgram("ffmpeg"))("the browser decodes a file if it can, and else the hub does", async () => {
    await page.getByLabel("Act on it").uncheck();
    const isSentAsWav = async (file) => {
      const response = page.waitForResponse(/speech-to-intent/);
      await page.setInputFiles("#wav", file);
      return (await (await response).request().allHeaders())["content-type"] === "audio/wav";
    };
    expect(await isSentAsWav(recorded("a.opus", "-ac 2", clipFile("lamp")))).toBe(true);
    await shows("#trial", "state: on");
    expect(await isSentAsWav(recorded("a.wma"))).toBe(false);
    await shows("#trial", "GetTime");
  });

  test("a refused file does not leave the last result on show", async () => {
    await page.setInputFiles("#wav", clipFile("time"));
    await shows("#trial", "GetTime");
    await page.setInputFiles("#wav", join(folder, "sentences.ini"));
    await shows("#toast", "this is text");
    expect(await page.textContent("#trial")).toBe("");
  });

  test("the feed has what a room heard, and why not", async () => {
    satellite.child.stdin.write(toRawBytes(sound("wake", "lamp", 2)));
    await shows("#heard-list li", /Light.*state: on.*turn\d+%.*\d+ ms/);
    satellite.child.stdin.write(toRawBytes(sound("wake", "talk", 3)));
    await shows("#heard-list li", /Rejected: (low-confidence|no-match)/);
  });

  test("a room shows its level, and can be muted, turned down and spoken in", async () => {
    const noise = setInterval(() => satellite.child.stdin.write(toRawBytes(withFan(sound(0.1), 300))), 100);
    await page
      .locator('[role=meter]:not([aria-valuenow="0"])')
      .waitFor()
      .finally(() => clearInterval(noise));
    await page.getByLabel("Volume").press("ArrowLeft");
    await press("Mute");
    await shows("#room-list", "muted");
    await house.bus.find("earshot/site/den/state", ({ muted, volume }) => muted && volume === 0.95);
    await page.getByLabel("Text to say").fill("Hello");
    await press("Say");
    await house.bus.find("hermes/tts/say", ({ text }) => text === "Hello");
    await house.bus.publish("earshot/site/cellar/state", { microphone: "The recorder stopped." });
    await shows("#room-list .problem", "The recorder stopped.");
  });

  test("the editor shows a fault at its line, and a guess can be heard and corrected", async () => {
    await page.fill("#text", `${SENTENCES}paint (the zorblat`);
    await page.keyboard.press("Control+s");
    await shows("#faults", "sentences.ini, line 5");
    await shows("#lines mark", "5");
    await page.fill("#text", `${SENTENCES}paint the zorblat`);
    await press("Save");
    await page.getByLabel("How zorblat sounds").fill("sore bat");
    const heard = page.waitForResponse(/pronounce/);
    await press("Hear");
    expect((await heard).headers()["content-type"]).toBe("audio/wav");
    await press("Keep");
    await page.getByText("Every word is in the dictionary.").waitFor();
    await shows("#sample-list", /what time is it|lamp|zorblat/);
  });

  test("a newer file is not overwritten, and the draft is kept", async () => {
    await page.fill("#text", "[Mine]\nmy draft");
    writeFileSync(join(folder, "sentences.ini"), "[Theirs]\ntheir words");
    await shows("#sample-list", "their words");
    await press("Save");
    await shows("#conflict", "changed elsewhere");
    expect([readFileSync(join(folder, "sentences.ini"), "utf8"), await page.inputValue("#text")]).toEqual([
      "[Theirs]\ntheir words",
      "[Mine]\nmy draft",
    ]);
    await press("Open the newer file");
    await expect.poll(() => page.inputValue("#text")).toBe("[Theirs]\ntheir words");
  });

  test("names stay text, it fits a phone, and nothing comes from elsewhere", async () => {
    await shows("#room-list h3", MARKUP);
    const own = await house.pageUrl();
    expect(
      await page.evaluate(() => [document.querySelectorAll("main img").length, document.documentElement.scrollWidth]),
    ).toEqual([0, 360]);
    expect([errors, requests.filter((url) => !url.replace("blob:", "").startsWith(own))]).toEqual([[], []]);
  });

  test("a page of another site on this machine cannot act", async () => {
    const before = house.bus.on("earshot/intent/#").length;
    const other = await browser.newPage();
    const site = createServer((_, response) => response.end("Another site")).listen(0, "127.0.0.1");
    onTestFinished(() => site.close().closeAllConnections());
    await once(site, "listening");
    await other.goto(`http://127.0.0.1:${site.address().port}/`);
    const socketEvent = await other.evaluate(
      async (url) => {
        await fetch(`${url}api/text-to-intent?act=true`, {
          method: "POST",
          mode: "no-cors",
          body: "their words",
        }).catch(() => {});
        const socket = new WebSocket(`${url.replace("http", "ws")}api/events/intent`);
        return new Promise((resolve) =>
          Object.assign(socket, { onopen: () => resolve("open"), onerror: () => resolve("error") }),
        );
      },
      await house.pageUrl(),
    );
    await house.hub.logged(/Refused a WebSocket: A page from another site/);
    expect([socketEvent, house.bus.on("earshot/intent/#").length]).toEqual(["error", before]);
  });
});
