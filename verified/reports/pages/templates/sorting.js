for (const table of document.querySelectorAll("table.sortable")) {
  const body = table.tBodies[0];
  const headings = [...table.tHead.rows[0].cells];
  const rows = [...body.rows].map((row) => ({ row, ranks: row.dataset.ranks.split(" ").map(Number) }));
  headings.forEach((heading, column) => {
    heading.addEventListener("click", () => {
      const direction = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      headings.forEach((other) => other.removeAttribute("aria-sort"));
      heading.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
      rows.sort((one, other) => direction * (one.ranks[column] - other.ranks[column]));
      body.append(...rows.map((entry) => entry.row));
    });
  });
}
