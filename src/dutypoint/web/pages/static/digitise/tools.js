// What a click, a drag or a key does to the work, with each tool.

import { markToPlace, typedNumber } from "./axes.js";
import { addCurve, addOffered, takenAs } from "./curves.js";
import { inputOf } from "./dom.js";
import { distance, nearest, nearestOnLine, placeInLine } from "./geometry.js";
import { warningsOf } from "./messages.js";
import { ask } from "./service.js";
import { snapped } from "./snap.js";
import { view, withinPicture } from "./view.js";
import { change, curveById, curveInHand, hand, hold, work } from "./work.js";

// In the screen's pixels, whatever the zoom.
const LINE_REACH = 5;
const HANDLE_REACH = 10;
const SNAP_REACH = 3;

const lineAt = (lines, point) =>
  nearest(lines, (line) => nearestOnLine(line.pixels, point).gap, LINE_REACH / view.scale);

/** A mark whose pixel was typed is drawn at the picture's edge. */
export const markPoint = ({ direction }, { pixel, across }) =>
  direction
    ? [across ?? 0, typedNumber(pixel)]
    : [typedNumber(pixel), across ?? hand.source.height];

function setMark(axis, end, point) {
  const pixel = String(Number(point[axis.direction].toFixed(2)));
  Object.assign(axis.marks[end], { pixel, across: point[1 - axis.direction] });
  axis.printed = null;
  hand.axis = axis.id;
}

function placeMark(point) {
  const { axis, end } = markToPlace() ?? {};
  if (!axis) return;
  const pixel = snapped(point, axis.direction, Math.min(SNAP_REACH / view.scale, 8));
  change(() => {
    setMark(axis, end, point.with(axis.direction, pixel));
    hand.mark = null;
    if (!markToPlace()) hand.tool = "trace";
  });
  inputOf(axis, `value${end}`).closest("details").open = true;
  inputOf(axis, `value${end}`).focus();
  inputOf(axis, `value${end}`).select();
}

let traces = Promise.resolve();
let clickThatFailed = null;

async function trace(source, point, steering) {
  const steered = steering && !clickThatFailed ? curveInHand() : null;
  const earlier = steered ? steered.clicks : steering && clickThatFailed ? [clickThatFailed] : [];
  const clicks = [...earlier, point];
  clickThatFailed = null;
  try {
    const traced = await ask("trace", source, { through: clicks.join(":") });
    if (source !== hand.source) return;
    const course = { clicks, pixels: traced.pixels, warnings: warningsOf(traced), offered: null };
    const curve = curveById(steered?.id);
    change(() => (curve ? Object.assign(curve, course) : addCurve(course)));
  } catch (error) {
    // A level curve is only found by a second click.
    if (!steered && /level/.test(error.message)) clickThatFailed = point;
    const advice = clickThatFailed ? " Give that second end with Shift, or with Steer." : "";
    hold({
      trouble: error.message.replace(/^./, (first) => first.toUpperCase()) + advice,
    });
  }
}

/** One after another, since a click may steer the curve that the one before it finds. */
function queueTrace(point, steering) {
  const { source } = hand;
  hold({ tracing: hand.tracing + 1, trouble: "" });
  traces = traces
    .then(() => trace(source, point, steering))
    .then(() => hold({ tracing: hand.tracing - 1 }));
}

function takeCurve(point) {
  const line = lineAt(
    [...work.curves, ...hand.source.offers.filter((offer) => !takenAs(offer))],
    point,
  );
  if (!line) queueTrace(point, false);
  else if (line.id) hold({ curve: line.id, axis: null });
  else change(() => addOffered(line));
}

function pointAt(point, reach = HANDLE_REACH) {
  const pixels = curveInHand()?.pixels ?? [];
  return nearest([...pixels.keys()], (at) => distance(pixels[at], point), reach / view.scale);
}

function editAt(point) {
  const [held, line] = [pointAt(point, LINE_REACH), lineAt(work.curves, point)];
  if (held !== undefined) return hold({ point: held });
  if (line && line !== curveInHand()) return hold({ curve: line.id, axis: null, point: null });
  change(() => {
    if (!curveInHand()) addCurve({ pixels: [] });
    hand.point = placeInLine(curveInHand().pixels, point);
    curveInHand().pixels.splice(hand.point, 0, point);
  });
}

export function click(point, withShift) {
  if (distance(point, withinPicture(point)) > 1) return;
  const inside = withinPicture(point);
  if (hand.tool === "mark") placeMark(inside);
  else if (hand.tool === "edit") editAt(inside);
  else if (hand.tool === "steer" || withShift) queueTrace(inside, true);
  else takeCurve(inside);
}

export function movePoint(to, gesture) {
  if (hand.point === null) return;
  change(() => (curveInHand().pixels[hand.point] = withinPicture(to)), gesture);
}

/** Its neighbour is held next, so that a stray end goes with a few presses. */
export function deletePoint() {
  if (hand.point === null) return;
  change(() => {
    curveInHand().pixels.splice(hand.point, 1);
    hand.point = Math.min(hand.point, curveInHand().pixels.length - 1);
  });
}

/** If a point or a mark lies here, a function that drags it by so many pixels from here. */
export function grab(point) {
  const gesture = Symbol("drag");
  const moved = (from, by) => withinPicture(from.map((side, at) => side + by[at]));
  if (hand.tool === "edit") {
    const held = pointAt(point);
    if (held === undefined) return null;
    const from = curveInHand().pixels[held];
    return (by) => {
      hand.point = held;
      movePoint(moved(from, by), gesture);
    };
  }
  const marks = work.axes.flatMap((axis) =>
    axis.marks.map((mark, end) => ({ axis, end, from: markPoint(axis, mark) })),
  );
  const mark =
    hand.tool === "mark" &&
    nearest(marks, ({ from }) => distance(from, point), HANDLE_REACH / view.scale);
  return mark
    ? (by) => change(() => setMark(mark.axis, mark.end, moved(mark.from, by)), gesture)
    : null;
}
