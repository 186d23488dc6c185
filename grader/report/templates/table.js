// Sorts and filters the table of students. Without it, the table is still whole.
const table = document.getElementById("students");
const body = table.tBodies[0];
const [search, show, shown, rest] = ["find", "show", "shown", "rest"].map((id) => document.getElementById(id));
const folded = (text) => text.normalize("NFKD").replace(/[\u0300-\u036f]/g, "").toLowerCase();
const collator = new Intl.Collator(undefined, { numeric: true });
const students = [...body.rows].map((row) => ({
  row,
  text: folded(`${row.cells[0].textContent} ${row.lastElementChild.textContent}`),
  kinds: ["", ...row.dataset.kinds.split(" ")],
}));
// A browser takes seconds to lay out thousands of rows.
let most = 300;

function draw() {
  const words = folded(search.value).split(/\s+/);
  const found = students.filter(
    ({ text, kinds }) => kinds.includes(show.value) && words.every((word) => text.includes(word)));
  body.replaceChildren(...found.slice(0, most).map(({ row }) => row));
  shown.value = `${found.length} of ${students.length}`;
  rest.hidden = found.length <= most;
}

function sort(heading) {
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  const numeric = heading.classList.contains("number");
  for (const each of heading.parentNode.cells) each.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  for (const student of students) {
    const text = student.row.cells[heading.cellIndex].textContent.trim();
    student.key = numeric ? parseFloat(text) : text;
  }
  // No score is not a zero, so it comes last either way.
  students.sort(({ key: a }, { key: b }) =>
    numeric ? isNaN(a) - isNaN(b) || sign * (a - b) || 0 : sign * collator.compare(a, b));
  draw();
}

for (const heading of table.tHead.rows[0].cells) heading.addEventListener("click", () => sort(heading));
search.addEventListener("input", draw);
show.addEventListener("change", draw);
rest.addEventListener("click", () => {
  most = Infinity;
  draw();
});
document.querySelector(".filters").hidden = false;
draw();
table.classList.add("live");
