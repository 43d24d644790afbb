// Puts errors beside their fields.

import { html } from "./dom.js";

export const warningsOf = (result) => result.warnings.map(({ message }) => message);

const shown = new Map();

/** Each `task` has at most one error, until it is cleared. Returns the sentence shown. */
export function showError(task, input, message, subject = input.labels[0].textContent) {
  for (const [other, error] of shown) {
    if (other === task || error.input === input) clearError(other);
  }
  const joint = /^(is|has|needs|must) /.test(message) ? " " : ": ";
  const text = /^[A-Z]/.test(message) ? message : subject + joint + message;
  const note = html("p", { class: "error", role: "alert", id: `${task}-error` }, text);
  input.closest(".fields").append(note);
  input.closest("details")?.setAttribute("open", "");
  input.setAttribute("aria-invalid", "true");
  input.setAttribute("aria-describedby", note.id);
  shown.set(task, { input, note });
  return text;
}

export function clearError(task) {
  const { input, note } = shown.get(task) ?? {};
  note?.remove();
  input?.removeAttribute("aria-invalid");
  input?.removeAttribute("aria-describedby");
  shown.delete(task);
}
