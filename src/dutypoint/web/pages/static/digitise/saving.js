// Keeps the preview up to date with the work, and saves it.

import { curveName, doubtsAbout } from "./curves.js";
import { byId, setLines, setText } from "./dom.js";
import { clearError, showError } from "./messages.js";
import { faultBeforeSending, faultOf, fieldsToSend } from "./request.js";
import { post } from "./service.js";
import { hand, onChange, work } from "./work.js";

const PAUSE_MS = 600;

const preview = byId("preview");
const fingerprint = () => JSON.stringify([work.curves.map(({ id }) => id), fieldsToSend(true)]);
let previewed = null;
let saved = null;
let latest = null;
let timer = null;
let isSaving = false;

export const hasUnsavedWork = () => work.curves.length > 0 && fingerprint() !== saved;

function showFault({ input, message, subject, blank }, dryRun) {
  preview.replaceChildren();
  if (blank && dryRun)
    return setText(
      byId("status"),
      "The figures show here once the axes have their marks and units.",
    );
  if (input === byId("force")) input.closest(".field").hidden = false;
  const text = input ? showError("save", input, message, subject) : message;
  const isBeside = input?.closest("form") === byId("saving");
  setText(byId("status"), isBeside ? "" : `${dryRun ? "No preview yet" : "Not saved"}. ${text}`);
  if (!dryRun) input?.focus();
}

async function send(dryRun) {
  const [attempt, sent] = [(latest = Symbol("sending")), fingerprint()];
  clearTimeout(timer);
  clearError("save");
  const fault = faultBeforeSending(dryRun);
  if (fault) return showFault(fault, dryRun);
  setText(byId("status"), dryRun ? "Checking…" : "Saving…");
  try {
    const token = dryRun ? "" : byId("token")?.value.trim();
    const answer = await (await post("/digitise", hand.source, fieldsToSend(dryRun), token)).text();
    if (!dryRun) saved = sent;
    if (dryRun && attempt !== latest) return;
    // The service's own template, which escapes all that users wrote.
    preview.innerHTML = answer;
    preview.classList.remove("old");
    setText(byId("status"), "");
    preview.querySelector(".answer")?.focus();
  } catch (error) {
    if (!dryRun || attempt === latest) showFault(faultOf(error), dryRun);
  }
}

/** Those that the service cannot know of, as it is only sent pixels and marks. */
function doubts() {
  const inUse = work.axes.filter((axis) =>
    work.curves.some((curve) => curve.axes.includes(axis.id)),
  );
  return [
    ...inUse.flatMap((axis) => axis.warnings),
    ...work.curves.flatMap((curve) =>
      doubtsAbout(curve).map((text) => `${curveName(curve)}: ${text}`),
    ),
  ];
}

function refresh() {
  const hasCurves = work.curves.length > 0;
  if (!hasCurves) byId("force").checked = false;
  if (byId("save")) byId("save").disabled = !hasCurves;
  setLines(byId("doubts"), doubts());
  if (isSaving || fingerprint() === previewed) return;
  [previewed, latest] = [fingerprint(), null];
  clearTimeout(timer);
  clearError("save");
  preview.classList.add("old");
  setText(byId("status"), hasCurves ? "Checking…" : "The figures show here once there is a curve.");
  if (hasCurves) timer = setTimeout(send, PAUSE_MS, true);
  else preview.replaceChildren();
}

onChange(refresh);
for (const id of ["label", "saving"]) byId(id).addEventListener("input", refresh);

byId("saving").addEventListener("submit", async (event) => {
  event.preventDefault();
  if (isSaving || !byId("save") || !work.curves.length) return;
  // A second press would only add a revision that is the same.
  if (!hasUnsavedWork() && preview.querySelector(".answer")) return;
  isSaving = true;
  await send(false);
  isSaving = false;
  refresh();
});

window.addEventListener("beforeunload", (event) => hasUnsavedWork() && event.preventDefault());
