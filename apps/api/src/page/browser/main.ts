/** The page's script. The address's fragment says which section is shown. */
import { JobPanel, panelOf } from "./job-panel.ts";
import { showUnsaved } from "./unsaved.ts";

const sections = [...document.querySelectorAll("section")];

function showSection(): void {
  const shown = sections.find(({ id }) => `#${id}` === location.hash) ?? sections[0];
  for (const section of sections) section.hidden = section !== shown;
  for (const link of document.querySelectorAll<HTMLAnchorElement>("nav a")) {
    link.ariaCurrent = link.hash === `#${shown.id}` ? "page" : null;
  }
  scrollTo(0, 0);
}

for (const section of sections) if (section.querySelector("form")) new JobPanel(section);
for (const button of document.querySelectorAll<HTMLElement>("[data-steps]")) {
  const steps = JSON.parse(button.dataset.steps as string);
  button.onclick = (): Promise<void> => panelOf(steps[0].job).startTutorial(steps);
}
addEventListener("hashchange", showSection);
showSection();
showUnsaved();
