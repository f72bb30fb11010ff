// Names come from data, so they enter the page only as text.
const element = (tag, properties, ...children) => {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
};

const linkShapes = (links) => {
  for (const heading of document.querySelectorAll("table.rows-and-columns th[data-column]")) {
    const link = links.find(({ column }) => column === heading.dataset.column);
    if (!link) continue;
    const style = "font-weight: normal; font-size: 0.8em; text-decoration: underline";
    heading.append(" ", element("a", { href: link.href, className: "jsonb-shape", style }, "shape"), " ");
  }
};

const listDeclared = (tables) => {
  const entries = tables.map(({ name, columns }) =>
    element("div", { className: "db-table" },
      element("h3", {}, `${name}(doc)`),
      element("p", {}, element("em", {}, columns.join(", ")))));
  const list = element("div", { id: "declared-tables" },
    element("h2", {}, "Declared tables"),
    element("p", {}, "Give one a JSON column in FROM, and it makes rows of each document."),
    ...entries);
  const content = document.querySelector("section.content") ?? document.body;
  const download = content.querySelector(".download-sqlite");
  download ? download.before(list) : content.append(list);
};
