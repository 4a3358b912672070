import { BlockList, isIP } from "node:net";
import { SettingsError } from "#shared/base/errors";

const familyOf = (address: string): "ipv4" | "ipv6" => (isIP(address) === 6 ? "ipv6" : "ipv4");

/** Builds the address check for wyoming.allow, from addresses and CIDR networks. An empty list allows loopback only. */
export function allowedAddresses(entries: string[]): (address: string | undefined) => boolean {
  const list = new BlockList();
  for (const entry of entries.length > 0 ? entries : ["127.0.0.0/8", "::1"]) {
    const [, address = "", bits] = /^([^/]+)(?:\/(\d+))?$/.exec(entry) ?? [];
    const most = isIP(address) === 6 ? 128 : 32;
    if (!isIP(address) || Number(bits) > most)
      throw new SettingsError(
        `"${entry}" in wyoming.allow is not an address such as 192.168.1.5, or a network such as 192.168.1.0/24.`,
      );
    list.addSubnet(address, Number(bits ?? most), familyOf(address));
  }
  return (address) => address !== undefined && list.check(address, familyOf(address));
}
