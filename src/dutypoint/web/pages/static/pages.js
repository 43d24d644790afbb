// Comforts only: the server draws every answer, and the forms work without this file.
"use strict";

const question = document.getElementById("question");

/** Hide, and leave out of the address, the fields that the choices beside them do not need. */
function followChoices() {
  for (const part of question.querySelectorAll("[data-when]")) {
    const chosen = question.elements[part.dataset.when].value;
    part.hidden = !part.dataset.is.split(" ").includes(chosen);
  }
  for (const input of question.querySelectorAll("input, select, textarea")) {
    input.disabled = input.closest("[data-when][hidden]") !== null;
  }
}

/** As the server would: fill the fields that are empty, or that the choice before this one filled. */
function applyPreset(radio) {
  const presets = JSON.parse(radio.closest("[data-presets]").dataset.presets);
  const applied = question.elements.applied;
  const [old, chosen] = [presets[applied.value] ?? {}, presets[radio.value] ?? {}];
  const blankRows = [...question.querySelectorAll("template")].map((row) => row.content);
  for (const input of [question, ...blankRows].flatMap((part) => [...part.querySelectorAll("[name]")])) {
    const name = input.name.replace(/\.\d+\./, ".*.");
    const empty = input.options?.[0].value ?? "";
    if (!(name in old || name in chosen) || ![empty, old[name]].includes(input.value)) continue;
    input.value = chosen[name] ?? empty;
    input.setAttribute("value", input.value);
    const folded = input.closest("details");
    if (folded && name in chosen) folded.open = true;
    folded?.querySelector(".digest")?.remove();
  }
  applied.value = radio.value;
}

/** An answer must never pass for that of a form which has changed since. */
function markAnswerOld() {
  document.querySelector("#answer .changed")?.removeAttribute("hidden");
  for (const button of document.querySelectorAll("[data-needs-answer]")) button.disabled = true;
}

/** A list of fittings is completed name by name, after its last comma and any count. */
function offerNextFitting(input) {
  const before = input.value.match(/^(.*[,;]\s*)?(\d+\s*[x×*]?\s*)?/)[0];
  for (const option of input.list.options) {
    option.dataset.name ??= option.value;
    option.value = before + option.dataset.name;
  }
}

/** The server would refuse too, but only after the wait, and without the form. */
function checkSize(input) {
  const most = Number(input.dataset.mostBytes);
  const size = [...input.files].reduce((sum, file) => sum + file.size, 0);
  const refusal = `This is over the limit of ${most / 2 ** 20} MiB. Use the command line for it.`;
  input.setCustomValidity(size > most ? refusal : "");
  input.reportValidity();
}

let unusedRowNumber = 1000;

function addRow(rows) {
  const blank = rows.querySelector("template").innerHTML;
  const list = rows.querySelector("[data-rows]");
  // The server counts rows in the order that they come, so a new one only needs a free number.
  const number = unusedRowNumber++;
  list.insertAdjacentHTML("beforeend", blank.replace(/\b(pipe|section|device)\.0\./g, `$1.${number}.`));
  list.lastElementChild.querySelector("input, select").focus();
}

function changeRows(button) {
  const rows = button.closest(".rows");
  const row = button.closest(".row");
  if (button.dataset.row === "add") {
    addRow(rows);
  } else if (button.dataset.row === "up") {
    row.previousElementSibling?.before(row);
    (row.previousElementSibling ? button : row.querySelector("input, select")).focus();
  } else {
    row.remove();
    rows.querySelector("[data-row=add]").focus();
  }
  rows.querySelectorAll("[data-number]").forEach((label, at) => (label.textContent = at + 1));
  followChoices();
  markAnswerOld();
}

let latestPick = null;

/** Show another pump in place, so that the page neither jumps nor loses the keyboard's focus. */
async function showPick(address) {
  latestPick?.abort();
  const { signal } = (latestPick = new AbortController());
  const shown = document.getElementById("answer");
  shown.setAttribute("aria-busy", "true");
  try {
    const text = await (await fetch(address, { signal })).text();
    const page = new DOMParser().parseFromString(text, "text/html");
    const answer = page.getElementById("answer");
    question.querySelectorAll("[data-carried]").forEach((input) => input.remove());
    question.append(...page.querySelectorAll("[data-carried]"));
    // The old chart stands in until the new one comes, so that nothing jumps.
    answer.querySelector("[data-chart]").replaceChildren(...shown.querySelectorAll(".chart svg"));
    const focused = document.activeElement.id;
    const across = shown.querySelector(".ranking").scrollLeft;
    answer.querySelector(".changed").hidden = shown.querySelector(".changed").hidden;
    shown.replaceWith(answer);
    answer.querySelector(".ranking").scrollLeft = across;
    fetchCharts();
    history.replaceState(null, "", address);
    if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
  } catch {
    if (!signal.aborted) location.assign(address);
  }
}

document.addEventListener("click", (event) => {
  const button = event.target.closest("[data-row]");
  if (button) return changeRows(button);
  const row = event.target.closest(".ranking tbody tr");
  const plain = !(event.ctrlKey || event.metaKey || event.shiftKey);
  if (row && plain && !row.firstElementChild.contains(event.target)) {
    event.preventDefault();
    showPick(row.querySelector("[data-picks]").href);
  }
});

document.addEventListener("change", ({ target }) => {
  if (target.matches("[data-most-bytes]")) checkSize(target);
  if (target.matches("[data-submits]")) target.form.requestSubmit();
  if (target.form?.id === "compare") showPick(`/?${new URLSearchParams(new FormData(target.form))}`);
});

// Enter in the token's field would press the form's first button, which only reads again.
document.querySelector(".save #token")?.addEventListener("keydown", (event) => {
  if (event.key !== "Enter") return;
  event.preventDefault();
  document.querySelector(".save button").click();
});

if (question) {
  question.addEventListener("input", ({ target }) => {
    if (target.closest(".save")) return;
    if (target.matches(".picker")) [target.previousElementSibling.value, target.value] = [target.value, ""];
    if (target.closest("[data-presets]")) applyPreset(target);
    followChoices();
    target.closest("details")?.querySelector(".digest")?.remove();
    if (target.name.endsWith(".fittings")) offerNextFitting(target);
    if (target.type !== "file" || !document.querySelector("[data-chosen-again]")) markAnswerOld();
  });
  // A short address is easier to send.
  question.addEventListener("formdata", ({ formData }) => {
    if (question.method !== "get") return;
    for (const [name, value] of [...formData]) {
      const firstChoice = name === "pick" ? "" : question.elements[name][0]?.value;
      if (value === "" || value === firstChoice) formData.delete(name);
    }
    // With no query at all, the server would take it for a first visit.
    if ([...formData].length === 0) formData.set("units", "");
  });
  // The browser puts back what was typed after this script has run, when the user goes back.
  window.addEventListener("pageshow", followChoices);
  followChoices();

  const answer = document.getElementById("answer");
  const fresh = performance.getEntriesByType("navigation")[0]?.type === "navigate";
  if (fresh && !location.hash && answer?.getBoundingClientRect().top > 0.55 * innerHeight) {
    answer.scrollIntoView();
  }
}
