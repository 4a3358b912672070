import { spawnSync } from "node:child_process";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { packageFile } from "#shared/base/package-file";
import { clipFile } from "./support/audio.js";
import { newCertificate } from "./support/certificate.js";
import { EARSHOT, earshot, folderWith, Program } from "./support/processes.js";

const NETWORK = [
  "ip link add house type veth peer name nowhere",
  "ip addr add 10.9.9.1/24 dev house",
  "for link in lo house nowhere; do ip link set $link up; done",
  "ip route add default dev house",
].join(" && ");
const isPossible = spawnSync("unshare", ["-rn", "ip", "link"]).status === 0;

// All of it happens in a network namespace of its own, from which no packet can leave.
describe.skipIf(!isPossible)("over mDNS", () => {
  const { certificate, key } = newCertificate();
  const settings = {
    mqtt: { bind: "10.9.9.1", port: 0, username: "hub", password: "secret", tls: { certificate, key } },
    wyoming: { enabled: true, bind: "10.9.9.1", allow: "10.9.9.2" },
    "storage.directory": ".",
  };
  const folder = folderWith({
    "profile.yml": JSON.stringify(settings),
    "sentences.ini": "[Lamp]\nturn on the living room lamp",
  });
  // biome-ignore lint/suspicious/noImplicitAnyLet: they are set before all tests
  let network, hub, profile;
  const inside = (...args) =>
    new Program("nsenter", ["-t", network.child.pid, "-U", "-n", "--preserve-credentials", process.execPath, ...args], {
      EARSHOT_MDNS_ENABLED: "true",
      EARSHOT_SPEECH_TO_TEXT_WORKERS: "1",
    });
  const satellite = (own) =>
    inside(EARSHOT, "satellite", "-p", folderWith({ "profile.yml": JSON.stringify(own) }), "-a", clipFile("lamp-on"));

  beforeAll(async () => {
    network = new Program("unshare", ["-rn", "sh", "-c", `${NETWORK} && echo up >&2 && exec cat`]);
    await network.logged(/^up/);
    [profile] = (await earshot(["-p", folder, "credentials", "add", "den"]).finish()).lines;
    hub = inside(EARSHOT, "hub", "-p", folder);
    await hub.logged(/ready on/);
  });
  afterAll(() => hub.stop());

  test("a satellite finds the hub whose certificate it has", async () => {
    expect(await satellite(profile).exited).toBe(0);
    await expect.poll(() => hub.lines).toMatchObject([{ site_id: "den" }]);
  });

  test("its credentials go to no hub that it cannot verify", async () => {
    const [without, withAnother] = [undefined, { ca: newCertificate().certificate }].map((tls) =>
      satellite({ ...profile, mqtt: { ...profile.mqtt, tls } }),
    );
    await without.logged(/offers mqtts:\/\/10\.9\.9\.1:8883, but nothing proves/);
    await withAnother.logged(/10\.9\.9\.1:8883: self-signed certificate/);
    await Promise.all([without.stop(), withAnother.stop()]);
    expect(hub.lines).toHaveLength(1);
  });

  test("damaged packets stop neither the hub nor one who seeks it", async () => {
    const { code, stderr } = await inside(
      packageFile("node_modules/.bin/tsx"),
      packageFile("test/support/mdns-noise.ts"),
    ).finish();
    expect([code, stderr, hub.child.exitCode]).toEqual([0, "", null]);
  });

  test("Wyoming is announced", async () => {
    const script = `const { findOffers } = await import(${JSON.stringify(packageFile("dist/shared/src/mqtt/mdns.js"))});
      console.log(JSON.stringify(await findOffers("wyoming", 2000, console)))`;
    const { lines } = await inside("--input-type=module", "-e", script).finish();
    expect(lines).toMatchObject([[{ address: "10.9.9.1", port: 10300 }]]);
  });
});
