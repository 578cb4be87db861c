// The map of cells, users and links, on a canvas so that its cost follows what is in view.

const cellKinds = {
  silent: { label: "Cell, silent", shape: "triangle", hollow: true, colour: "silent", size: 1.2 },
  on: { label: "Cell, on", shape: "triangle", colour: "ink", size: 1.25 },
  alwaysOn: { label: "Cell, always on", shape: "triangle", colour: "protected", size: 2.1 },
};

const isPlaced = (list, index) => list.x.length > 0 && list.x[index] !== null;

/** Which part of the ground is shown: a centre in metres, and a zoom that is 1 when everything fits. */
class Viewport {
  constructor(canvas, places) {
    this.canvas = canvas;
    [this.west, this.east] = extent(places.map(([x]) => x));
    [this.south, this.north] = extent(places.map(([, y]) => y));
    this.fit();
  }

  fit() {
    Object.assign(this, { x: (this.west + this.east) / 2, y: (this.south + this.north) / 2, zoom: 1 });
    this.measure();
  }

  /** Reads the canvas's size once, since asking for it at every point would be slow. */
  measure() {
    [this.width, this.height] = [this.canvas.clientWidth, this.canvas.clientHeight];
    const across = Math.max(1, this.width - 48) / Math.max(1, this.east - this.west);
    this.scale = this.zoom * Math.min(across, Math.max(1, this.height - 72) / Math.max(1, this.north - this.south));
  }

  point(list, index) {
    return [this.width / 2 + (list.x[index] - this.x) * this.scale, this.height / 2 - (list.y[index] - this.y) * this.scale];
  }

  shows([x, y]) {
    return x > -10 && y > -10 && x < this.width + 10 && y < this.height + 10;
  }

  pan(right, down) {
    this.x -= right / this.scale;
    this.y += down / this.scale;
  }

  /** Zooms while the ground under the point (x, y) stays put. */
  magnify(factor, x = this.width / 2, y = this.height / 2) {
    this.pan(this.width / 2 - x, this.height / 2 - y);
    this.zoom = clamp(this.zoom * factor, 0.5, 5000);
    this.measure();
    this.pan(x - this.width / 2, y - this.height / 2);
  }
}

const userLayer = (marker, members) => ({ marker, list: users, members });

/** The layers of the cells, given the set of those that serve somebody. */
function cellLayers(serving) {
  const kindOf = (cell) => (cells.alwaysOn[cell] ? "alwaysOn" : serving.has(cell) ? "on" : "silent");
  return Object.entries(cellKinds).map(([kind, marker]) => ({ marker, list: cells, members: [...cells.id.keys()].filter((cell) => kindOf(cell) === kind) }));
}

const placedLayers = (layers) => layers
  .map((layer) => ({ ...layer, members: layer.members.filter((index) => isPlaced(layer.list, index)) }))
  .filter((layer) => layer.members.length > 0);

function drawLines(context, view, pairs, colourName, width, dashes = []) {
  context.strokeStyle = colour(colourName);
  context.lineWidth = width;
  context.setLineDash(dashes);
  for (const [user, cell] of pairs) {
    if (!isPlaced(users, user) || !isPlaced(cells, cell)) continue;
    context.beginPath();
    context.moveTo(...view.point(users, user));
    context.lineTo(...view.point(cells, cell));
    context.stroke();
  }
  context.setLineDash([]);
}

/** Text with a halo, so that it stays legible over markers, and moved left where the edge would cut it. */
function drawLabel(context, text, x, y, colourName) {
  const shown = shortened(text, 40);
  Object.assign(context, { strokeStyle: colour("stage"), lineWidth: 4, lineJoin: "round", fillStyle: colour(colourName) });
  const room = context.canvas.clientWidth;
  const left = x < room ? Math.min(x, room - context.measureText(shown).width - 2) : x;
  context.strokeText(shown, left, y);
  context.fillText(shown, left, y);
}

function drawChosenUser(context, view, user, radius) {
  const [x, y] = view.point(users, user);
  drawMarkers(context, { shape: "circle", hollow: true, colour: "ink" }, [[x, y]], radius + 5);
  drawLabel(context, users.id[user], x + radius + 8, y + radius + 10, "ink");
}

function drawScaleBar(context, view) {
  const metres = roundStep(60 / view.scale);
  drawLabel(context, metres >= 1000 ? `${brief(metres / 1000)} km` : `${brief(metres)} m`, 12, view.height - 18, "faint");
  context.fillRect(12, view.height - 13, metres * view.scale, 2);
}

