export class ApiError extends Error {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

/** Relative, so that the page also works under a proxy's prefix. `location.href` has no password in it. */
export function urlOf(path: string): URL {
  return Object.assign(new URL(`api/${path}`, location.href), { username: "", password: "" });
}

export async function call(
  method: string,
  path: string,
  body?: string | Blob | object,
  headers?: HeadersInit,
): Promise<Response> {
  const isRaw = body === undefined || typeof body === "string" || body instanceof Blob;
  const response = await fetch(urlOf(path), { method, headers, body: isRaw ? body : JSON.stringify(body) }).catch(
    () => {
      throw new ApiError("The hub cannot be reached.", 0);
    },
  );
  if (!response.ok) throw new ApiError((await response.text()).trim(), response.status);
  return response;
}

export async function get<Result>(path: string): Promise<Result> {
  return (await call("GET", path)).json();
}
