// While the design is up to date, another step is shown without asking the server.
"use strict";

function showStep(step) {
  question.querySelector("input[name=step]").value = step;
  for (const panel of question.querySelectorAll("[data-step]")) panel.hidden = panel.dataset.step !== step;
  for (const tab of question.querySelectorAll(".steps button")) {
    tab.ariaCurrent = tab.value === step ? "step" : null;
  }
}

question.addEventListener("click", (event) => {
  const link = event.target.closest("a[href^='#f-']");
  const panel = link && document.getElementById(link.hash.slice(1))?.closest("[data-step]");
  if (panel) showStep(panel.dataset.step);
  const button = event.target.closest("button[name=step]");
  if (!button || !question.querySelector(".changed[hidden]")) return;
  event.preventDefault();
  showStep(button.value);
  question.querySelector(".steps [aria-current]").focus();
});