/** A sector is a slice that opens toward its azimuth, in place of its marker. */
function drawCells(context, view, { marker, members }, radius, fillOf) {
  const isSector = (cell) => (cells.azimuth[cell] ?? null) !== null;
  const shown = members.filter((cell) => view.shows(view.point(cells, cell)));
  drawMarkers(context, marker, shown.filter((cell) => !isSector(cell)).map((cell) => view.point(cells, cell)), radius);
  context.lineWidth = fillOf ? 2 : 1.2;
  for (const cell of shown.filter(isSector)) {
    const [x, y] = view.point(cells, cell);
    const middle = ((cells.azimuth[cell] - 90) * Math.PI) / 180;
    context.beginPath();
    context.moveTo(x, y);
    context.arc(x, y, 2.4 * radius, middle - 0.55, middle + 0.55);
    context.closePath();
    if (fillOf) context.fillStyle = fillOf(cell);
    if (!marker.hollow) context.fill();
    context.stroke();
  }
}

function drawMap(view, scene) {
  const { layers, areas } = scene;
  view.measure();
  const context = freshContext(view.canvas);
  const visible = layers.map(({ list, members }) => members.map((index) => view.point(list, index)).filter((point) => view.shows(point)));
  const radiusAmong = (groups) => clamp(0.17 * Math.sqrt((view.width * view.height) / groups.reduce((sum, points) => sum + points.length, 1)), 1.2, 5);

  // The layers below the cells are the crowd. Cells, links and what lies above them keep a size of their own.
  const firstCells = layers.some(({ list }) => list === cells) ? layers.findIndex(({ list }) => list === cells) : layers.length;
  const [crowdRadius, radius] = [radiusAmong(visible), Math.max(2, radiusAmong(firstCells < layers.length ? visible.slice(firstCells) : visible))];
  const drawLayer = ({ marker, list }, i) => {
    const size = (i < firstCells ? crowdRadius : marker === cellKinds.alwaysOn ? Math.max(3, radius) : radius) * (marker.size ?? 1);
    if (list === cells) drawCells(context, view, layers[i], size, areas?.kind === "Best server" && serverFill);
    else if (!areas) drawMarkers(context, marker, visible[i], size);
  };
  if (areas) drawAreas(context, view, areas, scene.coverage.step, crowdRadius);
  layers.forEach((layer, i) => i < firstCells && drawLayer(layer, i));
  drawLines(context, view, areas ? [] : usersIn.protected.map((user) => [user, users.cell[user]]), "protected", 0.8);
  drawLines(context, view, areas ? [] : scene.links, "served", radius / 2);
  layers.forEach((layer, i) => i >= firstCells && drawLayer(layer, i));
  if (choice.user !== null && isPlaced(users, choice.user)) {
    scene.drawAround(context, view, choice.user, radius);
    drawChosenUser(context, view, choice.user, radius);
  }
  drawScaleBar(context, view);
}

/** The marker nearest to a point, if one is within a finger's reach. */
function markerNear(view, layers, x, y) {
  let [nearest, least] = [null, 14 ** 2];
  for (const layer of layers) {
    for (const index of layer.members) {
      const [px, py] = view.point(layer.list, index);
      const distance = (px - x) ** 2 + (py - y) ** 2;
      if (distance <= least) [nearest, least] = [{ ...layer, index }, distance];
    }
  }
  return nearest;
}

