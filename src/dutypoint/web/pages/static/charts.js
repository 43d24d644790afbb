// Fetches a chart that follows its page, and reads a pump chart out under the pointer.
"use strict";

/** A phone gets a chart that is drawn narrow, so that its lettering keeps its size. */
async function fetchCharts() {
  for (const place of document.querySelectorAll("[data-chart]")) {
    const address = place.dataset.chart + (place.clientWidth < 520 ? "&narrow=1" : "");
    const response = await fetch(address).catch(() => null);
    if (response?.ok) place.innerHTML = await response.text();
    else place.textContent = "The chart could not be fetched. Load the page again.";
    delete place.dataset.chart;
  }
}

function valueAt([flows, values], flow) {
  const next = flows.findIndex((at) => at >= flow);
  if (next < 1 || values[next] === null || values[next - 1] === null) return null;
  const share = (flow - flows[next - 1]) / (flows[next] - flows[next - 1]);
  return values[next - 1] + share * (values[next] - values[next - 1]);
}

const figure = (value, unit) => `${Number(value.toPrecision(3))} ${unit}`;

function readings({ flow: scale, curves }, share) {
  const flow = share * scale.to;
  const owners = new Map();
  for (const curve of curves) {
    const value = valueAt(curve.points, flow);
    if (value === null) continue;
    const words = `${curve.title} ${curve.estimated ? "≈" : ""}${figure(value, curve.unit)}`;
    owners.set(curve.of, [...(owners.get(curve.of) ?? []), words]);
  }
  const lines = [...owners].map(([owner, words]) => [owner, ...words].join("\n  "));
  return [`At ${figure(flow, scale.unit)}`, ...lines].join("\n");
}

function readOut(event) {
  document.querySelector(".readout")?.remove();
  const chart = event.target.closest?.(".chart");
  const panel = chart?.querySelector("#head-panel")?.getBoundingClientRect();
  const share = panel && (event.clientX - panel.left) / panel.width;
  if (!(share >= 0 && share <= 1)) return;
  const box = chart.getBoundingClientRect();
  const line = document.createElement("span");
  line.className = share > 0.5 ? "readout leftward" : "readout";
  line.style.cssText = `left: ${event.clientX - box.left}px; top: ${panel.top - box.top}px`;
  const data = JSON.parse(chart.querySelector("metadata").textContent);
  line.appendChild(document.createElement("output")).textContent = readings(data, share);
  chart.append(line);
}

document.addEventListener("pointermove", readOut);
document.addEventListener("pointerdown", readOut);
fetchCharts();
