/** A failed request to the hub. The status is 0 if the hub could not be reached. */
export class ApiError extends Error {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

/**
 * The URL of an API route. It is relative to the page, to work under a proxy's path prefix, and has no credentials,
 * which `fetch` would refuse.
 */
export function urlOf(path: string): URL {
  return Object.assign(new URL(`api/${path}`, location.href), { username: "", password: "" });
}

/** Sends a request to the hub's API, with an object body as JSON. Throws an `ApiError` unless it succeeds. */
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
