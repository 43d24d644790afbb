// Hands the reviewed file to the digitiser's page, and keeps "Save all" from undoing a correction.
"use strict";

let chosen = null;

/** The digitiser asks the page that opened it. A file too large to keep must be chosen again. */
window.reviewedFile = () => {
  const kept = [...document.querySelectorAll("[data-kept]")].find((i) => i.dataset.kept === chosen);
  const bytes = kept && atob(kept.value.slice(0, kept.value.indexOf(":")));
  return kept && new File([Uint8Array.from(bytes, (char) => char.charCodeAt(0))], chosen);
};

document.addEventListener("click", ({ target }) => {
  if (!target.matches("[data-file]")) return;
  chosen = target.dataset.file;
  const address = new URL(target.href);
  for (const id of ["name", "maker"]) {
    const { value } = document.getElementById(id) ?? {};
    if (value) address.searchParams.set(id, value);
  }
  const card = target.closest("article");
  const model = card.querySelector("[name^=model]");
  if (model) address.searchParams.set("model", model.value);
  target.href = address;
  for (const box of [card.querySelector("[name^=out]"), document.getElementById("add")]) {
    if (box) box.checked = true;
  }
});

// A form may have 2,000 fields, so only the names that were changed are sent.
document.getElementById("review")?.addEventListener("formdata", ({ target, formData }) => {
  for (const input of target.querySelectorAll("[name^=model]")) {
    if (input.value === input.defaultValue) formData.delete(input.name);
  }
});
