// Builds a plan's page, and starts with its first hole, or else its first user.

const isBalance = data.goal === "balance";
const rough = (value) => (value === null ? "–" : String(Number(value.toPrecision(4))));
const cellText = (cell) => (cell === null ? "–" : idText(cells.id[cell]));

/** A table whose first column names the rows, and whose columns from this one on hold numbers. */
function smallTable(titles, rows, firstNumber = 1) {
  const line = (fields, tag) => html("tr", {}, ...fields.map((field, place) => html(tag, { class: place >= firstNumber ? "number" : "" }, field)));
  return html("table", { class: "small" }, html("thead", {}, line(titles, "th")), html("tbody", {}, ...rows.map((fields) => line(fields, "td"))));
}

function showComparison() {
  const ordered = [...views.slice(1), views[0]];
  const row = (title, value) => [title, ...ordered.map(value)];
  const present = Object.keys(states).filter((state) => views.some((view) => view.state.includes(state)));
  byId("comparison").append(smallTable(["", ...ordered.map((view) => capital(view.name))], [
    ...present.map((state) => row(keyed(states[state]), (view) => count(usersOf(view, state).length))),
    ...(isWeighted ? [row("Weight served", (view) => brief(view.covered))] : []),
    ...(isBalance
      ? ["5th percentile of throughput", "Median", "95th percentile"].map((title, place) => row(title, (view) => rough(view.percentiles[place])))
      : [row("Cells on", (view) => count(view.cellChannel.filter((channel) => channel !== null).length)), row("Cost", (view) => brief(view.cost))]),
  ]));
}

function showChanges() {
  const most = 12;
  const { cell, worth } = data.changes;
  if (cell.length === 0) return;
  const setting = (view, at) => (view.cellChannel[at] === null ? "off" : `${view.cellChannel[at]} at ${brief(view.cellPower[at])} dBm`);
  const rows = [...cell.keys()].sort((one, other) => worth[other] - worth[one])
    .map((place) => [cellText(cell[place]), setting(views[1], cell[place]), setting(views[0], cell[place]), worth[place] === null ? "–" : brief(worth[place])]);
  const show = (length) => byId("changes").replaceChildren(
    html("h3", {}, `Changes: ${count(rows.length)}`),
    smallTable(["Cell", "Today", "Planned", "Worth"], rows.slice(0, length), 3),
    length < rows.length ? button("Show all", () => show(rows.length)) : "",
    html("p", { class: "note" }, "A change is worth the weight that undoing it alone would lose."),
  );
  show(most);
}

function showPlanDetail() {
  const { view } = shown;
  const { user } = choice;
  if (user === null) return;
  const state = states[view.state[user]];
  const hasCell = view.cell[user] !== null;
  const facts = [
    hasCell && [["served", "protected"].includes(view.state[user]) ? "Cell" : "Nearest cell", cellText(view.cell[user])],
    hasCell && ["Channel", String(view.channel[user])],
    hasCell && ["Signal", level(view.signal[user], "dBm")],
    hasCell && ["SINR", level(view.sinr[user], "dB")],
    users.threshold[user] !== null && ["Threshold", level(users.threshold[user], "dB")],
    view.interferer[user] !== null && ["Strongest interferer", cellText(view.interferer[user])],
    view.second[user] !== null && ["Second cell", cellText(view.second[user])],
    view.second[user] !== null && ["Its SINR", level(view.secondSinr[user], "dB")],
    isBalance && ["Throughput", `${rough(view.throughput[user])} ${data.rateUnit ?? ""}`.trim()],
    isWeighted && ["Weight", brief(users.weight[user])],
  ];
  byId("detail").replaceChildren(
    html("p", { class: "name" }, idText(users.id[user])),
    keyed(state),
    html("p", { class: "note" }, `With ${view.name}. ${state.meaning}`),
    html("dl", {}, ...facts.filter(Boolean).flatMap(([name, value]) => [html("dt", {}, name), html("dd", {}, value)])),
  );
}

const [first, before] = views;
const cellColumn = (title, cellOf) => ({ title, value: (user) => cells.id[cellOf(user)] ?? null, show: (user) => cellText(cellOf(user)) });
const isHole = (user) => !["served", "protected"].includes(first.state[user]);
const offered = (column) => ({ ...column, isOffer: isHole });

showViews();
showComparison();
showChanges();
showOutcomes();
showTable([
  before && { title: "Before", value: (user) => stateOrder.indexOf(before.state[user]), show: (user) => keyed(states[before.state[user]]) },
  offered(cellColumn("Cell", (user) => first.cell[user])),
  offered(numberColumn("Channel", (user) => first.channel[user], (channel) => fixed(channel, 0))),
  offered(numberColumn("Signal (dBm)", (user) => first.signal[user])),
  offered(numberColumn("SINR (dB)", (user) => first.sinr[user])),
  cellColumn("Interferer", (user) => first.interferer[user]),
  cellColumn("Second cell", (user) => first.second[user]),
  isBalance && numberColumn("Throughput", (user) => first.throughput[user], rough),
  isWeighted && numberColumn("Weight", (user) => users.weight[user], brief),
], (user) => [cells.id[first.cell[user]]]);
choice.onChange(showPlanDetail);
shown.onChange(showPlanDetail);
shown.set(first);
if (everyUser.length > 0) choice.set(everyUser.find(isHole) ?? 0);
