const rows = [...document.querySelectorAll("#failed tbody tr")];
const search = document.querySelector("#search");

function filter() {
  const words = search.value.toLowerCase().split(/\s+/);
  for (const row of rows) {
    const text = row.textContent.toLowerCase();
    row.hidden = !words.every((word) => text.includes(word));
  }
  const shown = rows.filter((row) => !row.hidden).length;
  document.querySelector("#shown").textContent =
    `${shown.toLocaleString("en")} of ${rows.length.toLocaleString("en")} shown`;
}

if (search) {
  search.addEventListener("input", filter);
  search.parentElement.hidden = false;
  filter();
}
