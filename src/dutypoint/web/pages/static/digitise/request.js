// The work as the service takes it, and the field that each of its refusals is about.

import { axisAsSent, axisName, markFault } from "./axes.js";
import { curveName, isAir } from "./curves.js";
import { byId, inputOf } from "./dom.js";
import { axisById, work } from "./work.js";

const NO_UNIT = {
  key: "unit",
  blank: true,
  message: "is missing. Type the one printed on the chart.",
};

const typed = (id) => byId(id).value.trim() || null;
const fault = (input, message, subject) => ({ input, message, subject });
const isCount = (text) => /^\d{0,6}$/.test(text.trim());

/** The field that counts: a curve's own, else the one for all. Of two blanks, the one in sight. */
function inputFor(curve, key) {
  const inputs = [curve && inputOf(curve, key), byId(key)].filter(Boolean);
  return (
    inputs.find((input) => input.value?.trim()) ??
    inputs.find((input) => !input.closest("details")) ??
    inputs[0]
  );
}

function labelOf(curve, standIn) {
  const said = (key) => inputFor(curve, key).value.trim() || null;
  const names = { maker: said("maker"), series: said("series"), model: said("model") ?? standIn };
  const count = (key) => said(key) && Number(said(key));
  if (isAir(curve))
    return { ...names, dn: count("dn"), basis: said("basis"), valve_type: said("valve_type") };
  const ratings = ["speed", "impeller", "frequency", "min_impeller"].map((key) => [key, said(key)]);
  return { ...names, ...Object.fromEntries(ratings), stages: count("stages") };
}

/** A preview need not wait for the names. */
export function fieldsToSend(dryRun) {
  const curves = work.curves.map((curve) => {
    const [x_axis, y_axis] = curve.axes.map(axisById).map(axisAsSent);
    return {
      quantity: curve.quantity,
      pixels: curve.pixels,
      x_axis,
      y_axis,
      label: labelOf(curve, dryRun ? "unnamed" : null),
    };
  });
  const tolerance = typed("tolerance") ? { tolerance: typed("tolerance") } : {};
  return {
    curves,
    name: typed("name") ?? "unnamed",
    force: byId("force").checked,
    dry_run: dryRun,
    ...tolerance,
  };
}

function curveFault(curve) {
  for (const axis of curve.axes.map(axisById)) {
    const lack = markFault(axis) ?? (axis.unit.trim() ? null : NO_UNIT);
    if (lack) return { ...lack, input: inputOf(axis, lack.key) };
  }
  const quantity = inputOf(curve, "quantity");
  if (curve.pixels.length < 2)
    return fault(quantity, "needs two points or more. Add them, or remove it.", curveName(curve));
  if (!curve.quantity) return fault(quantity, `Say what ${curveName(curve)} shows.`);
  if (axisById(curve.axes[1]).warnings.some((text) => text.includes("the motor's input")))
    return fault(quantity, "is the motor's input, not shaft power. Remove it.", curveName(curve));
  const count = inputFor(curve, isAir(curve) ? "dn" : "stages");
  return isCount(count.value) ? null : fault(count, "must be a whole number.");
}

/** What must be put right before there is anything to send. */
export function faultBeforeSending(dryRun) {
  const unnamed =
    !dryRun &&
    !typed("name") &&
    fault(byId("name"), "is missing. Name a new one, or one of yours.");
  return work.curves.map(curveFault).find(Boolean) || unnamed;
}

export function faultOf({ field, message, status }) {
  if (status === 401) return fault(byId("token"), message);
  const [, text, number] = message.match(/^(.*?)(?: \(Curve (\d+)\.\))?$/s);
  const curve = work.curves[number - 1];
  if (curve && /^[xy]_axis$/.test(field)) {
    const axis = axisById(curve.axes[Number(field === "y_axis")]);
    const subject = `${curveName(curve)}, ${axisName(axis)}`;
    if (!/\bunit\b/.test(text)) return fault(inputOf(axis, "value1"), text, subject);
    // Its unit may well be right, and the curve belong on another scale.
    const misplaced = axis.direction === 1 && !isAir(curve) && curve.quantity !== "head";
    if (!misplaced) return fault(inputOf(axis, "unit"), text, subject);
    return fault(
      inputOf(curve, "axis1"),
      `${text} If the curve has a scale of its own, read it on a new axis.`,
      subject,
    );
  }
  if (curve && text.startsWith("two curves"))
    return fault(inputOf(curve, isAir(curve) ? "dn" : "impeller"), text);
  if (curve && field === "pixels") return fault(inputOf(curve, "quantity"), text, curveName(curve));
  if (text.includes("“Take impossible figures”")) return fault(byId("force"), text, "The checks found");
  const input = field && inputFor(curve, field);
  return input?.labels ? fault(input, text) : fault(null, message);
}
