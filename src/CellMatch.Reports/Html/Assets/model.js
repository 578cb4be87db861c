// The answer, as ReportData.cs writes it, and which user is chosen. Users and cells are indices into its lists.

const data = JSON.parse(byId("data").textContent);
const { users, cells } = data;
const everyUser = users.id.map((_, user) => user);

/** In the order of legends and of the table's outcome column. */
const states = {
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
  unreachable: {
    label: "Out of reach", shape: "cross", hollow: true, colour: "unreachable",
    meaning: "Misses its threshold on every switchable cell, even with the others silent.",
  },
  outage: { label: "Outage", shape: "square", colour: "outage", meaning: "A protected user fails on its own, so nobody is served." },
};

const usersIn = Object.fromEntries(Object.keys(states).map((state) => [state, everyUser.filter((user) => users.state[user] === state)]));
const presentStates = Object.keys(states).filter((state) => usersIn[state].length > 0);
const linkedUsers = usersIn.served.concat(usersIn.protected);
const isLinked = (user) => users.state[user] === "served" || users.state[user] === "protected";
const cellIdOf = (user) => (users.cell[user] === null ? null : cells.id[users.cell[user]]);
const marginOf = (user) => (users.sinr[user] === null ? null : users.sinr[user] - users.threshold[user]);
const isWeighted = users.weight.some((weight) => weight !== 1);

function interferersOf(user) {
  const flat = users.interferers[user];
  return Array.from({ length: flat.length / 2 }, (_, i) => ({ cell: flat[2 * i], received: flat[2 * i + 1] }));
}

const choice = {
  user: null,
  listeners: [],
  onChange(listener) {
    this.listeners.push(listener);
  },
  set(user) {
    this.user = user;
    for (const listener of this.listeners) listener(user);
  },
};
