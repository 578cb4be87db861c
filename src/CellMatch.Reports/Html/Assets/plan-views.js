// The plan and its baselines, one at a time: the map, and the cells by channel.

const { views } = data;
const shown = followed("view", views[0]);
const everyCell = [...cells.id.keys()];
const capital = (text) => text[0].toUpperCase() + text.slice(1);

states.served.meaning = "A cell covers it, and serves it.";
states.unreachable.meaning = "No cell covers it, even alone beside the always-on cells.";
cellKinds.silent.label = "Cell, off";

/** Channels differ in colour and, beyond six of them, in shape. */
const channelMarkers = new Map(data.channelNumbers.map((channel, place) => [channel, {
  label: `Channel ${channel}`, shape: Math.floor(place / 6) % 2 ? "wedge" : "triangle", colour: `channel-${place % 6}`, size: 2,
}]));

/** A served user takes the colour of its channel. */
const servedMarkers = new Map([...channelMarkers].map(([channel, { colour }]) => [channel, { label: `Served on ${channel}`, shape: "circle", colour, size: 0.8 }]));

const cellsOn = (view, channel) => everyCell.filter((cell) => view.cellChannel[cell] === channel);
const cellsOff = (view) => everyCell.filter((cell) => view.cellChannel[cell] === null && !cells.alwaysOn[cell]);
const usersOf = (view, state) => everyUser.filter((user) => view.state[user] === state);

function layersOf(view) {
  const cellLayer = (marker, members) => ({ marker, list: cells, members });
  const served = usersOf(view, "served");
  return placedLayers([
    ...[...servedMarkers].map(([channel, marker]) => userLayer(marker, served.filter((user) => view.channel[user] === channel))),
    ...Object.keys(states).filter((state) => state !== "served").map((state) => userLayer(states[state], usersOf(view, state))),
    cellLayer(cellKinds.silent, cellsOff(view)),
    ...[...channelMarkers].map(([channel, marker]) => cellLayer(marker, cellsOn(view, channel))),
    cellLayer(cellKinds.alwaysOn, everyCell.filter((cell) => cells.alwaysOn[cell])),
  ]);
}

function drawAroundUser(context, viewport, user) {
  const { cell, interferer } = shown.view;
  if (cell[user] !== null) drawLines(context, viewport, [[user, cell[user]]], "ink", 1.5);
  if (interferer[user] !== null) drawLines(context, viewport, [[user, interferer[user]]], "interferer", 1.5, [2, 3]);
}

function showPlanMap() {
  const layers = new Map(views.map((view) => [view, layersOf(view)]));

  // The legend holds for every view, so that it does not jump.
  const markers = [...new Set([...layers.values()].flat().map(({ marker }) => marker))];
  const note = "A solid line leads to the chosen user's cell, and a dotted one to its strongest interferer.";
  const scene = { layers: layers.get(views[0]), links: [], markers, note, coverage: views[0].coverage, drawAround: drawAroundUser };
  const change = showMap(scene);
  shown.onChange((view) => change(() => Object.assign(scene, { layers: layers.get(view), coverage: view.coverage })));
}

function boardColumn(marker, members, view) {
  const most = 12;
  const busiest = members.toSorted((one, other) => view.cellUsers[other] - view.cellUsers[one]);
  const [, greatest] = extent([1, ...view.cellUsers]);
  const row = (cell) => html(
    "li",
    { title: view.cellPower[cell] === null ? "" : `${level(view.cellPower[cell], "dBm")}; ${brief(view.cellLost[cell])} lost if it fails` },
    idText(cells.id[cell]), track(view.cellUsers[cell] / greatest, marker.colour), html("span", {}, count(view.cellUsers[cell])),
  );
  const list = html("ul", { class: "levels" }, ...busiest.slice(0, most).map(row));
  const more = button(`Show all ${count(members.length)}`, () => {
    list.replaceChildren(...busiest.map(row));
    more.remove();
  });
  return html("div", {}, html("h3", {}, keyed(marker), ` · ${count(members.length)}`), list, members.length > most ? more : "");
}

function showBoard(view) {
  const groups = [
    ...[...channelMarkers].map(([channel, marker]) => [marker, cellsOn(view, channel)]),
    [cellKinds.alwaysOn, everyCell.filter((cell) => cells.alwaysOn[cell])],
  ];
  byId("board").replaceChildren(
    ...groups.filter(([, members]) => members.length > 0).map(([marker, members]) => boardColumn(marker, members, view)),
    html("p", { class: "note" }, `Each bar is the users that a cell serves. Cells off: ${count(cellsOff(view).length)}.`),
  );
}

function showViews() {
  const buttons = views.map((view) => button(capital(view.name), () => shown.set(view)));
  byId("views").append(...buttons);
  shown.onChange((view) => buttons.forEach((node, place) => node.setAttribute("aria-pressed", views[place] === view)));
  shown.onChange(showBoard);
  byId("stage").hidden = !data.hasPositions;
  if (data.hasPositions) showPlanMap();
  else byId("picture-title").textContent = "Cells by channel";
}
