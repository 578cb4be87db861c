// The table of users. Sorting and filtering cover all of them, but only one page is ever in the document.

const pageSize = 25;
const stateOrder = Object.keys(states);

/** Puts "u2" before "u10", the same way in every browser language. */
const collator = new Intl.Collator("en", { numeric: true });

const numberColumn = (title, value, show = fixed) => ({ title, value, show: (user) => show(value(user)), isNumber: true });

const firstColumns = [
  { title: "User", value: (user) => users.id[user], show: (user) => html("button", { type: "button" }, idText(users.id[user])) },
  { title: "Outcome", value: (user) => stateOrder.indexOf(users.state[user]), show: (user) => keyed(states[users.state[user]]) },
];

/** Users without a value come last in both directions. */
function sortedUsers(column, direction) {
  const values = everyUser.map(column.value);
  const compare = (a, b) => (typeof a === "string" ? collator.compare(a, b) : a - b);
  return everyUser.filter((user) => values[user] !== null).sort((a, b) => direction * compare(values[a], values[b]))
    .concat(everyUser.filter((user) => values[user] === null));
}

function tableRow(tableColumns, user) {
  const fields = tableColumns.map((column, i) => {
    const classes = [column.isNumber && "number", column.isOffer?.(user) && "offer"].filter(Boolean).join(" ");
    return i === 0 ? html("th", { scope: "row" }, column.show(user)) : html("td", { class: classes }, column.show(user));
  });
  const row = html("tr", { "data-user": user, "aria-current": user === choice.user }, ...fields);
  row.addEventListener("click", () => {
    choice.set(user);
    byId("chosen").scrollIntoView({ block: "nearest" });
  });
  return row;
}

/** Shows the table with these columns after the user and its outcome. A search also finds a user by cellIdsOf(user). */
function showTable(moreColumns, cellIdsOf) {
  const tableColumns = [...firstColumns, ...moreColumns.filter(Boolean)];
  const body = byId("users").tBodies[0];
  let [sorted, shown, page] = [[], [], 0];
  const lastPage = () => Math.max(0, Math.ceil(shown.length / pageSize) - 1);
  const targets = { First: () => 0, Previous: () => Math.max(0, page - 1), Next: () => Math.min(lastPage(), page + 1), Last: lastPage };
  const pagers = Object.entries(targets).map(([label, target]) => ({ target, node: button(label, () => turnTo(target())) }));

  function turnTo(target) {
    page = target;
    const rows = shown.slice(page * pageSize, (page + 1) * pageSize);
    body.replaceChildren(...rows.map((user) => tableRow(tableColumns, user)));
    byId("range").textContent = rows.length === 0 ? "No user matches."
      : `${count(page * pageSize + 1)} to ${count(page * pageSize + rows.length)} of ${count(shown.length)}`;
    byId("pager").hidden = lastPage() === 0;
    for (const pager of pagers) pager.node.setAttribute("aria-disabled", pager.target() === page);
  }

  function filter() {
    const [text, state] = [byId("search").value.trim().toLowerCase(), byId("filter").value];
    const matches = (id) => id?.toLowerCase().includes(text);
    shown = sorted.filter((user) => (!state || users.state[user] === state) && (!text || matches(users.id[user]) || cellIdsOf(user).some(matches)));

    // The user with that very id comes first, then those whose cell has it.
    const isExact = (id) => id?.toLowerCase() === text;
    const rankOf = (user) => (isExact(users.id[user]) ? 0 : cellIdsOf(user).some(isExact) ? 1 : 2);
    if (text) shown = [0, 1, 2].flatMap((rank) => shown.filter((user) => rankOf(user) === rank));
    turnTo(0);
  }

  function sortBy(chosen) {
    const direction = headers[chosen].getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const header of headers) header.removeAttribute("aria-sort");
    headers[chosen].setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
    sorted = sortedUsers(tableColumns[chosen], direction);
    filter();
  }

  // The buttons are for the keyboard: their clicks reach the header or row around them.
  const headers = tableColumns.map(
    (column) => html("th", { scope: "col", class: column.isNumber ? "number" : "" }, html("button", { type: "button" }, column.title)));
  headers.forEach((header, i) => header.addEventListener("click", () => sortBy(i)));
  byId("users").tHead.rows[0].append(...headers);
  byId("pager").append(...pagers.map(({ node }) => node));
  byId("filter").append(...presentStates.map((state) => html("option", { value: state }, `${states[state].label} (${count(usersIn[state].length)})`)));
  byId("search").addEventListener("input", filter);
  byId("filter").addEventListener("change", filter);
  choice.onChange((user) => {
    for (const row of body.rows) row.setAttribute("aria-current", Number(row.dataset.user) === user);
  });
  sortBy(tableColumns.findIndex((column) => column.title === "Outcome"));
}
