// What every page has: the data that the library writes, and which user is chosen. Users and cells are indices into its lists.

const data = JSON.parse(byId("data").textContent);
const { users, cells } = data;
const everyUser = users.id.map((_, user) => user);

/** In the order of legends and of the table's outcome column. */
const states = {
  bottleneck: { label: "Bottleneck", shape: "wedge", colour: "crowded", meaning: "Served, and among the users that the bound rests on." },
  served: { label: "Served", shape: "circle", colour: "served", meaning: "Has a link to a switchable cell, and holds its threshold." },
  protected: { label: "Protected", shape: "diamond", colour: "protected", meaning: "Served by an always-on cell, and must keep its threshold." },
  crowded: {
    label: "Crowded out", shape: "circle", hollow: true, colour: "crowded",
    meaning: "Could be served alone, but the cells and the interference went to others.",
  },
  blocked: {
    label: "Blocked by protection", shape: "square", hollow: true, colour: "blocked",
    meaning: "Every cell that reaches it would break a protected user.",
  },
  drowned: { label: "Interference", shape: "cross", hollow: true, colour: "outage", meaning: "A cell gives it enough signal, but others on that channel drown it." },
  tooweak: { label: "Too weak", shape: "circle", hollow: true, colour: "faint", meaning: "In reach, but no cell that is on gives it enough signal." },
  full: { label: "Cell full", shape: "square", hollow: true, colour: "blocked", meaning: "The cells that cover it have no room." },
  unreachable: {
    label: "Out of reach", shape: "cross", hollow: true, colour: "unreachable",
    meaning: "Misses its threshold on every switchable cell, even with the others silent.",
  },
  notallowed: {
    label: "Not allowed", shape: "cross", hollow: true, colour: "blocked",
    meaning: "Only cells that may not serve it reach it.",
  },
  nodemand: { label: "No demand", shape: "diamond", hollow: true, colour: "unreachable", meaning: "Its demand is 0, so the frame leaves it out." },
  noweight: {
    label: "No weight", shape: "square", hollow: true, colour: "unreachable",
    meaning: "Serving it is worth nothing, because of a weight of 0.",
  },
  outage: { label: "Outage", shape: "square", colour: "outage", meaning: "A protected user fails on its own, so nobody is served." },
};

const usersIn = Object.fromEntries(Object.keys(states).map((state) => [state, everyUser.filter((user) => users.state[user] === state)]));
const presentStates = Object.keys(states).filter((state) => usersIn[state].length > 0);
const isWeighted = users.weight.some((weight) => weight !== 1);
const hasRates = data.rateUnit !== undefined;

/** Under rates a user may have no threshold. */
const hasThresholds = users.threshold.some((threshold) => threshold !== null);

/** A value that parts of the page follow. */
const followed = (key, value) => ({
  [key]: value,
  listeners: [],
  onChange(listener) {
    this.listeners.push(listener);
  },
  set(next) {
    this[key] = next;
    for (const listener of this.listeners) listener(next);
  },
});

const choice = followed("user", null);

function showOutcomes() {
  byId("outcomes").replaceChildren(...presentStates.map((state) => html(
    "li", {},
    html("div", { class: "bar" }, keyed(states[state]), html("strong", {}, count(usersIn[state].length))),
    track(usersIn[state].length / everyUser.length, states[state].colour),
    html("p", { class: "note" }, states[state].meaning),
  )));
}
