// The heat map of received power, users by cells, for networks without positions. HeatMap.cs makes its tiles.

/** From weak to strong. Lightness falls all the way, so it reads in greyscale too. */
const heatRamp = [[232, 241, 222], [150, 211, 186], [59, 165, 192], [36, 90, 166], [12, 26, 84]];

function heatColour(share) {
  const place = share * (heatRamp.length - 1);
  const stop = Math.min(Math.floor(place), heatRamp.length - 2);
  return heatRamp[stop].map((from, i) => Math.round(from + (heatRamp[stop + 1][i] - from) * (place - stop)));
}

/** One axis of the grid: which users or cells fall into which of its bands. */
function heatAxis(members, bands, ids) {
  const bandOf = new Map(members.map((member, place) => [member, Math.floor((place * bands) / members.length)]));
  const within = (band) => members.slice(Math.ceil((band * members.length) / bands), Math.ceil(((band + 1) * members.length) / bands));
  const label = (band) => ids[within(band)[0]];
  const describe = (band) => (within(band).length > 1 ? [idText(label(band)), " to ", idText(ids[within(band).at(-1)])] : [idText(label(band))]);
  return { bands, bandOf, within, label, describe, isShared: members.length > bands };
}

/** A grid with its axes and its picture at one pixel a tile. */
function heatView(grid, [low, high]) {
  const picture = html("canvas", { width: grid.columns, height: grid.rows });
  if (grid.levels.length > 0) {
    const pixels = new ImageData(grid.columns, grid.rows);
    grid.levels.forEach((value, tile) => value !== null && pixels.data.set([...heatColour(clamp((value - low) / (high - low || 1), 0, 1)), 255], 4 * tile));
    picture.getContext("2d").putImageData(pixels, 0, 0);
  }
  return { levels: grid.levels, picture, rows: heatAxis(grid.users, grid.rows, users.id), columns: heatAxis(grid.cells, grid.columns, cells.id) };
}

const longestUserId = extent(users.id.map((id) => id.length))[1];

function heatLayout(canvas, view) {
  const top = 42;
  const { left, letters } = roomForIds(canvas, longestUserId, 26);
  const [width, height] = [canvas.clientWidth - left - 14, canvas.clientHeight - top - 10];
  return { left, letters, top, width, height, across: width / view.columns.bands, down: height / view.rows.bands };
}

function drawHeatAxes(context, view, { left, letters, top, width, height, across, down }) {
  Object.assign(context, { fillStyle: colour("faint"), textAlign: "right", textBaseline: "middle" });
  for (let band = 0; band < view.rows.bands; band += Math.ceil(22 / down)) {
    context.fillText(shortened(view.rows.label(band), letters), left - 6, top + (band + 0.5) * down, left - 26);
  }
  context.textAlign = "center";
  const labels = Array.from({ length: view.columns.bands }, (_, band) => shortened(view.columns.label(band), 32));
  const widest = extent(labels.map((text) => context.measureText(text).width))[1];
  for (let band = 0; band < labels.length; band += Math.ceil((widest + 18) / across)) {
    const text = labels[band];
    context.fillText(text, Math.min(left + (band + 0.5) * across, left + width + 12 - context.measureText(text).width / 2), top - 10);
  }
  context.fillText("Cells", left + width / 2, 12);
  context.save();
  context.rotate(-Math.PI / 2);
  context.fillText("Users", -top - height / 2, 11);
  context.restore();
}

