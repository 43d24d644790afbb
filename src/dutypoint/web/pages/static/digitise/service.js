// Calls the service. It keeps nothing, so every call carries the file.

/** `field` is the argument at fault, if there is one. */
export class Refusal extends Error {
  constructor(message, field = null, status = 0) {
    super(message);
    Object.assign(this, { field, status });
  }
}

export async function post(address, { file, page, rotate }, fields = {}, token = "") {
  const body = new FormData();
  body.set("chart", file);
  for (const [name, value] of Object.entries({ page, rotate, ...fields })) {
    body.set(name, typeof value === "object" ? JSON.stringify(value) : value);
  }
  if (/[^ -~]/.test(token)) throw new Refusal("That token is wrong.", null, 401);
  const headers = { "Dutypoint-Spelling": "labels" };
  if (token) headers.Authorization = `Bearer ${token}`;
  const response = await fetch(address, { method: "POST", body, headers }).catch(() => {
    throw new Refusal("The service did not answer. Your work is still here: try again.");
  });
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({}));
  const message = problem.message ?? `The service failed (${response.status}). Try again.`;
  throw new Refusal(message, problem.field, response.status);
}

export async function ask(step, source, fields) {
  return (await post(`/api/v1/charts/${step}`, source, fields)).json();
}
