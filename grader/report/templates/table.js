// Sorts and filters the table of students. Without it, the table is still whole.
const table = document.getElementById("students");
const body = table.tBodies[0];
const rows = [...body.rows];
const [search, show, shown] = ["find", "show", "shown"].map((id) => document.getElementById(id));
const folded = (text) => text.normalize("NFKD").replace(/[\u0300-\u036f]/g, "").toLowerCase();
const texts = rows.map((row) => folded(`${row.cells[0].textContent} ${row.lastElementChild.textContent}`));
const collator = new Intl.Collator(undefined, { numeric: true });

function filter() {
  const words = folded(search.value).split(/\s+/);
  rows.forEach((row, at) => {
    const ofKind = !show.value || row.dataset.kinds.split(" ").includes(show.value);
    row.hidden = !ofKind || !words.every((word) => texts[at].includes(word));
  });
  shown.value = `${rows.filter((row) => !row.hidden).length} of ${rows.length}`;
}

function sort(heading) {
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  const numeric = heading.classList.contains("number");
  for (const each of heading.parentNode.cells) each.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const keyed = rows.map((row) => {
    const text = row.cells[heading.cellIndex].textContent.trim();
    return { row, key: numeric ? parseFloat(text) : text };
  });
  // No score is not a zero, so it comes last either way.
  keyed.sort(({ key: a }, { key: b }) =>
    numeric ? isNaN(a) - isNaN(b) || sign * (a - b) || 0 : sign * collator.compare(a, b));
  body.replaceChildren();
  for (const { row } of keyed) body.append(row);
}

for (const heading of table.tHead.rows[0].cells) heading.addEventListener("click", () => sort(heading));
search.addEventListener("input", filter);
show.addEventListener("change", filter);
document.querySelector(".filters").hidden = false;
filter();
