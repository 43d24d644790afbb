// Opens a page of the chosen, dropped or pasted file, with whatever a PDF offers ready-made.

import { blankAxis, printedAxis, typedNumber } from "./axes.js";
import { byId, setLines, setText } from "./dom.js";
import { clearError, showError, warningsOf } from "./messages.js";
import { hasUnsavedWork } from "./saving.js";
import { ask, post, Refusal } from "./service.js";
import { fit, stage } from "./view.js";
import { begin, hand } from "./work.js";

const MARGIN_SHARE = 0.12;

function readFound({ charts, curves }) {
  const printed = new Map(
    charts.map((chart) => [
      chart.number,
      [chart.x_axes, chart.y_axes].map((axes, direction) =>
        axes.map((axis) => printedAxis(axis, direction, chart, warningsOf(axis))),
      ),
    ]),
  );
  const offers = curves.map((curve) => {
    const [across, up] = printed.get(curve.chart) ?? [[], []];
    return {
      ...curve,
      axes: [across[0]?.id, up[curve.y_axis ?? 0]?.id],
      warnings: warningsOf(curve),
    };
  });
  const axes = [...printed.values()].flat(2);
  const lacking = [0, 1].filter((direction) => !axes.some((axis) => axis.direction === direction));
  return {
    offers,
    axes: [...axes, ...lacking.map(blankAxis)],
    tool: lacking.length ? "mark" : "trace",
  };
}

/** The charts with room for their labels, since they may be a small part of the page. */
function boxAround(charts) {
  if (!charts.length) return undefined;
  const [left, top] = ["left", "top"].map((side) =>
    Math.min(...charts.map((chart) => chart[side])),
  );
  const [right, bottom] = ["right", "bottom"].map((side) =>
    Math.max(...charts.map((chart) => chart[side])),
  );
  const margin = MARGIN_SHARE * (right - left);
  return [
    [left - margin, top - margin / 2],
    [right + margin, bottom + margin],
  ];
}

async function load(chosen, page, rotate) {
  const most = Number(byId("file").dataset.limit);
  if (chosen.size > most)
    throw new Refusal(
      `is over the limit of ${most / 2 ** 20} MiB. Save the chart's page on its own.`,
    );
  if (!Number.isInteger(page) || page < 1)
    throw new Refusal("must be a whole number, from 1.", "page");
  if (Number.isNaN(rotate))
    throw new Refusal("must be a number of degrees, like 90 or 0.7.", "rotate");
  // A copy, so that what is saved is what was shown, whatever becomes of the file on disk.
  const source = { file: new File([await chosen.arrayBuffer()], chosen.name), page, rotate };
  const [facts, found, png] = await Promise.all([
    ask("page", source),
    ask("find", source),
    post("/api/v1/charts/page?output=png", source).then((response) => response.blob()),
  ]);
  const picture = Object.assign(new Image(), {
    id: "picture",
    alt: "",
    src: URL.createObjectURL(png),
  });
  await picture.decode();
  return { source: { ...source, ...facts }, found, picture };
}

function show({ source, found, picture }) {
  URL.revokeObjectURL(byId("picture").src);
  byId("picture").replaceWith(picture);
  byId("desk").hidden = false;
  const { offers, axes, tool } = readFound(found);
  begin({ ...source, offers }, axes, tool);
  setLines(byId("page-warnings"), warningsOf(found));
  fit(boxAround(found.charts));
}

function showSource() {
  const { file, page = 1, pages = 1, rotate = 0 } = hand.source ?? {};
  setText(byId("file-name"), file?.name ?? "");
  setText(byId("pages"), `of ${pages}`);
  Object.assign(byId("page"), { value: page, max: pages, disabled: pages === 1 });
  byId("rotate").value = rotate;
}

let latest = null;

async function open(file, page = 1, rotate = 0) {
  if (!file) return;
  if (hasUnsavedWork() && !confirm("The curves on this page are not saved. Leave them?"))
    return showSource();
  const attempt = (latest = Symbol("opening"));
  clearError("source");
  setText(byId("file-name"), `Opening ${file.name}…`);
  const isNew = file !== hand.source?.file;
  try {
    const loaded = await load(file, page, rotate);
    if (attempt !== latest) return;
    show(loaded);
    if (isNew) stage.focus({ preventScroll: true });
  } catch (error) {
    if (attempt !== latest) return;
    if (["page", "rotate"].includes(error.field))
      showError("source", byId(error.field), error.message);
    else showError("source", byId("file"), error.message, `“${file.name}”`);
  }
  showSource();
}

byId("file").addEventListener("change", ({ target }) => {
  open(target.files[0]);
  target.value = "";
});
for (const id of ["page", "rotate"]) {
  byId(id).addEventListener("change", () =>
    open(
      hand.source.file,
      typedNumber(byId("page").value),
      typedNumber(byId("rotate").value || "0"),
    ),
  );
}
document.addEventListener("paste", ({ target, clipboardData }) => {
  // Cells copied from a spreadsheet come with a picture of themselves.
  if (!(target.matches?.("input") && clipboardData.getData("text"))) open(clipboardData.files[0]);
});
for (const kind of ["dragover", "drop"]) {
  document.addEventListener(kind, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    if (kind === "drop") open(event.dataTransfer.files[0]);
  });
}

// The review of a document opens this page to have one of its curves corrected.
const asked = new URLSearchParams(location.search);
if (asked.has("page")) open(window.opener?.reviewedFile?.(), Number(asked.get("page")));