function addMapGestures(view, scene, change) {
  const { canvas } = view;
  const pointers = new Map();
  let travelled = 0;
  canvas.addEventListener("pointerdown", (event) => {
    if (pointers.size === 0) travelled = 0;
    pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
    canvas.setPointerCapture(event.pointerId);
  });
  for (const end of ["pointerup", "pointercancel"]) canvas.addEventListener(end, (event) => pointers.delete(event.pointerId));
  canvas.addEventListener("pointermove", ({ pointerId, offsetX: x, offsetY: y }) => {
    if (!pointers.has(pointerId)) return;
    const [fromX, fromY] = pointers.get(pointerId);
    const other = [...pointers].find(([id]) => id !== pointerId)?.[1];
    pointers.set(pointerId, [x, y]);
    travelled += Math.hypot(x - fromX, y - fromY);

    // In a pinch the ground under the other finger stays put.
    const spread = (atX, atY) => Math.max(1, Math.hypot(atX - other[0], atY - other[1]));
    change(() => (other ? view.magnify(spread(x, y) / spread(fromX, fromY), ...other) : view.pan(x - fromX, y - fromY)));
  });
  canvas.addEventListener("click", (event) => {
    const hit = travelled > 4 ? null : markerNear(view, scene.layers, event.offsetX, event.offsetY);
    const guards = usersIn.protected.map((user) => [user, users.cell[user]]);
    const user = hit?.list === users ? hit.index : scene.links.concat(guards).find(([, cell]) => cell === hit?.index)?.[0];
    if (user !== undefined) choice.set(user);
  });

  // Until the map has been clicked, the wheel scrolls the page.
  canvas.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && document.activeElement !== canvas) return;
    event.preventDefault();
    change(() => view.magnify(event.deltaY < 0 ? 1.2 : 1 / 1.2, event.offsetX, event.offsetY));
  }, { passive: false });

  const keys = {
    ArrowLeft: () => view.pan(60, 0), ArrowRight: () => view.pan(-60, 0), ArrowUp: () => view.pan(0, 60), ArrowDown: () => view.pan(0, -60),
    "+": () => view.magnify(1.6), "=": () => view.magnify(1.6), "-": () => view.magnify(1 / 1.6), 0: () => view.fit(),
  };
  canvas.addEventListener("keydown", (event) => {
    if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    change(keys[event.key]);
  });
  byId("picture-controls").append(
    button("+", () => change(keys["+"]), { "aria-label": "Zoom in" }),
    button("−", () => change(keys["-"]), { "aria-label": "Zoom out" }),
    button("Fit", () => change(keys[0])),
  );
}

/** Whether a map shows the users' outcomes or one kind of area, with the legend and the note for that. */
class MapKey {
  constructor(scene, unplaced) {
    Object.assign(this, { scene, unplaced, switches: [], kind: scene.coverage?.step ? "Best server" : "Outcome" });
  }

  addSwitches(change) {
    const kinds = this.scene.coverage ? ["Outcome", ...Object.keys(areaKinds)] : [];
    this.switches = kinds.map((kind) => button(kind, () => change(() => (this.kind = kind))));
    byId("picture-controls").append(...this.switches);
    this.update();
  }

  update() {
    const { scene, kind, unplaced } = this;
    if (this.shown?.kind === kind && this.shown.coverage === scene.coverage) return;
    this.shown = { kind, coverage: scene.coverage };
    scene.areas = kind in areaKinds ? { kind, ...areaKinds[kind](scene.coverage) } : null;
    const markers = scene.markers.filter((marker) => !scene.areas || scene.layers.some((layer) => layer.marker === marker && layer.list === cells));
    const sectors = cells.azimuth.length > 0 ? " A slice is a sector, which opens toward its azimuth." : "";
    for (const node of this.switches) node.setAttribute("aria-pressed", node.textContent === kind);
    byId("legend").replaceChildren(...(scene.areas?.legend ?? []), ...markers.map((marker) => keyed(marker, "li")));
    byId("picture-note").textContent = `${(scene.areas ?? scene).note}${sectors} Click a user to choose it, and drag to move.`
      + (unplaced > 0 ? ` Users and cells without a position are left out: ${count(unplaced)}.` : "");
  }
}

/**
 * Shows a scene: { layers in drawing order, links as [user, cell], drawAround(context, view, chosenUser, radius), markers for the legend, note,
 * and perhaps a coverage }.
 * Returns a function that makes a change and then redraws.
 */
function showMap(scene) {
  const canvas = filled(byId("canvas"), { class: "map", tabindex: 0, "aria-label": "Map of cells, users and links. Arrow keys move it; plus and minus zoom." }, []);
  const places = scene.layers.flatMap(({ list, members }) => members.map((index) => [list.x[index], list.y[index]]));
  const view = new Viewport(canvas, places);
  let frame = 0;
  const key = new MapKey(scene, users.id.length + cells.id.length - places.length);
  const change = (move) => {
    move();
    key.update();
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(() => drawMap(view, scene));
  };

  key.addSwitches(change);
  addMapGestures(view, scene, change);
  addTooltip(canvas, (x, y) => {
    const hit = markerNear(view, scene.layers, x, y);
    return hit && [idText(hit.list.id[hit.index]), ` · ${hit.marker.label}`, ...(scene.coverage && hit.list === users ? describeServer(scene.coverage, hit.index) : [])];
  });
  choice.onChange((user) => change(() => {
    if (isPlaced(users, user) && !view.shows(view.point(users, user))) Object.assign(view, { x: users.x[user], y: users.y[user] });
  }));
  keepDrawn(canvas, () => drawMap(view, scene));
  return change;
}
