import type { Problem } from "#shared/protocol/problem";

/** The result of one check. A warning is something to look at, which need not stop Earshot from working. */
export interface Finding {
  check: string;
  status: "ok" | "warning" | "fault";
  detail: string;
  fix?: string;
}

export function ok(check: string, detail: string): Finding {
  return { check, status: "ok", detail };
}

export function warning(check: string, detail: string, fix: string): Finding {
  return { check, status: "warning", detail, fix };
}

export function faultOf({ kind, site, detail, fix }: Problem): Finding {
  return site === undefined ? fault(kind, detail, fix) : fault("rooms", `${site}: ${detail}`, fix);
}

export function fault(check: string, detail: string, fix: string): Finding {
  return { check, status: "fault", detail, fix };
}
