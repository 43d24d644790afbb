// Plays the heads along the line on the chart of their envelope.
"use strict";

const player = document.getElementById("player");
const PLAYING_MS = 20000;

if (player) {
  // Places and heads come as thousandths of the diagonal that the chart holds unseen.
  const { times, places, heads } = JSON.parse(player.dataset.wave);
  const [button, slider, clock] = player.children;
  const waves = [...document.querySelectorAll("#answer [id=wave] path")].map((path) => {
    path.style.cssText = "fill: none; stroke: #c4007a; stroke-width: 2.2; stroke-linejoin: round";
    return [path, ...path.getAttribute("d").match(/-?[\d.]+/g).map(Number)];
  });
  let timer = null;

  const show = () => {
    for (const [path, left, bottom, right, top] of waves) {
      const points = heads[slider.value].map(
        (head, at) => `${left + ((right - left) * places[at]) / 1000} ${bottom + ((top - bottom) * head) / 1000}`,
      );
      path.setAttribute("d", `M ${points.join(" L ")}`);
    }
    clock.textContent = `${times[slider.value]} s`;
    slider.setAttribute("aria-valuetext", clock.textContent);
  };
  const pause = () => {
    clearInterval(timer);
    timer = null;
    button.textContent = "Play";
  };
  const step = () => {
    slider.stepUp();
    show();
    if (slider.value === slider.max) pause();
  };

  button.addEventListener("click", () => {
    if (timer) return pause();
    if (slider.value === slider.max) slider.value = 0;
    timer = setInterval(step, PLAYING_MS / times.length);
    button.textContent = "Pause";
  });
  slider.addEventListener("input", () => {
    pause();
    show();
  });
  document.querySelector("#answer .chart figcaption").before(player);
  player.hidden = false;
  show();
}