function drawHeatMap(canvas, view) {
  const context = freshContext(canvas);
  if (view.levels.length === 0) return;
  const layout = heatLayout(canvas, view);
  const { left, top, width, height, across, down } = layout;

  // The ramp needs a light ground in both colour schemes.
  Object.assign(context, { fillStyle: "white", imageSmoothingEnabled: false });
  context.fillRect(left, top, width, height);
  context.drawImage(view.picture, left, top, width, height);
  drawHeatAxes(context, view, layout);

  context.strokeStyle = colour("line");
  context.strokeRect(left, top, width, height);
  if (view.rows.bandOf.has(choice.user)) {
    context.strokeStyle = "black";
    context.strokeRect(left, top + view.rows.bandOf.get(choice.user) * down - 1, width, down + 2);
  }

  const links = linkedUsers.filter((user) => view.columns.bandOf.has(users.cell[user]))
    .map((user) => [left + (view.columns.bandOf.get(users.cell[user]) + 0.5) * across, top + (view.rows.bandOf.get(user) + 0.5) * down]);
  const radius = links.length > 2000 ? 1.5 : links.length > 200 ? 2 : 3.5;
  drawMarkers(context, { shape: "circle", colour: "card" }, links.length > 200 ? [] : links, radius + 1.5);
  drawMarkers(context, { shape: "circle", colour: "interferer" }, links, radius);
}

/** Levels far below the noise all get the palest colour, so that the ramp is spent on those that matter. */
function heatRange() {
  const [low, high] = extent(data.heat.network.levels.concat(data.heat.links.levels).filter((value) => value !== null));
  return [Math.max(low, Math.min(extent(users.noise)[0], high) - 20), high];
}

function showHeatLegend([low, high]) {
  const ramp = html("span", { class: "ramp" });
  ramp.style.background = `linear-gradient(to right, ${heatRamp.map((stop) => `rgb(${stop})`)})`;
  if (low <= high) byId("legend").append(html("li", {}, `≤ ${fixed(low, 0)} dBm`, ramp, `${fixed(high, 0)} dBm`));
  byId("legend").append(keyed({ label: "Link", shape: "circle", colour: "interferer" }, "li"));
}

function showHeatMap() {
  const canvas = filled(byId("canvas"), { "aria-label": "Heat map of the power that each user receives from each cell, with the links marked." }, []);
  const range = heatRange();
  const views = [["Whole network", heatView(data.heat.network, range)], ["Links only", heatView(data.heat.links, range)]];
  const unheard = cells.id.length - data.heat.network.cells.length;
  let view;
  const switches = views.map(([label], i) => button(label, () => switchTo(i)));
  const switchTo = (chosen) => {
    view = views[chosen][1];
    switches.forEach((node, i) => node.setAttribute("aria-pressed", i === chosen));
    byId("picture-note").textContent = "Power received with each cell at full power; blank where it is not heard. Click a row to choose its user."
      + (chosen === 0 && unheard > 0 ? ` Cells that nobody hears are left out: ${count(unheard)}.` : "")
      + (view.rows.isShared || view.columns.isShared ? " Neighbours share a tile, which shows their strongest." : "");
    drawHeatMap(canvas, view);
  };
  const tileAt = (x, y) => {
    const { left, top, across, down } = heatLayout(canvas, view);
    const [row, column] = [Math.floor((y - top) / down), Math.floor((x - left) / across)];
    return row >= 0 && row < view.rows.bands && column >= 0 && column < view.columns.bands ? { row, column } : null;
  };

  addTooltip(canvas, (x, y) => {
    const tile = tileAt(x, y);
    const value = tile && view.levels[tile.row * view.columns.bands + tile.column];
    const reading = value === null ? "not heard" : `${fixed(value, 1)} dBm`;
    return tile && ["User ", ...view.rows.describe(tile.row), ", cell ", ...view.columns.describe(tile.column), `: ${reading}`];
  });
  canvas.addEventListener("click", (event) => {
    const tile = tileAt(event.offsetX, event.offsetY);
    if (tile) choice.set(view.rows.within(tile.row).find(isLinked) ?? view.rows.within(tile.row)[0]);
  });

  byId("picture-title").textContent = "Heat map of received power";
  byId("picture-controls").append(...switches);
  showHeatLegend(range);
  switchTo(0);
  choice.onChange(() => drawHeatMap(canvas, view));
  keepDrawn(canvas, () => drawHeatMap(canvas, view));
}
