// The keyboard, and a warning before unsaved marks are left. The forms work without it.
const form = document.querySelector("form");
let unsaved = Boolean(form?.hasAttribute("data-unsaved"));
form?.addEventListener("input", () => { unsaved = true; });
form?.addEventListener("submit", () => { unsaved = false; });
addEventListener("beforeunload", (event) => { if (unsaved) event.preventDefault(); });

for (const link of document.querySelectorAll("[data-then]")) {
  link.addEventListener("click", (event) => {
    if (!unsaved) return;
    event.preventDefault();
    const fields = { type: "submit", name: "then", value: link.dataset.then, hidden: true };
    form.requestSubmit(form.appendChild(Object.assign(document.createElement("button"), fields)));
  });
}

const findings = [...document.querySelectorAll(".finding")];
let shown = 0;
const edit = (field) => { field?.focus(); field?.setSelectionRange?.(field.value.length, field.value.length); };
const actions = {
  j: () => document.querySelector("[data-key=j]")?.click(),
  k: () => document.querySelector("[data-key=k]")?.click(),
  m: () => form?.querySelector("label > input")?.select(),
  c: () => edit(form?.querySelector("textarea")),
  n: () => findings[shown++ % findings.length]?.scrollIntoView({ block: "center" }),
};

addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey) && form) {
    form.requestSubmit(form.querySelector("button"));
  } else if (event.key === "Escape") {
    document.activeElement.blur();
  } else if (event.target.matches("input, textarea, select") || event.ctrlKey || event.metaKey || event.altKey) {
    return;
  } else if (Object.hasOwn(actions, event.key)) {
    actions[event.key]();
  } else {
    return;
  }
  event.preventDefault();
});
