import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { folderWith } from "./processes.js";

/** The files of a self-signed certificate. */
export function newCertificate(): { certificate: string; key: string } {
  const folder = folderWith();
  const [certificate, key] = [join(folder, "certificate.pem"), join(folder, "key.pem")];
  const args = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=Earshot".split(" ");
  execFileSync("openssl", [...args, "-keyout", key, "-out", certificate], { stdio: "ignore" });
  return { certificate, key };
}
